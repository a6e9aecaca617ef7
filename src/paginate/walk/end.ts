// Decides where a list ends, for every style of paging. Where the end is in doubt it asks for one more page, which is
// called a look. It rejects only on proof. The table under "The end of a list" in docs/development.md has the same rules.
import type { GqlRequestError } from "../../failures/error.js";
import { isInItem } from "../field-errors.js";
import { refuseOnHint } from "../hints.js";
import { quotePath } from "../paths.js";
import { hasToken } from "../styles/cursor.js";
import type { PageView } from "../styles/style.js";
import { isUsualPageSize } from "../words.js";
import type { List } from "./list.js";
import { itemsAt, type Steps } from "./reads.js";
import { Total } from "./total.js";

/** The page to ask for next. */
export interface Next {
  readonly at: unknown;
  /**
   * - `more`: the server says that more items follow, or nothing says otherwise. The page must come.
   * - `after-short`: the page before was short, which is usually the end, but servers also hide rows.
   * - `look`: the list seems to have ended. The page counts only if it brings new items.
   */
  readonly reason: "more" | "after-short" | "look";
  /** Whether the list counts as ended if there is no way to ask, because its owner cannot be fetched. */
  readonly isOptional: boolean;
}

/** What a later page brought. `old` items are those that earlier pages had. */
export type Contents = "null" | "empty" | "old" | "new";

/** Whether the server understood the request and said no. A 401, a throttle or a 5xx says nothing about the list. */
function isRefusal({ reason, errors, status = 200 }: GqlRequestError): boolean {
  return reason === "rejected" && errors.length > 0 && status < 500;
}

function isShorterThanAsked({ items, size }: PageView): boolean {
  return size !== undefined && (items.length < size || size < 1);
}

function look(at: unknown): Next {
  return { at, reason: "look", isOptional: true };
}

/** The methods that start with `endsAt` are about the page that the latest `Next` called for. */
export class Ending {
  readonly total: Total;
  /** The latest page that was kept. */
  page: PageView;
  /** How many items lie before the page after the latest, and where that page would start. */
  position = 0;
  nextAt: unknown;
  pageCount = 0;
  /** The longest page so far for each size. A server's silent cap shows here, where the size asked for hides it. */
  private readonly longest = new Map<number | undefined, number>();
  private hasMore: boolean | undefined;
  private isShorterThanEarlier = false;
  private next: Next | undefined;

  constructor(private readonly list: List) {
    [this.total, this.page] = [new Total(list), list.first];
  }

  /** What follows a page that is kept, or `undefined` at the end. Throws if items are missing and out of reach. */
  after(page: PageView): Next | undefined {
    const { style } = this.list;
    const { items, size } = page;
    const full = this.longest.get(size) ?? 0;
    // `limit: -1` asks for everything, so such a page is never full.
    this.isShorterThanEarlier = items.length < full || (size !== undefined && size < 1);
    this.longest.set(size, Math.max(full, items.length));
    this.pageCount++;
    [this.page, this.position, this.hasMore] = [page, style.position(page), style.hasMore(page)];
    this.nextAt = style.next(page);
    this.next = this.decide(this.nextAt);
    return this.next;
  }

  private decide(at: unknown): Next | undefined {
    const { page, position, hasMore, total } = this;
    const { expected = Infinity } = total;
    if (hasMore === false) return this.afterLastPage(at);
    if (at === undefined) return this.afterDeadEnd(position >= expected);

    const isPromised = hasMore || this.list.style.kind === "token";
    if (!isPromised && !page.items.length) return this.checkWhole();
    const more: Next = { at, reason: "more", isOptional: false };
    // A total of 3 beside a full page of 100 can only be the number of pages.
    const promisesPages =
      expected < page.items.length && expected > this.pageCount && !isShorterThanAsked(page);
    if (position > expected) return hasMore || promisesPages ? more : look(at);
    if (position === expected) return isPromised || this.isFull() ? look(at) : undefined;
    if (isPromised || total.fallsShort(position)) return more;
    const isOptional = isShorterThanAsked(page) && total.expected === undefined;
    return { at, reason: this.isShorterThanEarlier ? "after-short" : "more", isOptional };
  }

  /** Lists inside lists are many and mostly short, so one page of them counts as full only if its length suggests so. */
  isFull(): boolean {
    const { items, size = Infinity } = this.page;
    if (this.pageCount > 1 || this.list.found.route.from === "root") return !this.isShorterThanEarlier;
    return items.length >= size || isUsualPageSize(items.length);
  }

