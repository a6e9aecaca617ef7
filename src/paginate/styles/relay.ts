import type { Field } from "../../language/nodes.js";
import { isObject } from "../../values/objects.js";
import { listAt, valueAt } from "../paths.js";
import { argumentAt } from "../plan/arguments.js";
import { type Groups, named, pathsTo } from "../plan/fields.js";
import { isCursor, startOf } from "./cursor.js";
import type { PageView, Style } from "./style.js";

const FORWARD = { from: "after", to: "before", hasMore: "hasNextPage", cursor: "endCursor" } as const;
const BACKWARD = { from: "before", to: "after", hasMore: "hasPreviousPage", cursor: "startCursor" } as const;

/** The names that a connection uses in the direction in which `field` pages. */
export function directionOf(field: Field): typeof FORWARD | typeof BACKWARD {
  const isGiven = (name: string): boolean => (argumentAt(field, [name]) ?? null) !== null;
  return isGiven("last") && !isGiven("first") ? BACKWARD : FORWARD;
}

/** Whether the fields selected inside a connection hold a cursor, for either direction. */
export function selectsRelayCursor(inner: Groups): boolean {
  const inPageInfo = ["endCursor", "startCursor"].flatMap((name) => pathsTo(inner, "pageInfo", name));
  return inPageInfo.length > 0 || pathsTo(inner, "edges", "cursor").length > 0;
}

/**
 * The style of a Relay connection, where `inner` are the fields selected inside `field`. Without both a flag and a
 * cursor among them the list is not followed, and this returns `undefined`, unless `lists` has an entry for it.
 */
export function byRelay(field: Field, inner: Groups, isListed: boolean): Style | undefined {
  const direction = directionOf(field);
  const isBackward = direction === BACKWARD;
  const flags = pathsTo(inner, "pageInfo", direction.hasMore);
  const cursors = pathsTo(inner, "pageInfo", direction.cursor);
  const [edgeCursor] = pathsTo(inner, "edges", "cursor");
  const lacksCursor = !cursors.length && !edgeCursor;
  if (isListed ? !named(inner, "pageInfo").length : lacksCursor || !flags.length) return undefined;

  function cursorOf({ value }: PageView): unknown {
    const edge = edgeCursor && listAt(value, [edgeCursor[0]])?.at(isBackward ? 0 : -1);
    return (edge && valueAt(edge, [edgeCursor[1]])) ?? undefined;
  }

  // API Platform once gave the whole collection's last cursor as `endCursor`, and other servers refuse their edges'
  // cursors. So an edge's cursor is used only after a different `endCursor` has led to an empty last page.
  let unusedEdgeCursor: unknown;
  let trustsEdges = false;
  const start = startOf(field, [direction.from], [[]]);
  return {
    ...start,
    kind: "token",
    isBackward,
    isResumed: start.isResumed || isCursor(argumentAt(field, [direction.to])),
    lacksCursor,
    resizes: lacksCursor ? "never" : undefined,
    flags,
    cursors,
    cursorOf,
    hasMore({ value, refuse }) {
      if (!flags.length) return undefined;
      return isObject(valueAt(value, [flags[0][0]])) ? !!valueAt(value, flags[0]) : refuse("has no pageInfo");
    },
    next(page) {
      const ofEdge = cursorOf(page);
      const ofPage = cursors[0] && valueAt(page.value, cursors[0]);
      const cursor = trustsEdges ? (ofEdge ?? ofPage) : (ofPage ?? ofEdge);
      const isUnused = typeof ofEdge === "string" && ofEdge !== "" && ofEdge !== cursor;
      if (page.items.length) unusedEdgeCursor = isUnused ? ofEdge : undefined;
      return cursor ?? undefined;
    },
    fallbackCursor({ items }) {
      const cursor = items.length ? undefined : unusedEdgeCursor;
      unusedEdgeCursor = undefined;
      trustsEdges ||= cursor !== undefined;
      return cursor;
    },
  };
}
