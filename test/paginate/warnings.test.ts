// A crawl with only a schema is whole or warns, and a whole one is silent. Each list has 253 rows unless a case says otherwise.
import { pages, paginate } from "gql-braid/bulk";
import { GraphQLError } from "graphql";
import { describe, expect, test, vi } from "vitest";
import { failure } from "../support/servers.js";
import { connectionOf, cut, RELAY, ROWS, serveGuessed } from "./support/guessed.js";
import { ids } from "./support/lists.js";

const byOffset = ({ offset, limit }) => cut(offset, limit);
const byNumber =
  (rows) =>
  ({ page = 1, limit = 20 }) =>
    cut((page - 1) * limit, limit, rows);
const refuse = () => {
  throw new GraphQLError("E17");
};
const OFFSETS = "xs(limit: Int, offset: Int): [X]";
const NUMBERS = "xs(limit: Int, page: Int): [X]";
const CONNECTION = "xs(first: Int, after: String): Xs";
const PLAIN = "{ xs { id } }";
const ITEMS = "{ xs { items { id } } }";
const NODES = "{ xs { nodes { id } } }";

/** `fields` are those of `Query`, and `xs` is the resolver of `xs`, or an object with a resolver for each. */
async function crawl([fields, types = ""], xs, query, options?) {
  const served = await serveGuessed(
    `type Query { ${fields} } ${types}`,
    typeof xs === "function" ? { xs } : xs,
  );
  return { ...(await served.crawl(query, options)), payloads: served.payloads };
}

