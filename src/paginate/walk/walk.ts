// Takes the pages of one list in turn. It checks each page, cuts it where the user stops, and says what it needs next.

import { countIn } from "../hints.js";
import { setAt } from "../paths.js";
import { isNumeric, type PageView } from "../styles/style.js";
import { isUsualPageSize } from "../words.js";
import { doubtAddedSize, doubtOwner, doubtPage } from "./doubts.js";
import { type Contents, Ending, type Next } from "./end.js";
import { Feed, type Front } from "./feed.js";
import { Keys } from "./keys.js";
import type { KeptPage, List } from "./list.js";
import { Loops } from "./loops.js";
import { Memory } from "./memory.js";
import { findNumbering } from "./numbering.js";
import { Places } from "./places.js";
import type { Steps } from "./reads.js";

export class Walk {
  readonly ending: Ending;
  private readonly loops: Loops;
  /** These four are made only for a list that needs another request, and the last three only for the styles they check. */
  private readonly memory: Memory | undefined;
  private readonly keys: Keys | undefined;
  private readonly places: Places | undefined;
  private readonly feed: Feed | undefined;
  /** The greatest count of items that the first page gives. It is 0 if `lists` names a total, since that is proof. */
  private readonly countSeen: number;
  private upcoming: Next | undefined;
  /** Why the list cannot go on. It is thrown once the page that showed it has been handed over. */
  private problem: unknown;
  /** How many more items `max` allows. It is 0 once `until` has stopped the list. */
  private room: number;

  constructor(readonly list: List) {
    const { style, settings, first, found, crawl } = list;
    const isNamed = settings.total && !settings.isTotalGuessed;
    this.countSeen = isNamed || style.isResumed ? 0 : countIn(first.value, found.fields);
    [this.ending, this.loops, this.room] = [new Ending(list), new Loops(list), settings.max ?? Infinity];
    this.ending.total.read(first);
    this.loops.checkPage(first, false);
    doubtPage(list, first, undefined);
    this.keep(first, []);
    if (!this.upcoming && !this.endsAtAddedSize()) return;
    // The first page's items are noted now, before the lists inside them grow.
    this.memory = new Memory(list);
    if (settings.key) this.keys = new Keys(list, settings.key, this.memory);
    if (isNumeric(style)) this.places = new Places(list, this.memory);
    // Under `onError`, a feed's repeats are dropped and reported as any others are.
    if (isNumeric(style) && !crawl.settings.onError) this.feed = new Feed(this.memory);
  }

  /** The page to ask for, or `undefined` at the end. Throws if there are more items that cannot be reached. */
  next(): Next | undefined {
    if (this.problem) throw this.problem;
    return this.upcoming;
  }

  /** Where `next` starts, and where the pages after it would if they were as long. At most `most` starts. */
  starts({ at, reason }: Next, most: number): unknown[] {
    const { page, total, position } = this.ending;
    if (reason !== "more" || !this.places || !page.items.length) return [at];
    const itemsLeft = Math.min(this.room, (total.expected ?? Infinity) - position);
    const length = Math.max(1, Math.min(Math.floor(most), Math.ceil(itemsLeft / page.items.length)));
    return Array.from({ length }, (_, index) => Number(at) + index * this.step());
  }

  private step(): number {
    return this.list.style.kind === "offset" ? this.ending.page.items.length : 1;
  }

  /** Run once, before any later page is taken. */
  *begin(): Steps<void> {
    const { list, memory, places, upcoming } = this;
    if (!upcoming || !memory) return;
    yield* doubtOwner(list);
    if (!places || list.style.kind !== "number" || list.first.at !== undefined) return;
    const number = yield* findNumbering(list.first, memory);
    if (number === "whole") this.end();
    if (number === 0) [places.origin, this.upcoming] = [0, { ...upcoming, at: 1 }];
  }

  /** Takes the page that `next` named. Gives the pages to keep, and throws if it shows that items were lost. */
  *take(value: unknown, size: number | undefined): Steps<KeptPage[]> {
    const { list, ending, keys, places, feed } = this;
    const [memory, at, before] = [this.memory as Memory, this.upcoming?.at, ending.page.count];
    const overlap = keys?.dropOverlap(value, at, size) ?? 0;
    const page = list.view(value, at, size && size - overlap, before);
    ending.total.read(page);
    const contents = this.contentsOf(page, memory);
    if (yield* ending.endsAtPage(page, contents)) return this.end();
    const growth = places && feed && (yield* feed.growthAt(page, places.origin, places.origin + this.step()));
    if (!growth) this.loops.checkPage(page, contents === "old" && memory.hasIds);
    if (places && ending.total.hasFallen) yield* places.checkDeletion();
    if (keys) yield* keys.check(page);
    const repeats = places ? yield* places.repeatsIn(page, !!growth) : [];
    doubtPage(list, page, memory);
    memory.add(page.items, before + (feed?.lag ?? 0));
    const front = growth?.added ? [this.keepFront(growth)] : [];
    this.keep(page, repeats);
    return [...front, { value }];
  }

