// Where a list ends, on servers whose signs mislead, and on tables that move.
import { pages, paginate } from "gql-braid/bulk";
import { GraphQLError } from "graphql";
import { describe, expect, test } from "vitest";
import { failure } from "../support/servers.js";
import { crawlOf, rowsUpTo, serveTable } from "./support/table.js";

const TOTAL = { signs: ["total"] };
const idsOf = (rows) => rows.map(({ id }) => id);

/** Resolves to the rows of a crawl. An error has them as its `rows`. */
async function crawl(style, query, habits, options?, intercept?) {
  const { client } = await serveTable(habits, intercept);
  const { payload, lists } = crawlOf(style, query);
  return paginate(client, payload, { lists, onWarning() {}, ...options }).then(
    ({ list }) => list.nodes,
    (error) => Promise.reject(Object.assign(error, { rows: error.data?.list?.nodes })),
  );
}

/** Changes the rows once, before the second page is read. */
const once = (change) => ({ before: (rows, { count }) => count === 2 && change(rows) });
const failsAt = (test) => ({
  before(_, call) {
    if (test(call)) throw new GraphQLError("E17");
  },
});
const COUNTS_PAGES = { total: ({ all, size }) => Math.ceil(all / size) };
const COUNTS_THIS_PAGE = { total: ({ page }) => page };
const sharing = (from, to, count = 250) =>
  rowsUpTo(count).map(({ id }) => ({ id, key: id >= from && id <= to ? from : id }));
const playlist = (first, second) =>
  rowsUpTo(250).map((row) => (row.id === second ? { id: first, key: first } : row));

