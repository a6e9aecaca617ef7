// Lists by offset or page number that gain rows in front while they are read.
import { pages, paginate } from "gql-braid/bulk";
import { describe, expect, test } from "vitest";
import { failure } from "../support/servers.js";
import { crawlOf, rowsUpTo, serveTable } from "./support/table.js";

const gains = (count) => (rows) =>
  rows.unshift(...rowsUpTo(count, Math.min(...rows.map(({ id }) => id)) - count));
const bumps = (index) => (rows) => rows.unshift(...rows.splice(index, 1));

describe.each(["offset", "number"])("a feed by %s", (style) => {
  /** `changes` has a function for each start of a page, which changes the rows once, before that page is first read. */
  async function start(changes, query = {}, rows = rowsUpTo(250)) {
    const left = new Map(Object.entries(changes));
    function before(all, { start }) {
      left.get(`${start}`)?.(all);
      left.delete(`${start}`);
    }
    const { client } = await serveTable({ rows, before });
    const { payload, lists } = crawlOf(style, { args: style === "number" ? "page: 1" : "", ...query });
    return { rows, args: [client, payload, { lists }] };
  }

  test.each([
    ["one row", { 100: gains(1) }],
    ["three rows, before its last page", { 200: gains(3) }],
    ["a whole page of rows", { 100: gains(100) }],
    ["rows twice", { 100: gains(2), 200: gains(5) }],
    ["a row that was edited before it was read", { 100: bumps(220) }],
    ["its last row, which was edited", { 200: bumps(249) }],
  ])("comes as it then is when it gains %s", async (_, changes) => {
    for (const query of [{}, { signs: ["total", "hasMore"] }, { fields: "key" }]) {
      const { rows, args } = await start(changes, query);
      const { list } = await paginate(...args);
      expect(list.nodes.map(({ key }) => key)).toEqual(rows.map(({ key }) => key));
    }
  });

  test("comes whole when it gains rows between pages that were read ahead", async () => {
    const changes = { 40: gains(1), 50: gains(2), 60: gains(1), 120: gains(4) };
    const { rows, args } = await start(changes, { size: 10 });
    expect((await paginate(...args)).list.nodes).toEqual(rows);
  });

  test("yields the rows that it gained as a page of their own", async () => {
    const { args } = await start({ 100: gains(3) });
    const seen = [];
    for await (const { list } of pages(...args)) seen.push(list.nodes);
    expect(seen).toEqual([rowsUpTo(100), rowsUpTo(3, -3), rowsUpTo(97, 100), rowsUpTo(53, 197)]);
  });

  test("counts the rows that it gained toward max", async () => {
    const { rows, args } = await start({ 100: gains(3) }, { list: { max: 150 } });
    expect((await paginate(...args)).list.nodes).toEqual(rows.slice(0, 150));
  });

  test.each([
    ["two rows change places", (rows) => rows.splice(99, 2, rows[100], rows[99])],
    ["a row is put among those that were read", (rows) => rows.splice(50, 0, { id: -1 })],
    [
      "one row is put in front and one among those that were read",
      (rows) => gains(1)(rows) && rows.splice(50, 0, { id: -9 }),
    ],
    [
      "a row that was read moves to the front, and a new one takes its place",
      (rows) => bumps(50)(rows) && rows.splice(50, 0, { id: -1 }),
    ],
  ])("rejects when %s", async (_, change) => {
    const { args } = await start({ 100: change });
    expect((await failure(paginate(...args))).message).toMatch(/gave one item twice/);
  });
});
