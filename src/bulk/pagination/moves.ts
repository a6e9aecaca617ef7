// Catches a list whose items change places between its pages, which loses some of them. A tie in the sort, a new row
// in front and a deleted row all do that to paging by offset or number, and a key that two rows share does it to
// paging by key. Tokens are the server's promise, and are not checked.
import type { PageTools } from "./items.js";
import type { Memory } from "./memory.js";
import { areDistinct, quotePath, valueAt } from "./paths.js";
import type { PagedList } from "./scan.js";
import type { PageView } from "./styles/style.js";
import { type Layout, type Window, windowsOver } from "./windows.js";

/** A page that was read again. */
export interface Reading extends Pick<PageView, "value" | "items"> {
  readonly hasErrors: boolean;
}

/** Reads a page afresh. `undefined` if that request fails, which proves nothing. */
export type Reread = (at: unknown, size: number | undefined) => Promise<Reading | undefined>;

export interface LaterPage {
  readonly page: PageView;
  readonly hasTotalFallen: boolean;
  /** The offset or number of the list's first page. */
  readonly origin: number;
  /** How many items at the start of the page are known to be repeats, as a feed has grown. */
  readonly overlap: number;
  readonly reread: Reread;
}

/** Throws on proof that items were lost. Resolves to the indexes of the repeats to drop from the page. */
export type MoveCheck = (later: LaterPage) => Promise<readonly number[]>;

/** How many repeated items of one list are read again. A list may rightly hold any number of equal items. */
const MOST_DOUBTS = 10;

const MOVED = "gave one item twice and may have lost another";
const SORT = "Sort it by something unique that does not change, or page by key or cursor.";

/** For paging by offset or number. Under `onError`, repeated items are reported once and dropped, in place of an error. */
export function checkPlaces(
  list: PagedList,
  first: PageView,
  memory: Memory,
  { reportMove }: PageTools,
): MoveCheck {
  const length = first.items.length;
  let previous = { ...first, identities: first.items.map(memory.identify) };
  let hasEvenPages = true;
  let doubtsLeft = MOST_DOUBTS;
  let hasMoved = false;

  /** If a row that was already read is deleted, all later rows move up, and the first row of `page` is passed over. */
  async function checkDeletion({ page, origin, reread }: LaterPage): Promise<void> {
    const items = (await reread(previous.at ?? origin, previous.size))?.items;
    if (!items) return;
    const last = Math.min(items.length, previous.identities.length) - 1;
    if (last < 0 || memory.identify(items[last]) !== previous.identities[last])
      page.refuse(
        "had a row deleted while it was read, which hid another",
        "Read it again, or page by key or cursor.",
      );
  }

  async function isAtBoth(item: unknown, windows: readonly Window[], reread: Reread): Promise<boolean> {
    const pages = await Promise.all(windows.map(async ({ at, size }) => (await reread(at, size))?.items));
    // A server that refuses a size, or ignores it, gives no proof.
    if (pages.some((items, index) => !items || items.length > (windows[index].size ?? Infinity))) return true;
    const [one, other] = windows.map(({ index }, which) => memory.identify(pages[which]?.[index]));
    // An item with no id may hold a field such as the time, and so differ from what was read before.
    return one === other && (one === memory.identify(item) || (!memory.hasIds && one !== undefined));
  }

  /** An item that comes again is only a doubt, since a playlist may hold a track twice. So both places are read again. */
  async function isHeldTwice({ page, origin, reread }: LaterPage, index: number): Promise<boolean> {
    const item = page.items[index];
    const places = [memory.placeOf(item) ?? 0, page.count - page.items.length + index];
    const layout: Layout = {
      kind: list.style.kind,
      origin,
      length,
      size: page.size,
      isOriginGiven: (first.at ?? null) !== null,
    };
    for (const windows of windowsOver(places, layout)) if (await isAtBoth(item, windows, reread)) return true;
    return false;
  }

  return async (later) => {
    const { page } = later;
    if (later.hasTotalFallen) await checkDeletion(later);
    // Where a server hides rows of numbered pages, the number of items so far does not tell an item's page.
    hasEvenPages &&= previous.identities.length === length && page.items.length <= length;
    previous = { ...page, identities: page.items.map(memory.identify) };

    const repeats = [...page.items.keys()].filter((index) => memory.placeOf(page.items[index]) !== undefined);
    if (later.overlap) return repeats;
    if (!hasMoved && (hasEvenPages || list.style.kind === "offset")) {
      const doubts = repeats.slice(0, doubtsLeft);
      doubtsLeft -= doubts.length;
      hasMoved = (await Promise.all(doubts.map((index) => isHeldTwice(later, index)))).includes(false);
      if (hasMoved && !reportMove) page.refuse(MOVED, SORT);
      if (hasMoved) reportMove?.(list, `${quotePath(list.path)} ${MOVED}. ${SORT}`);
    }
    return hasMoved ? repeats : [];
  };
}

/** The next page starts past the last key, so any row that shares this key and did not fit on the page is lost. */
export function checkKey(key: readonly string[], first: PageView, memory: Memory): MoveCheck {
  const identities = first.items.map(memory.identify);
  const lastKey = identities.at(-1);
  const tieStart = identities.indexOf(lastKey);
  const keyBeforeTie = valueAt(first.items[tieStart - 1], key);
  const isFull = identities.length >= (first.size ?? 0);

  /** For a list of one page: whether more rows have its last key than the page held. */
  async function hasCutTie(reread: Reread): Promise<boolean> {
    if (keyBeforeTie === undefined) return isFull;
    const items = (await reread(keyBeforeTie, first.size))?.items ?? [];
    return items.filter((item) => memory.identify(item) === lastKey).length > identities.length - tieStart;
  }

  return async ({ page, reread }) => {
    const { items } = page;
    const isShared = !memory.areUnique || !areDistinct(items.map(memory.identify));
    const hasLost = items.length
      ? isShared || items.some((item) => memory.placeOf(item) !== undefined)
      : isShared && (await hasCutTie(reread));
    if (hasLost)
      page.refuse(
        `may have lost items, as ${quotePath(key)} is not unique or came twice`,
        "Sort and page it by a unique field.",
      );
    return [];
  };
}
