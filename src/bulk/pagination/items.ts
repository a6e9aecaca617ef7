// Finds the items in the pages of a list, and joins them.
import { isArray, isObject } from "../../values/objects.js";
import { fieldsInside, named } from "./fields.js";
import { areDistinct, listAt, listsIn, type Path, quotePath, setAt, valueAt } from "./paths.js";
import type { PagedList } from "./scan.js";
import { isDescribed } from "./styles/choose.js";
import { hasToken } from "./styles/cursor.js";
import { type PageView, pathsOf } from "./styles/style.js";
import type { Warnings } from "./warnings.js";
import { isUsualPageSize, NOT_ITEMS } from "./words.js";

/** The paths, in a page, of the lists that are joined with those of later pages. */
export interface ItemPaths {
  /** Lists that surely hold the items, such as `nodes` and `edges`. */
  readonly certain: readonly Path[];
  /** Lists that were as long as the items on the first page. They may hold the same items, or something else. */
  readonly likely: readonly Path[];
}

/** What reading pages needs from the crawl. */
export interface PageTools {
  /** Equal text for equal data. */
  toText(value: unknown): string;
  /** Told before the items of `from` go into `into`. `placeOf` gives an item's new index, or `undefined` if it is dropped. */
  onReindex(from: unknown[], into: unknown[], placeOf: (index: number) => number | undefined): void;
  /** Under `onError`: reports that the items of `list` changed places between its pages. */
  reportMove: ((list: PagedList, message: string) => void) | undefined;
  readonly warnings: Warnings;
}

export interface KeptPage {
  readonly value: unknown;
  /** Whether it holds the rows that a feed has gained, which belong before all others. */
  readonly isInFront?: boolean;
}

const NAME_ITEMS = "Give the path to its list as items, in lists.";

export function findItems(
  { value, fields, inner, settings, style }: PagedList,
  refuse: PageView["refuse"],
): ItemPaths {
  const keysOf = (name: string | undefined): string[] => named(inner, name ?? "").map(([{ key }]) => key);
  const certainly = (keys: readonly string[]): ItemPaths => ({
    certain: keys.map((key) => [key]),
    likely: [],
  });
  if (settings.items) {
    // The query may select the same list again, under an alias.
    const [first, ...rest] = settings.items;
    const twins = rest.length ? [] : keysOf(inner.get(first)?.[0].name).filter((key) => key !== first);
    return { certain: [settings.items, ...certainly(twins).certain], likely: [] };
  }
  if (!isObject(value)) return { certain: [[]], likely: [] };
  const lists = [...inner.keys()].filter((key) => isArray(value[key]));
  const usual = [...keysOf("nodes"), ...keysOf("edges")];
  if (usual.length) {
    const length = listAt(value, [usual[0]])?.length;
    const likely = lists.filter((key) => !usual.includes(key) && listAt(value, [key])?.length === length);
    return { ...certainly(usual), likely: likely.map((key) => [key]) };
  }
  if (lists.length === 1 || !isDescribed(settings)) return certainly(lists);

  // With no list in the page, the list may be null, or belong to another member of a union.
  const signs = [...style.flags, ...style.cursors, ...pathsOf(settings.total)].map(([key]) => key);
  const absent = [...fieldsInside(fields).keys()].filter((key) => (value[key] ?? null) === null);
  const candidates = absent.filter((key) => !signs.includes(key));
  if (lists.length || !absent.length || (hasToken(style, value) && candidates.length !== 1))
    refuse(`has ${lists.length} lists, and needs items in its entry in lists`);
  return certainly(candidates.length === 1 ? candidates : []);
}

/** The items of a page. Of several lists it gives the longest, since an error may have left another null. */
export function itemsIn(page: unknown, { certain }: ItemPaths): unknown[] {
  return certain.map((path) => listAt(page, path) ?? []).reduce((a, b) => (b.length > a.length ? b : a), []);
}

/** The node of an edge, where the items are edges. Any other item is returned as it is. */
export function nodeOf({ settings, inner }: PagedList, item: unknown): unknown {
  if (!isObject(item) || !("node" in item) || settings.items) return item;
  return !named(inner, "nodes").length && named(inner, "edges").length ? item.node : item;
}

/** Whether a later page is null, or lacks a list that the first page had. */
export function isNull(page: unknown, { value }: PagedList, { certain }: ItemPaths): boolean {
  if (!isObject(value)) return !isArray(page);
  return !isObject(page) || certain.some((path) => !listAt(page, path) && !!listAt(value, path));
}