  private contentsOf({ value, items, count }: PageView, memory: Memory): Contents {
    if (this.list.isNull(value)) return "null";
    if (!items.length) return "empty";
    // Rows that look alike come again by chance. They count as old only after several pages have met the total.
    const isTotalMet = count > items.length && count === this.ending.total.expected;
    return (memory.areUnique || isTotalMet) && !this.keys?.isInclusive && memory.hasAll(items)
      ? "old"
      : "new";
  }

  /** Run after each page. If the list has ended by itself, this reads again what is in doubt. */
  *checkEnd(): Steps<void> {
    const { list, memory, places } = this;
    if (this.upcoming || this.problem || !this.room || !memory) return;
    if (this.endsAtAddedSize()) yield* doubtAddedSize(list, this.ending.nextAt, memory);
    if (places && list.style.kind === "number") yield* places.doubtNumbers();
  }

  /** Whether all the items so far are one page of just the size that the crawl added. */
  endsAtAddedSize(): boolean {
    const { size, count } = this.list.first;
    return (
      !!this.list.settings.isSizeAdded && count === size && this.ending.page.count === size && !!this.room
    );
  }

  /** Ends the list before the page that `next` named, so no page is kept. Throws if it has fewer items than its total. */
  end(): [] {
    const { position } = this.ending;
    this.upcoming = this.ending.checkWhole();
    if (this.countSeen > position)
      this.list.warn("BELOW_COUNT", `it has ${position} of ${this.countSeen} items`);
    return [];
  }

  /** The same where that page was refused. */
  endAtRefusal(): [] {
    if (this.ending.isFull() && this.ending.position > (this.ending.total.expected ?? Infinity))
      this.list.warn("PAGE_REFUSED", "it has passed its total, and the next page was refused");
    return this.end();
  }

  /** The same where the list's owner cannot be fetched. A page that is shorter than asked may yet be a server's cap. */
  endOutOfReach(): [] {
    const { position, total } = this.ending;
    if (this.upcoming && position !== total.expected && isUsualPageSize(position))
      this.list.warn("NOT_FOLLOWED", `it has ${position} items, and needs refetch or an id to ask for more`);
    return this.end();
  }

  private isStop(item: unknown): boolean {
    const node = this.list.nodeOf(item);
    return node !== null && !!this.list.settings.until?.(node);
  }

  /** Cuts a feed's first page to the rows that it has gained. `max` keeps those that are nearest to the others. */
  private keepFront({ value, items, added }: Front): KeptPage {
    const gained = [...items.keys()].filter((index) => index < added && !this.isStop(items[index]));
    this.list.keep(value, gained.slice(-this.room));
    this.room = Math.max(0, this.room - gained.length);
    return { value, isInFront: true };
  }

  /** Takes the repeats out of a page, and all from where `max` or `until` stops. */
  private keepWanted(page: PageView, repeats: ReadonlySet<number>): void {
    const { style, settings } = this.list;
    const fresh = [...page.items.keys()].filter((index) => !repeats.has(index));
    const wanted = (style.isBackward ? [...fresh].reverse() : fresh).slice(0, this.room);
    const stop = settings.until ? wanted.findIndex((index) => this.isStop(page.items[index])) : -1;
    if (stop >= 0) wanted.length = stop;
    if (wanted.length < page.items.length) this.list.keep(page.value, wanted);
    this.room = stop >= 0 ? 0 : this.room - wanted.length;
    if (wanted.length === fresh.length) return;
    // A page that was cut says that more follow. Going on from its cursor may repeat items, but skips none.
    for (const path of style.flags) setAt(page.value, path, true);
    for (const path of style.cursors) setAt(page.value, path, style.cursorOf?.(page) ?? page.at ?? null);
  }

  /** Decides what follows a page, and cuts that page to what is wanted. */
  private keep(page: PageView, repeats: readonly number[]): void {
    this.upcoming = undefined;
    try {
      this.upcoming = this.ending.after(page);
    } catch (error) {
      this.problem = error;
    }
    const circle = this.upcoming && this.loops.circleAt(page, this.upcoming);
    if (circle === "ended" || (this.keys?.hasOnlyBound && !this.list.style.hasMore(page)))
      this.upcoming = undefined;
    else if (circle === "same page") this.list.refuse("gave one cursor twice");
    else if (circle) this.problem = this.list.errorFor("gave one cursor twice");
    this.keepWanted(page, new Set(repeats));
    if (!this.room) [this.upcoming, this.problem] = [undefined, undefined];
    else if (!this.upcoming && !this.problem) this.end();
  }
}
