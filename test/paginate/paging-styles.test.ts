import { pages, paginate } from "gql-braid/bulk";
import { GraphQLError } from "graphql";
import { describe, expect, test } from "vitest";
import { rowSchema } from "../../examples/rows.mjs";
import { serveLimited } from "../support/limited.js";
import { execute } from "../support/resolvers.mjs";
import { failure } from "../support/servers.js";
import { ids, serveLists } from "./support/lists.js";

const INFO = "pageInfo { hasNextPage endCursor }";
const BY_OFFSET = { rows: { offset: "offset" } };

async function crawl(query, options?, setup?, variables?) {
  const { client, queries } = await serveLists(setup);
  const result = await paginate(client, { query, variables }, options).catch((error) => error);
  return { result, queries };
}

async function collect(iterator) {
  const all = [];
  for await (const each of iterator) all.push(each);
  return all;
}

const STYLES = [
  ["offset", "rows(limit: 100) { id }", { offset: "offset" }, (rows) => rows],
  [
    "offset and total",
    "products(options: { take: 100 }) { items { id } total }",
    { offset: "options.skip", size: "options.take", total: "total" },
    ({ items }) => items,
  ],
  [
    "page and flag",
    "Page(perPage: 100) { media { id } pageInfo { hasNextPage } }",
    { page: "page", hasMore: "pageInfo.hasNextPage" },
    ({ media }) => media,
  ],
  [
    "page and total",
    "Page(page: 1, perPage: 100) { media { id } total }",
    { page: "page", total: "total" },
    ({ media }) => media,
  ],
  ["page alone", "Page(perPage: 100) { media { id } }", { page: "page" }, ({ media }) => media],
  [
    "token",
    "boxes(limit: 100) { items { id } nextToken }",
    { cursor: "nextToken", next: "nextToken" },
    ({ items }) => items,
  ],
  ["key", "swaps(first: 100) { id }", { cursor: "where.id_gt", key: "id" }, (swaps) => swaps],
  ["Relay", `all(first: 100) { nodes { id } ${INFO} }`, {}, ({ nodes }) => nodes],
  [
    "Relay's edges",
    "all(first: 100) { edges { cursor node { id } } pageInfo { hasNextPage } }",
    {},
    ({ edges }) => edges.map(({ node }) => node),
  ],
];

describe.each(STYLES)("a list by %s", (_, text, list, itemsOf) => {
  const query = `{ list: ${text} }`;

  test.each([
    ["as it is", {}],
    ["when the server caps pages at 30", { cap: 30 }],
    ["when it refuses pages above 30 in unknown words", { most: 30 }],
    ["when it fills its last page", { count: 200 }],
    ["when it is empty", { count: 0 }],
  ])("comes whole %s", async (_, setup) => {
    const { result, queries } = await crawl(query, { lists: { list } }, setup);
    expect(itemsOf(result.list)).toStrictEqual(ids(setup.count ?? 250));
    expect(queries.length).toBeLessThan(25);
  });

  test("comes a page at a time, in order", async () => {
    const { client } = await serveLists();
    const all = await collect(pages(client, { query }, { lists: { list } }));
    expect(all.map((page) => itemsOf(page.list))).toStrictEqual([ids(100), ids(100, 100), ids(50, 200)]);
  });

  test("comes whole inside another, through an object with no id", async () => {
    const options = { lists: { rows: false, "rows.box.list": list }, refetch: { Item: "item" } };
    const { result } = await crawl(`{ rows(limit: 3) { id box { list: ${text} } } }`, options);
    expect(result.rows.map(({ box }) => itemsOf(box.list))).toStrictEqual(Array(3).fill(ids(250)));
  });

  test.each([
    ["max inside a page", { max: 130 }, 130, 2],
    ["max at the end of a page", { max: 100 }, 100, 1],
    ["until inside a page", { until: ({ id }) => id === 42 }, 42, 1],
    ["until at the start of a page", { until: ({ id }) => id === 100 }, 100, 2],
  ])("stops for %s", async (_, stop, count, requests) => {
    const { result, queries } = await crawl(query, { lists: { list: { ...list, ...stop } } });
    expect([itemsOf(result.list), queries.length]).toStrictEqual([ids(count), requests]);
  });

  test("gives onError the errors of its items, with paths into the result", async () => {
    const errors = [];
    const options = { lists: { list }, onError: (error) => errors.push(error) };
    const { result } = await crawl(query.replace("{ id }", "{ id secret }"), options);
    expect(itemsOf(result.list)).toHaveLength(250);
    const idAt = (path) => path.slice(0, -1).reduce((value, step) => value[step], result).id;
    expect(errors.map(({ message, path }) => [message, idAt(path), path.at(-1)])).toEqual(
      [7, 107, 207].map((id) => [`No ${id}.`, id, "secret"]),
    );
  });
});