describe("a list comes whole", () => {
  test.each([
    ...["offset", "number", "key"].map((style) => [
      `with 200 rows, a total and an error for page 3, by ${style}`,
      [style, TOTAL, { rows: rowsUpTo(200), pastEnd: "error" }],
    ]),
    ["with a token on every page", ["token", {}, { alwaysToken: true }]],
    ["with a token on every page, and a total", ["token", TOTAL, { alwaysToken: true }]],
    ["with a last token that is refused", ["token", TOTAL, { alwaysToken: true, pastEnd: "error" }]],
    [
      "with a last token that gives the last page",
      ["token", TOTAL, { alwaysToken: true, pastEnd: "last page" }],
    ],
    ["by key, with a total of what is left", ["key", TOTAL, { total: ({ left }) => left, pastEnd: "error" }]],
    ["with a shared key within one short page", ["key", {}, { rows: sharing(40, 49, 50) }]],
    ["with a shared key at the end of one full page", ["key", {}, { rows: sharing(95, 99, 100) }]],
    ...["offset", "number"].flatMap((style) => [
      [`with one track twice, far apart, by ${style}`, [style, {}, { rows: playlist(5, 205) }]],
      [`with one track twice, close by, by ${style}`, [style, {}, { rows: playlist(98, 101) }]],
      [`with a field that changes with each request, by ${style}`, [style, { fields: "id now" }, {}]],
      [
        `with a last page that is full and comes again, by ${style}`,
        [style, TOTAL, { rows: rowsUpTo(200), pastEnd: "last page" }],
      ],
    ]),
    [
      "with one track twice, on pages from 0",
      ["number", { args: "page: 0" }, { rows: playlist(5, 105), firstPage: 0 }],
    ],
    ["with no limit, by offset", ["offset", { size: -1 }, {}]],
    [
      "with a selected total that is one too high",
      ["relay", { ...TOTAL, list: { total: undefined } }, { total: () => 251 }],
    ],
  ])("as it always did: %s", async (_, [style, query, habits]) => {
    expect(idsOf(await crawl(style, query, habits))).toEqual(idsOf(habits.rows ?? rowsUpTo(250)));
  });

  test.each([
    ["token", { ...TOTAL, args: 'token: "99"' }],
    ["key", { ...TOTAL, args: "above: 99" }],
    ["number", { ...TOTAL, args: "page: 2" }],
    ["offset", { ...TOTAL, args: "offset: 100" }],
    ["relay", { ...TOTAL, args: 'after: "99"' }],
  ])("from where it is resumed, by %s", async (style, query) => {
    expect(await crawl(style, query, {})).toEqual(rowsUpTo(150, 100));
  });

  test("from where it is resumed, with one track twice, on pages from 0", async () => {
    const rows = playlist(105, 205);
    expect(await crawl("number", { args: "page: 1" }, { rows, firstPage: 0 })).toEqual(rows.slice(100));
  });

  test.each(["token", "key", "relay"])("when a feed grows in front, by %s", async (style) => {
    const habits = once((rows) => rows.unshift(...rowsUpTo(5, -5)));
    expect(await crawl(style, TOTAL, habits)).toEqual(rowsUpTo(250));
  });

  test.each(["offset", "number", "token", "key", "relay"])(
    "when a row is deleted further on, by %s",
    async (style) => {
      const rows = await crawl(
        style,
        { ...TOTAL, fields: "id key now" },
        once((all) => all.splice(220, 1)),
      );
      expect(idsOf(rows)).toEqual(idsOf(rowsUpTo(250)).filter((id) => id !== 220));
    },
  );

  test.each(["offset", "number"])("when its rows look alike, by %s", async (style) => {
    for (const habits of [{}, COUNTS_PAGES, { firstPage: 0 }])
      expect(await crawl(style, { ...TOTAL, fields: "shade" }, habits)).toHaveLength(250);
  });

  test.each([
    ...["offset", "number", "token", "key", "relay"].flatMap((style) => [
      [`total counts pages, by ${style}`, [style, TOTAL, COUNTS_PAGES]],
      [`total counts this page, by ${style}`, [style, TOTAL, COUNTS_THIS_PAGE]],
      [
        `total counts this page, which is capped, by ${style}`,
        [style, TOTAL, { ...COUNTS_THIS_PAGE, cap: 33 }],
      ],
      [`total counts what is left, by ${style}`, [style, TOTAL, { total: ({ left }) => left }]],
    ]),
    ["total is too low", ["offset", TOTAL, { total: () => 200 }]],
    [
      "hasMore is false too soon",
      ["offset", { signs: ["total", "hasMore"] }, { after: (page) => ({ ...page, hasMore: false }) }],
    ],
    ["pages count from 0", ["number", {}, { firstPage: 0 }]],
    ["pages count from 0, beside a total", ["number", TOTAL, { firstPage: 0 }]],
    ["pages count from 0, and a field changes", ["number", { fields: "id now" }, { firstPage: 0 }]],
    ["pages count from 0, and a track is on two", ["number", {}, { firstPage: 0, rows: playlist(5, 105) }]],
    ["no page number gives everything", ["number", {}, { givesAll: true }]],
    [
      "no page number gives everything, and pages count from 0",
      ["number", {}, { givesAll: true, firstPage: 0 }],
    ],
    [
      "no limit gives everything on each page",
      ["number", { size: -1, args: "page: 1" }, { pastEnd: "last page" }],
    ],
    ...["offset", "number", "key"].flatMap((style) =>
      ["null", "null items", "last page"].map((pastEnd) => [
        `${pastEnd} is past the end, by ${style}`,
        [style, {}, { pastEnd }],
      ]),
    ),
    ["null follows the last token", ["token", {}, { pastEnd: "null", alwaysToken: true }]],
    ["an error follows a short last page, by offset", ["offset", {}, { pastEnd: "error" }]],
    [
      "an error follows a short only page, by offset",
      ["offset", {}, { pastEnd: "error", rows: rowsUpTo(3) }],
    ],
    ...[1, 3, 200].map((count) => [
      `null follows ${count} rows, by offset`,
      ["offset", {}, { pastEnd: "null items", rows: rowsUpTo(count) }],
    ]),
  ])("when %s", async (_, [style, query, habits]) => {
    expect(idsOf(await crawl(style, query, habits))).toEqual(idsOf(habits.rows ?? rowsUpTo(250)));
  });

  test.each([1, 2])("when page %i is null, and has a token", async (number) => {
    const after = (page, { start }) => (start === (number - 1) * 100 ? { ...page, nodes: null } : page);
    expect(await crawl("token", {}, { after })).toEqual(rowsUpTo(250).toSpliced((number - 1) * 100, 100));
  });

  test("when empty pages with tokens lie past a total of this page", async () => {
    const after = (page, { start }) =>
      start < 200 ? { ...page, nodes: [], total: 0 } : { ...page, total: 50 };
    expect(await crawl("token", TOTAL, { after })).toEqual(rowsUpTo(50, 200));
  });

  test("when a page past its exact total crashes the server", async () => {
    const intercept = (answer, { query }) => (query.includes("offset: 200") ? [500, "<p>"] : answer());
    expect(await crawl("offset", TOTAL, { rows: rowsUpTo(200) }, {}, intercept)).toHaveLength(200);
  });
});

