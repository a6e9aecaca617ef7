// Crawls on servers whose results, arguments or owners are shaped in unusual ways.
import { paginate, requestAll } from "gql-braid/bulk";
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { describe, expect, test } from "vitest";
import { pageOf } from "../../examples/issues.mjs";
import { serveLimited } from "../support/limited.js";
import { failure } from "../support/servers.js";
import { ids, serveLists } from "./support/lists.js";

const INFO = "pageInfo { hasNextPage endCursor }";
const BY_OFFSET = { offset: "offset" };
const slice = (count, { offset = 0, limit }) => ids(count).slice(offset, offset + limit);

async function start(typeDefs, resolvers, intercept = (answer, _) => answer()) {
  const queries = [];
  const served = await serveLimited(createSchema({ typeDefs, resolvers }), {}, (answer, payload) => {
    queries.push(payload.query);
    return intercept(answer, payload);
  });
  return { ...served, queries };
}

describe("items that are looked for in the wrong place", () => {
  const serve = (count) =>
    start(
      `type Row { id: Int } type Data { rows: [Row] } type Query { list(limit: Int, offset: Int): Result }
       type Result { errors: [Row], none: [Row], more: Boolean, data: Data, facets: Data }`,
      {
        Query: {
          list: (_, args) => ({
            errors: [],
            more: (args.offset ?? 0) + args.limit < count,
            data: { rows: slice(count, args) },
            facets: { rows: ids(3) },
          }),
        },
      },
    );

  test.each([
    ["errors { id } more", { hasMore: "more" }],
    ["none { id } more", { hasMore: "more" }],
    ["errors { id }", {}],
  ])("are an error that asks for items, beside %s", async (fields, signs) => {
    const { client } = await serve(250);
    const query = `{ list(limit: 100) { ${fields} data { rows { id } } } }`;
    const crawl = (more) =>
      paginate(client, { query }, { lists: { list: { ...BY_OFFSET, ...signs, ...more } } });
    expect((await failure(crawl({}))).message).toMatch(/"list" has an empty list, and a deeper one.*items/);
    expect((await crawl({ items: "data.rows" })).list.data.rows).toEqual(ids(250));
  });

  test("are not suspected where an empty result has facets", async () => {
    const query = "{ list(limit: 100) { errors { id } more facets { rows { id } } } }";
    const lists = { list: { ...BY_OFFSET, hasMore: "more" } };
    expect((await paginate((await serve(0)).client, { query }, { lists })).list.errors).toEqual([]);
  });

  test.each(["items", "products"])(
    "are not suspected where a search has no %s and a page's worth of facets, unless it says that more follow",
    async (name) => {
      const { client } = await start(
        `type Row { id: Int } type Meta { facets: [Row] } type Found { ${name}: [Row], more: Boolean, meta: Meta }
         type Query { search(limit: Int, offset: Int): Found }`,
        { Query: { search: () => ({ [name]: [], more: true, meta: { facets: ids(20) } }) } },
      );
      const query = `{ search(limit: 20) { ${name} { id } more meta { facets { id } } } }`;
      const crawl = (signs) => paginate(client, { query }, { lists: { search: { ...BY_OFFSET, ...signs } } });
      expect((await crawl({})).search).toMatchObject({ [name]: [], meta: { facets: ids(20) } });
      expect((await failure(crawl({ hasMore: "more" }))).message).toMatch(/has an empty list/);
    },
  );

  test.each([
    [{ items: "edges.node" }],
    [{ items: "totalCount" }],
    [{ items: "edges.node", cursor: "after", next: "pageInfo.endCursor" }],
  ])("are an error with %j", async (all) => {
    const query = `{ all(first: 100) { totalCount edges { node { id } } ${INFO} } }`;
    const error = await failure(paginate((await serveLists()).client, { query }, { lists: { all } }));
    expect(error.message).toMatch(`"all" has no list at "${all.items}"`);
  });
});

