// The styles whose pages start at numbers: offsets, and page numbers.
import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { namedFlag, type PageView, type Style } from "./style.js";

/** The offset moves by the length of the page that came, not by the size asked for, since servers cap pages in silence. */
export function byOffset(argument: Path, list: ListSettings): Style {
  const position = ({ at, items }: PageView): number => Number(at ?? 0) + items.length;
  return {
    ...namedFlag(list),
    kind: "offset",
    argument,
    isResumed: false,
    cursors: [],
    next: (page) => (page.items.length ? position(page) : undefined),
    position,
    fromLastItem: (page) => ({ at: position(page) - 1, size: page.size }),
  };
}

/** `first` is the page number that the query gives, or else 1. walk/numbering.ts finds out whether 1 is right. */
export function byPage(argument: Path, list: ListSettings, first: number): Style {
  const isResumed = first > 1;
  let firstLength: number | undefined;
  return {
    ...namedFlag(list),
    kind: "number",
    argument,
    isResumed,
    // Page 3 holds other items at another size.
    resizes: isResumed ? "never" : "first",
    cursors: [],
    next: ({ at }) => Number(at ?? first) + 1,
    // In pages that are one item shorter than the first, the second starts at its last item.
    fromLastItem: ({ at, items: { length }, count, size }) =>
      size && length > 2 && count === length && !isResumed
        ? { at: Number(at ?? first) + 1, size: length - 1 }
        : undefined,
    position({ items, count }) {
      // The pages that were skipped are taken to be as long as the first that came.
      firstLength ??= items.length;
      return count + Math.max(0, first - 1) * firstLength;
    },
  };
}
