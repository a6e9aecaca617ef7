// One table behind each style of paging, on a server whose habits and rows a test can change.
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { serveLimited } from "../../support/limited.js";
import { seeded } from "../../support/resolvers.mjs";
import { serveInProcess } from "./in-process.js";

export const rowsUpTo = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => ({ id: from + index, key: from + index }));

/** For each style: its field, and what `lists` must say of it. */
export const STYLES = {
  offset: { field: "byOffset", list: { offset: "offset" }, reads: "" },
  number: { field: "byNumber", list: { page: "page" }, reads: "" },
  token: { field: "byToken", list: { cursor: "token", next: "next" }, reads: "next" },
  key: { field: "byKey", list: { cursor: "above", key: "key" }, reads: "" },
  relay: { field: "relay", list: {}, reads: "pageInfo { hasNextPage endCursor }" },
};

/** The payload and options of a crawl. `signs` names what else it reads: "total", "hasMore" or both. */
export function crawlOf(style, { signs = [], size = 100, args = "", fields = "id key", list = {} } = {}) {
  const { field, reads } = STYLES[style];
  const head = `${field}(${style === "relay" ? "first" : "limit"}: ${size} ${args})`;
  const named = Object.fromEntries(signs.map((sign) => [sign, sign]));
  return {
    payload: { query: `{ list: ${head} { nodes { ${fields} } ${reads} ${signs.join(" ")} } }` },
    lists: { list: { ...STYLES[style].list, ...named, ...list } },
  };
}

/**
 * The habits of the server, each optional:
 * - `rows`, and `cap`, the longest page that it gives;
 * - `total({ all, page, left, size })`, for a total that is not the number of rows;
 * - `firstPage`, the number of the first page, and `givesAll`, to give every row when no number is given;
 * - `pastEnd`: "error", "null", "null items" or "last page", in place of an empty page;
 * - `alwaysToken`, for a token on the last page too;
 * - `includesBound`, to give the row of the key that a page starts from again;
 * - `ties`, the number of neighbours that sort alike, and so come in another order for each query;
 * - `before(rows, { start, size, count })`, called before each page, which may change the rows or throw;
 * - `after(page, { start, size, count })`, which may return another page;
 * - `isInProcess`, to answer with no socket.
 */
export async function serveTable(given = {}, intercept?) {
  const server = { habits: {}, pagesRun: 0 };
  const reset = (habits) =>
    Object.assign(server, { habits: { rows: rowsUpTo(250), ...habits }, pagesRun: 0 });
  reset(given);

  function sorted(seed) {
    const { rows, ties } = server.habits;
    if (!ties) return rows;
    const random = seeded(seed);
    return rows
      .map((row, index) => [Math.floor(index / ties) + random(), row])
      .sort(([a], [b]) => a - b)
      .map(([, row]) => row);
  }

  /** `startOf` gives the index of the page's first row, for a page of that size. */
  function pageAt(asked, startOf) {
    const { rows, cap = Infinity, pastEnd, total, alwaysToken, before, after } = server.habits;
    const size = Math.min(asked < 0 ? Infinity : asked, cap);
    const call = { start: startOf(size), size, count: ++server.pagesRun };
    before?.(rows, call);
    let start = startOf(size);
    const isPastEnd = start > 0 && start >= rows.length;
    if (isPastEnd && pastEnd === "error") throw new GraphQLError("E17");
    if (isPastEnd && pastEnd === "null") return null;
    if (isPastEnd && pastEnd === "last page")
      start = size === Infinity ? 0 : Math.floor((rows.length - 1) / size) * size;
    const nodes = sorted(`${start} ${size}`).slice(start, start + size);
    const hasMore = start + nodes.length < rows.length;
    const cursor = nodes.length ? `${nodes.at(-1).key}` : null;
    const page = {
      nodes: isPastEnd && pastEnd === "null items" ? null : nodes,
      total:
        total?.({ all: rows.length, page: nodes.length, left: rows.length - start, size }) ?? rows.length,
      hasMore,
      next: hasMore || alwaysToken ? cursor : null,
      pageInfo: { hasNextPage: hasMore, endCursor: cursor },
    };
    const other = after?.(page, call);
    return other === undefined ? page : other;
  }

  const after = (key) => () =>
    key === undefined || key === null ? 0 : server.habits.rows.filter((row) => row.key <= Number(key)).length;
  let clock = 0;
  const schema = createSchema({
    typeDefs: `type Row { id: Int, key: Int, shade: Int, now: Int }
      type PageInfo { hasNextPage: Boolean, endCursor: String }
      type Page { nodes: [Row], total: Int, hasMore: Boolean, next: String, pageInfo: PageInfo }
      type Query {
        byOffset(limit: Int, offset: Int): Page, byNumber(limit: Int, page: Int): Page
        byToken(limit: Int, token: String): Page, byKey(limit: Int, above: Int): Page
        relay(first: Int, after: String): Page
      }`,
    resolvers: {
      Row: { shade: ({ id }) => id % 3, now: () => clock++ },
      Query: {
        byOffset: (_, { limit, offset }) => pageAt(limit, () => offset ?? 0),
        byNumber(_, { limit, page }) {
          const { firstPage = 1, givesAll } = server.habits;
          const skipped = Math.max(0, (page ?? firstPage) - firstPage);
          return pageAt(givesAll && page === undefined ? -1 : limit, (size) =>
            skipped ? skipped * size : 0,
          );
        },
        byToken: (_, { limit, token }) => pageAt(limit, after(token)),
        byKey: (_, { limit, above }) =>
          pageAt(limit, after(server.habits.includesBound && above !== undefined ? above - 1 : above)),
        relay: (_, { first, after: cursor }) => pageAt(first, after(cursor)),
      },
    },
  });
  return Object.assign(
    server,
    given.isInProcess ? serveInProcess(schema) : await serveLimited(schema, {}, intercept),
    { reset },
  );
}
