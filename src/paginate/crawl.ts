// Follows lists to their ends, and joins their pages in the first answer. It knows no style of paging.
import { hasPath } from "../failures/answer.js";
import { GqlRequestError } from "../failures/error.js";
import type { Endpoint } from "../http/endpoint.js";
import { append } from "../language/collect.js";
import type { Selection } from "../language/nodes.js";
import type { GqlError } from "../types/response.js";
import { isObject } from "../values/objects.js";
import { Asker, type PageRequest } from "./fetch/asker.js";
import { laterPagesOf } from "./fetch/fetcher.js";
import { Owners } from "./fetch/owners.js";
import { FieldErrors, tolerated } from "./field-errors.js";
import type { CrawlSettings } from "./options.js";
import type { Path } from "./paths.js";
import { Plan } from "./plan/plan.js";
import type { PagedQuery } from "./plan/query.js";
import { Scanner } from "./scan.js";
import { type KeptPage, List } from "./walk/list.js";
import { Walk } from "./walk/walk.js";
import { Warnings } from "./warnings.js";

/** The first answer or a later page, and a walk for each list inside it. Outer lists come before inner ones. */
interface Page extends KeptPage {
  readonly walks: readonly Walk[];
}

export class Crawl {
  readonly plan: Plan;
  readonly asker: Asker;
  readonly owners: Owners;
  readonly fieldErrors: FieldErrors;
  readonly warnings: Warnings;
  /** Equal text for equal data. */
  readonly toText: (value: unknown) => string;
  /** What has come and has not been handed over, for an error's `data`. */
  gathered: unknown;
  private itemsHeld = 0;

  constructor(
    endpoint: Endpoint,
    query: PagedQuery,
    readonly settings: CrawlSettings,
  ) {
    this.plan = new Plan(query, settings);
    this.asker = new Asker(endpoint, query, settings);
    this.owners = new Owners(settings);
    this.fieldErrors = new FieldErrors(settings.onError);
    this.warnings = new Warnings(settings.onWarning);
    this.toText = (value) => endpoint.settings.json.stringify(value);
  }

  private count({ length }: readonly unknown[]): void {
    const message = `There are more than ${this.settings.maxItems} items. Raise maxItems, or use pages.`;
    this.itemsHeld += length;
    if (this.itemsHeld > this.settings.maxItems) throw new GqlRequestError("ABORTED", message);
  }

  /** Starts a walk for each list in a page. */
  private walksIn(value: unknown, selections: readonly Selection[], path: Path): Walk[] {
    const walks: Walk[] = [];
    new Scanner(this.plan, this.warnings, (found) => {
      const list = new List(found, this);
      walks.push(new Walk(list));
      this.count(list.first.items);
    }).scan(value, selections, path);
    return walks;
  }

  async firstPage(): Promise<Page> {
    const { asker, settings } = this;
    const request: PageRequest = { fields: this.plan.roots, depth: 0, write: (same) => same };
    const { outcome, fields } = await asker.retrySmaller(request, await asker.ask(request));
    const { data } = outcome;
    if (!isObject(data)) throw outcome.error;
    this.gathered = data;
    const isInRoot = (error: GqlError): boolean =>
      hasPath(error) && Object.hasOwn(data, `${error.path?.[0]}`);
    for (const error of tolerated(outcome, settings, isInRoot))
      this.fieldErrors.add(data, error.path ?? [], error);
    return { value: data, walks: this.walksIn(data, fields, []) };
  }

  async *laterPages(walk: Walk): AsyncGenerator<Page> {
    const { path, style } = walk.list.found;
    for await (const { field, ...page } of laterPagesOf(walk)) {
      this.count(walk.list.itemsIn(page.value));
      const walks = this.walksIn(page.value, field.selections, path);
      // The empty page that shows the end of a plain list has nothing to say.
      if (walk.ending.page.items.length || style.flags[0] || style.cursors[0]) yield { ...page, walks };
    }
  }

  /**
   * Adds to each list all its later pages, with those of the lists inside them, and makes `data` ready to hand over: it
   * takes the helper fields out, and reports errors and warnings. After that, items count against `maxItems` afresh.
   */
  async complete(walks: readonly Walk[], data: unknown): Promise<void> {
    const later = new Map<Walk, Page[]>();
    this.gathered = data;
    try {
      await new Promise<void>((resolve, reject) => {
        let open = 0;
        const follow = async (walk: Walk): Promise<void> => {
          open++;
          for await (const page of this.laterPages(walk)) {
            append(later, walk, page);
            for (const inner of page.walks) follow(inner).catch(reject);
          }
          open--;
          if (!open) resolve();
        };
        for (const walk of walks) follow(walk).catch(reject);
        if (!open) resolve();
      });
    } finally {
      for (const [{ list }, pages] of later) list.join(pages);
      this.itemsHeld = 0;
      this.plan.helpers.removeFrom(data);
      this.fieldErrors.report(data);
    }
    this.warnings.report();
  }
}