describe("a crawl is whole and silent", () => {
  const odd = ({ options: { odd, skip, take } }) =>
    cut(
      skip,
      take,
      ROWS.filter(({ id }) => !odd || id % 2),
    );
  const ODD = ["xs(options: O = { odd: true }): [X]", "input O { odd: Boolean, skip: Int, take: Int }"];
  const oddRows = ROWS.filter(({ id }) => id % 2);
  const UNION = "union Result = Xs | Denied type Denied { reasons: [String] }";

  test.each([
    ["by plain offsets", [OFFSETS], byOffset, PLAIN, ROWS],
    ["by page numbers", [NUMBERS], byNumber(ROWS), PLAIN, ROWS],
    ["when offsets are Floats", ["xs(limit: Float, offset: Float): [X]"], byOffset, PLAIN, ROWS],
    ["when page numbers are Floats", ["xs(limit: Float, page: Float): [X]"], byNumber(ROWS), PLAIN, ROWS],
    [
      "with exactly one page by offset",
      [OFFSETS],
      ({ offset, limit }) => cut(offset, limit, ids(100)),
      PLAIN,
      ids(100),
    ],
    ["with exactly one numbered page", [NUMBERS], byNumber(ids(100)), PLAIN, ids(100)],
    [
      "with exactly one page of a connection",
      [CONNECTION, RELAY],
      (args) => connectionOf(ids(100), args),
      NODES,
      { nodes: ids(100) },
    ],
    [
      "with exactly one page, of the largest size that the server takes",
      [CONNECTION, RELAY],
      (args) => (args.first > 100 ? refuse() : connectionOf(ids(100), args)),
      NODES,
      { nodes: ids(100) },
    ],
    ["under a cap below the size, by offset", [OFFSETS], ({ offset }) => cut(offset, 30), PLAIN, ROWS],
    [
      "under a cap below the size, by number",
      [NUMBERS],
      ({ page, limit }) => byNumber(ROWS)({ page, limit: Math.min(limit, 30) }),
      PLAIN,
      ROWS,
    ],
    [
      "when numbered pages have one size, whatever is asked for",
      [NUMBERS],
      ({ page }) => byNumber(ROWS)({ page, limit: 30 }),
      PLAIN,
      ROWS,
    ],
    [
      "when no page number gives everything",
      [NUMBERS],
      (args) => (args.page ? byNumber(ROWS)(args) : ROWS),
      PLAIN,
      ROWS,
    ],
    [
      "when paging is turned off, and every page is everything",
      ["xs(limit: Int, page: Int, pagination: Boolean): [X]"],
      () => ROWS,
      "{ xs(pagination: false) { id } }",
      ROWS,
    ],
    [
      "with a connection's count",
      [CONNECTION, RELAY],
      (args) => connectionOf(ROWS, args),
      "{ xs { totalCount nodes { id } } }",
      { totalCount: 253, nodes: ROWS },
    ],
    [
      "with a resumed connection's count",
      [CONNECTION, RELAY],
      (args) => connectionOf(ROWS, args),
      '{ xs(after: "200") { totalCount nodes { id } } }',
      { totalCount: 253, nodes: ROWS.slice(200) },
    ],
    [
      "with a connection inside a union",
      ["xs(first: Int, after: String): Result", `${RELAY} ${UNION}`],
      (args) => ({ __typename: "Xs", ...connectionOf(ROWS, args) }),
      "{ xs { ... on Xs { nodes { id } } ... on Denied { reasons } } }",
      { nodes: ROWS },
    ],
    [
      "with the other member of that union",
      ["xs(first: Int, after: String): Result", `${RELAY} ${UNION}`],
      () => ({ __typename: "Denied", reasons: ["No."] }),
      "{ xs { ... on Xs { nodes { id } } ... on Denied { reasons } } }",
      { reasons: ["No."] },
    ],
    [
      "with a page by offset inside a union",
      ["xs(limit: Int, offset: Int): Result", `${RELAY} ${UNION}`],
      (args) => ({ __typename: "Xs", nodes: byOffset(args) }),
      "{ xs { ...Page } } fragment Page on Xs { nodes { id } }",
      { nodes: ROWS },
    ],
    [
      "when the facets of a page have a hasMore of their own",
      [
        "xs(limit: Int, offset: Int): P",
        "type More { hasMore: Boolean } type P { items: [X], facets: More, brands: More, pageInfo: More }",
      ],
      (args) => ({
        items: byOffset(args),
        facets: { hasMore: false },
        brands: { hasMore: false },
        pageInfo: { hasMore: (args.offset ?? 0) + args.limit < 253 },
      }),
      ITEMS,
      { items: ROWS },
    ],
    [
      "from page 3, at the server's own size",
      ["xs(pageSize: Int = 20, currentPage: Int = 1): [X]"],
      ({ currentPage: page, pageSize: limit }) => byNumber(ROWS)({ page, limit }),
      "{ xs(currentPage: 3) { id } }",
      ROWS.slice(40),
    ],
    [
      "with last, which asks for just those items, on a server that refuses first beside it",
      ["xs(first: Int, last: Int, skip: Int): [X]"],
      ({ first, last }) => (first ? refuse() : ROWS.slice(-last)),
      "{ xs(last: 5) { id } }",
      ROWS.slice(-5),
    ],
    ["when the input that it adds to has a default", ODD, odd, PLAIN, oddRows],
    [
      "when that input is a variable with no value",
      ODD,
      odd,
      "query ($o: O) { xs(options: $o) { id } }",
      oddRows,
    ],
    ["when the query replaces that default", ODD, odd, "{ xs(options: { take: 90 }) { id } }", ROWS],
    [
      "when its items are JSON values that have a __typename",
      ["xs(limit: Int, offset: Int): [JSON]", "scalar JSON"],
      (args) => byOffset(args).map(({ id }) => ({ __typename: "Own", id })),
      "{ xs }",
      ROWS.map(({ id }) => ({ __typename: "Own", id })),
    ],
    ...[1, 2, 7].map((count) => [
      `when a first page has ${count} of 20, and page 2 is an error`,
      [NUMBERS],
      (args) => (byNumber(ids(count))(args).length ? byNumber(ids(count))(args) : refuse()),
      "{ xs(limit: 20) { id } }",
      ids(count),
    ]),
    [
      "with a top ten",
      ["xs(limit: Int, genre: String, isNew: Boolean): [X]"],
      () => ids(10),
      '{ xs(limit: 10, genre: "a") { id } }',
      ids(10),
    ],
    [
      "when after and before are times",
      ["xs(limit: Int, after: DateTime, before: DateTime): [X]", "scalar DateTime"],
      () => ids(20),
      "{ xs(limit: 20) { id } }",
      ids(20),
    ],
    [
      "when after is a time in a string",
      ["xs(limit: Int, after: String): [X]"],
      () => ids(20),
      '{ xs(limit: 20, after: "2024-01-01") { id } }',
      ids(20),
    ],
    [
      "when a list that is not followed is short",
      ["xs(limit: Int, cursor: ID): [X]"],
      () => ids(13),
      PLAIN,
      ids(13),
    ],
    [
      "when a list that is not followed says that it has ended",
      ["xs(limit: Int, cursor: ID): P", "type P { items: [X], hasMore: Boolean }"],
      () => ({ items: ids(20), hasMore: false }),
      "{ xs { items { id } hasMore } }",
      { items: ids(20), hasMore: false },
    ],
    [
      "when the query selects only a count",
      [CONNECTION, RELAY],
      (args) => connectionOf(ROWS, args),
      "{ xs { __typename totalCount } }",
      { __typename: "Xs", totalCount: 253 },
    ],
  ])("%s", async (_, sdl, xs, query, expected) => {
    const { data, codes } = await crawl(sdl, xs, query);
    expect([codes, data]).toStrictEqual([[], { xs: expected }]);
  });

  test.each([
    ["max", { max: 130 }, 130],
    ["until", { until: ({ id }) => id === 130 }, 130],
    ["false", false, 20],
  ])("when %s in lists stops it below its count", async (_, xs, count) => {
    const { data, codes } = await crawl(
      [CONNECTION, RELAY],
      (args) => connectionOf(ROWS, args),
      "{ xs { totalCount nodes { id } } }",
      { lists: { xs } },
    );
    expect([codes, data.xs.nodes]).toEqual([[], ids(count)]);
  });

  test("when the input that the caller moves has a default", async () => {
    const sdl = ["xs(first: Int, where: W = { odd: true }): [X]", "input W { odd: Boolean, id_gt: Int }"];
    const xs = ({ first, where: { odd, id_gt = -1 } }) =>
      cut(
        0,
        first,
        ROWS.filter(({ id }) => id > id_gt && (!odd || id % 2)),
      );
    const { data, codes } = await crawl(sdl, xs, PLAIN, {
      lists: { xs: { cursor: "where.id_gt", key: "id" } },
    });
    expect([codes, data.xs]).toEqual([[], oddRows]);
  });
});

