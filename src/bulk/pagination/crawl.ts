// Follows connections to their ends, and joins their pages in the first answer.
import type { Endpoint } from "../../client/endpoint.js";
import { GqlRequestError } from "../../client/error.js";
import { isTooSlow } from "../../client/signs.js";
import { append } from "../../language/collect.js";
import { type Field, NONE, type Selection } from "../../language/nodes.js";
import { type Dictionary, isObject } from "../../values/objects.js";
import type { BulkSettings } from "../options.js";
import type { Outcome } from "../outcome.js";
import { createRunner } from "../runner.js";
import { continuationOf, halve, pageFieldOf, type Refetch } from "./continuation.js";
import { itemCount, join } from "./join.js";
import type { PagedQuery } from "./query.js";
import { type Connection, type Route, scan } from "./scan.js";

export interface CrawlSettings extends BulkSettings {
  readonly maxItems: number;
  readonly refetch: Refetch | undefined;
}

/** An answer without its helper fields, and the connections in it, outer ones first. */
export interface Page {
  readonly data: Dictionary;
  readonly connections: readonly Connection[];
}

export interface Crawl {
  /** `onData` gets the answer even if it has errors, which are then thrown. */
  firstPage(onData: (data: Dictionary) => void): Promise<Page>;
  /** The later pages of one connection. Their `connections` are those inside it. */
  laterPages(connection: Connection): AsyncGenerator<Page>;
  /** Adds to each connection all its later pages, with those of the connections inside them. */
  complete(connections: readonly Connection[]): Promise<void>;
  /** Starts the count against `maxItems` again. */
  release(): void;
  close(): void;
}

const ROOT: Route = { from: "root", hops: [] };

function invalid({ fields }: Connection, problem: string): GqlRequestError {
  return new GqlRequestError(
    "INVALID_RESPONSE",
    `"${fields[0].key}" ${problem}, so its pages cannot be followed.`,
  );
}

export function createCrawl(endpoint: Endpoint, query: PagedQuery, settings: CrawlSettings): Crawl {
  const { helpers } = query;
  // An answer that is still to come may bring more to ask for.
  const runner = createRunner(endpoint, settings, {
    hasMore: (inFlight) => inFlight > 0,
    total: () => undefined,
  });
  let pump: ReturnType<typeof setTimeout> | undefined;
  let held = 0;

  function ask(selections: readonly Selection[], canShrink: boolean): Promise<Outcome> {
    // Whatever else one answer calls for is asked before this runs.
    pump ??= setTimeout(() => {
      pump = undefined;
      runner.pump();
    });
    return new Promise((settle) => runner.add(query.payloadFor(selections), { index: 0, canShrink, settle }));
  }

  /** Asks for `write(fields)`, with smaller pages until it is not too large. Returns the fields that it ended with. */
  async function askHalving(
    given: readonly Selection[],
    write: (fields: readonly Selection[]) => readonly Selection[],
  ): Promise<[Outcome, readonly Selection[]]> {
    for (let fields = given; ; ) {
      const smaller = halve(fields);
      const canShrink = smaller !== fields;
      const outcome = await ask(write(fields), canShrink);
      const { status, error } = outcome;
      const isTooMuch =
        status === "failed" && (error.reason === "too-large" || isTooSlow(error.status, error.code));
      if (!isTooMuch || !canShrink) return [outcome, fields];
      fields = smaller;
    }
  }

  function count(connections: readonly Connection[]): void {
    for (const connection of connections) held += itemCount(connection);
    if (held > settings.maxItems)
      throw new GqlRequestError(
        "ABORTED",
        `There are more than ${settings.maxItems} items. Raise maxItems, or use pages.`,
      );
  }

  async function firstPage(onData: (data: Dictionary) => void): Promise<Page> {
    const [{ data, error }, selections] = await askHalving(query.selections, (same) => same);
    if (!isObject(data)) throw error;
    const connections = scan(data, selections, ROOT, helpers);
    onData(data);
    if (error) throw error;
    count(connections);
    return { data, connections };
  }

  async function* laterPages(connection: Connection): AsyncGenerator<Page> {
    const { keys } = connection.paging;
    const cursors = new Set<string>();
    let fields: readonly Selection[] | undefined;
    for (let info = connection.data[keys.pageInfo]; ; ) {
      if (!isObject(info)) throw invalid(connection, "has no pageInfo");
      if (!info[keys.hasMore]) return;
      const cursor = info[keys.cursor];
      if (cursor === null || cursor === undefined) throw invalid(connection, "has more pages but no cursor");
      const text = endpoint.settings.json.stringify(cursor);
      if (cursors.has(text)) throw invalid(connection, "gave one cursor twice");
      cursors.add(text);

      let path: readonly string[] = NONE;
      const [outcome, asked] = await askHalving(fields ?? [pageFieldOf(connection, helpers)], (each) => {
        const continuation = continuationOf(connection, each as Field[], cursor, settings.refetch);
        path = continuation.keys;
        return continuation.selections;
      });
      if (outcome.error) throw outcome.error;
      fields = asked;
      const data = path.reduce((value, key) => (isObject(value) ? value[key] : undefined), outcome.data);
      if (!isObject(data)) throw invalid(connection, "is gone, or its owner is");
      const [own, ...connections] = scan({ [path[path.length - 1]]: data }, fields, ROOT, helpers);
      count([own, ...connections]);
      info = data[keys.pageInfo];
      yield { data, connections };
    }
  }

  async function complete(connections: readonly Connection[]): Promise<void> {
    const later = new Map<Connection, Dictionary[]>();
    try {
      await new Promise<void>((resolve, reject) => {
        let open = 0;
        async function follow(connection: Connection): Promise<void> {
          open++;
          for await (const page of laterPages(connection)) {
            append(later, connection, page.data);
            for (const inner of page.connections) follow(inner).catch(reject);
          }
          open--;
          if (!open) resolve();
        }
        for (const connection of connections) follow(connection).catch(reject);
        if (!open) resolve();
      });
    } finally {
      for (const [connection, pages] of later) join(connection, pages);
    }
  }

  return {
    firstPage,
    laterPages,
    complete,
    release() {
      held = 0;
    },
    close() {
      runner.close();
      clearTimeout(pump);
    },
  };
}