  /** The page says that it is the last. Its total, or an edge's cursor, may say otherwise. */
  private afterLastPage(at: unknown): Next | undefined {
    const { page, position, total, list } = this;
    const start =
      list.style.fallbackCursor?.(page) ?? (page.items.length && total.fallsShort(position) ? at : undefined);
    return start === undefined ? this.checkWhole() : look(start);
  }

  /** The page gives no place to go on from. */
  private afterDeadEnd(isTotalReached: boolean): undefined {
    const { page, hasMore } = this;
    const { style, settings, fields, path } = this.list.found;
    if (style.lacksCursor) refuseOnHint({ value: page.value, fields, path }, true);
    if (settings.key && page.items.length && (hasMore || !isTotalReached))
      page.refuse(`has a last item with no ${quotePath(settings.key)}`);
    if (!hasMore) return this.checkWhole();
    return style.kind === "offset" ? this.refuseShortfall() : page.refuse("has more pages but no cursor");
  }

  private refuseShortfall(): never {
    return this.page.refuse(`says that it has more than ${this.position} items, but gives no more`);
  }

  /** Call when the list ends. Throws if it has fewer items than its total. */
  checkWhole(): undefined {
    return this.total.fallsShort(this.position) ? this.refuseShortfall() : undefined;
  }

  /** Whether the list ended before this page, which is then not kept. Throws for a null in the middle of a list. */
  *endsAtPage(page: PageView, contents: Contents): Steps<boolean> {
    if (this.next?.reason === "look") return this.endsAtLook(page, contents);
    // Some servers answer a page past the end with the last page.
    if (contents === "old") return this.next?.reason === "after-short";
    if (contents !== "null" || hasToken(this.list.style, page.value)) return false;
    if (this.isShorterThanEarlier && !this.hasMore) return true;
    return (yield* this.isLastItemAlone()) || page.refuse("is gone, or its owner is");
  }

  private endsAtLook(page: PageView, contents: Contents): boolean {
    const { list, total, position } = this;
    if (contents === "new" || contents === "old") return contents === "old";
    // A page that says it is the last is kept, so that the result says so too.
    if (contents === "empty" && list.style.hasMore(page) === false) return false;
    // A server that filters after it pages gives empty pages with tokens, and a total of this page beside them.
    return (
      !hasToken(list.style, page.value) || (total.isSteady && position === total.expected && position > 0)
    );
  }

  /**
   * A page that starts at the last item read shows the end: it has just that item. This tells a list of 3 rows, on a
   * server that gives null or an error past the end, from a longer list whose second page is lost.
   */
  private *isLastItemAlone(): Steps<boolean> {
    const { page, list } = this;
    const hasRoom = page.items.length > 1 || isShorterThanAsked(page);
    if (!list.style.fromLastItem || this.hasMore || !hasRoom) return false;
    const read = list.style.fromLastItem(page);
    // One or two items may leave no room for such a page, but no server caps its pages at so few.
    return read ? (yield* itemsAt(read))[0]?.length === 1 : page.count < 3 && isShorterThanAsked(page);
  }

  /** Whether this failure is how the server says that there is no such page, so that no smaller page is tried. */
  endsAtFailure(failure: GqlRequestError): boolean {
    const { list, next } = this;
    // An error inside an item shows that there are more items.
    if (failure.errors.some(isInItem)) return false;
    // Once the caller's own total is met exactly, even a crash or a 404 on the page past it leaves the list whole.
    const isTotalMet = this.position === this.total.expected && !list.settings.isTotalGuessed;
    if (next?.reason === "look") return isRefusal(failure) || isTotalMet;
    // By page number or by key, a short page may be one whose rows are hidden, and the failure a real fault.
    return next?.reason === "after-short" && list.style.kind === "offset" && isRefusal(failure);
  }

  /** The same for a failure that smaller pages did not cure. It may read the last item again to find out. */
  *endsAtLastingFailure(failure: GqlRequestError): Steps<boolean> {
    if (this.endsAtFailure(failure)) return true;
    // After a full page, a refusal may be a cap on the offset, which also gives the last item alone.
    const isOnlyPageShort = this.pageCount === 1 && isShorterThanAsked(this.page);
    return (
      isOnlyPageShort &&
      isRefusal(failure) &&
      !failure.errors.some(isInItem) &&
      (yield* this.isLastItemAlone())
    );
  }
}
