import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { pathsOf, type Style, saysMore, totalOf } from "./style.js";

/** `first` is the number of the page that the query asks for. */
export function byPage(argument: Path, list: ListSettings, first: number): Style {
  const isFromStart = first <= 1;
  return {
    argument,
    // Another size gives the numbers another meaning.
    resizes: isFromStart ? "first" : "never",
    flags: pathsOf(list.hasMore),
    cursors: [],
    reads: pathsOf(list.total),
    next(page) {
      const number = Number(page.at ?? first);
      // The pages that were skipped are as long as the full ones that came.
      const stride =
        number === first ? page.items.length : (page.count - page.items.length) / (number - first);
      const passed = page.count + Math.max(0, first - 1) * stride;
      const hasMore = saysMore(page, list, passed);
      if (page.items.length || list.hasMore) return (hasMore ?? page.items.length) ? number + 1 : undefined;
      if (hasMore && isFromStart)
        page.refuse(`says that it has more than ${passed} items, but gives no more`);
      return undefined;
    },
    ahead(page, next, steps) {
      const isPastEnd = page.count + steps * page.items.length >= (totalOf(page, list) ?? Infinity);
      return isPastEnd ? undefined : next + steps;
    },
  };
}