describe("many pages share a request", () => {
  const rows = { query: "{ rows(limit: 100) { id } }" };

  test("so 100,000 rows take at most 25", async () => {
    const { client, stats } = await serveLimited(rowSchema(100_000));
    const data = await paginate(client, rows, { lists: BY_OFFSET });
    expect([data.rows.length, data.rows.every(({ id }, index) => id === index)]).toEqual([100_000, true]);
    expect(stats.requests).toBeLessThanOrEqual(25);
  });

  test("and 250 rows with their parts at most 20", async () => {
    const { client, stats } = await serveLimited(rowSchema(250));
    const query = "{ rows(limit: 100) { id parts(limit: 20) { id } } }";
    const options = { lists: { ...BY_OFFSET, "rows.parts": { offset: "offset" } }, refetch: { Row: "row" } };
    expect(await paginate(client, { query }, options)).toStrictEqual(
      execute(rowSchema(250), { query: "{ rows { id parts { id } } }" }).data,
    );
    expect(stats.requests).toBeLessThanOrEqual(20);
  });

  test("but pages asks for no more than maxItems ahead", async () => {
    let furthest = 0;
    function change(_, __, { offset = 0 }) {
      furthest = Math.max(furthest, offset);
    }
    const { client } = await serveLists({ count: 5000, change });
    for await (const page of pages(client, rows, { lists: BY_OFFSET, maxItems: 500 }))
      expect(furthest - page.rows[0].id).toBeLessThanOrEqual(500);
  });

  test("and pages past the end may be refused", async () => {
    function change(_, { media }) {
      if (!media.length) throw new GraphQLError("No such page.");
    }
    const [, text, list] = STYLES[2];
    expect((await crawl(`{ ${text} }`, { lists: { Page: list } }, { change })).result.Page.media).toEqual(
      ids(250),
    );
  });
});