describe("a crawl rejects, with what was gathered,", () => {
  const window = { rows: rowsUpTo(1500), ...failsAt(({ start, size }) => start + size > 1000) };
  const nullAt = (index, edit) => ({ after: (page, { start }) => (start === index ? edit(page) : page) });

  test.each([
    ["a result window", ["offset", { size: 300 }, window], /E17/, 1000],
    ["a fault after a short numbered page", ["number", {}, { pastEnd: "error" }], /E17/, 250],
    ["a fault after a full page", ["offset", {}, failsAt(({ start }) => start >= 200)], /E17/, 200],
    [
      "a fault where total counts pages",
      ["offset", TOTAL, { ...COUNTS_PAGES, ...failsAt(({ start }) => start) }],
      /E17/,
      100,
    ],
    [
      "a fault on page 1, of pages from 0",
      ["number", {}, { firstPage: 0, ...failsAt(({ start }) => start === 100) }],
      /E17/,
      100,
    ],
    ...["offset", "number", "key", "token", "relay"].flatMap((style) => [
      [`null in the middle, by ${style}`, [style, {}, nullAt(100, () => null)], /is gone/, 100],
      [
        `an end below the total, by ${style}`,
        [style, TOTAL, { total: () => 400 }],
        /says that it has more than 250 items/,
        250,
      ],
    ]),
    [
      "null items in the middle",
      ["offset", {}, nullAt(100, (page) => ({ ...page, nodes: null }))],
      /is gone/,
      100,
    ],
    ["null after a capped page", ["offset", {}, { cap: 30, ...nullAt(30, () => null) }], /is gone/, 30],
    [
      "a fault after a capped page",
      ["offset", {}, { cap: 30, ...failsAt(({ start }) => start >= 30) }],
      /E17/,
      30,
    ],
    [
      "a fault on page 0, of pages from 0",
      ["number", {}, { firstPage: 0, ...failsAt(({ start, count }) => !start && count > 1) }],
      /neither page 0 nor page 1/,
      100,
    ],
    [
      "a token that is ignored, and new each time",
      [
        "token",
        { size: 2 },
        {
          isInProcess: true,
          after: (page, { count }) => ({ ...page, nodes: rowsUpTo(2), next: `-${count}` }),
        },
      ],
      /1000 pages in a row/,
      2002,
    ],
    [
      "an end below the total, where the empty last page counts 0",
      ["key", TOTAL, { total: ({ page }) => (page ? 400 : 0) }],
      /more than 250/,
      250,
    ],
    ["null below the total", ["offset", TOTAL, { total: () => 400, pastEnd: "null" }], /more than 250/, 250],
    ...["offset", "number"].flatMap((style) => [
      [`a sort with ties, by ${style}`, [style, {}, { ties: 60 }], /Sort it by something unique/, 100],
      [
        `ties and a field that changes, by ${style}`,
        [style, { fields: "id now" }, { ties: 60 }],
        /unique/,
        100,
      ],
      [
        `a deleted row that was read, by ${style}`,
        [style, { ...TOTAL, args: style === "number" ? "page: 1" : "" }, once((rows) => rows.splice(5, 1))],
        /deleted/,
        100,
      ],
    ]),
    [
      "rows deleted until the next page is empty",
      ["offset", TOTAL, { rows: rowsUpTo(150), ...once((rows) => rows.splice(0, 100)) }],
      /deleted/,
      100,
    ],
    [
      "a key that seven rows share",
      ["key", {}, { rows: rowsUpTo(250).map(({ id }) => ({ id, key: Math.floor(id / 7) })) }],
      /"key" is not unique/,
      100,
    ],
    [
      "a key that the last rows share, across the end of one page",
      ["key", {}, { rows: sharing(96, 102, 103) }],
      /"key" is not unique/,
      100,
    ],
    ["a key that all rows share", ["key", {}, { rows: sharing(0, 249) }], /"key" is not unique/, 100],
  ])("on %s", async (_, [style, query, habits], message, count) => {
    const error = await failure(crawl(style, query, habits));
    expect([error.message, error.rows.length]).toEqual([expect.stringMatching(message), count]);
  });

  test.each([
    [401, { errors: [{ message: "E17" }] }],
    [500, { errors: [{ message: "E17" }] }],
    [429, { errors: [{ message: "E17" }] }, { "retry-after": 100 }],
  ])("on a %i after a short page", async (...reply) => {
    const intercept = (answer, { query }) => (query.includes("offset: 250") ? reply : answer());
    const error = await failure(crawl("offset", {}, {}, { maxWaitMs: 1000 }, intercept));
    expect([error.status, error.rows.length]).toEqual([reply[0], 250]);
  });
});