/** Whether `path` runs into a list of items, as `edges.node` does, or ends at something that is no list. */
function missesList(value: unknown, [key, ...rest]: Path): boolean {
  if (isArray(value)) return key !== undefined && value.length > 0;
  if (value === null || value === undefined) return false;
  return key === undefined || missesList(valueAt(value, [key]), rest);
}

/** Refuses a page whose items are not where they are looked for. Such a page would pass for the empty end of its list. */
export function checkItems({ settings, style }: PagedList, page: PageView, { certain }: ItemPaths): void {
  if (page.items.length || !(settings.items || isDescribed(settings))) return;
  const wrong = certain.find((path) => missesList(page.value, path));
  if (wrong) page.refuse(`has no list at ${quotePath(wrong)}`, NAME_ITEMS);
  // In `{ errors { id } data { rows { id } } }`, the only list at the top is the wrong one.
  const deeper =
    settings.items || page.count ? 0 : Math.max(0, ...listsIn(page.value).map(([, length]) => length));
  // A search with no hits may have a page's worth of facets, so a length counts only beside a list that is not the items.
  const isBeside = certain.every(([key]) => NOT_ITEMS.test(key) || !listAt(page.value, [key]));
  if (deeper && (style.hasMore(page) ?? (isBeside && deeper === page.size && isUsualPageSize(deeper))))
    page.refuse("has an empty list, and a deeper one that is not", NAME_ITEMS);
}

/** Keeps only the items at `indexes`, in each list of the page that has an entry for every item. */
export function keepItems(
  page: unknown,
  paths: ItemPaths,
  indexes: readonly number[],
  { onReindex }: PageTools,
): void {
  const { length } = itemsIn(page, paths);
  const kept = [...indexes].sort((a, b) => a - b);
  const places = new Map(kept.map((index, place) => [index, place]));
  for (const items of [...paths.certain, ...paths.likely].map((path) => listAt(page, path))) {
    if (items?.length !== length) continue;
    onReindex(items, items, (index) => places.get(index));
    for (const [index, place] of places) items[place] = items[index];
    items.length = kept.length;
  }
}

/** Whether the list at `path` has an entry for each item. A connection's list of filters is the same on every page. */
function growsWithItems(
  pages: readonly unknown[],
  path: Path,
  paths: ItemPaths,
  { toText }: PageTools,
): boolean {
  const lists = pages.map((page) => listAt(page, path) ?? []);
  if (lists.some(({ length }, index) => length !== itemsIn(pages[index], paths).length)) return false;
  return new Set(lists.map(toText)).size > 1 || !areDistinct(lists[0].map(toText));
}

function fill(into: unknown[], lists: readonly unknown[][], { onReindex }: PageTools): void {
  const all = lists.flat();
  const room = lists.slice(0, Math.max(0, lists.indexOf(into))).flat().length;
  let offset = 0;
  // The items that `into` already holds move first, so that the move does not apply to the others too.
  onReindex(into, into, (index) => index + room);
  for (const list of lists) {
    if (list !== into) onReindex(list, into, (index) => index + offset);
    offset += list.length;
  }
  into.length = 0;
  for (const item of all) into.push(item);
}

/** Joins later pages, in the order they came, to the first. The flags and cursors become the last page's. */
export function join(
  { value, style }: PagedList,
  kept: readonly KeptPage[],
  paths: ItemPaths,
  tools: PageTools,
): void {
  const later = kept.filter((page) => !page.isInFront).map((page) => page.value);
  const front = kept.filter((page) => page.isInFront).map((page) => page.value);
  const pages = style.isBackward ? [value, ...later].reverse() : [...front.reverse(), value, ...later];
  const likely = paths.likely.filter((each) => growsWithItems(pages, each, paths, tools));
  for (const path of [...paths.certain, ...likely]) {
    const into = listAt(value, path) ?? [];
    const lists = pages.map((page) => listAt(page, path) ?? []);
    fill(into, lists, tools);
    setAt(value, path, into);
  }
  for (const page of later) {
    for (const path of style.flags) setAt(value, path, valueAt(page, path));
    // Beside a flag, an empty last page has no cursor to give.
    for (const path of style.cursors)
      setAt(value, path, valueAt(page, path) ?? (style.flags.length ? valueAt(value, path) : null));
  }
}

/** Puts a later page in the place of the first. */
export function replace({ value }: PagedList, page: unknown, tools: PageTools): void {
  if (isArray(value)) fill(value as unknown[], [page as unknown[]], tools);
  else Object.assign(value as object, page);
}
