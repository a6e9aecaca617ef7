// Takes the pages of one list in turn. It checks each page, cuts it where the user stops, and says what it needs next.
import { GqlRequestError } from "../../client/error.js";
import { argumentAt } from "./arguments.js";
import { Doubts } from "./doubts.js";
import { type Contents, Ending, type Next } from "./end.js";
import { Feed, type Growth } from "./feed.js";
import {
  checkItems,
  findItems,
  type ItemPaths,
  isNull,
  itemsIn,
  type KeptPage,
  keepItems,
  nodeOf,
  type PageTools,
} from "./items.js";
import { Loops } from "./loops.js";
import { Memory } from "./memory.js";
import { checkKey, Places } from "./moves.js";
import { findNumbering } from "./numbering.js";
import { quotePath, setAt, valueAt } from "./paths.js";
import type { Steps } from "./reads.js";
import type { PagedList } from "./scan.js";
import { sizeAskedBy } from "./styles/choose.js";
import { isNumeric, type PageView } from "./styles/style.js";
import { Total } from "./total.js";
import { isUsualPageSize } from "./words.js";

export class Walk {
  readonly paths: ItemPaths;
  readonly total: Total;
  readonly ending: Ending;
  /** The latest page. */
  page: PageView;
  private readonly first: PageView;
  private readonly doubts: Doubts;
  private readonly loops: Loops;
  /** These are made only for a list that needs another request. */
  private readonly memory: Memory | undefined;
  private readonly places: Places | undefined;
  private readonly feed: Feed | undefined;
  private upcoming: Next | undefined;
  /** Why the list cannot go on. It is thrown once the page that showed it has been handed over. */
  private problem: unknown;
  /** How many more items `max` allows, and whether it or `until` has ended the list. */
  private room: number;
  private isStopped = false;

  constructor(
    readonly list: PagedList,
    private readonly tools: PageTools,
  ) {
    const { style, fields, value, settings } = list;
    this.room = settings.max ?? Infinity;
    this.paths = findItems(list, this.refuse);
    this.page = this.view(value, argumentAt(fields[0], style.argument), sizeAskedBy(list, fields[0]), 0);
    this.first = this.page;
    this.total = new Total(list);
    this.ending = new Ending(list, this.total, this.first);
    this.doubts = new Doubts(list, this.first, tools.warnings);
    this.loops = new Loops(style, this.paths, tools.toText);
    this.total.read(this.first);
    this.loops.checkPage(this.first, false);
    this.doubts.atPage(this.first, this.paths, undefined);
    this.keep([]);
    if (!this.upcoming && !this.endsAtAddedSize()) return;
    // The first page's items are noted now, before the lists inside them grow.
    this.memory = new Memory(list, this.first.items, tools.toText);
    if (isNumeric(style)) this.places = new Places(list, this.first, this.memory, tools);
    // Under `onError`, a feed's repeats are dropped and reported as any others are.
    if (isNumeric(style) && !tools.reportMove) this.feed = new Feed(this.memory);
  }

  private errorFor(what: string, remedy = ""): GqlRequestError {
    const message = `${quotePath(this.list.path)} ${what}, so its pages cannot be followed. ${remedy}`;
    return new GqlRequestError("INVALID_RESPONSE", message.trim());
  }

  readonly refuse: PageView["refuse"] = (what, remedy) => {
    throw this.errorFor(what, remedy);
  };

  /** The page to ask for, or `undefined` at the end. Throws if there are more items that cannot be reached. */
  next(): Next | undefined {
    if (this.problem) throw this.problem;
    return this.upcoming;
  }

  /** Where the next page starts, and where those after it would if they were as long. At most `most` starts. */
  starts(most: number): unknown[] {
    const { upcoming, list } = this;
    const { length } = this.page.items;
    if (upcoming?.reason !== "more" || !isNumeric(list.style) || !length)
      return upcoming ? [upcoming.at] : [];
    const itemsLeft = Math.min(this.room, (this.total.expected ?? Infinity) - this.ending.position);
    const count = Math.max(1, Math.min(Math.floor(most), Math.ceil(itemsLeft / length)));
    return Array.from({ length: count }, (_, index) => Number(upcoming.at) + index * this.step());
  }

