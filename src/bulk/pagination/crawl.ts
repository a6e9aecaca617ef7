// Follows lists to their ends, and joins their pages in the first answer. It knows no style of paging.
import { hasPath } from "../../client/answer.js";
import type { Endpoint } from "../../client/endpoint.js";
import { GqlRequestError } from "../../client/error.js";
import { append } from "../../language/collect.js";
import type { Selection } from "../../language/nodes.js";
import { type Dictionary, isObject } from "../../values/objects.js";
import { Asker, type PageRequest } from "./asker.js";
import { laterPagesOf } from "./fetcher.js";
import { FieldErrors, tolerated } from "./field-errors.js";
import { itemsIn, join, type KeptPage, type PageTools } from "./items.js";
import type { CrawlSettings } from "./options.js";
import { Owners } from "./owners.js";
import type { Path } from "./paths.js";
import { Plan } from "./plan.js";
import type { PagedQuery } from "./query.js";
import { scan } from "./scan.js";
import { Walk } from "./walk.js";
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
  readonly tools: PageTools;
  private held = 0;

  constructor(
    endpoint: Endpoint,
    query: PagedQuery,
    readonly settings: CrawlSettings,
  ) {
    this.plan = new Plan(query, settings);
    this.asker = new Asker(endpoint, query, settings);
    this.owners = new Owners(settings);
    this.fieldErrors = new FieldErrors(settings.onError);
    this.tools = {
      toText: (value) => endpoint.settings.json.stringify(value),
      onReindex: (from, into, placeOf) => this.fieldErrors.reindex(from, into, placeOf),
      reportMove:
        settings.onError &&
        (({ owner, fields }, message) =>
          this.fieldErrors.add(owner.data, [fields[0].key], { message, extensions: { code: "LIST_MOVED" } })),
      warnings: new Warnings(settings.onWarning),
    };
  }

  private count(items: number): void {
    const { maxItems } = this.settings;
    this.held += items;
    if (this.held > maxItems)
      throw new GqlRequestError(
        "ABORTED",
        `There are more than ${maxItems} items. Raise maxItems, or use pages.`,
      );
  }

  /** Starts a walk for each list in a page. */
  private walksIn(value: unknown, selections: readonly Selection[], path: Path): Walk[] {
    const walks: Walk[] = [];
    scan(value, selections, path, this.plan, this.tools.warnings, (list) => {
      walks.push(new Walk(list, this.tools));
      this.count(walks[walks.length - 1].page.items.length);
    });
    return walks;
  }

  /** `onData` gets the answer even if it has errors, which are then thrown. */
  async firstPage(onData: (data: Dictionary) => void): Promise<Page> {
    const { asker, settings } = this;
    const request: PageRequest = { fields: this.plan.roots, depth: 0, write: (same) => same };
    const { outcome, fields } = await asker.retrySmaller(request, await asker.ask(request));
    const { data } = outcome;
    if (!isObject(data)) throw outcome.error;
    onData(data);
    const errors = tolerated(
      outcome,
      settings,
      (error) => hasPath(error) && Object.hasOwn(data, `${error.path?.[0]}`),
    );
    for (const error of errors) this.fieldErrors.add(data, error.path ?? [], error);
    return { value: data, walks: this.walksIn(data, fields, []) };
  }

  async *laterPages(walk: Walk): AsyncGenerator<Page> {
    const { path, style } = walk.list;
    for await (const { field, ...page } of laterPagesOf(walk, this)) {
      const { length } = itemsIn(page.value, walk.paths);
      this.count(length);
      const walks = this.walksIn(page.value, field.selections, path);
      // The empty page that shows the end of a plain list has nothing to say.
      if (walk.page.items.length || style.flags.length || style.cursors.length) yield { ...page, walks };
    }
  }

  /**
   * Adds to each list all its later pages, with those of the lists inside them, and makes `data` ready to hand over: it
   * takes the helper fields out, and reports errors and warnings. After that, items count against `maxItems` afresh.
   */
  async complete(walks: readonly Walk[], data: unknown): Promise<void> {
    const later = new Map<Walk, Page[]>();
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
      for (const [{ list, paths }, pages] of later) join(list, pages, paths, this.tools);
      this.held = 0;
      this.plan.helpers.removeFrom(data);
      this.fieldErrors.report(data);
    }
    this.tools.warnings.report();
  }
}
