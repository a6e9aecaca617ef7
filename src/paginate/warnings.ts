// Proof that items are lost rejects a crawl. A doubt only warns, once for each path in the query.
import type { CrawlOptions } from "./options.js";
import { type Path, quotePath } from "./paths.js";

/** Programs read these, so a code never changes. docs/lists.md says what each means. */
export type Code =
  "NOT_FOLLOWED" | "NO_ITEMS" | "BELOW_COUNT" | "ENDED_EARLY" | "OWNER_DIFFERS" | `PAGE_${PageDoubt}`;
type PageDoubt = "REFUSED" | "TOO_LONG" | "NULL" | "REPEATS" | "DIFFERS";
/** An entry for `lists`, with its paths not yet joined. */
export type Entry = Readonly<Record<string, Path | undefined>>;

export class Warnings {
  private readonly happened = new Set<string>();
  private readonly held: (Error & { path: string; code: Code })[] = [];

  constructor(private readonly onWarning: CrawlOptions["onWarning"]) {}

  /** `seen` says what raised the doubt, and `entry` is the best guess at how the list is paged. */
  add(code: Code, steps: Path, seen: string, entry: Entry): void {
    if (!this.isFirst("warning", steps)) return;
    const path = steps.join(".");
    const keys = Object.entries(entry).flatMap(([key, to]) => (to ? `${key}: ${quotePath(to)}` : []));
    const message = `"${path}" may not be whole: ${seen}. Check how the server pages it, and say so, starting from lists: { "${path}": { ${keys.join(", ")} } }. For one page on purpose, give false there.`;
    this.held.push(Object.assign(new Error(message), { name: "GqlCrawlWarning", path, code }));
  }

  /** Notes a warning, or the check of a doubt, at a path. Returns whether it is the first such there. */
  isFirst(event: Code | "warning", path: Path): boolean {
    const key = `${event} ${path}`;
    return !this.happened.has(key) && !!this.happened.add(key);
  }

  /** Hands over the warnings that have come since the last call. */
  report(): void {
    for (const warning of this.held.splice(0)) (this.onWarning ?? console.warn)(warning);
  }
}
