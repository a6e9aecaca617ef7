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
