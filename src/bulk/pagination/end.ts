// Decides where a list ends, for every style of paging. Where the end is in doubt it asks for one more page, which is
// called a look. It rejects only on proof. The table under "The end of a list" in docs/development.md has the same rules.
import { GqlRequestError } from "../../client/error.js";
import { isInItem } from "./field-errors.js";
import { findHint, isUsualPageSize } from "./hints.js";
import type { Reread } from "./moves.js";
import { quotePath, valueAt } from "./paths.js";
import type { PagedList } from "./scan.js";
import { isCursor } from "./styles/cursor.js";
import type { PageView } from "./styles/style.js";
import type { Total } from "./total.js";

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

/** The methods that start with `endsAt` are about the page that the latest `Next` called for. */
export interface Ending {
  /** What follows a page that is kept, or `undefined` at the end. Throws if items are missing and out of reach. */
  after(page: PageView): Next | undefined;
  /** Whether the list ended before this page, which is then not kept. Throws for a null in the middle of a list. */
  endsAtPage(page: PageView, contents: Contents, reread: Reread): Promise<boolean>;
  /** Whether this failure is how the server says that there is no such page, so that no smaller page is tried. */
  endsAtFailure(failure: GqlRequestError): boolean;
  /** The same for a failure that smaller pages did not cure. It may read the last item again to find out. */
  endsAtLastingFailure(failure: GqlRequestError, reread: Reread): Promise<boolean>;
  /** Call when the list ends. Throws if it has fewer items than its total. */
  checkWhole(): void;
}

/** Whether the server understood the request and said no. A 401, a throttle or a 5xx says nothing about the list. */
function isRefusal({ reason, errors, status = 200 }: GqlRequestError): boolean {
  return reason === "rejected" && errors.length > 0 && status < 500;
}

function isShorterThanAsked({ items, size }: PageView): boolean {
  return size !== undefined && (items.length < size || size < 1);
}

