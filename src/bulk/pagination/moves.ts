// Catches a list whose items change places between its pages, which loses some of them. A tie in the sort and a deleted
// row do that to paging by offset or number, and a key that two rows share does it to paging by key. Tokens are the
// server's promise, and are not checked.
import type { PageTools } from "./items.js";
import type { Identity, Memory } from "./memory.js";
import { areDistinct, quotePath, valueAt } from "./paths.js";
import { itemsAt, type Steps } from "./reads.js";
import type { PagedList } from "./scan.js";
import type { PageView } from "./styles/style.js";
import { type Layout, type Window, windowsOver } from "./windows.js";

/** How many repeated items of one list are read again. A list may rightly hold any number of equal items. */
const MOST_DOUBTS = 10;

const MOVED = "gave one item twice and may have lost another";
const SORT = "Sort it by something unique that does not change, or page by key or cursor.";

/** The places of the items in a list by offset or number. */
export class Places {
  /** The offset or number of the list's first page. */
  origin: number;
  private previous: PageView;
  /** The identities of the latest items: those of the page before, and at least as many as the first page had. */
  private latest: readonly Identity[];
  /** Where a server hides rows of numbered pages, the number of items so far does not tell an item's page. */
  private hasEvenPages = true;
  private doubtsLeft = MOST_DOUBTS;
  private hasMoved = false;

  constructor(
    private readonly list: PagedList,
    private readonly first: PageView,
    private readonly memory: Memory,
    private readonly tools: PageTools,
  ) {
    this.origin = Number(first.at ?? (list.style.kind === "number" ? 1 : 0));
    [this.previous, this.latest] = [first, memory.first];
  }

  /** If a row that was already read is deleted, all later rows move up, and the first row of `page` is passed over. */
  *checkDeletion(page: PageView): Steps<void> {
    const { at, size, items: before } = this.previous;
    const [items] = yield* itemsAt({ at: at ?? this.origin, size });
    if (!items) return;
    const last = Math.min(items.length, before.length) - 1;
    if (last < 0 || this.memory.identify(items[last]) !== this.latest.at(last - before.length))
      page.refuse(
        "had a row deleted while it was read, which hid another",
        "Read it again, or page by key or cursor.",
      );
  }

  private *isAtBoth(item: unknown, windows: readonly Window[]): Steps<boolean> {
    const { identify, hasIds } = this.memory;
    const pages = yield* itemsAt(...windows);
    // A server that refuses a size, or ignores it, gives no proof.
    if (pages.some((items, index) => !items || items.length > (windows[index].size ?? Infinity))) return true;
    const [one, other] = windows.map(({ index }, which) => identify(pages[which]?.[index]));
    // An item with no id may hold a field such as the time, and so differ from what was read before.
    return one === other && (one === identify(item) || (!hasIds && one !== undefined));
  }

  /** An item that comes again is only a doubt, since a playlist may hold a track twice. So both places are read again. */
  private *isHeldTwice({ items, count, size }: PageView, index: number): Steps<boolean> {
    const { list, first, origin } = this;
    const places = [this.memory.placeOf(items[index]) ?? 0, count - items.length + index];
    const isOriginGiven = (first.at ?? null) !== null;
    const layout: Layout = { kind: list.style.kind, origin, isOriginGiven, length: first.items.length, size };
    for (const windows of windowsOver(places, layout))
      if (yield* this.isAtBoth(items[index], windows)) return true;
    return false;
  }

  /**
   * Takes in a later page, and gives the indexes of the repeats to drop: those that a feed's growth explains, or under
   * `onError` all, once the list is known to have moved. Otherwise it throws on proof that items were lost.
   */
  *repeatsIn(page: PageView, hasGrown: boolean): Steps<number[]> {
    const { list, memory, tools } = this;
    const { length } = this.first.items;
    if (page.items.length)
      this.hasEvenPages &&= this.previous.items.length === length && page.items.length <= length;
    this.previous = page;
    this.latest = [...this.latest.slice(-length), ...page.items.map(memory.identify)];
    const repeats = [...page.items.keys()].filter((index) => memory.has(page.items[index]));
    if (hasGrown || this.hasMoved) return repeats;
    if (!this.hasEvenPages && list.style.kind === "number") return [];
    for (const index of repeats) {
      if (this.doubtsLeft-- <= 0 || (yield* this.isHeldTwice(page, index))) continue;
      if (!tools.reportMove) page.refuse(MOVED, SORT);
      tools.reportMove(list, `${quotePath(list.path)} ${MOVED}. ${SORT}`);
      this.hasMoved = true;
      return repeats;
    }
    return [];
  }

  /**
   * Page numbers hide where a page starts, so a server may step over rows unseen, or count from 0 among rows that look
   * alike. Once the list has ended, its last items are read again in pages of another size, which then start elsewhere.
   */
  *checkNumbers(): Steps<void> {
    const { list, first, memory, origin, tools } = this;
    const { count } = this.previous;
    const size = first.items.length - 1;
    const hasStepped = size > 0 && size < (first.size ?? 0) && count >= Math.min(first.size ?? 0, size + 2);
    const isStill = this.hasEvenPages && !this.hasMoved && !memory.shift;
    if (!hasStepped || !isStill || list.style.isResumed || !tools.warnings.claim("PAGE_DIFFERS", list))
      return;
    const pagesBefore = Math.floor((count - 1) / size);
    const [head, tail] = yield* itemsAt({ at: origin, size }, { at: origin + pagesBefore, size });
    // The first page shows whether the server takes this size, and whether items can be compared at all.
    const isHeadAlike = head && memory.match(head);
    if (!tail || head?.length !== size || (!isHeadAlike && (first.at ?? null) !== null)) return;
    const expected = this.latest.slice(pagesBefore * size - count);
    if (tail.length !== expected.length || (isHeadAlike && !memory.match(tail, expected)))
      tools.warnings.addFor(
        list,
        "PAGE_DIFFERS",
        `in pages of ${size}, it has other items in the same places`,
      );
  }
}

/** The next page starts past the last key, so any row that shares this key and did not fit on the page is lost. */
export function* checkKey(
  key: readonly string[],
  first: PageView,
  page: PageView,
  memory: Memory,
): Steps<void> {
  /** For a list of one page: whether more rows have its last key than the page held. */
  function* hasCutTie(): Steps<boolean> {
    const lastKey = memory.first.at(-1);
    const tieStart = memory.first.indexOf(lastKey);
    const keyBeforeTie = valueAt(first.items[tieStart - 1], key);
    if (keyBeforeTie === undefined) return memory.first.length >= (first.size ?? 0);
    const [items = []] = yield* itemsAt({ at: keyBeforeTie, size: first.size });
    return items.filter((item) => memory.identify(item) === lastKey).length > memory.first.length - tieStart;
  }

  const { items } = page;
  const isShared = !memory.areUnique || !areDistinct(items.map(memory.identify));
  if (items.length ? isShared || items.some(memory.has) : isShared && (yield* hasCutTie()))
    page.refuse(
      `may have lost items, as ${quotePath(key)} is not unique or came twice`,
      "Sort and page it by a unique field.",
    );
}
