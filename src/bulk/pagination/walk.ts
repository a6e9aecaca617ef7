// Reads the pages of one list in turn: checks that each is new, cuts it where the user stops, and says what comes next.
import { GqlRequestError } from "../../client/error.js";
import { isObject } from "../../values/objects.js";
import { argumentAt } from "./arguments.js";
import { named } from "./fields.js";
import { areDistinct, cut, findItems, type ItemPaths, itemsIn, type Tools } from "./items.js";
import type { ListSettings } from "./options.js";
import { quotePath, setAt } from "./paths.js";
import type { Found } from "./scan.js";
import type { PageView } from "./styles/style.js";

export interface Walk {
  readonly list: Found;
  readonly paths: ItemPaths;
  /** How many items the latest page has. */
  readonly length: number;
  /** Throws for a page that must not be kept. */
  take(value: unknown, at: unknown): void;
  /** Where the next pages start, as far as is known, up to `most`. Throws if there are more that cannot be reached. */
  next(most: number): unknown[];
  refuse(problem: string): never;
}

/** A server that filters after it pages gives empty pages, but not for ever. */
const MOST_IDLE_PAGES = 1000;

export function startWalk(list: Found, settings: ListSettings, tools: Tools): Walk {
  const { spell } = tools;
  const { style } = list;
  const { max = Infinity, until } = settings;
  const paths = findItems(list, settings, refuse);
  const areEdges =
    !settings.items && !named(list.inner, "nodes").length && named(list.inner, "edges").length > 0;
  /** The first item of the page that gave each cursor. */
  const cursors = new Map<string, string>();
  let page: PageView;
  let previous: string | undefined;
  let idlePages = 0;
  let next: unknown;
  let problem: unknown;

  function refuse(what: string): never {
    throw new GqlRequestError(
      "INVALID_RESPONSE",
      `${quotePath(list.path)} ${what}, so its pages cannot be followed.`,
    );
  }

  /** Items that are all different do not come again by chance. Others, such as a list of flags, may. */
  function checkMoved(items: readonly unknown[]): void {
    const text = style.ahead && items.length ? spell(items) : undefined;
    const isRepeat = text !== undefined && text === previous;
    if (isRepeat && areDistinct(items.map(spell)))
      refuse(`ignores ${quotePath(style.argument)}, and gave one page twice`);
    previous = text;
    idlePages = isRepeat || (!items.length && paths.certain.length) ? idlePages + 1 : 0;
    if (idlePages > MOST_IDLE_PAGES) refuse(`gave ${MOST_IDLE_PAGES} pages in a row with nothing new`);
  }

  /** How many of the items the user wants. */
  function wantedOf(items: readonly unknown[], before: number): number {
    const inOrder = (style.isBackward ? [...items].reverse() : items).slice(0, max - before);
    const nodeOf = (item: unknown): unknown =>
      areEdges && isObject(item) && "node" in item ? item.node : item;
    const stop = until ? inOrder.map(nodeOf).findIndex((item) => item !== null && until(item)) : -1;
    return stop < 0 ? inOrder.length : stop;
  }

  /** What was cut off still follows. Going on from these cursors may repeat items, but skips none. */
  function cutPage(count: number): void {
    cut(page.value, paths, count, style, tools);
    for (const path of style.flags) setAt(page.value, path, true);
    for (const path of style.cursors) setAt(page.value, path, style.cursorOf?.(page) ?? page.at ?? null);
  }

  function findNext(first: string): void {
    try {
      next = style.next(page);
      if (next === undefined || style.ahead) return;
      if (cursors.has(spell(next))) refuse("gave one cursor twice");
      cursors.set(spell(next), first);
    } catch (error) {
      problem = error;
    }
  }

  const walk: Walk = {
    list,
    paths,
    get length() {
      return page.items.length;
    },
    take(value, at) {
      const items = itemsIn(value, paths);
      const before = page?.count ?? 0;
      checkMoved(items);
      page = { value, items, at, count: before + items.length, refuse };
      const first = style.ahead ? "" : spell(items[0] ?? null);
      findNext(first);
      // A page that repeats its cursor is kept if its items are new.
      if (problem && next !== undefined && cursors.get(spell(next)) === first) throw problem;
      const wanted = wantedOf(items, before);
      const isCut = wanted < items.length;
      if (isCut) cutPage(wanted);
      if (isCut || page.count >= max) [next, problem] = [undefined, undefined];
    },
    next(most) {
      if (problem) throw problem;
      const starts = next === undefined ? [] : [next];
      const room = Math.min(most, (max - page.count) / page.items.length);
      while (starts.length && starts.length < room) {
        const further = style.ahead?.(page, next as number, starts.length);
        if (further === undefined) break;
        starts.push(further);
      }
      return starts;
    },
    refuse,
  };
  walk.take(list.value, argumentAt(list.fields[0], style.argument));
  return walk;
}