describe("beside a cursor", () => {
  const serve = () =>
    start(
      `type Row { id: Int } type PageInfo { hasNextPage: Boolean, endCursor: String }
       type Rows { nodes: [Row], pageInfo: PageInfo }
       input Paging { first: Int, after: String, skip: Int } input Where { id_gt: Int, offset: Int }
       type Query { all(first: Int, after: String, skip: [Int]): Rows, nested(page: Paging): Rows, swaps(first: Int, where: Where): [Row] }`,
      {
        Query: {
          all: (_, { skip = [], ...args }) =>
            pageOf(
              ids(250).filter(({ id }) => !skip.includes(id)),
              args,
            ),
          nested: (_, { page: { first, after = -1, skip = 0 } }) =>
            pageOf(ids(250), { first, after: Number(after) + skip }),
          swaps: (_, { first, where: { id_gt = -1, offset } }) =>
            ids(250)
              .filter(({ id }) => id > id_gt && (offset === undefined || id % 2 === offset))
              .slice(0, first),
        },
      },
    );

  test("a filter that is called skip is sent with every page", async () => {
    const query = `{ all(first: 100, skip: [0, 150]) { nodes { id } ${INFO} } }`;
    const { all } = await paginate((await serve()).client, { query });
    expect(all.nodes).toEqual(ids(250).filter(({ id }) => id !== 0 && id !== 150));
  });

  test("so is a filter on a column that is called offset", async () => {
    const query = "{ swaps(first: 50, where: { offset: 1 }) { id } }";
    const lists = { swaps: { cursor: "where.id_gt", key: "id" } };
    expect((await paginate((await serve()).client, { query }, { lists })).swaps).toHaveLength(125);
  });

  test.each([
    ["{ nested(page: { first: 100, skip: 10 })", {}],
    ["query ($page: Paging) { nested(page: $page)", { page: Object.freeze({ first: 100, skip: 10 }) }],
    ["query ($page: Paging = { first: 100, skip: 10 }) { nested(page: $page)", {}],
  ])("a number to skip is sent only with the first page, in %s", async (head, variables) => {
    const query = `${head} { nodes { id } pageInfo { endCursor } } }`;
    const lists = { nested: { cursor: "page.after", next: "pageInfo.endCursor" } };
    const { nested } = await paginate((await serve()).client, { query, variables }, { lists });
    expect(nested.nodes).toEqual(ids(240, 10));
  });
});

