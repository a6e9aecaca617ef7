import type { Client } from "../client/client.js";
import { start } from "../errors/place.js";
import { amend, GqlRequestError } from "../failures/error.js";
import { endpointOf } from "../http/endpoint.js";
import type { DocumentBody, LooseVariables, TypedBody } from "../types/document.js";
import type { LooseResult, ResultOf } from "../types/payload.js";
import type { RequestBody } from "../types/response.js";
import { copyData } from "../values/objects.js";
import { Crawl } from "./crawl.js";
import type { CrawlOptions } from "./options.js";
import { PagedQuery } from "./plan/query.js";
import { readCrawlSettings } from "./read-options.js";
import type { Walk } from "./walk/walk.js";

function startCrawl(
  caller: string,
  client: Client,
  payload: DocumentBody,
  options?: CrawlOptions | null,
): Crawl {
  const endpoint = endpointOf(caller, client);
  const query = new PagedQuery(start(`${caller} payload`), payload, endpoint.settings);
  return new Crawl(endpoint, query, readCrawlSettings(start(`${caller} options`), options, query));
}

/** The same failure, with the caller's payload and what has been gathered in place of those of one request. */
function withData(error: unknown, { plan, gathered: data }: Crawl, request: DocumentBody): GqlRequestError {
  plan.helpers.removeFrom(data);
  if (error instanceof GqlRequestError) return amend(error, { data, request });
  const message = `The crawl could not go on: ${(error as Error)?.message}`;
  return new GqlRequestError("ABORTED", message, { cause: error, data, request });
}

/**
 * Follows the lists of a query to their ends, at any depth: Relay connections, the lists in `options.lists`, and with
 * `options.schema` every list that the schema shows to be paged. Resolves to the first page with all the others joined
 * to it. An error holds what was gathered in its `data`.
 *
 * @example
 * const { issues } = await paginate(client, { query: "{ issues(first: 100) { nodes { id } pageInfo { hasNextPage endCursor } } }" });
 */
export function paginate<Result = LooseResult, Variables = LooseVariables>(
  client: Client,
  payload: TypedBody<Result, Variables>,
  options?: CrawlOptions | null,
): Promise<Result>;
export function paginate<P extends RequestBody>(
  client: Client,
  payload: P,
  options?: CrawlOptions | null,
): Promise<ResultOf<P>>;
export async function paginate(
  client: Client,
  payload: DocumentBody,
  options?: CrawlOptions | null,
): Promise<unknown> {
  const crawl = startCrawl("paginate", client, payload, options);
  try {
    const { value: data, walks } = await crawl.firstPage();
    await crawl.complete(walks, data);
    return data;
  } catch (error) {
    throw withData(error, crawl, payload);
  } finally {
    crawl.asker.close();
  }
}

/** The list that `pages` yields: the nearest to the root that is in no other list. Of equally near lists, the first. */
function outermostOf(walks: readonly Walk[]): Walk | undefined {
  return walks
    .filter(({ list }) => list.found.route.from === "root")
    .sort((a, b) => a.list.found.path.length - b.list.found.path.length)[0];
}

/**
 * Yields the outermost list a page at a time, with the other lists whole. The rest of the query is
 * asked for once, and each page has a copy of it.
 *
 * @example
 * for await (const { issues } of pages(client, payload)) await save(issues.nodes);
 */
export function pages<Result = LooseResult, Variables = LooseVariables>(
  client: Client,
  payload: TypedBody<Result, Variables>,
  options?: CrawlOptions | null,
): AsyncGenerator<Result, void, undefined>;
export function pages<P extends RequestBody>(
  client: Client,
  payload: P,
  options?: CrawlOptions | null,
): AsyncGenerator<ResultOf<P>, void, undefined>;
export async function* pages(
  client: Client,
  payload: DocumentBody,
  options?: CrawlOptions | null,
): AsyncGenerator<unknown, void, undefined> {
  const crawl = startCrawl("pages", client, payload, options);
  try {
    const { value: data, walks } = await crawl.firstPage();
    const outermost = outermostOf(walks);
    const others = walks.filter((walk) => walk !== outermost);
    await crawl.complete(others, data);
    // The consumer may change what it is given, so `data` is kept back, for each later page to be put into.
    yield copyData(data);
    if (!outermost) return;
    crawl.gathered = undefined;
    for await (const page of crawl.laterPages(outermost)) {
      outermost.list.show(page.value);
      await crawl.complete(page.walks, data);
      yield copyData(data);
      crawl.gathered = undefined;
    }
    // The end of a list may raise a doubt after its last page has been yielded.
    crawl.warnings.report();
  } catch (error) {
    throw withData(error, crawl, payload);
  } finally {
    crawl.asker.close();
  }
}
