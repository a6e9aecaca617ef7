// A style of paging: which argument moves, and how one page tells where the next starts.
import type { ListSettings } from "../options.js";
import { type Path, valueAt } from "../paths.js";

/** One page, as a style sees it. */
export interface PageView {
  /** The field's result. */
  readonly value: unknown;
  readonly items: readonly unknown[];
  /** What the moving argument held. */
  readonly at: unknown;
  /** How many items have come, with these. */
  readonly count: number;
  /** Ends the crawl. `problem` goes on from the list's name. */
  refuse(problem: string): never;
}

export interface Style {
  readonly argument: Path;
  /** Arguments that say where the first page starts, and would skip items on each later one. */
  readonly firstOnly?: readonly string[];
  readonly isBackward?: boolean;
  /** On which pages a smaller size leaves every item in its place. Default: all. */
  readonly resizes?: "first" | "never";
  /** Where a page says whether more follow, and from where. The joined result has those of the last page. */
  readonly flags: readonly Path[];
  readonly cursors: readonly Path[];
  /** What else it reads in a page. */
  readonly reads: readonly Path[];
  /** Where the next page starts, or `undefined` at the end. */
  next(page: PageView): unknown;
  /** Where the page that is `steps` after `next` would start, if that can be known and may exist. */
  ahead?(page: PageView, next: number, steps: number): number | undefined;
  /** The cursor of the last of these items, if they have cursors of their own. */
  cursorOf?(page: PageView): unknown;
}

export function pathsOf(...paths: readonly (Path | undefined)[]): Path[] {
  return paths.filter((path) => path !== undefined);
}

/** Some servers send big counts as text. */
export function totalOf({ value }: PageView, { total }: ListSettings): number | undefined {
  const count = Number((total && valueAt(value, total)) ?? Number.NaN);
  return count >= 0 ? count : undefined;
}

/** What the page says, given how many items lie before the next one. `undefined` if it does not say. */
export function saysMore(
  page: PageView,
  list: ListSettings,
  passed: number | undefined,
): boolean | undefined {
  const flag = list.hasMore && valueAt(page.value, list.hasMore);
  if (flag !== undefined && flag !== null) return !!flag;
  const total = totalOf(page, list);
  return total === undefined || passed === undefined ? undefined : passed < total;
}
