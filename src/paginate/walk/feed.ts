// A feed gains rows in front while it is read. By offset or number, each new row pushes the others one place on, so the
// next page starts with items that have come already. Nothing is lost if the rows in front are fetched as well. They
// must be, since a row that was edited before it was read may be among them.

import type { PageView } from "../styles/style.js";
import type { Identity, Memory } from "./memory.js";
import { itemsAt, type Reading, type Steps } from "./reads.js";

/** The list's first page as it is now, and how many items at its start are new. */
export interface Front extends Reading {
  readonly added: number;
}

export class Feed {
  /**
   * How many new rows have been found in front, whose repeats have yet to show. Pages are read ahead, so the next few
   * may date from before those rows came.
   */
  lag = 0;
  /** The identities of the list's first page, as it was last read. */
  private head: readonly Identity[];

  constructor(private readonly memory: Memory) {
    this.head = memory.first;
  }

  /** How many items at the start of `page` are the last ones read, in their order. 0 if it has any other repeat. */
  private overlapOf({ items, count }: PageView): number {
    const start = this.memory.placeOf(items[0]) ?? Infinity;
    const overlap = count - items.length + this.lag - start;
    const isInPlace = (item: unknown, index: number): boolean =>
      this.memory.placeOf(item) === (index < overlap ? start + index : undefined);
    return this.memory.areUnique && overlap > 0 && overlap <= items.length && items.every(isInPlace)
      ? overlap
      : 0;
  }

  /** `undefined` unless new rows in front explain every repeat in `page`. The list's first two pages start as given. */
  *growthAt(page: PageView, firstAt: number, secondAt: number): Steps<Front | undefined> {
    const { memory } = this;
    const repeats = this.overlapOf(page);
    const [front] = repeats ? yield [{ at: firstAt, size: page.size }] : [];
    if (!front || front.hasErrors) return undefined;
    const firstKnown = front.items.findIndex(memory.has);
    const added = firstKnown < 0 ? front.items.length : firstKnown;
    const [rest] =
      firstKnown < 0 ? yield* itemsAt({ at: secondAt, size: page.size }) : [front.items.slice(added)];
    if (!rest?.length || !memory.match(rest, this.head) || added + this.lag < repeats) return undefined;
    this.lag += added - repeats;
    memory.shift += added;
    this.head = memory.add(front.items, 0);
    return { ...front, added };
  }
}
