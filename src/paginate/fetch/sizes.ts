// Makes pages smaller when the server refuses them, and larger again.
import { hasPath } from "../../failures/answer.js";
import type { GqlRequestError } from "../../failures/error.js";
import { codeOf, suggestsLimit } from "../../failures/signs.js";
import type { Field, Selection } from "../../language/nodes.js";
import { mapShared } from "../../language/substitute.js";
import type { GqlError } from "../../types/response.js";
import type { Path } from "../paths.js";
import { argumentAt, withArgument } from "../plan/arguments.js";
import { includedFields } from "../plan/fields.js";
import type { WatchedField } from "../plan/plan.js";

/** Errors about an unknown name, or a missing or forbidden object. No smaller page would help, so none is tried. */
const NOT_SIZE = /Cannot query field|Unknown (argument|type)|doesn't exist on type|not.?found|forbidden/i;

export type Failure = Pick<GqlRequestError, "reason"> & { readonly errors: readonly GqlError[] };

function resize(node: Field, change: (size: number, wanted: number) => number): Field {
  const { size } = node as WatchedField;
  if (!size) return node;
  const now = argumentAt(node, size.path) as number;
  const next = change(now, size.wanted);
  return next === now ? node : withArgument(node, size.path, next);
}

function half(size: number): number {
  return Math.ceil(size / 2);
}

/** A server that refuses 100 items for a list most likely refuses the 100 that the crawl chose for the lists inside it too. */
function withAddedSizesHalved(outer: WatchedField): Field {
  const most = Number(argumentAt(outer, outer.size?.path ?? []));
  function visit<Node extends Selection>(node: Node): Node {
    const isAdded = node.kind === "field" && (node as Field as WatchedField).size?.isAdded;
    const resized = isAdded ? resize(node, (size) => (size > most ? half(size) : size)) : node;
    const selections = mapShared(node.selections, visit);
    return (selections === node.selections ? resized : { ...resized, selections }) as Node;
  }
  return visit(outer);
}

/** Halves the outermost lists at or below `path` that have more than one item. */
function halve(selections: readonly Selection[], path: Path): readonly Selection[] {
  return mapShared(selections, (node) => {
    const isField = node.kind === "field";
    if (isField && path.length && node.key !== path[0]) return node;
    const halved = isField && path.length <= 1 ? resize(node, half) : node;
    if (halved !== node) return withAddedSizesHalved(halved as WatchedField);
    const inner = halve(node.selections, isField ? path.slice(1) : path);
    return inner === node.selections ? node : { ...node, selections: inner };
  });
}

/**
 * Smaller pages that may cure a failure, or `selections` itself if there are none. The errors' paths start `depth`
 * steps above the selections. Errors that `failsAtAnySize` passes are known to stay at any size.
 */
export function shrink(
  selections: readonly Selection[],
  failure: Failure,
  depth: number,
  failsAtAnySize: (error: GqlError) => boolean,
): readonly Selection[] {
  const { reason } = failure;
  if (reason === "unauthorized" || reason === "throttled") return selections;
  if (reason === "too-large" || !failure.errors.length) return halve(selections, []);
  const errors = failure.errors.filter((error) => !failsAtAnySize(error));
  const keys = includedFields(selections);
  for (const error of errors) {
    const steps = hasPath(error) ? (error.path ?? []).slice(depth) : [];
    // A path that ends in an index is about one item, which fails at any size.
    if (typeof steps.at(-1) === "number" || NOT_SIZE.test(`${codeOf(error)} ${error?.message}`)) continue;
    const path = steps.filter((step) => typeof step === "string");
    const smaller = halve(selections, keys.has(path[0]) ? path : []);
    if (smaller !== selections) return smaller;
  }
  return suggestsLimit(errors) ? halve(selections, []) : selections;
}

/** Doubles the size of a list's page, up to what the query asked for. */
export function grow(field: Field): Field {
  return resize(field, (size, wanted) => Math.min(size * 2, wanted));
}
