// Takes the pages of one list in turn. It checks each page, cuts it where the user stops, and knows what to ask for next.
import { GqlRequestError } from "../../client/error.js";
import { argumentAt } from "./arguments.js";
import { type Contents, createEnding, type Ending, type Next } from "./end.js";
import { Feed, type Growth } from "./feed.js";
import {
  checkItems,
  findItems,
  type ItemPaths,
  isNull,
  itemsIn,
  keepItems,
  nodeOf,
  type PageTools,
} from "./items.js";
import { createMemory, type Memory } from "./memory.js";
import { checkKey, checkPlaces, type MoveCheck, type Reread } from "./moves.js";
import { type FindNumbering, numberingOf } from "./numbering.js";
import { areDistinct, quotePath, setAt, valueAt } from "./paths.js";
import type { PagedList } from "./scan.js";
import { sizeAskedBy } from "./sizes.js";
import { isNumeric, type PageView } from "./styles/style.js";
import { followTotal } from "./total.js";

export interface KeptPage {
  readonly value: unknown;
  /** Whether it holds the rows that a feed has gained, which belong before all others. */
  readonly isInFront: boolean;
}

export interface Walk extends Pick<Ending, "endsAtFailure" | "endsAtLastingFailure"> {
  readonly list: PagedList;
  readonly paths: ItemPaths;
  /** How many items the latest page came with. */
  readonly length: number;
  /** Whether the list has a total, so that no page past its end is asked for ahead. */
  readonly hasTotal: boolean;
  /** The page to ask for, or `undefined` at the end. Throws if there are more items that cannot be reached. */
  next(): Next | undefined;
  /** Where the next page starts, and where those after it would if they were as long. At most `most` starts. */
  starts(most: number): unknown[];
  /** Call once before any later page is taken. It may ask for pages, to learn how they are numbered. */
  prepare(reread: Reread): Promise<void>;
  /** Takes the page that `next` named. Resolves to the pages to keep, and throws if it shows that items were lost. */
  take(value: unknown, size: number | undefined, reread: Reread): Promise<KeptPage[]>;
  /** Ends the list before the page that `next` named. Throws if it has fewer items than its total. */
  end(): void;
  refuse: PageView["refuse"];
}

/** A server that filters after it pages gives empty pages, but not for ever. */
const MOST_IDLE_PAGES = 1000;

