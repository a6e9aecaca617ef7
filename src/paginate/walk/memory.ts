// Remembers the items of a list's earlier pages, so that an item which comes again is recognised.

import { areDistinct, valueAt } from "../paths.js";
import type { List } from "./list.js";
import type { Items } from "./reads.js";

/** A text that is equal for equal items, and for an item and its id or key. A null has none, since it may stand for any item. */
export type Identity = string | undefined;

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

export class Memory {
  /** Whether items are told apart by their key, or by an `id` that is unique in the first page. Else they are compared in full. */
  readonly hasIds: boolean;
  /** The identities of the first page's items. */
  readonly first: readonly Identity[];
  /** Whether no page so far has had two equal items. If one has, equal items on two pages prove little. */
  areUnique = true;
  /** How many rows have come in front since the first page. Places are stored as they were before that. */
  shift = 0;
  private newer = new Map<Identity, number>();
  private older = new Map<Identity, number>();

  constructor(private readonly list: List) {
    const ids = list.first.items.filter((item) => item !== null).map((item) => this.idOf(item) ?? null);
    const areIds = ids.length > 0 && !ids.includes(null) && areDistinct(ids.map(list.crawl.toText));
    this.hasIds = areIds || !!list.settings.key;
    this.first = this.add(list.first.items, 0);
  }

  private idOf(item: unknown): unknown {
    const { key } = this.list.settings;
    return key ? valueAt(item, key) : valueAt(this.list.nodeOf(item), ["id"]);
  }

  readonly identify = (item: unknown): Identity => {
    const distinct = (this.hasIds ? this.idOf(item) : undefined) ?? item ?? null;
    return distinct === null ? undefined : digest(this.list.crawl.toText(distinct));
  };

  /** How many items come before the latest one that equals `item`, or `undefined` if none is remembered. */
  readonly placeOf = (item: unknown): number | undefined => {
    const identity = this.identify(item);
    const place = this.newer.get(identity) ?? this.older.get(identity);
    return place === undefined ? undefined : place + this.shift;
  };

  readonly has = (item: unknown): boolean => this.placeOf(item) !== undefined;

  /** Whether there are items, and all of them are remembered. */
  hasAll(items: Items): boolean {
    return items.some((item) => item !== null) && items.every((item) => item === null || this.has(item));
  }

  /** Whether `items` are the first of those that `identities` stand for. */
  match(items: Items, identities: readonly Identity[] = this.first): boolean {
    return items.every((item, index) => this.identify(item) === identities[index]);
  }

  /** Remembers items that follow `before` others, and returns their identities. */
  add(items: Items, before: number): Identity[] {
    const identities = items.map(this.identify);
    this.areUnique &&= areDistinct(identities);
    if (this.newer.size >= REMEMBERED) [this.newer, this.older] = [new Map(), this.newer];
    for (const [index, identity] of identities.entries())
      if (identity !== undefined) this.newer.set(identity, before + index - this.shift);
    return identities;
  }
}