export function createEnding(list: PagedList, total: Total): Ending {
  const { style, settings } = list;
  /** The longest page so far for each size. A server's silent cap shows here, where the size asked for hides it. */
  const longest = new Map<number | undefined, number>();
  let pageCount = 0;
  let latest: {
    page: PageView;
    position: number;
    hasMore: boolean | undefined;
    isShorterThanEarlier: boolean;
  };
  let next: Next | undefined;

  function note(page: PageView): void {
    const { items, size } = page;
    const full = longest.get(size) ?? 0;
    // `limit: -1` asks for everything, so such a page is never full.
    const isShorterThanEarlier = items.length < full || (size !== undefined && size < 1);
    longest.set(size, Math.max(full, items.length));
    pageCount++;
    latest = { page, position: style.position(page), hasMore: style.hasMore(page), isShorterThanEarlier };
  }

  /** Lists inside lists are many and mostly short, so one page of them counts as full only if its length suggests so. */
  function isFull(): boolean {
    const { page, isShorterThanEarlier } = latest;
    if (pageCount > 1 || list.route.from === "root") return !isShorterThanEarlier;
    return page.items.length >= (page.size ?? Infinity) || isUsualPageSize(page.items.length);
  }

  /** A total of 3 beside a full page of 100 can only be the number of pages. */
  function totalPromisesPages(expected: number): boolean {
    const { page } = latest;
    return expected < page.items.length && expected > pageCount && !isShorterThanAsked(page);
  }

  function refuseShortfall(): never {
    return latest.page.refuse(`says that it has more than ${latest.position} items, but gives no more`);
  }

  function checkWhole(): undefined {
    return total.fallsShort(latest.position) ? refuseShortfall() : undefined;
  }

  function look(at: unknown): Next {
    return { at, reason: "look", isOptional: true };
  }

  /** The page says that it is the last. Its total, or an edge's cursor, may say otherwise. */
  function afterLastPage(at: unknown): Next | undefined {
    const { page, position } = latest;
    const start =
      style.fallbackCursor?.(page) ?? (page.items.length && total.fallsShort(position) ? at : undefined);
    return start === undefined ? checkWhole() : look(start);
  }

  /** The page gives no place to go on from. */
  function afterDeadEnd(isTotalReached: boolean): undefined {
    const { page, hasMore } = latest;
    const hint = style.lacksCursor && findHint(page.value, list.fields, list.path, true);
    if (hint) throw new GqlRequestError("INVALID_REQUEST", hint);
    if (settings.key && page.items.length && (hasMore || !isTotalReached))
      page.refuse(`has a last item with no ${quotePath(settings.key)}`);
    if (!hasMore) return checkWhole();
    return style.kind === "offset" ? refuseShortfall() : page.refuse("has more pages but no cursor");
  }

  function decide(): Next | undefined {
    const { page, position, hasMore, isShorterThanEarlier } = latest;
    const { expected = Infinity } = total;
    const at = style.next(page);
    if (hasMore === false) return afterLastPage(at);
    if (at === undefined) return afterDeadEnd(position >= expected);

    const isPromised = hasMore || style.kind === "token";
    if (!isPromised && !page.items.length) return checkWhole();
    const more: Next = { at, reason: "more", isOptional: false };
    if (position > expected) return hasMore || totalPromisesPages(expected) ? more : look(at);
    if (position === expected) return isPromised || isFull() ? look(at) : undefined;
    if (isPromised || total.fallsShort(position)) return more;
    const isOptional = isShorterThanAsked(page) && total.expected === undefined;
    return { at, reason: isShorterThanEarlier ? "after-short" : "more", isOptional };
  }

  function hasToken({ value }: PageView): boolean {
    return style.cursors.some((path) => isCursor(valueAt(value, path)));
  }

  function endsAtLook(page: PageView, contents: Contents): boolean {
    if (contents === "new" || contents === "old") return contents === "old";
    // A page that says it is the last is kept, so that the result says so too.
    if (contents === "empty" && style.hasMore(page) === false) return false;
    // A server that filters after it pages gives empty pages with tokens, and a total of this page beside them.
    return !hasToken(page) || (total.isSteady && latest.position === total.expected && latest.position > 0);
  }

  /**
   * By offset, a page that starts at the last item read shows the end: it has just that item. This tells a list of 3
   * rows, on a server that gives null past the end, from a longer list whose second page is lost.
   */
  async function isLastItemAlone(reread: Reread): Promise<boolean> {
    const { page, position, hasMore } = latest;
    const hasRoom = page.items.length > 1 || isShorterThanAsked(page);
    return (
      style.kind === "offset" &&
      !hasMore &&
      hasRoom &&
      (await reread(position - 1, page.size))?.items.length === 1
    );
  }

  function endsAtFailure(failure: GqlRequestError): boolean {
    // An error inside an item shows that there are more items.
    if (failure.errors.some(isInItem)) return false;
    // Once the caller's own total is met exactly, even a crash on the page past it leaves the list whole.
    const isTotalMet = latest.position === total.expected && !settings.isTotalGuessed;
    if (next?.reason === "look") return isRefusal(failure) || isTotalMet;
    // By page number or by key, a short page may be one whose rows are hidden, and the failure a real fault.
    return next?.reason === "after-short" && style.kind === "offset" && isRefusal(failure);
  }

  return {
    after(page) {
      note(page);
      next = decide();
      return next;
    },
    async endsAtPage(page, contents, reread) {
      if (next?.reason === "look") return endsAtLook(page, contents);
      // Some servers answer a page past the end with the last page.
      if (contents === "old") return next?.reason === "after-short";
      if (contents !== "null" || hasToken(page)) return false;
      if (latest.isShorterThanEarlier && !latest.hasMore) return true;
      return (await isLastItemAlone(reread)) || page.refuse("is gone, or its owner is");
    },
    endsAtFailure,
    async endsAtLastingFailure(failure, reread) {
      if (endsAtFailure(failure)) return true;
      // After a full page, a refusal may be a cap on the offset, which also gives the last item alone.
      const isOnlyPageShort = pageCount === 1 && isShorterThanAsked(latest.page);
      return (
        isOnlyPageShort && isRefusal(failure) && !failure.errors.some(isInItem) && isLastItemAlone(reread)
      );
    },
    checkWhole,
  };
}
