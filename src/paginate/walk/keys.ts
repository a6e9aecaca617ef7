// Paging by key. A bound such as `id_gt` starts past the last key, so it loses any row that shares this key and did not
// fit on the page. A bound such as `time_gte` loses none, but gives the rows with that key again.

import { areDistinct, type Path, quotePath, valueAt } from "../paths.js";
import type { PageView } from "../styles/style.js";
import type { List } from "./list.js";
import type { Memory } from "./memory.js";
import { type Items, itemsAt, type Steps } from "./reads.js";

export class Keys {
  /** Whether the latest page started with the rows of its bound, as under `time_gte`. */
  isInclusive = false;
  /** Whether that page had no other rows, so that the list has ended. */
  hasOnlyBound = false;
  /** The rows, as text, that have the last key of the latest page. */
  private bound: string[] = [];
  private longest = 0;

  constructor(
    private readonly list: List,
    private readonly key: Path,
    private readonly memory: Memory,
  ) {
    this.note(list.first.items);
  }

  /** Tells apart rows that share a key. */
  private readonly textOf = (item: unknown): string => this.list.crawl.toText(valueAt(item, ["id"]) ?? item);

  private note(items: Items): void {
    const last = this.memory.identify(items.at(-1));
    this.bound = items.filter((item) => this.memory.identify(item) === last).map(this.textOf);
    this.longest = Math.max(this.longest, items.length);
  }

  /** Takes out of a page that starts at `at` the rows that its bound gave again, and returns how many they were. */
  dropOverlap(value: unknown, at: unknown, size = Infinity): number {
    const { list, bound, memory } = this;
    const items = list.itemsIn(value);
    const past = items.findIndex((item) => memory.identify(item) !== memory.identify(at));
    const atBound = items.slice(0, past < 0 ? undefined : past).map(this.textOf);
    // A field such as the time may change in a row, so rows are compared only where there are more than before.
    const isAgain = (text: string): boolean => atBound.length === bound.length || bound.includes(text);
    const fresh = [...items.keys()].filter((index) => !(index < atBound.length && isAgain(atBound[index])));
    const overlap = items.length - fresh.length;
    // A full page of one key would never get past its bound.
    const isStuck = past < 0 && items.length >= Math.min(size, Math.max(2, this.longest));
    this.isInclusive = overlap === bound.length && !isStuck;
    this.hasOnlyBound = this.isInclusive && past < 0;
    this.note(items);
    if (this.isInclusive) list.keep(value, fresh);
    return this.isInclusive ? overlap : 0;
  }

  /** For a list of one page: whether more rows have its last key than the page held. */
  private *hasCutTie(): Steps<boolean> {
    const { first: keys, identify } = this.memory;
    const { items, size } = this.list.first;
    const tieStart = keys.indexOf(keys.at(-1));
    const keyBeforeTie = valueAt(items[tieStart - 1], this.key);
    if (keyBeforeTie === undefined) return keys.length >= (size ?? 0);
    const [again = []] = yield* itemsAt({ at: keyBeforeTie, size });
    return again.filter((item) => identify(item) === keys.at(-1)).length > keys.length - tieStart;
  }

  /** Throws if a later page shows that rows may have been lost. */
  *check({ items, at }: PageView): Steps<void> {
    const { memory, isInclusive } = this;
    const isShared = !isInclusive && !(memory.areUnique && areDistinct(items.map(memory.identify)));
    const past = items.filter((item) => !isInclusive || memory.identify(item) !== memory.identify(at));
    const lost = `may have lost items, as ${quotePath(this.key)} is not unique or came twice`;
    if (items.length ? isShared || past.some(memory.has) : isShared && (yield* this.hasCutTie()))
      this.list.refuse(lost, "Sort and page it by a unique field.");
  }
}
