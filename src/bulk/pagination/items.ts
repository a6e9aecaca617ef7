// Finds the items in the pages of a list, and joins them.
import { isArray, isObject } from "../../values/objects.js";
import { fieldsInside, named } from "./fields.js";
import type { ListSettings } from "./options.js";
import { listAt, type Path, setAt, valueAt } from "./paths.js";
import type { Found } from "./scan.js";
import { isDescribed } from "./styles/choose.js";
import type { Style } from "./styles/style.js";

/** Where a page has lists that grow from page to page. The first holds the items. */
export interface ItemPaths {
  readonly certain: readonly Path[];
  /** Lists that were as long as the items on the first page. They may hold the same items, or something else. */
  readonly likely: readonly Path[];
}

/** What reading pages needs from the crawl. */
export interface Tools {
  /** Equal text for equal data. */
  spell(value: unknown): string;
  /** Told when the items of `from` are about to stand in `into`, `offset` places further on. */
  onMove(from: unknown[], into: unknown[], offset: number): void;
}

export function findItems(
  { value, fields, inner }: Found,
  list: ListSettings,
  refuse: (problem: string) => never,
): ItemPaths {
  if (list.items) return { certain: [list.items], likely: [] };
  if (!isObject(value)) return { certain: [[]], likely: [] };
  const lists = [...inner.keys()].filter((key) => isArray(value[key]));
  const usual = [...named(inner, "nodes"), ...named(inner, "edges")].map(([{ key }]) => key);
  // The list may be null, or belong to another member of a union.
  const isAbsent = [...fieldsInside(fields).keys()].some((key) => (value[key] ?? null) === null);
  const isUnclear = lists.length > 1 || (!lists.length && !isAbsent);
  if (!usual.length && isDescribed(list) && isUnclear)
    refuse(`has ${lists.length} lists, and needs items in lists`);

  const certain = (usual.length ? usual : lists).map((key) => [key]);
  const length = listAt(value, certain[0] ?? [])?.length;
  const others = usual.length ? lists.filter((key) => !usual.includes(key)) : [];
  return {
    certain,
    likely: others.map((key) => [key]).filter((path) => listAt(value, path)?.length === length),
  };
}

/** The longest, since an error may have left one of several null. */
export function itemsIn(page: unknown, { certain }: ItemPaths): unknown[] {
  return certain.map((path) => listAt(page, path) ?? []).reduce((a, b) => (b.length > a.length ? b : a), []);
}

/** Keeps the `count` items that come first in the direction of paging. */
export function cut(
  page: unknown,
  paths: ItemPaths,
  count: number,
  { isBackward }: Style,
  { onMove }: Tools,
): void {
  const { length } = itemsIn(page, paths);
  for (const items of [...paths.certain, ...paths.likely].map((path) => listAt(page, path))) {
    if (items?.length !== length) continue;
    if (isBackward) onMove(items, items, count - length);
    items.splice(isBackward ? 0 : count, length - count);
  }
}

export function areDistinct(texts: readonly string[]): boolean {
  return new Set(texts).size === texts.length;
}

/** A list such as a connection's filters is the same on each page, however many items that has. */
function growsWithItems(pages: readonly unknown[], path: Path, paths: ItemPaths, { spell }: Tools): boolean {
  const lists = pages.map((page) => listAt(page, path) ?? []);
  if (lists.some(({ length }, index) => length !== itemsIn(pages[index], paths).length)) return false;
  return new Set(lists.map(spell)).size > 1 || !areDistinct(lists[0].map(spell));
}

function fill(into: unknown[], lists: readonly unknown[][], { onMove }: Tools): void {
  const all = lists.flat();
  let offset = 0;
  // The items of `into` make room before any others come.
  onMove(into, into, lists.slice(0, Math.max(0, lists.indexOf(into))).flat().length);
  for (const list of lists) {
    if (list !== into) onMove(list, into, offset);
    offset += list.length;
  }
  into.length = 0;
  for (const item of all) into.push(item);
}

/** Joins later pages, in the order they came, to the first. What tells of the far end is the last page's. */
export function join(
  { value, style }: Found,
  later: readonly unknown[],
  paths: ItemPaths,
  tools: Tools,
): void {
  const pages = style.isBackward ? [value, ...later].reverse() : [value, ...later];
  for (const path of [
    ...paths.certain,
    ...paths.likely.filter((each) => growsWithItems(pages, each, paths, tools)),
  ]) {
    const into = listAt(value, path) ?? [];
    fill(
      into,
      pages.map((page) => listAt(page, path) ?? []),
      tools,
    );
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
export function replace({ value }: Found, page: unknown, tools: Tools): void {
  if (isArray(value)) fill(value as unknown[], [page as unknown[]], tools);
  else Object.assign(value as object, page);
}
