import type { Field } from "../../../language/nodes.js";
import { isObject } from "../../../values/objects.js";
import { argumentAt } from "../arguments.js";
import { type Groups, pathsTo } from "../fields.js";
import { listAt, valueAt } from "../paths.js";
import { SKIPS } from "./cursor.js";
import type { PageView, Style } from "./style.js";

const FORWARD = { from: "after", hasMore: "hasNextPage", cursor: "endCursor" } as const;
const BACKWARD = { from: "before", hasMore: "hasPreviousPage", cursor: "startCursor" } as const;

export function directionOf(field: Field): typeof FORWARD | typeof BACKWARD {
  const isGiven = (name: string): boolean => (argumentAt(field, [name]) ?? null) !== null;
  return isGiven("last") && !isGiven("first") ? BACKWARD : FORWARD;
}

/** `undefined` unless the fields `inner` of `field` hold what is needed to ask for the next page. */
export function byRelay(field: Field, inner: Groups): Style | undefined {
  const direction = directionOf(field);
  const isBackward = direction === BACKWARD;
  const flags = pathsTo(inner, "pageInfo", direction.hasMore);
  const cursors = pathsTo(inner, "pageInfo", direction.cursor);
  const [edgeCursor] = pathsTo(inner, "edges", "cursor");
  if (!flags.length || !(cursors.length || edgeCursor)) return undefined;

  function cursorOf({ value }: PageView): unknown {
    const edge = edgeCursor && listAt(value, [edgeCursor[0]])?.at(isBackward ? 0 : -1);
    return (edge && valueAt(edge, [edgeCursor[1]])) ?? undefined;
  }

  // API Platform once gave the whole collection's last cursor as `endCursor`. Other servers' edges have cursors
  // that they do not take back. So the edge's is used only after a different `endCursor` has led to an empty end.
  let untried: unknown;
  let trustsEdges = false;
  return {
    argument: [direction.from],
    firstOnly: SKIPS,
    isBackward,
    flags,
    cursors,
    reads: [],
    cursorOf,
    next(page) {
      if (!isObject(valueAt(page.value, [flags[0][0]]))) page.refuse("has no pageInfo");
      const [ofEdge, ofPage, fallback] = [
        cursorOf(page),
        cursors[0] && valueAt(page.value, cursors[0]),
        untried,
      ];
      untried = undefined;
      if (!valueAt(page.value, flags[0])) {
        trustsEdges = !page.items.length && fallback !== undefined;
        return trustsEdges ? fallback : undefined;
      }
      const cursor = trustsEdges ? (ofEdge ?? ofPage) : (ofPage ?? ofEdge);
      if (typeof ofEdge === "string" && ofEdge && ofEdge !== cursor) untried = ofEdge;
      return cursor ?? page.refuse("has more pages but no cursor");
    },
  };
}