describe("the owner of an inner list", () => {
  /** Each row has 45 parts. `isHidden(id)` makes a row's parts an error. */
  function serve({ count = 30, isHidden = (_) => false, intercept = undefined } = {}) {
    const row = (_, { id }) => ({ __typename: "Row", id });
    return start(
      `interface Thing { id: Int } type Part { id: Int } type Parts { items: [Part], total: Int }
       type Row implements Thing { id: Int, parts(limit: Int, offset: Int): [Part], counted(limit: Int, offset: Int): Parts }
       type Query { rows(limit: Int, offset: Int): [Row], row(id: Int): Row, thing(id: Int): Thing }`,
      {
        Query: { rows: (_, args) => slice(count, args), row, thing: row },
        Row: {
          // Directus gives null for a relation inside a fragment.
          parts({ id }, args, _, { operation, path }) {
            if (isHidden(id)) throw new GraphQLError(`E17 ${id}`);
            const root = operation.selectionSet.selections.find(
              ({ alias, name }) => (alias ?? name).value === path.prev.key,
            );
            const isInFragment =
              root?.name.value === "row" && root.selectionSet.selections[0].kind === "InlineFragment";
            return isInFragment ? null : slice(45, args);
          },
          counted: (_, args) => ({ items: slice(45, args), total: 45 }),
        },
      },
      intercept,
    );
  }
  const lists = { rows: BY_OFFSET, "rows.parts": BY_OFFSET };
  const query = (limit, id = "id") => ({
    query: `{ rows(limit: 100) { ${id} parts(limit: ${limit}) { id } } }`,
  });

  test.each(["row", "thing"])(
    "is fetched by %s, with a type condition only if that needs one",
    async (name) => {
      const { client, queries } = await serve();
      const { rows } = await paginate(client, query(20), { lists, refetch: { Row: name } });
      expect(rows.map(({ parts }) => parts)).toEqual(Array(30).fill(ids(45)));
      expect(queries.some((text) => text.includes("... on Row"))).toBe(name === "thing");
      expect(queries.length).toBeLessThan(20);
    },
  );

  test("is reached from the root with no type condition", async () => {
    const options = { lists: { "row.parts": BY_OFFSET } };
    const { row } = await paginate(
      (await serve()).client,
      { query: "{ row(id: 1) { id parts(limit: 20) { id } } }" },
      options,
    );
    expect(row.parts).toEqual(ids(45));
  });

  test.each([200, 400, 500])(
    "is asked for by node only a few times, if a %i hides why that fails",
    async (status) => {
      const intercept = (answer, { query }) =>
        query.includes("node") ? [status, { errors: [{ message: "E17" }] }] : answer();
      const { client, queries } = await serve({ count: 300, intercept });
      const error = await failure(
        paginate(client, { query: "{ rows(limit: 300) { id parts(limit: 40) { id } } }" }, { lists }),
      );
      expect(error.message).toMatch(/E17.*pass refetch, such as { Row: "row" }/);
      expect(queries.length).toBeLessThanOrEqual(40);
    },
  );

  test("is not needed where the page is shorter than asked, and is where it is full", async () => {
    const { client } = await serve();
    const codes = [];
    const { rows } = await paginate(client, query(50, ""), {
      lists,
      onWarning: ({ code }) => codes.push(code),
    });
    expect([rows[0].parts, codes]).toEqual([ids(45), ["NOT_FOLLOWED"]]);
    expect((await failure(paginate(client, query(45, ""), { lists }))).message).toMatch(/Select id on Row/);
  });

  test.each([
    ["with", "id"],
    ["without", ""],
  ])("is not needed where a full page meets its total, %s an id", async (_, id) => {
    const { client, queries } = await serve();
    const text = `{ rows(limit: 100) { ${id} counted(limit: 45) { items { id } total } } }`;
    const options = { lists: { rows: BY_OFFSET, "rows.counted": { ...BY_OFFSET, total: "total" } } };
    const { rows } = await paginate(client, { query: text }, options);
    expect(rows.map(({ counted }) => counted.items)).toEqual(Array(30).fill(ids(45)));
    expect(queries.length).toBeLessThan(15);
  });

  test("may have become another object, if its list had met its total", async () => {
    const text = "{ latest { id products(options: { take: 250 }) { items { id } total } } }";
    const options = { lists: { "latest.products": { offset: "options.skip", total: "total" } } };
    const { latest } = await paginate((await serveLists()).client, { query: text }, options);
    expect(latest.products.items).toEqual(ids(250));
  });

  test("that is forbidden on each page costs few requests under onError", async () => {
    const { client, queries } = await serve({ count: 1000, isHidden: (id) => id % 100 === 7 });
    const errors = [];
    const { rows } = await paginate(client, query(100, ""), {
      lists,
      onError: ({ path }) => errors.push(path),
      onWarning() {},
    });
    expect(rows.map(({ parts }) => parts?.length)).toEqual(
      ids(1000).map(({ id }) => (id % 100 === 7 ? undefined : 45)),
    );
    expect(errors).toEqual(ids(10).map(({ id }) => ["rows", id * 100 + 7, "parts"]));
    expect(queries.length).toBeLessThanOrEqual(35);
  });
});

test.each([97, 5001])(
  "each error of merged pages is told once, beside fields that are rightly null (every %ith)",
  async (step) => {
    const { client } = await start(
      "type Row { id: Int, secret: Int } type Query { rows(limit: Int, offset: Int): [Row] }",
      {
        Query: { rows: (_, args) => slice(5000, args) },
        Row: {
          secret: ({ id }) => (id % step === (step > 100 ? 405 : 0) ? new GraphQLError(`No ${id}.`) : null),
        },
      },
    );
    const messages = ids(5000).flatMap(({ id }) => (id % step === (step > 100 ? 405 : 0) ? `No ${id}.` : []));
    const query = (offset) => `{ rows(limit: 100, offset: ${offset}) { id secret } }`;
    const heard = [];
    await paginate(
      client,
      { query: query(0) },
      { lists: { rows: BY_OFFSET }, onError: ({ message }) => heard.push(message) },
    );
    const outcomes = await requestAll(
      client,
      ids(50).map(({ id }) => ({ query: query(id * 100) })),
    );
    expect(heard).toEqual(messages);
    expect(outcomes.flatMap(({ error }) => error?.errors.map(({ message }) => message) ?? [])).toEqual(
      messages,
    );
  },
);