describe("the argument that moves", () => {
  test.each([
    ["{ swaps(first: 40, where: { step: 2 }) { id } }", {}],
    ["query ($step: Int) { swaps(first: 40, where: { step: $step }) { id } }", { step: 2 }],
    [
      "query ($where: Where) { swaps(first: 40, where: $where) { id } }",
      { where: Object.freeze({ step: 2 }) },
    ],
    ["query ($where: Where = { step: 2 }) { swaps(first: 40, where: $where) { id } }", {}],
    ["query ($from: Int) { swaps(first: 40, where: { step: 2, id_gt: $from }) { id } }", { from: -1 }],
  ])("stands beside the user's own filter in %s", async (query, variables) => {
    const lists = { swaps: { cursor: "where.id_gt", key: "id" } };
    const { result } = await crawl(query, { lists }, {}, Object.freeze(variables));
    expect(result.swaps).toEqual(ids(250).filter(({ id }) => id % 2 === 0));
  });

  test("starts where the query says, and leaves other uses of its variable alone", async () => {
    const query = "query ($n: Int = 10) { numbers(limit: 100, offset: $n) item(id: $n) { id } }";
    const { result } = await crawl(query, { lists: { numbers: { offset: "offset" } } });
    expect(result).toEqual({ numbers: ids(240, 10).map(({ id }) => id), item: { id: 10 } });
  });

  test("may be a later page, whose size is then never changed", async () => {
    const query = "{ Page(page: 2, perPage: 100) { media { id } total } }";
    const options = { lists: { Page: { page: "page", total: "total" } } };
    expect((await crawl(query, options)).result.Page.media).toEqual(ids(150, 100));
    expect((await crawl(query, options, { most: 50 })).result.message).toBe("E17");
  });

  test("is an error that names the list if the server ignores it, which equal rows do not suggest", async () => {
    const { result } = await crawl(
      "{ rows(limit: 100) { id } }",
      { lists: BY_OFFSET },
      { change: () => ids(100) },
    );
    expect(result).toMatchObject({
      message: expect.stringContaining('"rows" ignores "offset"'),
      data: { rows: ids(100) },
    });
    expect((await crawl("{ rows(limit: 100) { kind } }", { lists: BY_OFFSET })).result.rows).toHaveLength(
      250,
    );
  });
});

describe("an empty page", () => {
  const query = "{ boxes(limit: 100) { items { id } nextToken } }";
  const options = { lists: { boxes: { cursor: "nextToken", next: "nextToken" } } };

  test("with a token is not the end", async () => {
    const tokens = { undefined: "a", a: "0" };
    const change = (_, __, { nextToken }) => tokens[nextToken] && { items: [], nextToken: tokens[nextToken] };
    expect((await crawl(query, options, { change })).result).toEqual({
      boxes: { items: ids(250), nextToken: null },
    });
  });

  test("a thousand times in a row is an error", async () => {
    let count = 0;
    const { result } = await crawl(query, options, {
      isInProcess: true,
      change: () => ({ items: [], nextToken: `${++count}` }),
    });
    expect([result.message, count]).toEqual([
      expect.stringMatching(/"boxes" gave 1000 pages in a row/),
      1001,
    ]);
  });

  test("before the total is reached is an error", async () => {
    const [, text, products] = STYLES[1];
    const { result } = await crawl(
      `{ ${text} }`,
      { lists: { products } },
      { change: (_, page) => ({ ...page, total: 900 }) },
    );
    expect(result.message).toMatch(/"products" says that it has more than 250 items/);
  });
});

