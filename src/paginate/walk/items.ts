// Finds where the items are in the pages of a list.
import { isArray, isObject } from "../../values/objects.js";
import { listAt, listsIn, type Path, quotePath, valueAt } from "../paths.js";
import { fieldsInside, named } from "../plan/fields.js";
import type { FoundList } from "../scan.js";
import { isDescribed } from "../styles/choose.js";
import { hasToken } from "../styles/cursor.js";
import { type PageView, pathsOf } from "../styles/style.js";
import { isUsualPageSize, NOT_ITEMS } from "../words.js";

/** The paths, in a page, of the lists that are joined with those of later pages. */
export interface ItemPaths {
  /** Lists that surely hold the items, such as `nodes` and `edges`. */
  readonly certain: readonly Path[];
  /** Lists that were as long as the items on the first page. They may hold the same items, or something else. */
  readonly likely: readonly Path[];
}

const NAME_ITEMS = "Give the path to its list as items, in lists.";

export function findItems(found: FoundList, refuse: PageView["refuse"]): ItemPaths {
  const { value, fields, inner, settings, style } = found;
  const keysOf = (name = ""): string[] => named(inner, name).map(([{ key }]) => key);
  const certainly = (keys: string[]): ItemPaths => ({ certain: keys.map((key) => [key]), likely: [] });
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

/** Whether `path` runs into a list of items, as `edges.node` does, or ends at something that is no list. */
function missesList(value: unknown, [key, ...rest]: Path): boolean {
  if (isArray(value)) return key !== undefined && value.length > 0;
  if (value === null || value === undefined) return false;
  return key === undefined || missesList(valueAt(value, [key]), rest);
}

/** Refuses a page whose items are not where they are looked for. Such a page would pass for the empty end of its list. */
export function checkItems({ settings, style }: FoundList, page: PageView, { certain }: ItemPaths): void {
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
