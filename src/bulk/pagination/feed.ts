// A feed gains rows in front while it is read. By offset or number, each new row pushes the others one place on, so the
// next page starts with items that have come already. Nothing is lost if the rows in front are fetched as well. They
// must be, since a row that was edited before it was read may be among them.
import type { Memory } from "./memory.js";
import type { Reading, Reread } from "./moves.js";
import type { PageView } from "./styles/style.js";

/** How a feed has grown since the page before. */
export interface Growth {
  /** How many items at the start of the later page are repeats. */
  readonly repeats: number;
  /** The list's first page as it is now, and how many items at its start are new. */
  readonly front: Reading;
  readonly added: number;
}

export class Feed {
  /** The identities of the list's first page, as it was last read. */
  private head: readonly (string | undefined)[];
  /** Rows found in front that no page has yet been pushed on by, since pages are read ahead. */
  private unmatched = 0;

  constructor(
    first: PageView,
    private readonly memory: Memory,
  ) {
    this.head = first.items.map(memory.identify);
  }

  /** How many items at the start of `page` are the last ones read, in their order. 0 if it has any other repeat. */
  private overlapOf({ items, count }: PageView): number {
    const places = items.map(this.memory.placeOf);
    const overlap = count - items.length - (places[0] ?? Infinity) + this.unmatched;
    const isInOrder = places.every(
      (place, at) => place === (at < overlap ? Number(places[0]) + at : undefined),
    );
    return this.memory.areUnique && overlap > 0 && overlap <= items.length && isInOrder ? overlap : 0;
  }

  /** `undefined` unless new rows in front explain every repeat in `page`. `starts` are those of the first two pages. */
  async growthAt(page: PageView, starts: readonly number[], reread: Reread): Promise<Growth | undefined> {
    const repeats = this.overlapOf(page);
    const front = repeats ? await reread(starts[0], page.size) : undefined;
    if (!front || front.hasErrors) return undefined;
    const { identify, placeOf } = this.memory;
    const firstKnown = front.items.findIndex((item) => placeOf(item) !== undefined);
    const added = firstKnown < 0 ? front.items.length : firstKnown;
    const rest = firstKnown < 0 ? (await reread(starts[1], page.size))?.items : front.items.slice(added);
    const hasOnlyMoved = rest?.length && rest.every((item, index) => identify(item) === this.head[index]);
    if (!hasOnlyMoved || added + this.unmatched < repeats) return undefined;
    this.unmatched += added - repeats;
    this.head = front.items.map(identify);
    this.memory.addInFront(front.items.slice(0, added), this.unmatched);
    return { repeats, front, added };
  }
}
