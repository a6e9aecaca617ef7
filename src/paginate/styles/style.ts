// A style of paging says which argument moves, and where the next page starts. walk/end.ts decides whether to go on.
import type { ListSettings } from "../options.js";
import { type Path, valueAt } from "../paths.js";
import type { Read } from "../walk/reads.js";

/** One page of a list. */
export interface PageView {
  /** The result of the list's field. */
  readonly value: unknown;
  readonly items: readonly unknown[];
  /** The offset, page number or cursor that the page was asked for with. */
  readonly at: unknown;
  /** The size that the page was asked for with, if the query has one. */
  readonly size: number | undefined;
  /** How many items have come so far, with this page's. */
  readonly count: number;
  /** Ends the crawl with an error. `problem` continues a sentence that starts with the list's name. */
  refuse(problem: string, remedy?: string): never;
}

export interface Style {
  /** What the moving argument holds. A Relay cursor is a `token`. */
  readonly kind: "offset" | "number" | "key" | "token";
  /** The argument that moves. */
  readonly argument: Path;
  /** Arguments that place the first page, as `skip: 10` beside a cursor does. On later pages they would lose items. */
  readonly skips?: readonly Path[];
  readonly isBackward?: boolean;
  /** Whether the query starts inside the list, after a number of items that cannot be known. */
  readonly isResumed: boolean;
  /** Set on a Relay connection whose query selects no cursor, so that no second page can be asked for. */
  readonly lacksCursor?: boolean;
  /** Which pages can be made smaller without losing items. Default: all. */
  readonly resizes?: "first" | "never";
  /** Where a page says whether more follow, and where it has the next cursor. The result keeps the last page's values. */
  readonly flags: readonly Path[];
  readonly cursors: readonly Path[];
  /** What the page's flag says, or `undefined` if it has none. */
  hasMore(page: PageView): boolean | undefined;
  /** Where the next page would start, or `undefined` if this page does not tell. Called once for each page. */
  next(page: PageView): unknown;
  /** How many items lie before the next page, for comparing with a total. */
  position(page: PageView): number;
  /** A page that starts at the last item of `page`, if that can be asked for. */
  fromLastItem?(page: PageView): Read | undefined;
  /** Another start that is worth a try, after a page which says that it is the last. */
  fallbackCursor?(page: PageView): unknown;
  /** The cursor of the page's last item, if items have cursors. */
  cursorOf?(page: PageView): unknown;
}

export function pathsOf(...paths: readonly (Path | undefined)[]): Path[] {
  return paths.filter((path) => path !== undefined);
}

/** The part of a style that reads the flag which `lists` names as `hasMore`. */
export function namedFlag({ hasMore }: ListSettings): Pick<Style, "flags" | "hasMore"> {
  return {
    flags: pathsOf(hasMore),
    hasMore({ value }) {
      const flag = hasMore && valueAt(value, hasMore);
      return flag === undefined || flag === null ? undefined : !!flag;
    },
  };
}

/** Whether pages start at numbers, so that later pages can be asked for before earlier ones have come. */
export function isNumeric({ kind }: Style): boolean {
  return kind === "offset" || kind === "number";
}
