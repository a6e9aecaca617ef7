import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { pathsOf, type Style, saysMore, totalOf } from "./style.js";

/** A short page is not the end, since servers cap pages in silence: its length is the stride. */
export function byOffset(argument: Path, list: ListSettings): Style {
  return {
    argument,
    flags: pathsOf(list.hasMore),
    cursors: [],
    reads: pathsOf(list.total),
    next(page) {
      const next = Number(page.at ?? 0) + page.items.length;
      const hasMore = saysMore(page, list, next);
      if (hasMore && !page.items.length)
        page.refuse(`says that it has more than ${next} items, but gives no more`);
      return (hasMore ?? page.items.length) ? next : undefined;
    },
    ahead(page, next, steps) {
      const offset = next + steps * page.items.length;
      return offset < (totalOf(page, list) ?? Infinity) ? offset : undefined;
    },
  };
}