describe("a list that is not followed", () => {
  test.each([
    ["{ rows(limit: 100) { id } }", /"rows".*page of 100 is full.*lists/],
    ["{ numbers(limit: 100) }", /"numbers".*full/],
    ["{ item(id: 1) { rows(limit: 100) { id } } }", /"item.rows"/],
    ["{ boxes(limit: 50) { items { id } nextToken } }", /"nextToken" has a value.*lists/],
    ["{ products(options: { take: 100 }) { items { id } } }", /full/],
    ["{ products { items { id } total } }", /20 of 250 items/],
    ["{ Page { media { id } pageInfo { hasNextPage } } }", /lists/],
    ["{ all(first: 100) { nodes { id } pageInfo { hasNextPage } } }", /endCursor/],
    ["{ all(first: 100) { nodes { id } pageInfo { endCursor } } }", /hasNextPage/],
    [`{ all(last: 100) { nodes { id } ${INFO} } }`, /hasPreviousPage startCursor/],
    [
      `{ all(first: 250) { nodes { boxes(limit: 9) { items { id } nextToken } } ${INFO} } }`,
      /"all.nodes.boxes"/,
    ],
    ["{ products { items { id } totalDocs } }", /20 of 250 items/],
  ])("and hints at more is an error: %s", async (query, message) => {
    expect((await crawl(query)).result).toMatchObject({
      code: "INVALID_REQUEST",
      message: expect.stringMatching(message),
      data: expect.any(Object),
    });
  });

  test.each([
    ["{ rows(limit: 300) { id } }"],
    ["{ all(first: 250) { nodes { id } pageInfo { hasNextPage } } }"],
    ["{ boxes(limit: 250) { items { id } nextToken } }"],
    ["{ products(options: { take: 250 }) { items { id } total } }"],
    ["{ all(first: 1) { totalCount pageInfo { hasNextPage } } }"],
    ["{ cart { items { id } total } }"],
    [
      `{ rows(limit: 5) { id } top: all(first: 5) { totalCount nodes { id } } all(first: 250) { nodes { id } ${INFO} } }`,
    ],
    ["{ rows(limit: 5) { id } }", { rows: false }],
    ["{ rows(limit: -1) { id } }"],
    [`{ all(first: 250) { nodes { all(first: 9) { nodes { id } pageInfo { hasNextPage } } } ${INFO} } }`],
    [`{ rows(limit: 3) { id } all(first: 9) @include(if: false) { nodes { id } ${INFO} } }`],
    [
      `{ rows(limit: 3) { id } item(id: 1) @skip(if: true) { numbers(limit: 9) } }`,
      { "item.numbers": { offset: "offset" } },
    ],
    ["{ all(last: 300) { nodes { id } pageInfo { hasPreviousPage } } }", { all: { max: 400 } }],
    [`{ all(last: 100) { nodes { id } ${INFO} } }`, { all: { max: 100 } }],
    [`{ all(first: 5) { nodes { id } ${INFO} } }`, { all: false }],
  ])("is returned as it came: %s", async (query, lists?) => {
    const { client, queries } = await serveLists();
    expect(await paginate(client, { query }, { lists })).toStrictEqual(await client.request({ query }));
    expect(queries).toHaveLength(2);
  });
});

test.each([
  [`{ all(last: 100) { nodes { id } ${INFO} } }`, /hasPreviousPage startCursor/],
  ["{ all(last: 100) { nodes { id } pageInfo { hasPreviousPage } } }", /hasPreviousPage startCursor/],
])("max on a list that cannot be followed is an error, beside one that can: %s", async (query, message) => {
  const beside = query.replace("{", `{ other: all(first: 250) { nodes { id } ${INFO} }`);
  for (const text of [query, beside])
    expect((await crawl(text, { lists: { all: { max: 200 } } })).result).toMatchObject({
      code: "INVALID_REQUEST",
      message: expect.stringMatching(message),
      data: { all: { nodes: ids(100, 150) } },
    });
});

test("max follows a connection that has a cursor and no flag", async () => {
  const query = "{ all(first: 100) { nodes { id } pageInfo { endCursor } } }";
  expect((await crawl(query, { lists: { all: { max: 900 } } })).result.all.nodes).toEqual(ids(250));
});