describe("a bound that includes its own row, as time_gte does,", () => {
  test.each([
    ["a flag", ["hasMore"], 250],
    ["a total", ["total"], 250],
    ["nothing that shows the end", [], 250],
    ["nothing that shows the end of one full page", [], 100],
    ["nothing that shows the end of one row", [], 1],
  ])("gives each row once, beside %s", async (_, signs, count) => {
    const rows = rowsUpTo(count);
    expect(await crawl("key", { signs }, { rows, includesBound: true })).toEqual(rows);
  });

  test.each([
    ["two rows share the key at the end of a page", sharing(99, 100)],
    ["rows share a key inside a page", sharing(40, 49)],
    ["the last rows share a key, across the end of a page", sharing(97, 102, 103)],
    ["every three rows share a key", rowsUpTo(250).map(({ id }) => ({ id, key: Math.floor(id / 3) }))],
  ])("gives each row once where %s", async (_, rows) => {
    for (const query of [{}, { signs: ["hasMore", "total"] }, { fields: "id key now" }])
      expect(idsOf(await crawl("key", query, { rows, includesBound: true }))).toEqual(idsOf(rows));
  });

  test.each([
    ["more rows share a key than a page holds", {}, { rows: sharing(50, 200) }],
    ["more rows share a key than a capped page holds", {}, { rows: sharing(20, 70), cap: 30 }],
    ["a page has room for only that row", { size: 1 }, {}],
  ])("rejects where %s", async (_, query, habits) => {
    const error = await failure(crawl("key", query, { ...habits, includesBound: true }));
    expect(error.message).toMatch(/"key" is not unique or came twice/);
  });
});

describe("a 404 for a page past the end", () => {
  const missing =
    (pattern) =>
    (answer, { query }) =>
      pattern.test(query) ? [404, "Not found"] : answer();

  test.each([
    ["offset", /offset: 200/],
    ["number", /page: 3/],
    ["key", /above: 199/],
  ])("ends a list by %s that has met its total, and no list below its total", async (style, pattern) => {
    const crawlOver = (count) => crawl(style, TOTAL, { rows: rowsUpTo(count) }, {}, missing(pattern));
    expect(await crawlOver(200)).toEqual(rowsUpTo(200));
    expect((await failure(crawlOver(250))).status).toBe(404);
  });

  test("does not end the other lists of the crawl", async () => {
    const { client } = await serveTable({ rows: rowsUpTo(200) }, missing(/offset: 200/));
    const query = `{ list: byOffset(limit: 100) { nodes { id } total }
      relay(first: 10) { nodes { id } pageInfo { hasNextPage endCursor } } }`;
    const { list, relay } = await paginate(client, { query }, { lists: crawlOf("offset", TOTAL).lists });
    expect([list.nodes.length, relay.nodes.length]).toEqual([200, 200]);
  });
});

describe("under onError, a list that moves", () => {
  test.each(["offset", "number"])("is reported once, and its repeats are dropped, by %s", async (style) => {
    const errors = [];
    const habits = { before: (rows, { count }) => count < 4 && count > 1 && rows.unshift({ id: -count }) };
    const rows = await crawl(style, { args: style === "number" ? "page: 1" : "" }, habits, {
      onError: (error) => errors.push(error),
    });
    expect(rows).toEqual(rowsUpTo(250));
    expect(errors).toEqual([
      { message: expect.stringMatching(/unique/), path: ["list"], extensions: { code: "LIST_MOVED" } },
    ]);
  });

  test("still rejects when a row was deleted", async () => {
    const habits = once((rows) => rows.splice(5, 1));
    expect((await failure(crawl("offset", TOTAL, habits, { onError() {} }))).message).toMatch(/deleted/);
  });
});

describe("reading ahead", () => {
  test("runs at most 71 pages for 4,150 rows", async () => {
    const server = await serveTable({ rows: rowsUpTo(4150) });
    const { payload, lists } = crawlOf("offset");
    expect((await paginate(server.client, payload, { lists })).list.nodes).toHaveLength(4150);
    expect(server.pagesRun).toBeLessThanOrEqual(71);
  });

  test("yields no page after an abort", async () => {
    const { client } = await serveTable({ rows: rowsUpTo(20_000) });
    const { payload, lists } = crawlOf("offset");
    const controller = new AbortController();
    let count = 0;
    async function read() {
      for await (const _ of pages(client, payload, { lists, signal: controller.signal }))
        if (++count === 50) controller.abort();
    }
    expect([(await failure(read())).code, count]).toEqual(["ABORTED", 50]);
  });
});

test.each([
  ["token", (list) => `token: "${list.next}"`],
  ["relay", (list) => `after: "${list.pageInfo.endCursor}"`],
])("max within the first page leaves a cursor that skips no row, by %s", async (style, resume) => {
  const { client } = await serveTable();
  const first = crawlOf(style, { list: { max: 30 } });
  const { list } = await paginate(client, first.payload, { lists: first.lists });
  const rest = crawlOf(style, { args: resume(list) });
  const later = await paginate(client, rest.payload, { lists: rest.lists });
  expect([...list.nodes, ...later.list.nodes]).toEqual(rowsUpTo(250));
});
