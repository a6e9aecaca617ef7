import type { ListSettings } from "../options.js";
import { type Path, quotePath, valueAt } from "../paths.js";
import { type PageView, pathsOf, type Style, saysMore, totalOf } from "./style.js";

export const SKIPS: readonly string[] = ["offset", "skip"];

export function isCursor(value: unknown): boolean {
  return value !== undefined && value !== null && value !== "";
}

/** The cursor is a token in the result, or a key of the last item. An empty page with a token is not the end. */
export function byCursor(argument: Path, list: ListSettings): Style {
  const { next, key } = list;
  function cursorIn({ value, items, refuse }: PageView): unknown {
    if (!key) return next && valueAt(value, next);
    const cursor = valueAt(items[items.length - 1], key);
    return items.length && !isCursor(cursor) ? refuse(`has a last item with no ${quotePath(key)}`) : cursor;
  }
  let total: number | undefined;
  return {
    argument,
    firstOnly: SKIPS,
    flags: pathsOf(list.hasMore),
    cursors: pathsOf(next),
    reads: pathsOf(list.total),
    next(page) {
      // A key is a filter, so the totals of later pages may count only what is left.
      total = key ? (total ?? totalOf(page, list)) : totalOf(page, list);
      const hasMore = saysMore(page, list, undefined);
      if (!(hasMore ?? page.count < (total ?? Infinity))) return undefined;
      const cursor = cursorIn(page);
      if (isCursor(cursor)) return cursor;
      return hasMore ? page.refuse("has more pages but no cursor") : undefined;
    },
  };
}
