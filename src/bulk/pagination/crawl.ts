// Follows lists to their ends, and joins their pages in the first answer. It knows no style of paging.
import { hasPath } from "../../client/answer.js";
import type { Endpoint } from "../../client/endpoint.js";
import { GqlRequestError } from "../../client/error.js";
import { append } from "../../language/collect.js";
import type { Selection } from "../../language/nodes.js";
import { type Dictionary, isObject } from "../../values/objects.js";
import { createAsker, type PageRequest } from "./ask.js";
import { createFieldErrors, tolerated } from "./field-errors.js";
import { itemsIn, join, type PageTools, replace } from "./items.js";
import { laterPagesOf } from "./later-pages.js";
import type { CrawlSettings } from "./options.js";
import { createOwners } from "./owners.js";
import type { Path } from "./paths.js";
import { planCrawl } from "./plan.js";
import type { PagedQuery } from "./query.js";
import { scan } from "./scan.js";
import { startWalk, type Walk } from "./walk.js";

/** The first answer or a later page, and a walk for each list inside it. Outer lists come before inner ones. */
export interface Page<Value = unknown> {
  readonly value: Value;
  readonly walks: readonly Walk[];
  readonly isInFront?: boolean;
}

export interface Crawl {
  /** `onData` gets the answer even if it has errors, which are then thrown. */
  firstPage(onData: (data: Dictionary) => void): Promise<Page<Dictionary>>;
  laterPages(walk: Walk): AsyncGenerator<Page>;
  /** Puts a later page in the place of the first. */
  show(walk: Walk, page: Page): void;
  /** Adds to each list all its later pages, with those of the lists inside them. */
  complete(walks: readonly Walk[]): Promise<void>;
  /** Call before `data` is handed over. It cleans `data`, gives `onError` its errors, and counts against `maxItems` afresh. */
  prepareHandover(data: unknown): void;
  /** Takes out of `data` the fields that were added to the query with the help of a schema. */
  clean(data: unknown): void;
  close(): void;
}

export function createCrawl(endpoint: Endpoint, query: PagedQuery, settings: CrawlSettings): Crawl {
  const { plan, roots } = planCrawl(query, settings);
  const asker = createAsker(endpoint, query, settings);
  const fieldErrors = createFieldErrors(settings.onError);
  const tools: PageTools = {
    toText: (value) => endpoint.settings.json.stringify(value),
    onReindex: fieldErrors.reindex,
    reportMove:
      settings.onError &&
      (({ owner, fields }, message) =>
        fieldErrors.add(owner.data, [fields[0].key], { message, extensions: { code: "LIST_MOVED" } })),
  };
  const context = { settings, plan, asker, findRefetch: createOwners(settings), fieldErrors, tools };
  const clean = (data: unknown): void => settings.guide?.clean(data);
  let held = 0;

  function count(items: number): void {
    held += items;
    if (held > settings.maxItems)
      throw new GqlRequestError(
        "ABORTED",
        `There are more than ${settings.maxItems} items. Raise maxItems, or use pages.`,
      );
  }

  /** Starts a walk for each list in a page. The first problem is returned, to be thrown once the page is cleaned of helpers. */
  function read(
    value: unknown,
    selections: readonly Selection[],
    path: Path,
  ): { walks: Walk[]; problem: unknown } {
    const walks: Walk[] = [];
    let problem: unknown;
    scan(value, selections, path, plan, {
      onList(list) {
        try {
          walks.push(startWalk(list, tools));
          count(walks[walks.length - 1].length);
        } catch (error) {
          problem ??= error;
        }
      },
      onHint(message) {
        problem ??= new GqlRequestError("INVALID_REQUEST", message);
      },
    });
    return { walks, problem };
  }

  async function firstPage(onData: (data: Dictionary) => void): Promise<Page<Dictionary>> {
    const request: PageRequest = { fields: roots, depth: 0, write: (same) => same };
    const { outcome, fields } = await asker.retrySmaller(request, await asker.ask(request));
    const { data } = outcome;
    if (!isObject(data)) throw outcome.error;
    onData(data);
    if (settings.onError)
      for (const error of outcome.error?.errors.filter(hasPath) ?? [])
        fieldErrors.add(data, error.path ?? [], error);
    const { walks, problem } = read(data, fields, []);
    tolerated(outcome, settings, (error) => hasPath(error) && Object.hasOwn(data, `${error.path?.[0]}`));
    if (problem) throw problem;
    return { value: data, walks };
  }

  async function* laterPages(walk: Walk): AsyncGenerator<Page> {
    for await (const { value, field, isInFront } of laterPagesOf(walk, context)) {
      count(itemsIn(value, walk.paths).length);
      const { walks, problem } = read(value, field.selections, walk.list.path);
      if (problem) throw problem;
      const { flags, cursors } = walk.list.style;
      // The empty page that shows the end of a plain list has nothing to say.
      if (walk.length || flags.length || cursors.length) yield { value, walks, isInFront };
    }
  }

  async function complete(walks: readonly Walk[]): Promise<void> {
    const later = new Map<Walk, Page[]>();
    try {
      await new Promise<void>((resolve, reject) => {
        let open = 0;
        async function follow(walk: Walk): Promise<void> {
          open++;
          for await (const page of laterPages(walk)) {
            append(later, walk, page);
            for (const inner of page.walks) follow(inner).catch(reject);
          }
          open--;
          if (!open) resolve();
        }
        for (const walk of walks) follow(walk).catch(reject);
        if (!open) resolve();
      });
    } finally {
      for (const [{ list, paths }, pages] of later) join(list, pages, paths, tools);
    }
  }

  return {
    firstPage,
    laterPages,
    show: ({ list }, { value }) => replace(list, value, tools),
    complete,
    prepareHandover(data) {
      held = 0;
      clean(data);
      fieldErrors.report(data);
    },
    clean,
    close: asker.close,
  };
}
