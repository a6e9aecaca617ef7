// Copies options and a config with changes at places that the reader found, for an adapter to get.
import { type Place, pathTo } from "../errors/place.js";
import type { Config, OperationKind } from "../types/options.js";
import { type Dictionary, isArray, setOwn } from "../values/objects.js";
import { orElse, readLeniently } from "./read/lenient.js";
import type { Dialect } from "./read/reader.js";
import { type Bound, bind } from "./settle/bind.js";

export type Edit = (place: Place, change: (old: unknown) => unknown) => void;

interface Edits {
  change?: (old: unknown) => unknown;
  readonly inner: Map<string | number, Edits>;
  /** The edited copy, as a fragment is edited once for all the places where it stands. */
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
  if (edits.change) return edits.change(input);
  if (!edits.inner.size || edits.result) return edits.result ?? input;
  const copy = (isArray(input) ? [...input] : { ...(input as object) }) as Dictionary;
  for (const [step, inner] of edits.inner) setOwn(copy, `${step}`, apply((input as Dictionary)[step], inner));
  edits.result = copy;
  return copy;
}

function stepsTo(place: Place): (string | number)[] {
  const { isInConfig, steps } = pathTo(place);
  return [isInConfig ? 1 : 0, ...steps];
}

/** What cannot be read is left as it is, since an adapter may have a grammar of its own. */
export function editInput(
  kind: OperationKind,
  given: [options: unknown, config: Config | null | undefined],
  dialect: Dialect,
  makeEdits: (bound: Bound, edit: Edit) => void,
): typeof given {
  const top: Edits = { inner: new Map() };
  const onDefinition: Dialect["onDefinition"] = (place, definition) => {
    const steps = stepsTo(place);
    const shared = editsAt(top, stepsTo(definition.place));
    editsAt(top, steps.slice(0, -1)).inner.set(steps[steps.length - 1], shared);
  };
  const tree = readLeniently(kind, given[0], given[1] ?? {}, { ...dialect, onDefinition });
  const bound = tree && orElse(() => bind(tree, true), undefined);
  if (!bound) return given;
  makeEdits(bound, (place, change) => {
    editsAt(top, stepsTo(place)).change = change;
  });
  return apply(given, top) as typeof given;
}
