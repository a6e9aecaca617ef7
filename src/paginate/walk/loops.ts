// Stops a crawl that would never end: the server ignores the argument that moves, or its cursors lead in a circle.

import { areDistinct, quotePath } from "../paths.js";
import { isNumeric, type PageView } from "../styles/style.js";
import type { Next } from "./end.js";
import type { List } from "./list.js";

/** A server that filters after it pages gives empty pages, but not for ever. */
const MOST_IDLE_PAGES = 1000;

export class Loops {
  /** For each cursor so far, the first item of the page that gave it. */
  private readonly cursors = new Map<string, string>();
  private previousText: string | undefined;
  private idlePages = 0;

  constructor(private readonly list: List) {}

  /** Refuses a server that ignores the moving argument, or gives nothing new for ever. */
  checkPage({ items, refuse }: PageView, hasOnlyOldIds: boolean): void {
    const { style, paths, crawl } = this.list;
    const text = isNumeric(style) && items.length ? crawl.toText(items) : undefined;
    const isRepeat = text !== undefined && text === this.previousText;
    // A page of different items does not come again by chance, as a page of flags may.
    if (isRepeat && areDistinct(items.map(crawl.toText)))
      refuse(`ignores ${quotePath(style.argument)}, and gave one page twice`);
    this.previousText = text;
    const isIdle = isRepeat || hasOnlyOldIds || (!items.length && paths.certain.length);
    this.idlePages = isIdle ? this.idlePages + 1 : 0;
    if (this.idlePages > MOST_IDLE_PAGES) refuse(`gave ${MOST_IDLE_PAGES} pages in a row with nothing new`);
  }

  /**
   * `undefined` if the cursor that a page gives is new. Otherwise it came before, with the `same page` or with another.
   * If the next page is only a look, a cursor that leads nowhere new means that the list has `ended`.
   */
  circleAt({ items }: PageView, { at, reason }: Next): "ended" | "same page" | "new page" | undefined {
    const { style, crawl } = this.list;
    if (isNumeric(style)) return undefined;
    const firstItem = crawl.toText(items[0] ?? null);
    const earlier = this.cursors.get(crawl.toText(at));
    this.cursors.set(crawl.toText(at), firstItem);
    const isStuck = earlier !== undefined || this.idlePages === MOST_IDLE_PAGES;
    if (reason === "look" && isStuck && !(earlier === firstItem && items.length)) return "ended";
    if (earlier === undefined) return undefined;
    return earlier === firstItem ? "same page" : "new page";
  }
}