describe("a crawl warns", () => {
  const first = ({ limit }) => cut(0, limit);
  const page = (args) => ({ id: 1, items: first(args), things: first(args), hasMore: true, limit: 20 });
  const PAGE = "type P { items: [X], total: Int, hasMore: Boolean, limit: Int }";
  const withPage = (edit) => (args) => edit(connectionOf(ROWS, args), args) ?? connectionOf(ROWS, args);
  const alike = ROWS.map(() => ({ id: 1 }));

  test.each([
    [
      "of pageNext with pages { next }",
      "NOT_FOLLOWED",
      [
        "xs(pageLimit: Int, pageNext: String): P",
        "type Pages { next: String } type P { items: [X], pages: Pages }",
      ],
      page,
      "{ xs { items { id } pages { next } } }",
    ],
    ["of a cursor that is an ID", "NOT_FOLLOWED", ["xs(limit: Int, cursor: ID): [X]"], first, PLAIN],
    [
      "of such a list that is as long as the size given",
      "NOT_FOLLOWED",
      ["xs(limit: Int, cursor: ID): [X]"],
      first,
      "{ xs(limit: 7) { id } }",
    ],
    [
      "of such a list that is as long as the schema's default",
      "NOT_FOLLOWED",
      ["xs(limit: Int = 24, cursor: ID): [X]"],
      first,
      PLAIN,
    ],
    [
      "of such a list under a cap",
      "NOT_FOLLOWED",
      ["xs(limit: Int, cursor: ID): [X]"],
      () => ids(50),
      "{ xs(limit: 500) { id } }",
    ],
    [
      "of after with nextCursor",
      "NOT_FOLLOWED",
      ["xs(limit: Int, after: String): P", "type P { items: [X], nextCursor: String }"],
      page,
      ITEMS,
    ],
    [
      "of paging inside a filter",
      "NOT_FOLLOWED",
      ["xs(filter: F): [X]", "input F { limit: Int, offset: Int }"],
      first,
      PLAIN,
    ],
    [
      "of paging two inputs deep",
      "NOT_FOLLOWED",
      ["xs(input: I): [X]", "input I { paging: F } input F { limit: Int, offset: Int }"],
      first,
      PLAIN,
    ],
    [
      "of a page that has an id",
      "NOT_FOLLOWED",
      ["xs(limit: Int, offset: Int): P", "type P { id: ID, things: [X] }"],
      page,
      "{ xs { things { id } } }",
    ],
    [
      "of items that lie deeper",
      "NOT_FOLLOWED",
      ["xs(limit: Int, offset: Int): R", `type R { result: P } ${PAGE}`],
      (args) => ({ result: page(args) }),
      "{ xs { result { items { id } } } }",
    ],
    [
      "of a page whose items are not selected",
      "NO_ITEMS",
      ["xs(limit: Int, page: Int): P", PAGE],
      page,
      "{ xs { total hasMore limit } }",
    ],
    [
      "of a search that stops at 1,000 of 2,500",
      "BELOW_COUNT",
      ["xs(limit: Int, offset: Int): P", "type P { items: [X], total: Int }"],
      ({ offset, limit }) => ({ items: cut(offset, limit, ids(1000)), total: 2500 }),
      ITEMS,
    ],
    [
      "of a connection that ends at 60, beside a count of 253",
      "BELOW_COUNT",
      [CONNECTION, RELAY],
      (args) => ({ ...connectionOf(ids(60), args), totalCount: 253 }),
      "{ xs { totalCount nodes { id } } }",
    ],
    [
      "of a refused page after a total that was too low",
      "PAGE_REFUSED",
      ["xs(limit: Int, offset: Int): P", "type P { items: [X], total: Int }"],
      (args) => (args.offset >= 200 ? refuse() : { items: byOffset(args), total: 150 }),
      ITEMS,
    ],
    [
      "of pages that are longer than was asked for",
      "PAGE_TOO_LONG",
      [OFFSETS],
      ({ offset, limit }) => cut(offset, limit + 1),
      PLAIN,
    ],
    [
      "of null nodes in the middle, with a cursor",
      "PAGE_NULL",
      [CONNECTION, RELAY],
      withPage((own, { after }) => (after === "100" ? { ...own, nodes: null } : own)),
      NODES,
    ],
    [
      "of null nodes on the last page, with a cursor",
      "PAGE_NULL",
      [CONNECTION, RELAY],
      withPage((own, { after }) => (after === "200" ? { ...own, nodes: null } : own)),
      NODES,
    ],
    [
      "of a cursor's page that repeats earlier items",
      "PAGE_REPEATS",
      [CONNECTION, RELAY],
      withPage((own, { after }) => (after === "100" ? { ...own, nodes: cut(40, 100) } : own)),
      NODES,
    ],
    [
      "of pages from 0 whose rows look alike",
      "PAGE_DIFFERS",
      [NUMBERS],
      ({ page = 0, limit }) => cut(page * limit, limit, alike),
      PLAIN,
    ],
    [
      "of pages that step by one more than their size",
      "PAGE_DIFFERS",
      [NUMBERS],
      ({ page = 1, limit }) => cut((page - 1) * (limit + 1), limit),
      PLAIN,
    ],
    [
      "of pages that step by the size asked for, and are capped below it",
      "PAGE_DIFFERS",
      [NUMBERS],
      ({ page = 1, limit }) => cut((page - 1) * limit, Math.min(limit, 30)),
      PLAIN,
    ],
    [
      "of a size that becomes a limit, with pagination: false",
      "ENDED_EARLY",
      ["xs(limit: Int, page: Int, pagination: Boolean): P", PAGE],
      (args) => ({ items: first(args), hasMore: false }),
      "{ xs(pagination: false) { items { id } } }",
    ],
    [
      "of the same where the size is capped, and page 2 has more",
      "ENDED_EARLY",
      ["xs(limit: Int, page: Int): P", PAGE],
      ({ page }) => ({ items: byNumber(ROWS)({ page, limit: 100 }), hasMore: false }),
      ITEMS,
    ],
    [
      "of an offset that counts pages",
      "ENDED_EARLY",
      [OFFSETS],
      ({ offset = 0, limit }) => cut(offset * limit, limit),
      PLAIN,
    ],
  ])("%s", async (_, code, sdl, xs, query) => {
    const { warnings, codes } = await crawl(sdl, xs, query);
    expect(codes).toEqual([`xs ${code}`]);
    expect(warnings[0]).toBeInstanceOf(Error);
    expect(warnings[0].message).toMatch(
      /^"xs" may not be whole: .* lists: { "xs": { (offset|page|cursor): "/,
    );
  });

  test("of an empty list beside a deeper one that is as long as a page", async () => {
    const sdl = ["xs(limit: Int, offset: Int): R", `type R { notices: [X], result: P } ${PAGE}`];
    const { codes } = await crawl(
      sdl,
      (args) => ({ notices: [], result: page(args) }),
      "{ xs { notices { id } result { items { id } } } }",
    );
    expect(codes).toEqual(["xs NO_ITEMS"]);
  });

  test("with an entry that makes the crawl whole", async () => {
    const served = await serveGuessed(
      "type Query { xs(filter: F): [X] } input F { limit: Int, offset: Int }",
      { xs: ({ filter = {} }) => byOffset(filter) },
    );
    const { warnings } = await served.crawl(PLAIN);
    expect(warnings[0].message).toContain('lists: { "xs": { offset: "filter.offset" } }');
    expect(await served.crawl(PLAIN, { lists: { xs: { offset: "filter.offset" } } })).toMatchObject({
      data: { xs: ROWS },
      codes: [],
    });
  });

  test("but still rejects where a first page of 7 is a cap, and page 2 is a fault", async () => {
    const xs = ({ page = 1, limit }) =>
      (page - 1) * Math.min(limit, 7) >= 7 ? refuse() : byNumber(ROWS)({ page, limit: Math.min(limit, 7) });
    expect((await failure(crawl([NUMBERS], xs, "{ xs(limit: 20) { id } }"))).message).toBe("E17");
  });
});

describe("the owner of an inner list", () => {
  const SDL = `directive @in(locale: String) on FIELD interface Node { id: ID! } type Tag { id: Int, name: String, url: String }
    type X implements Node { id: ID!, tags(limit: Int, offset: Int): [Tag] }`;
  const FIELDS = "xs(locale: String): [X], node(id: ID!): Node";
  let clock = 0;
  const rootFor = (count, find = (x) => x) => {
    const tagsIn = (locale) =>
      ids(count).map(({ id }) => ({ id, name: `${locale} ${id}`, url: `/${id}?at=${clock++}` }));
    const x = (id, locale = "en") => ({
      __typename: "X",
      id,
      tags: ({ offset, limit }) => cut(offset, limit, tagsIn(locale)),
    });
    return {
      xs: ({ locale }, { fieldNodes }) =>
        ids(30).map(({ id }) => x(id, locale ?? fieldNodes[0].directives[0]?.arguments[0].value.value)),
      node: ({ id }) => find(x(id)),
    };
  };

  test.each([
    ["an argument", '{ xs(locale: "fr") { tags { name } } }'],
    ["a directive", '{ xs @in(locale: "fr") { tags { name } } }'],
    [
      "an argument, beside ids that are the same and a URL that never is",
      '{ xs(locale: "fr") { tags { id name url } } }',
    ],
  ])("warns once for all owners when it has lost %s", async (_, query) => {
    expect((await crawl([FIELDS, SDL], rootFor(120), query)).codes).toEqual(["xs.tags OWNER_DIFFERS"]);
  });

  test("is read again once for the path, and a signed URL beside an id does not warn", async () => {
    const firstPages = ({ payloads }) =>
      payloads.flatMap(({ query }) => query.match(/tags \(limit: 100\)/g) ?? []).length;
    const [still, signed] = [
      await crawl([FIELDS, SDL], rootFor(120), "{ xs { tags { id } } }"),
      await crawl([FIELDS, SDL], rootFor(120), "{ xs { tags { id url } } }"),
    ];
    expect([still.codes, firstPages(still), signed.codes, firstPages(signed)]).toEqual([[], 2, [], 3]);
    expect(signed.data.xs.map(({ tags }) => tags.length)).toEqual(Array(30).fill(120));
  });

  test("that gives null ends a list of 3, warns of a list of 50, and rejects a full page", async () => {
    const crawlOver = (count) =>
      crawl(
        [FIELDS, SDL],
        rootFor(count, () => null),
        "{ xs { tags { id } } }",
      );
    expect(await crawlOver(3)).toMatchObject({ data: { xs: Array(30).fill({ tags: ids(3) }) }, codes: [] });
    expect((await crawlOver(50)).codes).toEqual(["xs.tags NOT_FOLLOWED"]);
    expect((await failure(crawlOver(120))).message).toMatch(/is gone, or its owner is/);
  });

  test("gets the channel of the nearest field above it, as Saleor's products need", async () => {
    const sdl = [
      "category(id: ID, channel: String): Category, product(id: ID, slug: String, channel: String): Product",
      `${RELAY} type X { id: Int, pricing: String } type Product { id: ID!, productVariants(first: Int, after: String): Xs }
       type Products { nodes: [Product], pageInfo: PageInfo } type Category { products(channel: String, first: Int, after: String): Products }`,
    ];
    const variantsIn = (channel) => ROWS.map(({ id }) => ({ id, pricing: channel ?? null }));
    const product = ({ id, channel }) => ({
      id,
      productVariants: (args) => connectionOf(variantsIn(channel), args),
    });
    const category = () => ({
      products: (args) =>
        connectionOf(
          [1, 2].map((id) => product({ ...args, id })),
          args,
        ),
    });
    const query =
      '{ category(id: 1, channel: "us") { products(channel: "eu") { nodes { productVariants { nodes { id pricing } } } } } }';
    const { data, codes } = await crawl(sdl, { category, product }, query);
    expect([codes, data.category.products.nodes]).toStrictEqual([
      [],
      Array(2).fill({ productVariants: { nodes: variantsIn("eu") } }),
    ]);
  });

  test("is found under an interface that has no id, as GitHub's Labelable", async () => {
    const labels = "labels(first: Int, after: String): Xs";
    const sdl = [
      "search(first: Int, after: String): Hits, node(id: ID!): Node",
      `${RELAY} interface Node { id: ID! } interface Labelable { ${labels} } union Hit = Issue | PullRequest | User
       type Issue implements Node & Labelable { id: ID!, ${labels} } type PullRequest implements Node & Labelable { id: ID!, ${labels} }
       type User implements Node { id: ID! } type Hits { nodes: [Hit], pageInfo: PageInfo }`,
    ];
    const node = ({ id }) => ({ __typename: id, id, labels: (args) => connectionOf(ids(101), args) });
    const search = (args) =>
      connectionOf(
        ["Issue", "User", "PullRequest"].map((id) => node({ id })),
        args,
      );
    const { data, codes } = await crawl(
      sdl,
      { search, node },
      "{ search { nodes { ... on Labelable { labels { nodes { id } } } } } }",
    );
    const labelled = { labels: { nodes: ids(101) } };
    expect([codes, data]).toStrictEqual([[], { search: { nodes: [labelled, {}, labelled] } }]);
  });
});

describe("onWarning", () => {
  const serve = () =>
    serveGuessed(`type X { id: Int, tags(limit: Int, cursor: ID): [X] } type Query { ${OFFSETS} }`, {
      xs: (args) => byOffset(args).map(({ id }) => ({ id, tags: ids(20) })),
    });
  const payload = { query: "{ xs { tags { id } } }" };

  test("is console.warn by default, and a list that is marked false never reaches it", async () => {
    const { client, schema } = await serve();
    using warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    await paginate(client, payload, { schema, lists: { "xs.tags": false } });
    expect(warn).not.toHaveBeenCalled();
    await paginate(client, payload, { schema });
    expect(warn.mock.calls).toEqual([[expect.objectContaining({ path: "xs.tags", code: "NOT_FOLLOWED" })]]);
  });

  test("is called once, before the page is handed over", async () => {
    const { client, schema } = await serve();
    const seen = [];
    for await (const { xs } of pages(client, payload, { schema, onWarning: ({ path }) => seen.push(path) }))
      seen.push(xs.length);
    expect(seen).toEqual(["xs.tags", 100, 100, 53]);
  });

  test("hears of a doubt that only the page after the last raises", async () => {
    const { client, schema } = await serveGuessed(
      "type P { items: [X], total: Int } type Query { xs(limit: Int, offset: Int): P }",
      {
        xs: (args) => ({ items: byOffset(args), total: 900 }),
      },
    );
    const seen = [];
    for await (const { xs } of pages(
      client,
      { query: ITEMS },
      { schema, onWarning: ({ code }) => seen.push(code) },
    ))
      seen.push(xs.items.length);
    expect(seen).toEqual([100, 100, 53, "BELOW_COUNT"]);
  });

  test("ends the crawl by throwing, with what was gathered", async () => {
    const { client, schema } = await serve();
    const onWarning = (warning) => {
      throw warning;
    };
    const error = await failure(paginate(client, payload, { schema, onWarning }));
    expect([error.cause.path, error.data]).toStrictEqual([
      "xs.tags",
      { xs: Array(253).fill({ tags: ids(20) }) },
    ]);
  });

  test("must be a function", async () => {
    const { client } = await serve();
    expect(await failure(paginate(client, payload, { onWarning: true }))).toMatchObject({
      path: "onWarning",
    });
  });
});
