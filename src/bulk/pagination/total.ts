// Follows a list's `total` from page to page. Servers also use that word for the number of pages, the length of one
// page, or the number of items that are left, so a total is believed only until items come that lie beyond it.
import { valueAt } from "./paths.js";
import type { PagedList } from "./scan.js";
import { isNumeric, type PageView } from "./styles/style.js";

export interface Total {
  /** How many items are expected in all, or `undefined` with no total to believe. */
  readonly expected: number | undefined;
  /** Whether the latest page's total is lower than the one before, which suggests that a row was deleted. */
  readonly hasFallen: boolean;
  /** Whether the latest page gave the expected total again. */
  readonly isSteady: boolean;
  /** Takes in a page's total. Call it once for each page. */
  read(page: PageView): void;
  /** Whether it would be an error for the list to end after `position` items. */
  fallsShort(position: number): boolean;
}

export function followTotal({ settings, style }: PagedList): Total {
  /** The fewest items that the list may end with. */
  let required: number | undefined;
  let isDisproved = false;

  function totalIn({ value, items }: PageView): number | undefined {
    // Some servers send big counts as text.
    const count = Number((settings.total && valueAt(value, settings.total)) ?? Number.NaN);
    // A server that counts with SQL's `count(*) over ()` has no row to read the count from on an empty page.
    const isBlank = count === 0 && !items.length && required !== undefined;
    return count >= 0 && !isBlank ? count : undefined;
  }

  const total = {
    expected: undefined as number | undefined,
    hasFallen: false,
    isSteady: false,
    read(page: PageView): void {
      const count = isDisproved ? undefined : totalIn(page);
      const before = total.expected;
      total.hasFallen = false;
      total.isSteady = count !== undefined && count === before;
      if (count === undefined) return;
      // A cursor acts as a filter, so later totals may count only what is left. And a feed may grow behind the cursor.
      total.expected = isNumeric(style) ? count : Math.max(count, before ?? 0);
      required = isNumeric(style) ? count : Math.min(count, required ?? count);
      if (before === undefined) return;
      isDisproved = page.items.length > 0 && style.position(page) - page.items.length >= total.expected;
      if (isDisproved) total.expected = undefined;
      else total.hasFallen = count < before && !settings.isTotalGuessed;
    },
    fallsShort: (position: number): boolean =>
      !isDisproved && !style.isResumed && !settings.isTotalGuessed && position < (required ?? 0),
  };
  return total;
}