describe("a Relay connection", () => {
  const query = `{ all(first: 100) { nodes { id } ${INFO} } }`;

  test("sends its offset only with the first page", async () => {
    expect((await crawl(query.replace("100", "100, offset: 10"))).result.all.nodes).toEqual(ids(240, 10));
  });

  test("whose edges' cursors are refused ends at its empty last page", async () => {
    function change(_, page, { after }) {
      if (after === "x") throw new GraphQLError("E17");
      const edges = page.edges.map((edge) => ({ ...edge, cursor: "x" }));
      return { ...page, edges, pageInfo: { ...page.pageInfo, hasNextPage: edges.length === 100 } };
    }
    const text = `{ all(first: 100) { edges { cursor node { id } } ${INFO} } }`;
    const { all } = (await crawl(text, {}, { count: 200, change })).result;
    expect([all.edges.map(({ node }) => node), all.pageInfo.hasNextPage]).toEqual([ids(200), false]);
  });

  test.each([100, 2])("joins each list of its items, and no other (%i a page)", async (size) => {
    const text = `{ all(first: ${size}) { edges { cursor } people { id } filters { id } ${INFO} } }`;
    expect((await crawl(text)).result.all).toMatchObject({
      edges: { length: 250 },
      people: ids(250),
      filters: ids(2),
    });
  });

  test("is followed in a union, and another member is returned", async () => {
    const text = `{ result(first: 100) { ... on Items { nodes { id } ${INFO} } ... on Denied { message } } }`;
    const change = () => ({ __typename: "Denied", message: "No." });
    expect((await crawl(text)).result.result.nodes).toEqual(ids(250));
    for (const lists of [{}, { result: { cursor: "after", next: "pageInfo.endCursor" } }])
      expect((await crawl(text, { lists }, { change })).result).toStrictEqual({ result: { message: "No." } });
  });

  test("whose owner has become another object is an error", async () => {
    const { result } = await crawl(`{ latest { id ${query.slice(1, -1)} } }`);
    expect(result.message).toMatch(/"latest.all" now belongs to another "latest"/);
    expect(result.data.latest.all.nodes).toHaveLength(100);
  });

  test("in a list, on a server with no node field, names refetch", async () => {
    const { result, queries } = await crawl(`{ rows(limit: 30) { id ${query.slice(1, -1)} } }`);
    expect(result.message).toMatch(/Cannot query field "node".*pass refetch, such as { Item: "item" }/);
    expect(queries.length).toBeLessThan(15);
  });

  test("outlasts one error at its path, and its pages grow back", async () => {
    let count = 0;
    function change() {
      if (++count === 2) throw new GraphQLError("timedout");
    }
    const { result, queries } = await crawl(query, {}, { count: 2000, change });
    expect(result.all.nodes).toEqual(ids(2000));
    expect(queries.at(-1)).toContain("first: 100");
  });

  test.each([[[502, "<p>"]], [[200, { errors: [{ message: "E17" }] }]]])(
    "of 5,000 takes at most 80 requests through 200 ms of %j",
    async (reply) => {
      let upAt = 0;
      function intercept(count) {
        if (count === 3) upAt = Date.now() + 200;
        return Date.now() < upAt ? reply : undefined;
      }
      const { result, queries } = await crawl(query, {}, { count: 5000, intercept });
      expect(result.all.nodes).toHaveLength(5000);
      expect(queries.length).toBeLessThanOrEqual(80);
    },
  );

  test("that gives one page again holds it once in the error", async () => {
    let first: unknown;
    function change(_, page) {
      first ??= page;
      return first;
    }
    expect((await crawl(query, {}, { change })).result).toMatchObject({
      message: expect.stringMatching(/one cursor twice/),
      data: { all: { nodes: ids(100) } },
    });
  });

  test.each([
    ["endCursor is the whole collection's", (page) => ({ pageInfo: { ...page.pageInfo, endCursor: "249" } })],
    [
      "its edges' cursors are not taken back",
      ({ edges }) => ({ edges: edges.map((edge) => ({ ...edge, cursor: "x" })) }),
    ],
  ])("comes whole when %s", async (_, edit) => {
    const text = `{ all(first: 100) { edges { cursor node { id } } ${INFO} } }`;
    const { result } = await crawl(text, {}, { change: (_, page) => ({ ...page, ...edit(page) }) });
    expect(result.all.edges.map(({ node }) => node)).toEqual(ids(250));
  });

  test.each([
    ["nodes { id }", "99"],
    ["edges { cursor }", "129"],
  ])("that is cut short can be resumed without a gap (%s)", async (items, endCursor) => {
    const { result } = await crawl(`{ all(first: 100) { ${items} ${INFO} } }`, {
      lists: { all: { max: 130 } },
    });
    expect(result.all.pageInfo).toEqual({ hasNextPage: true, endCursor });
  });
});