export function startWalk(list: PagedList, tools: PageTools): Walk {
  const { toText } = tools;
  const { style, settings } = list;
  const { max = Infinity, until } = settings;
  const paths = findItems(list, refuse);
  const total = followTotal(list);
  const ending = createEnding(list, total);
  /** For each cursor so far, the first item of the page that gave it. */
  const cursors = new Map<string, string>();
  let page = view(
    list.value,
    argumentAt(list.fields[0], style.argument),
    sizeAskedBy(list, list.fields[0]),
    0,
  );
  let origin = Number(page.at ?? (style.kind === "number" ? 1 : 0));
  let keptCount = 0;
  let previousText: string | undefined;
  let idlePages = 0;
  let next: Next | undefined;
  /** Why the list cannot go on. It is thrown once the page that showed it has been handed over. */
  let problem: unknown;
  /** These are made only for a list that has a second page. */
  let memory: Memory | undefined;
  let checkMoves: MoveCheck | undefined;
  let findNumbering: FindNumbering | undefined;
  let feed: Feed | undefined;

  function refuse(what: string, remedy = ""): never {
    const message = `${quotePath(list.path)} ${what}, so its pages cannot be followed. ${remedy}`;
    throw new GqlRequestError("INVALID_RESPONSE", message.trim());
  }

  function view(value: unknown, at: unknown, size: number | undefined, before: number): PageView {
    const items = [...itemsIn(value, paths)];
    const made = { value, items, at, size, count: before + items.length, refuse };
    checkItems(list, made, paths);
    return made;
  }

  /** A bound such as `time_gte` gives its own row again. Takes that row out of a page, and says whether it did. */
  function dropBound(value: unknown, size: number | undefined): boolean {
    const items = itemsIn(value, paths);
    const [first, second] = items
      .slice(0, 2)
      .map((item) => toText(valueAt(item, settings.key ?? []) ?? null));
    // A page of one item would never get past its bound.
    if (!settings.key || size === 1 || first !== toText(next?.at) || first === second) return false;
    keepItems(value, paths, new Set([...items.keys()].slice(1)), tools);
    return true;
  }

  function contentsOf({ value, items }: PageView): Contents {
    if (isNull(value, list, paths)) return "null";
    if (!items.length) return "empty";
    // Rows that look alike come again by chance. They count as old only after several pages have met the total.
    const repeatsAreEvidence =
      memory?.areUnique || (page.count > page.items.length && page.count === total.expected);
    return repeatsAreEvidence && memory?.hasAll(items) ? "old" : "new";
  }

  /** Refuses a server that ignores the moving argument, or gives nothing new for ever. */
  function checkProgress({ items }: PageView, hasOnlyOldIds: boolean): void {
    const text = isNumeric(style) && items.length ? toText(items) : undefined;
    const isRepeat = text !== undefined && text === previousText;
    // A page of different items does not come again by chance, as a page of flags may.
    if (isRepeat && areDistinct(items.map(toText)))
      refuse(`ignores ${quotePath(style.argument)}, and gave one page twice`);
    previousText = text;
    idlePages = isRepeat || hasOnlyOldIds || (!items.length && paths.certain.length) ? idlePages + 1 : 0;
    if (idlePages > MOST_IDLE_PAGES) refuse(`gave ${MOST_IDLE_PAGES} pages in a row with nothing new`);
  }

  /** Refuses a cursor that leads in a circle. Its page is kept if the items are new, and the error comes after it. */
  function checkCursor({ at, reason }: Next): void {
    const firstItem = toText(page.items[0] ?? null);
    const earlier = cursors.get(toText(at));
    cursors.set(toText(at), firstItem);
    const isPageAgain = earlier === firstItem;
    const isStuck = earlier !== undefined || idlePages === MOST_IDLE_PAGES;
    if (reason === "look" && isStuck && !(isPageAgain && page.items.length)) walk.end();
    else if (isPageAgain) refuse("gave one cursor twice");
    else if (earlier !== undefined) defer(() => refuse("gave one cursor twice"));
  }

  function defer(step: () => void): void {
    try {
      step();
    } catch (error) {
      problem = error;
    }
  }

  /** Takes the repeats out of the page, and all from where `max` or `until` stops. Returns whether that cut it. */
  function keepWanted(repeats: readonly number[]): boolean {
    const dropped = new Set(repeats);
    const fresh = [...page.items.keys()].filter((index) => !dropped.has(index));
    const wanted = (style.isBackward ? [...fresh].reverse() : fresh).slice(0, max - keptCount);
    const isStop = (index: number): unknown => {
      const item = nodeOf(list, page.items[index]);
      return item !== null && until?.(item);
    };
    const stop = until ? wanted.findIndex(isStop) : -1;
    if (stop >= 0) wanted.length = stop;
    if (wanted.length < page.items.length) keepItems(page.value, paths, new Set(wanted), tools);
    keptCount += wanted.length;
    return wanted.length < fresh.length;
  }

  /** Cuts a feed's first page to the rows that it has gained. `max` keeps those that are nearest to the others. */
  function keepFront({ front, added }: Growth): KeptPage {
    const fresh = [...front.items.keys()].slice(0, added);
    const wanted = fresh.filter((index) => !until?.(nodeOf(list, front.items[index]))).slice(keptCount - max);
    keepItems(front.value, paths, new Set(wanted), tools);
    keptCount += wanted.length;
    return { value: front.value, isInFront: true };
  }

  /** Makes a page that was cut say that more follow. Going on from its cursor may repeat items, but skips none. */
  function markCut(): void {
    for (const path of style.flags) setAt(page.value, path, true);
    for (const path of style.cursors) setAt(page.value, path, style.cursorOf?.(page) ?? page.at ?? null);
  }

  function keep(repeats: readonly number[]): void {
    next = undefined;
    defer(() => {
      next = ending.after(page);
    });
    if (next && !isNumeric(style)) checkCursor(next);
    const isCut = keepWanted(repeats);
    if (isCut) markCut();
    if (isCut || keptCount >= max) [next, problem] = [undefined, undefined];
  }

  const walk: Walk = {
    list,
    paths,
    get length() {
      return page.items.length;
    },
    get hasTotal() {
      return total.expected !== undefined;
    },
    next() {
      if (problem) throw problem;
      return next;
    },
    starts(most) {
      const { length } = page.items;
      if (next?.reason !== "more" || !isNumeric(style) || !length) return next ? [next.at] : [];
      const itemsLeft = Math.min(max - keptCount, (total.expected ?? Infinity) - style.position(page));
      const count = Math.max(1, Math.min(Math.floor(most), Math.ceil(itemsLeft / length)));
      const step = style.kind === "offset" ? length : 1;
      return Array.from({ length: count }, (_, index) => Number(next?.at) + index * step);
    },
    async prepare(reread) {
      const number = await findNumbering?.(reread);
      if (number === "whole") walk.end();
      if (number !== 0 || !next) return;
      origin = 0;
      next = { ...next, at: 1 };
    },
    async take(value, size, reread) {
      const later = view(value, next?.at, dropBound(value, size) ? size && size - 1 : size, page.count);
      total.read(later);
      const contents = contentsOf(later);
      if (await ending.endsAtPage(later, contents, reread)) {
        walk.end();
        return [];
      }
      const step = style.kind === "offset" ? page.items.length : 1;
      const growth = await feed?.growthAt(later, [origin, origin + step], reread);
      if (!growth) checkProgress(later, contents === "old" && !!memory?.hasIds);
      const overlap = growth?.repeats ?? 0;
      const repeats = await checkMoves?.({
        page: later,
        hasTotalFallen: total.hasFallen,
        origin,
        overlap,
        reread,
      });
      memory?.add(later.items);
      page = later;
      const front = growth?.added ? [keepFront(growth)] : [];
      keep(repeats ?? []);
      return [...front, { value, isInFront: false }];
    },
    endsAtFailure: ending.endsAtFailure,
    endsAtLastingFailure: ending.endsAtLastingFailure,
    end() {
      next = undefined;
      ending.checkWhole();
    },
    refuse,
  };

  total.read(page);
  checkProgress(page, false);
  keep([]);
  // The first page's items are noted now, before the lists inside them grow and their helper fields are taken out.
  if (next) {
    memory = createMemory(list, page.items, tools);
    if (isNumeric(style)) checkMoves = checkPlaces(list, page, memory, tools);
    // Under `onError`, any repeat is dropped and reported.
    if (isNumeric(style) && !tools.reportMove) feed = new Feed(page, memory);
    if (settings.key) checkMoves = checkKey(settings.key, page, memory);
    if (style.kind === "number" && (page.at ?? null) === null) findNumbering = numberingOf(page, memory);
  }
  return walk;
}
