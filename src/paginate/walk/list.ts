// One list that a crawl follows: reads the items in its pages, cuts and joins them, and says what is wrong with it.
import { GqlRequestError } from "../../failures/error.js";
import { isArray, isObject } from "../../values/objects.js";
import type { Crawl } from "../crawl.js";
import { areDistinct, listAt, type Path, quotePath, setAt, valueAt } from "../paths.js";
import { argumentAt } from "../plan/arguments.js";
import { named } from "../plan/fields.js";
import type { FoundList } from "../scan.js";
import { sizeAskedBy } from "../styles/choose.js";
import type { PageView, Style } from "../styles/style.js";
import type { Code } from "../warnings.js";
import { checkItems, findItems, type ItemPaths } from "./items.js";

export interface KeptPage {
  readonly value: unknown;
  /** Whether it holds the rows that a feed has gained, which belong before all others. */
  readonly isInFront?: boolean;
}

const MOVERS = { offset: "offset", number: "page", key: "cursor", token: "cursor" } as const;

export class List {
  readonly style: Style;
  readonly settings: FoundList["settings"];
  readonly paths: ItemPaths;
  readonly first: PageView;

  constructor(
    readonly found: FoundList,
    readonly crawl: Crawl,
  ) {
    const [field] = found.fields;
    [this.style, this.settings] = [found.style, found.settings];
    this.paths = findItems(found, this.refuse);
    const at = argumentAt(field, this.style.argument) ?? undefined;
    this.first = this.view(found.value, at, sizeAskedBy(found, field), 0);
  }

  errorFor(what: string, remedy = ""): GqlRequestError {
    const message = `${quotePath(this.found.path)} ${what}, so its pages cannot be followed. ${remedy}`;
    return new GqlRequestError("INVALID_RESPONSE", message.trim());
  }

  readonly refuse: PageView["refuse"] = (what, remedy) => {
    throw this.errorFor(what, remedy);
  };

  /** The warning's entry for `lists` says how the list was followed. */
  warn(code: Code, seen: string): void {
    const { kind, argument, cursors, flags } = this.style;
    const { key, total } = this.settings;
    const entry = { [MOVERS[kind]]: argument, next: cursors[0], key, hasMore: flags[0], total };
    this.crawl.warnings.add(code, this.found.path, seen, entry);
  }

  /** Whether this list is the first at its path to check this doubt. So a check costs one request, however many lists there are. */
  isFirstToCheck(code: Code): boolean {
    return this.crawl.warnings.isFirst(code, this.found.path);
  }

  /** A page that follows `before` items. */
  view(value: unknown, at: unknown, size: number | undefined, before: number): PageView {
    const items = [...this.itemsIn(value)];
    const page = { value, items, at, size, count: before + items.length, refuse: this.refuse };
    checkItems(this.found, page, this.paths);
    return page;
  }

  /** Of several lists in a page it gives the longest, since an error may have left another null. */
  itemsIn(page: unknown): unknown[] {
    const lists = this.paths.certain.map((path) => listAt(page, path) ?? []);
    return lists.reduce((a, b) => (b.length > a.length ? b : a), []);
  }

  /** The node of an edge, where the items are edges. Any other item is returned as it is. */
  nodeOf(item: unknown): unknown {
    const { inner } = this.found;
    if (!isObject(item) || !("node" in item) || this.settings.items) return item;
    return !named(inner, "nodes").length && named(inner, "edges").length ? item.node : item;
  }

  /** Whether a later page is null, or lacks a list that the first page had. */
  isNull(page: unknown): boolean {
    const { value } = this.found;
    if (!isObject(value)) return !isArray(page);
    return !isObject(page) || this.paths.certain.some((path) => !listAt(page, path) && !!listAt(value, path));
  }

  /** Keeps only the items at `indexes`, in each list of the page that has an entry for every item. */
  keep(page: unknown, indexes: readonly number[]): void {
    const { length } = this.itemsIn(page);
    const places = new Map([...indexes].sort((a, b) => a - b).map((index, place) => [index, place]));
    for (const items of [...this.paths.certain, ...this.paths.likely].map((path) => listAt(page, path))) {
      if (items?.length !== length) continue;
      this.crawl.fieldErrors.reindex(items, items, (index) => places.get(index));
      for (const [index, place] of places) items[place] = items[index];
      items.length = indexes.length;
    }
  }

  /** Whether the list at `path` has an entry for each item. A connection's list of filters is the same on every page. */
  private growsWithItems(pages: readonly unknown[], path: Path): boolean {
    const { toText } = this.crawl;
    const lists = pages.map((page) => listAt(page, path) ?? []);
    if (lists.some(({ length }, index) => length !== this.itemsIn(pages[index]).length)) return false;
    return new Set(lists.map(toText)).size > 1 || !areDistinct(lists[0].map(toText));
  }

  private fill(into: unknown[], lists: readonly unknown[][]): void {
    const { fieldErrors } = this.crawl;
    const all = lists.flat();
    const room = lists.slice(0, Math.max(0, lists.indexOf(into))).flat().length;
    let offset = 0;
    // The items that `into` already holds move first, so that the move does not apply to the others too.
    fieldErrors.reindex(into, into, (index) => index + room);
    for (const list of lists) {
      if (list !== into) fieldErrors.reindex(list, into, (index) => index + offset);
      offset += list.length;
    }
    into.length = 0;
    for (const item of all) into.push(item);
  }

  /** Joins later pages, in the order they came, to the first. The flags and cursors become the last page's. */
  join(kept: readonly KeptPage[]): void {
    const { value, style } = this.found;
    const later = kept.filter((page) => !page.isInFront).map((page) => page.value);
    const front = kept.filter((page) => page.isInFront).map((page) => page.value);
    const pages = style.isBackward ? [value, ...later].reverse() : [...front.reverse(), value, ...later];
    const likely = this.paths.likely.filter((path) => this.growsWithItems(pages, path));
    for (const path of [...this.paths.certain, ...likely]) {
      const into = listAt(value, path) ?? [];
      const lists = pages.map((page) => listAt(page, path) ?? []);
      this.fill(into, lists);
      setAt(value, path, into);
    }
    for (const page of later) {
      for (const path of style.flags) setAt(value, path, valueAt(page, path));
      // Beside a flag, an empty last page has no cursor to give.
      for (const path of style.cursors)
        setAt(value, path, valueAt(page, path) ?? (style.flags.length ? valueAt(value, path) : null));
    }
  }

  /** Puts a later page in the place of the first. */
  show(page: unknown): void {
    const { value } = this.found;
    if (isArray(value)) this.fill(value as unknown[], [page as unknown[]]);
    else Object.assign(value as object, page);
  }
}
