import type { Client } from "../../client/client.js";
import { endpointOf } from "../../client/endpoint.js";
import { GqlRequestError } from "../../client/error.js";
import { readNumber } from "../../client/options.js";
import { at, expected, start } from "../../errors/place.js";
import type { DocumentBody, LooseVariables, TypedBody } from "../../types/document.js";
import type { Options } from "../../types/options.js";
import type { LooseResult, ResultOf } from "../../types/payload.js";
import type { RequestBody } from "../../types/response.js";
import { copyData } from "../../values/objects.js";
import { type BulkOptions, readBulkSettings } from "../options.js";
import { type Crawl, createCrawl } from "./crawl.js";
import { readQuery } from "./query.js";
import type { Connection, Owner } from "./scan.js";

export interface PaginateOptions extends BulkOptions {
  /** The most items that are held at once. More is an error. Default: a million. */
  maxItems?: number | undefined;
  /**
   * For a server with no `node(id:)`: the root field that gets the owner of a connection inside a list.
   * `undefined` uses `node` after all.
   *
   * @example
   * refetch: ({ id }) => ({ operation: "issue", args: { id } })
   */
  refetch?: ((owner: Owner) => Options | undefined) | undefined;
}

function startCrawl(
  caller: string,
  client: Client,
  payload: DocumentBody,
  options: PaginateOptions | null | undefined,
): Crawl {
  const endpoint = endpointOf(caller, client);
  const place = start(`${caller} options`);
  const settings = readBulkSettings(place, options, ["maxItems", "refetch"]);
  const { maxItems = 1e6, refetch } = options ?? {};
  if (refetch && typeof refetch !== "function") expected(at(place, "refetch"), "a function");
  readNumber(place, "maxItems", maxItems);
  return createCrawl(endpoint, readQuery(start(`${caller} payload`), payload, endpoint.settings), {
    ...settings,
    maxItems,
    refetch,
  });
}

/** The same failure, with what has been gathered in place of the data of one request. */
function withData(error: unknown, data: unknown): GqlRequestError {
  if (!(error instanceof GqlRequestError))
    return new GqlRequestError(
      "ABORTED",
      `The next page could not be asked for: ${(error as Error)?.message}`,
      { cause: error, data },
    );
  const { code, message, headers, cause, ...details } = error;
  return new GqlRequestError(code, message, {
    ...details,
    headers,
    data,
    ...(cause !== undefined && { cause }),
  });
}

/**
 * Follows every connection that selects its `pageInfo`, at any depth, and resolves to the first page with all
 * the others joined to it. An error holds what was gathered in its `data`.
 *
 * @example
 * const { issues } = await paginate(client, { query: "{ issues(first: 100) { nodes { id } pageInfo { hasNextPage endCursor } } }" });
 */
export function paginate<Result = LooseResult, Variables = LooseVariables>(
  client: Client,
  payload: TypedBody<Result, Variables>,
  options?: PaginateOptions | null,
): Promise<Result>;
export function paginate<P extends RequestBody>(
  client: Client,
  payload: P,
  options?: PaginateOptions | null,
): Promise<ResultOf<P>>;
export async function paginate(
  client: Client,
  payload: DocumentBody,
  options?: PaginateOptions | null,
): Promise<unknown> {
  const crawl = startCrawl("paginate", client, payload, options);
  let gathered: unknown;
  try {
    const { connections } = await crawl.firstPage((data) => {
      gathered = data;
    });
    await crawl.complete(connections);
    return gathered;
  } catch (error) {
    throw withData(error, gathered);
  } finally {
    crawl.close();
  }
}

/** The connection nearest to the root that is not inside a list; of several, the first. */
function outermostOf(connections: readonly Connection[]): Connection | undefined {
  return connections
    .filter(({ route }) => route.from === "root")
    .sort((a, b) => a.route.hops.length - b.route.hops.length)[0];
}

/**
 * Yields the outermost connection a page at a time, with the other connections whole. The rest of the query is
 * asked for once, and each page has a copy of it.
 *
 * @example
 * for await (const { issues } of pages(client, payload)) await save(issues.nodes);
 */
export function pages<Result = LooseResult, Variables = LooseVariables>(
  client: Client,
  payload: TypedBody<Result, Variables>,
  options?: PaginateOptions | null,
): AsyncGenerator<Result, void, undefined>;
export function pages<P extends RequestBody>(
  client: Client,
  payload: P,
  options?: PaginateOptions | null,
): AsyncGenerator<ResultOf<P>, void, undefined>;
export async function* pages(
  client: Client,
  payload: DocumentBody,
  options?: PaginateOptions | null,
): AsyncGenerator<unknown, void, undefined> {
  const crawl = startCrawl("pages", client, payload, options);
  let gathered: unknown;
  try {
    const { data, connections } = await crawl.firstPage((first) => {
      gathered = first;
    });
    const outermost = outermostOf(connections);
    await crawl.complete(connections.filter((connection) => connection !== outermost));
    // The consumer may change what it is given, so `data` is kept back, for each later page to be put into.
    yield copyData(data);
    if (!outermost) return;
    crawl.release();
    gathered = undefined;
    for await (const page of crawl.laterPages(outermost)) {
      Object.assign(outermost.data, page.data);
      gathered = data;
      await crawl.complete(page.connections);
      yield copyData(data);
      crawl.release();
      gathered = undefined;
    }
  } catch (error) {
    throw withData(error, gathered);
  } finally {
    crawl.close();
  }
}