describe("onError", () => {
  test("gets paths that hold going backward, inside a list, and where an item is null", async () => {
    const errors = [];
    const query =
      "{ rows(limit: 2) { id all(last: 100) { nodes { must } pageInfo { hasPreviousPage startCursor } } } }";
    const options = {
      lists: { "rows.all": { max: 230 } },
      refetch: { Item: "item" },
      onError: (error) => errors.push(error),
    };
    expect((await crawl(query, options)).result.rows[1].all.nodes[0]).toEqual({ must: 20 });
    expect(errors.map(({ message, path }) => `${path.join(".")} ${message}`).sort()).toEqual(
      [0, 1].flatMap((row) => [
        `rows.${row}.all.nodes.187.must No 207.`,
        `rows.${row}.all.nodes.87.must No 107.`,
      ]),
    );
  });

  test("gets paths into each page of pages", async () => {
    const { client } = await serveLists();
    const seen = [];
    const options = { lists: BY_OFFSET, onError: ({ path }) => seen.push(path) };
    for await (const { rows } of pages(client, { query: "{ rows(limit: 90) { must } }" }, options))
      seen.push(rows.indexOf(null));
    expect(seen).toEqual([7, 17, 27].flatMap((index) => [["rows", index, "must"], index]));
  });

  test("ends the crawl by throwing, and cannot accept the loss of a page", async () => {
    const query = "{ rows(limit: 100) { secret } }";
    const { result } = await crawl(query, { lists: BY_OFFSET, onError: () => JSON.parse("{") });
    expect(result.cause).toBeInstanceOf(SyntaxError);
    function change(_, __, { offset }) {
      if (offset) throw new GraphQLError("Lost.");
    }
    expect((await crawl(query, { lists: BY_OFFSET, onError() {} }, { change })).result.message).toBe("Lost.");
  });
});

test("a result with several lists needs items", async () => {
  const query = "{ products(options: { take: 100 }) { items { id } tags } }";
  const crawlWith = (more) => crawl(query, { lists: { products: { offset: "options.skip", ...more } } });
  expect((await crawlWith({})).result.message).toMatch(/"products" has 2 lists, and needs items/);
  expect((await crawlWith({ items: "items" })).result.products).toEqual({ items: ids(250), tags: [] });
});

test.each([
  [{ lists: { prodcts: false } }, "lists.prodcts", /no field "prodcts"/],
  [{ lists: { "products.item": false } }, 'lists["products.item"]', /no field "products.item"/],
  [{ lists: { products: true } }, "lists.products", /an object/],
  [{ lists: { products: { max: 5 } } }, "lists.products", /offset, page or cursor/],
  [{ lists: { products: { ofset: "a" } } }, "lists.products.ofset", /one of the keys/],
  [{ lists: { products: { offset: "a b" } } }, "lists.products.offset", /names with dots/],
  [{ lists: { products: { offset: "a", page: "b" } } }, "lists.products", /only one/],
  [{ lists: { products: { cursor: "a" } } }, "lists.products", /next or key/],
  [{ lists: { products: { cursor: "a", key: "uid" } } }, "lists.products.key", /"uid"/],
  [{ lists: { products: { offset: "a", total: "count" } } }, "lists.products.total", /"count"/],
  [{ lists: { products: { offset: "a", size: "options.tak" } } }, "lists.products.size", /"options.tak"/],
  [{ lists: { products: { offset: "a", max: -1 } } }, "lists.products.max", /a number/],
  [{ refetch: { Item: 1 } }, "refetch.Item", /a name/],
  [{ onError: true }, "onError", /a function/],
])("%j is refused before any request", async (options, path, message) => {
  const { client, queries } = await serveLists();
  const error = await failure(
    paginate(client, { query: "{ products(options: { take: 9 }) { items { id } } }" }, options),
  );
  expect([error.path, error.message, queries]).toEqual([path, expect.stringMatching(message), []]);
});
