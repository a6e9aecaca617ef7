// Servers that answer 404 for a page past the end of a list. That answer is about one page, and not about the crawl.
import { paginate } from "gql-braid/bulk";
import { expect, test } from "vitest";
import { rowsUpTo, serveTable } from "./support/table.js";

const BY_OFFSET = "a: byOffset(limit: 100) { nodes { id key } total }";
const LIST_A = { offset: "offset", total: "total" };

/** Serves a table of 200 rows, where a request that asks for offset 200 gets a 404. */
function serveWithMissingPage(habits = {}) {
  return serveTable({ rows: rowsUpTo(200), ...habits }, (answer, { query }) =>
    /offset: 200/.test(query) ? [404, "Not found"] : answer(),
  );
}

test("progress goes on counting after a 404 past the end of a list", async () => {
  const { client } = await serveWithMissingPage();
  const query = `{ ${BY_OFFSET} relay(first: 20) { nodes { id } pageInfo { hasNextPage endCursor } } }`;
  const reports = [];
  const onProgress = (progress) => reports.push(progress);
  const { a, relay } = await paginate(client, { query }, { lists: { a: LIST_A }, onProgress });
  expect([a.nodes.length, relay.nodes.length]).toEqual([200, 200]);
  expect(reports.map(({ requests }) => requests)).toEqual(reports.map((_, index) => index + 1));
  const settled = reports.map((progress) => progress.settled);
  expect(settled).toEqual([...settled].sort((one, other) => one - other));
});

test("a 404 for one list's page does not end another list whose page shared the request", async () => {
  // The list `b` has pages of 50, and a total of 100 that is too low. So both lists look past their totals together.
  const { client } = await serveWithMissingPage({ total: ({ all, size }) => (size === 50 ? 100 : all) });
  const query = `{ ${BY_OFFSET} b: byKey(limit: 50) { nodes { id key } total } }`;
  const lists = { a: LIST_A, b: { cursor: "above", key: "key", total: "total" } };
  const { a, b } = await paginate(client, { query }, { lists });
  expect(a.nodes).toEqual(rowsUpTo(200));
  expect(b.nodes).toEqual(rowsUpTo(200));
});

test("a 404 for a page that must come ends the crawl, beside a list that has ended with one", async () => {
  const { client } = await serveTable({ rows: rowsUpTo(200) }, (answer, { query }) =>
    /offset: 200|after: "99"/.test(query) ? [404, "Not found"] : answer(),
  );
  const query = `{ ${BY_OFFSET} relay(first: 50) { nodes { id } pageInfo { hasNextPage endCursor } } }`;
  await expect(paginate(client, { query }, { lists: { a: LIST_A } })).rejects.toMatchObject({ status: 404 });
});
