// Makes a copy of options and a config with changes at given places, such as the types that a schema adds before an
// adapter gets the input. Only the objects on the way to a change are copied.
import { type Place, pathTo } from "../errors/place.js";
import type { Config, OperationKind } from "../types/options.js";
import { type Dictionary, isArray, setOwn } from "../values/objects.js";
import { type Bound, bind } from "./bind/bind.js";
import { orElse, readLeniently } from "./read/lenient.js";
import type { Dialect } from "./read/reader.js";
import type { Tree } from "./read/tree.js";

/** Asks for the value at `place` to be replaced by the result of `change`, which gets it with any inner edits made. */
export type Edit = (place: Place, change: (old: unknown) => unknown) => void;

/** The changes at and below one value of the input. `inner` has the changes below, by key or index. */
interface Edits {
  change?: (old: unknown) => unknown;
  readonly inner: Map<string | number, Edits>;
  /** The edited copy, kept so that a fragment which occurs in several places is still one object afterwards. */
  result?: unknown;
}

function editsAt(top: Edits, steps: readonly (string | number)[]): Edits {
  let edits = top;
  for (const step of steps) {
    const next = edits.inner.get(step) ?? { inner: new Map() };
    edits.inner.set(step, next);
    edits = next;
  }
  return edits;
}

function apply(input: unknown, edits: Edits): unknown {
  if (edits.inner.size && !edits.result) {
    const copy = (isArray(input) ? [...input] : { ...(input as object) }) as Dictionary;
    for (const [step, inner] of edits.inner)
      setOwn(copy, `${step}`, apply((input as Dictionary)[step], inner));
    edits.result = copy;
  }
  const result = edits.result ?? input;
  return edits.change ? edits.change(result) : result;
}

/** The path to a place from the pair `[options, config]`. */
function stepsTo(place: Place): (string | number)[] {
  const { isInConfig, steps } = pathTo(place);
  return [isInConfig ? 1 : 0, ...steps];
}

/**
 * Reads and binds the input, lets `makeEdits` ask for changes, and returns the changed copy. Malformed parts are
 * left as they are, since an adapter may have a grammar of its own. `beforeBinding` may change the tree.
 */
export function editInput(
  kind: OperationKind,
  given: [options: unknown, config: Config | null | undefined],
  dialect: Dialect,
  makeEdits: (bound: Bound, edit: Edit) => void,
  beforeBinding?: (tree: Tree) => void,
): typeof given {
  const top: Edits = { inner: new Map() };
  // A fragment is read only where it first occurs. Every other place that holds the fragment gets the same edits.
  const onDefinition: Dialect["onDefinition"] = (place, definition) => {
    const steps = stepsTo(place);
    const shared = editsAt(top, stepsTo(definition.place));
    editsAt(top, steps.slice(0, -1)).inner.set(steps[steps.length - 1], shared);
  };
  const tree = readLeniently(kind, given[0], given[1] ?? {}, { ...dialect, onDefinition });
  if (tree) beforeBinding?.(tree);
  const bound = tree && orElse(() => bind(tree, true), undefined);
  if (!bound) return given;
  makeEdits(bound, (place, change) => {
    editsAt(top, stepsTo(place)).change = change;
  });
  return apply(given, top) as typeof given;
}
