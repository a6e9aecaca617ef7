// Paging by offset or number. Catches a list whose items change places between its pages, which loses some of them: a
// tie in the sort and a deleted row both do that.

import { quotePath } from "../paths.js";
import type { PageView } from "../styles/style.js";
import type { List } from "./list.js";
import type { Identity, Memory } from "./memory.js";
import { itemsAt, type Read, type Steps } from "./reads.js";

/** A page to read, and the index of the wanted item in it. */
type Window = Read & { readonly index: number };

/** How many repeated items of one list are read again. A list may rightly hold any number of equal items. */
const MOST_DOUBTS = 10;

const MOVED = "gave one item twice and may have lost another";
const SORT = "Sort it by something unique that does not change, or page by key or cursor.";
const DELETED = "had a row deleted while it was read, which hid another";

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
    private readonly list: List,
    private readonly memory: Memory,
  ) {
    this.origin = Number(list.first.at ?? (list.style.kind === "number" ? 1 : 0));
    [this.previous, this.latest] = [list.first, memory.first];
  }

  /** If a row that was already read is deleted, all later rows move up, and the first row of the next page is passed over. */
  *checkDeletion(): Steps<void> {
    const { at = this.origin, size, items: before } = this.previous;
    const [items] = yield* itemsAt({ at, size });
    if (!items) return;
    const last = Math.min(items.length, before.length) - 1;
    if (last < 0 || this.memory.identify(items[last]) !== this.latest.at(last - before.length))
      this.list.refuse(DELETED, "Read it again, or page by key or cursor.");
  }

  /**
   * A window for each of two places, which count from the first item read. Both get the same page if they fit in one,
   * and else a page of one item each. The original pages would not do: a database repeats its order of ties for the
   * same query. There is more than one answer where the query gives `page: 3`, as pages may count from 1 or from 0.
   */
  private windowsOver(from: number, to: number, size: number | undefined): Window[][] {
    const { origin, list } = this;
    const length = list.first.count;
    const span = to - from + 1;
    if (list.style.kind === "offset")
      return span <= Math.min(length, size ?? length)
        ? [[0, span - 1].map((index) => ({ at: origin + from, size: size && span, index }))]
        : [[from, to].map((place) => ({ at: origin + place, size: size && 1, index: 0 }))];
    return (list.first.at !== undefined && origin > 0 ? [1, 0] : [origin]).map((base) => {
      const places = [from, to].map((place) => (origin - base) * length + place);
      let width = length;
      const pageOf = (place: number): number => base + Math.floor(place / width);
      while (size && width > 1 && pageOf(places[0]) !== pageOf(places[1])) width--;
      return places.map((place) => ({ at: pageOf(place), size: size && width, index: place % width }));
    });
  }

  /** An item that comes again is only a doubt, since a playlist may hold a track twice. So both places are read again. */
  private *isHeldTwice({ items, count, size }: PageView, index: number): Steps<boolean> {
    const { identify, placeOf, hasIds } = this.memory;
    for (const windows of this.windowsOver(placeOf(items[index]) ?? 0, count - items.length + index, size)) {
      const pages = yield* itemsAt(...windows);
      // A server that refuses a size, or ignores it, gives no proof.
      const isTooLong = pages.some((page = [], which) => page.length > (windows[which].size ?? Infinity));
      if (isTooLong) this.list.warn("PAGE_TOO_LONG", "it repeats items, and gives more than it is asked for");
      if (isTooLong || pages.includes(undefined)) return true;
      const [one, other] = windows.map((window, which) => identify(pages[which]?.[window.index]));
      // An item with no id may hold a field such as the time, and so differ from what was read before.
      if (one === other && (one === identify(items[index]) || (!hasIds && one !== undefined))) return true;
    }
    return false;
  }

  /**
   * Takes in a later page, and gives the indexes of the repeats to drop: those that a feed's growth explains, or under
   * `onError` all, once the list is known to have moved. Otherwise it throws on proof that items were lost.
   */
  *repeatsIn(page: PageView, hasGrown: boolean): Steps<number[]> {
    const { found, crawl, first, style } = this.list;
    const { items } = page;
    const isEven = this.previous.items.length === first.count && items.length <= first.count;
    this.hasEvenPages &&= isEven || !items.length;
    this.previous = page;
    this.latest = [...this.latest.slice(-first.count), ...items.map(this.memory.identify)];
    const repeats = [...items.keys()].filter((index) => this.memory.has(items[index]));
    if (hasGrown || this.hasMoved) return repeats;
    for (const index of this.hasEvenPages || style.kind === "offset" ? repeats : []) {
      if (this.doubtsLeft-- <= 0 || (yield* this.isHeldTwice(page, index))) continue;
      if (!crawl.settings.onError) page.refuse(MOVED, SORT);
      const message = `${quotePath(found.path)} ${MOVED}. ${SORT}`;
      const error = { message, extensions: { code: "LIST_MOVED" } };
      crawl.fieldErrors.add(found.owner.data, [found.fields[0].key], error);
      this.hasMoved = true;
      return repeats;
    }
    return [];
  }

  /**
   * Page numbers hide where a page starts, so a server may step over rows unseen, or count from 0 among rows that look
   * alike. Once the list has ended, its last items are read again in pages of another size, which then start elsewhere.
   */
  *doubtNumbers(): Steps<void> {
    const { list, memory, origin } = this;
    const { at, count: length, size: asked = 0 } = list.first;
    const { count } = this.previous;
    const size = length - 1;
    const hasStepped = size > 0 && length <= asked && (count > length || length === asked);
    const isStill = this.hasEvenPages && !this.hasMoved && !memory.shift;
    if (!hasStepped || !isStill || list.style.isResumed || !list.isFirstToCheck("PAGE_DIFFERS")) return;
    const pagesBefore = Math.floor((count - 1) / size);
    const [head, tail] = yield* itemsAt({ at: origin, size }, { at: origin + pagesBefore, size });
    // The first page shows whether the server takes this size, and whether items can be compared at all.
    const isHeadAlike = head && memory.match(head);
    if (!tail || head?.length !== size || (!isHeadAlike && at !== undefined)) return;
    const expected = this.latest.slice(pagesBefore * size - count);
    if (tail.length !== expected.length || (isHeadAlike && !memory.match(tail, expected)))
      list.warn("PAGE_DIFFERS", `in pages of ${size}, it has other items in the same places`);
  }
}