  /** Run once, before any later page is taken. */
  *begin(): Steps<void> {
    const { first, memory, places, upcoming } = this;
    if (!upcoming || !memory) return;
    yield* this.doubts.checkOwner();
    if (!places || this.list.style.kind !== "number" || (first.at ?? null) !== null) return;
    const number = yield* findNumbering(first, memory);
    if (number === "whole") this.end();
    if (number === 0) [places.origin, this.upcoming] = [0, { ...upcoming, at: 1 }];
  }

  /** Takes the page that `next` named. Gives the pages to keep, and throws if it shows that items were lost. */
  *take(value: unknown, size: number | undefined): Steps<KeptPage[]> {
    const { list, places, feed, total } = this;
    const memory = this.memory as Memory;
    const before = this.page.count;
    const page = this.view(
      value,
      this.upcoming?.at,
      this.dropBound(value, size) ? size && size - 1 : size,
      before,
    );
    total.read(page);
    const contents = this.contentsOf(page, memory);
    if (yield* this.ending.endsAtPage(page, contents)) {
      this.end();
      return [];
    }
    const growth = places && feed && (yield* feed.growthAt(page, places.origin, places.origin + this.step()));
    if (!growth) this.loops.checkPage(page, contents === "old" && memory.hasIds);
    if (places && total.hasFallen) yield* places.checkDeletion(page);
    if (list.settings.key) yield* checkKey(list.settings.key, this.first, page, memory);
    const repeats = places ? yield* places.repeatsIn(page, !!growth) : [];
    this.doubts.atPage(page, this.paths, memory);
    memory.add(page.items, before + (feed?.lag ?? 0));
    const front = growth?.added ? [this.keepFront(growth)] : [];
    this.page = page;
    this.keep(repeats);
    return [...front, { value }];
  }

  /** Run after each page. If the list has ended by itself, this reads again what is in doubt. */
  *checkEnd(): Steps<void> {
    const { memory, places } = this;
    if (this.upcoming || this.problem || this.isStopped || !memory) return;
    if (this.endsAtAddedSize()) yield* this.doubts.checkAddedSize(this.ending.nextAt, memory);
    if (places && this.list.style.kind === "number") yield* places.checkNumbers();
  }

  /** Whether all the items so far are one page of just the size that the crawl added. */
  endsAtAddedSize(): boolean {
    const { size, count } = this.first;
    return !!this.list.settings.isSizeAdded && !this.isStopped && count === size && this.page.count === size;
  }

  /** Ends the list before the page that `next` named. Throws if it has fewer items than its total. */
  end(): void {
    this.upcoming = undefined;
    this.ending.checkWhole();
    this.doubts.atEnd(this.ending.position);
  }

  /** The same where that page was refused. */
  endAtRefusal(): void {
    const { ending, total } = this;
    if (ending.isFull() && ending.position > (total.expected ?? Infinity))
      this.tools.warnings.addFor(
        this.list,
        "PAGE_REFUSED",
        "it has passed its total, and the next page was refused",
      );
    this.end();
  }

  /** The same where the list's owner cannot be fetched. A page that is shorter than asked may yet be a server's cap. */
  endOutOfReach(): void {
    const { count } = this.page;
    if (this.upcoming && count !== this.total.expected && isUsualPageSize(count))
      this.tools.warnings.addFor(
        this.list,
        "NOT_FOLLOWED",
        `it has ${count} items, and its owner cannot be fetched for more. Select its id, or pass refetch`,
      );
    this.end();
  }

  private step(): number {
    return this.list.style.kind === "offset" ? this.page.items.length : 1;
  }

