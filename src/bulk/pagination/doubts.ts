// The doubts about a list that is followed. None is proof that items were lost, so each only warns.
import { isArray, isObject } from "../../values/objects.js";
import { countIn } from "./hints.js";
import type { ItemPaths } from "./items.js";
import type { Memory } from "./memory.js";
import { listAt, listsIn } from "./paths.js";
import { itemsAt, type Steps } from "./reads.js";
import type { PagedList } from "./scan.js";
import { hasToken } from "./styles/cursor.js";
import type { PageView } from "./styles/style.js";
import type { Warnings } from "./warnings.js";
import { ITEMS, isUsualPageSize, NOT_ITEMS } from "./words.js";

function isTooLong({ items, size = 0 }: PageView): boolean {
  return size > 0 && items.length > size;
}

/** The paths at which two readings differ. Inner lists may have been cut, and a URL is signed anew for each reading. */
function differences(one: unknown, other: unknown, path = ""): string[] {
  if (isArray(one) && isArray(other))
    return one.slice(0, other.length).flatMap((item, at) => differences(item, other[at], `${path}.${at}`));
  if (isObject(one) && isObject(other))
    return Object.keys(one).flatMap((key) => differences(one[key], other[key], `${path}.${key}`));
  const unsigned = (value: unknown): string => `${value}`.replace(/^(https?:[^?]*).*/, "$1");
  return unsigned(one) === unsigned(other) ? [] : [path];
}

export class Doubts {
  /** The greatest count of items that the first page gives, unless `lists` names one: that is proof. */
  private readonly count: number;

  constructor(
    private readonly list: PagedList,
    private readonly first: PageView,
    private readonly warnings: Warnings,
  ) {
    const { settings, style } = list;
    const isNamed = settings.total && !settings.isTotalGuessed;
    this.count = isNamed || style.isResumed ? 0 : countIn(first.value, list.fields);
  }

  /** Call for each page that is kept, before `memory` has it. */
  atPage(page: PageView, { certain }: ItemPaths, memory: Memory | undefined): void {
    const { list, first, warnings } = this;
    const { items, value, size } = page;
    // A server that is given no start may give everything, so such a first page counts only once more items come.
    const long =
      page === first ? (first.at ?? null) !== null && first : items.length && [first, page].find(isTooLong);
    if (long && isTooLong(long))
      warnings.addFor(list, "PAGE_TOO_LONG", `it gave ${long.items.length} items for a page of ${long.size}`);
    if (hasToken(list.style, value) && certain.some((path) => !listAt(value, path)))
      warnings.addFor(list, "PAGE_NULL", "one of its pages was null");
    const known = list.style.kind === "token" && memory?.hasIds ? items.filter(memory.has) : [];
    if (known.length > items.length / 2)
      warnings.addFor(list, "PAGE_REPEATS", "most items of one page had come before");
    const isFull = ([key, length]: [string, number]): boolean =>
      length === size && isUsualPageSize(length) && !NOT_ITEMS.test(key);
    if (!page.count && !ITEMS.test(certain[0]?.[0]) && listsIn(value).some(isFull))
      warnings.addFor(
        list,
        "NO_ITEMS",
        "it is empty, beside a list as long as a page. If that is it, name it as items",
      );
  }

  /** Call when the list has ended by itself, and not at `max` or `until`. */
  atEnd(position: number): void {
    if (this.count > position)
      this.warnings.addFor(this.list, "BELOW_COUNT", `it ended after ${position} of ${this.count} items`);
  }

  /** An owner that is fetched by its id may have lost what the fields above it said, such as a language. */
  *checkOwner(): Steps<void> {
    const { list, first, warnings } = this;
    if (list.route.from === "root" || !warnings.claim("OWNER_DIFFERS", list)) return;
    const read = { at: undefined, size: first.size };
    const [second] = yield* itemsAt(read);
    const changed = differences(first.items, second ?? first.items);
    // A field that changes with every reading, such as the time, says nothing about the owner.
    const [third] = changed.length ? yield* itemsAt(read) : [];
    const restless = new Set(third && differences(second, third));
    if (second && (second.length !== first.items.length || changed.some((path) => !restless.has(path))))
      warnings.addFor(
        list,
        "OWNER_DIFFERS",
        "its first page changed when its owner was fetched again. Pass a refetch function that gives the owner what it lacks, such as a locale",
      );
  }

  /** For a list that ended at just the size that the crawl added, which a server may take for a limit on the whole list. */
  *checkAddedSize(nextAt: unknown, memory: Memory): Steps<void> {
    const { list, first, warnings } = this;
    if (!warnings.claim("ENDED_EARLY", list)) return;
    const { length } = first.items;
    const following = nextAt === undefined ? [] : [{ at: nextAt, size: length }];
    const [larger = [], later = []] = yield* itemsAt({ at: undefined, size: length + 1 }, ...following);
    if (larger.length > length || (later.length && !memory.hasAll(later)))
      warnings.addFor(
        list,
        "ENDED_EARLY",
        `it ended at the ${length} items that were asked for, but has more`,
      );
  }
}
