// Follows a list's `total` from page to page. Servers also use that word for the number of pages, the length of one
// page, or the number of items that are left, so a total is believed only until items come that lie beyond it.

import { valueAt } from "../paths.js";
import { isNumeric, type PageView } from "../styles/style.js";
import type { List } from "./list.js";

export class Total {
  /** How many items are expected in all, or `undefined` with no total to believe. */
  expected: number | undefined;
  /** Whether the latest page's total is lower than the one before, which suggests that a row was deleted. */
  hasFallen = false;
  /** Whether the latest page gave the expected total again. */
  isSteady = false;
  /** The fewest items that the list may end with. */
  private required: number | undefined;
  private isDisproved = false;

  constructor(private readonly list: List) {}

  private totalIn({ value, items }: PageView): number | undefined {
    const { total } = this.list.settings;
    // Some servers send big counts as text.
    const count = Number((total && valueAt(value, total)) ?? Number.NaN);
    // A server that counts with SQL's `count(*) over ()` has no row to read the count from on an empty page.
    const isBlank = count === 0 && !items.length && this.required !== undefined;
    return count >= 0 && !isBlank ? count : undefined;
  }

  /** Takes in a page's total. Call it once for each page. */
  read(page: PageView): void {
    const { style, settings } = this.list;
    const count = this.isDisproved ? undefined : this.totalIn(page);
    const before = this.expected;
    this.hasFallen = false;
    this.isSteady = count !== undefined && count === before;
    if (count === undefined) return;
    // A cursor acts as a filter, so later totals may count only what is left. And a feed may grow behind the cursor.
    this.expected = isNumeric(style) ? count : Math.max(count, before ?? 0);
    this.required = isNumeric(style) ? count : Math.min(count, this.required ?? count);
    if (before === undefined) return;
    this.isDisproved = page.items.length > 0 && style.position(page) - page.items.length >= this.expected;
    if (this.isDisproved) this.expected = undefined;
    else this.hasFallen = count < before && !settings.isTotalGuessed;
  }

  /** Whether it would be an error for the list to end after `position` items. */
  fallsShort(position: number): boolean {
    const { style, settings } = this.list;
    return (
      !this.isDisproved && !style.isResumed && !settings.isTotalGuessed && position < (this.required ?? 0)
    );
  }
}
