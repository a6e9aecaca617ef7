// The doubts about a list that is followed. None is proof that items were lost, so each only warns.
import { isArray, isObject } from "../../values/objects.js";
import { listAt, listsIn } from "../paths.js";
import { hasToken } from "../styles/cursor.js";
import type { PageView } from "../styles/style.js";
import { ITEMS, isUsualPageSize, NOT_ITEMS } from "../words.js";
import type { List } from "./list.js";
import type { Memory } from "./memory.js";
import { itemsAt, type Steps } from "./reads.js";

const ADD_CONTEXT = "Pass a refetch function that gives the owner what it lacks, such as a locale";

/** Call for each page that is kept, before `memory` has it. */
export function doubtPage(list: List, page: PageView, memory: Memory | undefined): void {
  const { first, style, paths } = list;
  const { items, value, size } = page;
  // A server that is given no start may give everything, so such a first page counts only once more items come.
  const pages = page.at === undefined || !items.length ? [] : [first, page];
  const long = pages.find(({ items, size = 0 }) => size > 0 && items.length > size);
  if (long) list.warn("PAGE_TOO_LONG", `it gave ${long.items.length} items for a page of ${long.size}`);
  const isNull = hasToken(style, value) && paths.certain.some((path) => !listAt(value, path));
  if (isNull) list.warn("PAGE_NULL", "one of its pages was null");
  const known = style.kind === "token" && memory?.hasIds ? items.filter(memory.has) : [];
  if (known.length > items.length / 2) list.warn("PAGE_REPEATS", "most items of one page had come before");
  const deeper = page.count || ITEMS.test(paths.certain[0]?.[0]) ? [] : listsIn(value);
  if (deeper.some(([path, length]) => length === size && isUsualPageSize(length) && !NOT_ITEMS.test(path)))
    list.warn("NO_ITEMS", "it is empty, beside a list as long as a page. If that is it, name it as items");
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

/** An owner that is fetched by its id may have lost what the fields above it said, such as a language. */
export function* doubtOwner(list: List): Steps<void> {
  const { items, size } = list.first;
  if (list.found.route.from === "root" || !list.isFirstToCheck("OWNER_DIFFERS")) return;
  const [second = items] = yield* itemsAt({ at: undefined, size });
  const changed = differences(items, second);
  // A field that changes with every reading, such as the time, says nothing about the owner.
  const [third = second] = changed.length ? yield* itemsAt({ at: undefined, size }) : [];
  const restless = new Set(differences(second, third));
  if (second.length !== items.length || changed.some((path) => !restless.has(path)))
    list.warn("OWNER_DIFFERS", `its first page changed when its owner was fetched again. ${ADD_CONTEXT}`);
}

/** For a list that ended at just the size that the crawl added, which a server may take for a limit on the whole list. */
export function* doubtAddedSize(list: List, nextAt: unknown, memory: Memory): Steps<void> {
  const size = list.first.count;
  if (!list.isFirstToCheck("ENDED_EARLY")) return;
  const following = nextAt === undefined ? [] : [{ at: nextAt, size }];
  const [larger = [], later = []] = yield* itemsAt({ at: undefined, size: size + 1 }, ...following);
  if (larger.length > size || (later.length && !memory.hasAll(later)))
    list.warn("ENDED_EARLY", `it ended at the ${size} items that were asked for, but has more`);
}
