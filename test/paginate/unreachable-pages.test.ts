// Lists whose next page cannot be asked for, or cannot be trusted. None of them may look whole.
import { paginate } from "gql-braid/bulk";
import { expect, test } from "vitest";
import { failure } from "../support/servers.js";
import { connectionOf, RELAY, ROWS, serveGuessed } from "./support/guessed.js";
import { crawlOf, rowsUpTo, serveTable } from "./support/table.js";

async function crawl(style, query, habits) {
  const { client } = await serveTable(habits);
  const { payload, lists } = crawlOf(style, query);
  return (await paginate(client, payload, { lists })).list.nodes;
}

test("a crawl by key rejects if a page's last item has no key", async () => {
  const rows = rowsUpTo(250).map((row) => (row.id === 99 ? { id: 99, key: null } : row));
  expect((await failure(crawl("key", {}, { rows }))).message).toMatch(/last item with no "key"/);
});

test("a crawl by number rejects if no number gives several pages, but not all", async () => {
  const after = (page, { count }) => (count === 1 ? { ...page, nodes: rowsUpTo(200) } : page);
  const error = await failure(crawl("number", {}, { rows: rowsUpTo(450), after }));
  expect(error.message).toMatch(/neither one page nor all of them/);
});

test("connections that are the items of a list come as they are if whole, and else the crawl rejects", async () => {
  const { client } = await serveGuessed(`${RELAY} type Query { groups(size: Int): [Xs] }`, {
    groups: ({ size }) => [connectionOf(ROWS.slice(0, size), { first: 5 })],
  });
  const run = (size) =>
    paginate(client, {
      query: `{ groups(size: ${size}) { nodes { id } pageInfo { hasNextPage endCursor } } }`,
    });
  expect((await run(5)).groups[0].nodes).toEqual(ROWS.slice(0, 5));
  expect((await failure(run(6))).message).toMatch(/groups/);
});

test("a crawl by schema follows a connection's nodes under a name of their own", async () => {
  const { crawl } = await serveGuessed(
    `type PageInfo { hasNextPage: Boolean, endCursor: String } type Edge { node: X } type Tag { id: Int }
    type People { tags: [Tag], people: [X], edges: [Edge], pageInfo: PageInfo }
    type Query { all(first: Int, after: String): People }`,
    { all: (args) => ({ ...connectionOf(ROWS, args), people: connectionOf(ROWS, args).nodes, tags: [] }) },
  );
  const { data, codes } = await crawl("{ all { tags { id } people { id } } }");
  expect([data.all.people, codes]).toEqual([ROWS, []]);
});

test.each([
  [{ offset: "offset", until: true }, /until.*a function/],
  [{ hasMore: "hasMore" }, /offset, page or cursor beside hasMore/],
])("a list that is described as %j is refused", async (list, message) => {
  const { client } = await serveTable();
  const { payload } = crawlOf("offset", { signs: ["hasMore"] });
  expect((await failure(paginate(client, payload, { lists: { list } }))).message).toMatch(message);
});
