// Remembers the items of a list's earlier pages, so that an item which comes again is recognised.
import { nodeOf, type PageTools } from "./items.js";
import { areDistinct, valueAt } from "./paths.js";
import type { PagedList } from "./scan.js";

export interface Memory {
  /** Whether items are told apart by an `id` or a key. Otherwise they are compared in full. */
  readonly hasIds: boolean;
  /** Whether no page so far has had two equal items. If one has, equal items on two pages prove little. */
  readonly areUnique: boolean;
  /** A text that is equal for equal items. A null has none, since it may stand for any item. */
  identify(item: unknown): string | undefined;
  /** How many items came before the latest one that equals `item`, or `undefined` if none is remembered. */
  placeOf(item: unknown): number | undefined;
  /** Whether there are items, and all of them are remembered. */
  hasAll(items: readonly unknown[]): boolean;
  add(items: readonly unknown[]): void;
  /** Moves all items on, behind `items`. The next page is `lag` places behind, as it was read before some of them came. */
  addInFront(items: readonly unknown[], lag: number): void;
}

/** At least this many of the latest items are remembered, and at most twice as many. That bounds the memory of `pages`. */
const REMEMBERED = 20_000;

/** A short text that stands for a long one: two FNV-1a hashes with different multipliers. */
function digest(text: string): string {
  if (text.length <= 40) return text;
  let [low, high] = [0x811c9dc5, text.length];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(index), 0x5bd1e995);
    high ^= high >>> 15;
  }
  return `#${low}:${high}`;
}

/** Items are told apart by their key, or by their `id` if the first page's ids are all different. */
export function createMemory(list: PagedList, firstItems: readonly unknown[], { toText }: PageTools): Memory {
  const { key } = list.settings;
  const idOf = (item: unknown): unknown => (key ? valueAt(item, key) : valueAt(nodeOf(list, item), ["id"]));
  const ids = firstItems.filter((item) => item !== null).map((item) => idOf(item) ?? null);
  const hasIds = !!key || (ids.length > 0 && !ids.includes(null) && areDistinct(ids.map(toText)));
  let [newer, older] = [new Map<string, number>(), new Map<string, number>()];
  /** Places are stored as they were before any row came in front. */
  let [count, shift, lag] = [0, 0, 0];

  function identify(item: unknown): string | undefined {
    if (item === null || item === undefined) return undefined;
    return digest(toText((hasIds ? idOf(item) : undefined) ?? item));
  }

  function placeOf(item: unknown): number | undefined {
    const identity = identify(item);
    const place = identity === undefined ? undefined : (newer.get(identity) ?? older.get(identity));
    return place === undefined ? undefined : place + shift;
  }

  function remember(items: readonly unknown[], start: number): void {
    const identities = items.map(identify);
    memory.areUnique &&= areDistinct(identities);
    if (newer.size >= REMEMBERED) [newer, older] = [new Map(), newer];
    for (const [index, identity] of identities.entries())
      if (identity !== undefined) newer.set(identity, start + index - shift);
  }

  const memory = {
    hasIds,
    areUnique: true,
    identify,
    placeOf,
    hasAll: (items: readonly unknown[]): boolean =>
      items.some((item) => item !== null) &&
      items.every((item) => item === null || placeOf(item) !== undefined),
    add(items: readonly unknown[]): void {
      remember(items, count + lag);
      count += items.length;
    },
    addInFront(items: readonly unknown[], behind: number): void {
      [shift, lag] = [shift + items.length, behind];
      remember(items, 0);
    },
  };
  memory.add(firstItems);
  return memory;
}