  private view(value: unknown, at: unknown, size: number | undefined, before: number): PageView {
    const all = [...itemsIn(value, this.paths)];
    const page = { value, items: all, at, size, count: before + all.length, refuse: this.refuse };
    checkItems(this.list, page, this.paths);
    return page;
  }

  /** A bound such as `time_gte` gives its own row again. Takes that row out of a page, and says whether it did. */
  private dropBound(value: unknown, size: number | undefined): boolean {
    const { key } = this.list.settings;
    const { toText } = this.tools;
    // A page of one item would never get past its bound.
    const all = key && size !== 1 ? itemsIn(value, this.paths) : [];
    const isBound = (item: unknown): boolean =>
      toText(valueAt(item, key ?? []) ?? null) === toText(this.upcoming?.at);
    if (!isBound(all[0]) || isBound(all[1])) return false;
    keepItems(value, this.paths, [...all.keys()].slice(1), this.tools);
    return true;
  }

  private contentsOf(page: PageView, memory: Memory): Contents {
    if (isNull(page.value, this.list, this.paths)) return "null";
    if (!page.items.length) return "empty";
    // Rows that look alike come again by chance. They count as old only after several pages have met the total.
    const isTotalMet = page.count > page.items.length && page.count === this.total.expected;
    return (memory.areUnique || isTotalMet) && memory.hasAll(page.items) ? "old" : "new";
  }

  private isStop(item: unknown): boolean {
    const node = nodeOf(this.list, item);
    return node !== null && !!this.list.settings.until?.(node);
  }

  /** Cuts a feed's first page to the rows that it has gained. `max` keeps those that are nearest to the others. */
  private keepFront({ value, items: all, added }: Growth): KeptPage {
    const wanted = [...all.keys()]
      .filter((index) => index < added && !this.isStop(all[index]))
      .slice(-this.room);
    keepItems(value, this.paths, wanted, this.tools);
    this.room -= wanted.length;
    return { value, isInFront: true };
  }

  /** Takes the repeats out of the page, and all from where `max` or `until` stops. Returns whether that cut it. */
  private keepWanted(repeats: readonly number[]): boolean {
    const { page, list } = this;
    const dropped = new Set(repeats);
    const fresh = [...page.items.keys()].filter((index) => !dropped.has(index));
    const wanted = (list.style.isBackward ? [...fresh].reverse() : fresh).slice(0, this.room);
    const stop = list.settings.until ? wanted.findIndex((index) => this.isStop(page.items[index])) : -1;
    if (stop >= 0) wanted.length = stop;
    if (wanted.length < page.items.length) keepItems(page.value, this.paths, wanted, this.tools);
    this.room -= wanted.length;
    return wanted.length < fresh.length;
  }

  /** Decides what follows the latest page, and cuts that page to what is wanted. */
  private keep(repeats: readonly number[]): void {
    const { page, list } = this;
    this.upcoming = undefined;
    try {
      this.upcoming = this.ending.after(page);
    } catch (error) {
      this.problem = error;
    }
    const circle = this.upcoming && this.loops.circleAt(page, this.upcoming);
    if (circle === "ended") this.upcoming = this.ending.checkWhole();
    else if (circle === "same page") this.refuse("gave one cursor twice");
    else if (circle) this.problem = this.errorFor("gave one cursor twice");
    const isCut = this.keepWanted(repeats);
    if (isCut) {
      // A page that was cut says that more follow. Going on from its cursor may repeat items, but skips none.
      const cursor = list.style.cursorOf?.(page) ?? page.at ?? null;
      for (const path of list.style.flags) setAt(page.value, path, true);
      for (const path of list.style.cursors) setAt(page.value, path, cursor);
    }
    this.isStopped = isCut || this.room <= 0;
    if (this.isStopped) [this.upcoming, this.problem] = [undefined, undefined];
    else if (!this.upcoming && !this.problem) this.doubts.atEnd(this.ending.position);
  }
}
