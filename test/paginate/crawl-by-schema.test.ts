// Crawls that are given a schema, and nothing else.
import { writeFileSync } from "node:fs";
import { gqlQuery, withConfig } from "gql-braid";
import { pages, paginate } from "gql-braid/bulk";
import { describe, expect, test } from "vitest";
import { pageOf } from "../../examples/issues.mjs";
import * as format1 from "../schema/stored/format-1.js";
import * as format2 from "../schema/stored/format-2.js";
import * as format3 from "../schema/stored/format-3.js";
import { cli, scratch } from "../support/generate.js";
import { failure } from "../support/servers.js";
import { POSTS, PRODUCTS, serveBlog, serveContentful, serveLoaded } from "./support/blogs.js";
import { ids } from "./support/lists.js";

const slice = (count, { offset = 0, limit = 10 }) => ids(count).slice(offset, offset + limit);

describe.each(Object.entries(PRODUCTS))("a blog in the style of %s", (_, product) => {
  async function start() {
    const { select, wrap, ...served } = await serveBlog(product);
    const payload = { query: `{ posts ${select(`title notes ${select("text")}`)} }` };
    return {
      ...served,
      payload,
      wrap,
      posts: POSTS.map(({ title, notes }) => ({ title, notes: wrap(notes) })),
    };
  }

  test("comes whole in at most 40 requests, with nothing added", async () => {
    const { client, schema, queries, payload, wrap, posts } = await start();
    expect(await paginate(client, payload, { schema })).toStrictEqual({ posts: wrap(posts) });
    expect(queries.length).toBeLessThanOrEqual(40);
  });

  test("comes a page at a time", async () => {
    const { client, schema, payload, wrap, posts } = await start();
    const seen = [];
    for await (const page of pages(client, payload, { schema })) {
      const items = product.items ? page.posts[product.items] : page.posts;
      expect(page).toStrictEqual({ posts: wrap(items) });
      seen.push(...items);
    }
    expect(seen).toStrictEqual(posts);
  });
});

describe("a blog in the style of Contentful", () => {
  const notes = "notesCollection { items { text } }";

  test("gives all its posts", async () => {
    const { client, schema } = await serveContentful();
    const data = await paginate(client, { query: "{ postCollection { items { title } } }" }, { schema });
    expect(data).toStrictEqual({ postCollection: { items: POSTS.map(({ title }) => ({ title })) } });
  });

  test("rejects a long inner list, and shows the refetch function that makes it whole", async () => {
    const { client, schema } = await serveContentful();
    const payload = { query: `{ postCollection { items { sys { id } ${notes} } } }` };
    const { message } = await failure(paginate(client, payload, { schema }));
    const [advice, source] = message.split(" refetch: ");
    expect(advice).toMatch(/Select sys { id } on Post, and pass$/);
    const refetch = new Function(`return ${source}`)();
    const { postCollection } = await paginate(client, payload, { schema, refetch });
    expect(postCollection.items.map((post) => post.notesCollection.items)).toEqual(
      POSTS.map((post) => post.notes),
    );
  });
});

describe("a named root", () => {
  const named = (notes, args?) => ({
    operation: "posts",
    args,
    fields: ["title", { remarks: { operation: "notes", args: notes, fields: ["text"] } }],
  });
  const posts = POSTS.map(({ title, notes }) => ({ title, remarks: notes }));

  test("is followed under its name at any depth, with a schema", async () => {
    const { client, schema } = await serveBlog(PRODUCTS.Hasura);
    const payload = schema.gqlQuery({ all: named(undefined), late: named(undefined, { offset: 100 }) });
    expect(await paginate(client, payload, { schema })).toStrictEqual({ all: posts, late: posts.slice(100) });
  });

  test("is described in lists by its name, without a schema", async () => {
    const { client } = await serveBlog({ ...PRODUCTS.Hasura, lookup: "post(id: ID!): Post" });
    const root = named({ limit: 50 }, { limit: 50 });
    const lists = { all: { offset: "offset" }, "all.remarks": { offset: "offset" } };
    const payload = gqlQuery({ all: { ...root, fields: ["id", ...root.fields] } });
    const { all } = await paginate(client, payload, { lists, refetch: { Post: "post" } });
    expect(all).toStrictEqual(posts.map((post, id) => ({ id: `${id}`, ...post })));
  });

  test("keeps its own variables where two roots' names for them collide", async () => {
    const { client, schema } = await serveBlog(PRODUCTS.Hasura);
    const from = (offset) => ({ operation: "posts", variables: { offset }, fields: ["title"] });
    const { early, late } = await paginate(client, schema.gqlQuery({ early: from(10), late: from(70) }), {
      schema,
    });
    expect([early.length, late.length, late[0].title]).toEqual([120, 60, "Post 70"]);
  });
});

describe("the operation's name", () => {
  test.each([false, true])(
    "is on every request, merged ones too, with includeOperationName: %s",
    async (includeOperationName) => {
      const sent = [];
      const { client, schema } = await serveBlog(
        PRODUCTS.Hasura,
        (answer, payload) => sent.push(payload) && answer(),
      );
      const gqlQuery = withConfig(schema.gqlQuery, { operationName: "Export", includeOperationName });
      sent.length = 0;
      const data = await paginate(client, gqlQuery({ posts: ["title", { notes: ["text"] }] }), {
        schema: { gqlQuery },
      });
      expect(data).toStrictEqual({ posts: POSTS });
      expect(sent.some(({ query }) => query.match(/posts_by_pk \(/g)?.length > 1)).toBe(true);
      const names = sent.map(
        ({ query, operationName }) => `${/^query (\w*)/.exec(query)[1]} ${operationName}`,
      );
      expect(new Set(names)).toEqual(new Set([includeOperationName ? "Export Export" : "Export undefined"]));
    },
  );
});

describe("the query", () => {
  test("gets sizes, and the fields that paging needs", async () => {
    const { client, schema, queries } = await serveBlog(PRODUCTS.Relay);
    await paginate(client, { query: "{ posts { nodes { notes { nodes { text } } } } }" }, { schema });
    const info = "pageInfo { endCursor } pageInfo { hasNextPage }";
    expect(queries[0].replaceAll(" __typename", "")).toBe(
      `query { posts (first: 100) { nodes { notes (first: 100) { nodes { text } ${info} } id } ${info} } }`,
    );
  });

  test.each([
    ["pageInfo { hasNextPage }", { pageInfo: { hasNextPage: false } }],
    ["info: pageInfo { end: endCursor }", { info: { end: "130" } }],
    ["pageInfo { endCursor: hasNextPage }", { pageInfo: { endCursor: false } }],
    ["pageInfo: __typename", { pageInfo: "PostList" }],
    ["pageInfo @skip(if: true) { endCursor }", {}],
    ["...Info", { pageInfo: { hasNextPage: false, endCursor: "130" } }],
  ])("keeps just what it selects: %s", async (fields, more) => {
    const { client, schema } = await serveBlog(PRODUCTS.Relay);
    const fragment =
      fields === "...Info" ? "fragment Info on PostList { pageInfo { hasNextPage endCursor } }" : "";
    const query = `{ posts { nodes { id: title ...Notes } ${fields} } } fragment Notes on Post { notes { nodes { text } } } ${fragment}`;
    const nodes = POSTS.map(({ title, notes }) => ({ id: title, notes: { nodes: notes } }));
    expect(await paginate(client, { query }, { schema })).toStrictEqual({ posts: { nodes, ...more } });
  });

  test.each(["pageSize: 20", "page: 1", "limit: 20", "start: 0"])(
    "chooses between pages and offsets with %s",
    async (args) => {
      const { client, schema } = await serveBlog(PRODUCTS.Strapi);
      const { posts } = await paginate(
        client,
        { query: `{ posts(pagination: { ${args} }) { title } }` },
        { schema },
      );
      expect(posts).toHaveLength(130);
    },
  );

  test("gets a size for a variable that has no value, and the caller's variables stay as they are", async () => {
    const { client, schema } = await serveBlog(PRODUCTS.Vendure);
    const query = "query ($options: Options) { posts(options: $options) { items { title } } }";
    for (const options of [undefined, null, Object.freeze({ skip: 30 })]) {
      const { posts } = await paginate(client, { query, variables: Object.freeze({ options }) }, { schema });
      expect(posts.items).toHaveLength(options ? 100 : 130);
    }
  });

  test("is made smaller at every level at once, if a refusal has no path", async () => {
    const intercept = (answer, { query }) =>
      /limit: 100/.test(query) ? [400, { errors: [{ message: "E17" }] }] : answer();
    const { client, schema, queries } = await serveBlog(PRODUCTS.Hasura, intercept);
    expect(await paginate(client, { query: "{ posts { title notes { text } } }" }, { schema })).toEqual({
      posts: POSTS,
    });
    expect(queries.length).toBeLessThanOrEqual(40);
  });

  test("leaves nothing added in the data of an error", async () => {
    const { client, schema } = await serveBlog(PRODUCTS.Relay);
    const query = "{ posts { nodes { notes { nodes { text } } } } }";
    const payload = { query };
    const { data, request } = await failure(paginate(client, payload, { schema, maxItems: 20 }));
    expect(request).toBe(payload);
    expect(JSON.stringify(data)).toMatch(/^\{"posts":\{"nodes":\[\{"notes"/);
    expect(JSON.stringify(data)).not.toMatch(/"id"|pageInfo|__typename/);
  });
});

describe("the caller's entries", () => {
  const payload = { query: "{ posts { title notes { text } } }" };

  test("are merged over the schema's", async () => {
    const { client, schema } = await serveBlog(PRODUCTS.Hasura);
    const { posts } = await paginate(client, payload, { schema, lists: { posts: { max: 70 } } });
    expect(posts).toEqual(POSTS.slice(0, 70));
  });

  test("send a list that is false as it was written", async () => {
    const { client, schema } = await serveBlog(PRODUCTS.Hasura);
    const { posts } = await paginate(client, payload, { schema, lists: { "posts.notes": false } });
    expect(posts).toEqual(POSTS.map(({ title, notes }) => ({ title, notes: notes.slice(0, 10) })));
  });

  test("may name another style", async () => {
    const { client, schema, queries } = await serveBlog(PRODUCTS.Strapi);
    const lists = { posts: { page: "pagination.page", size: "pagination.pageSize" } };
    const query = "{ posts(pagination: { pageSize: 40 }) { title } }";
    expect((await paginate(client, { query }, { schema, lists })).posts).toHaveLength(130);
    expect(queries.join()).not.toMatch(/start|limit/);
  });

  test.each([
    ["a table", { Post: "postById" }],
    ["a function", ({ id }) => ({ operation: "postById", args: { id: Number(id) } })],
  ])("may say how an owner is fetched, in %s", async (_, refetch) => {
    const { client, schema, queries } = await serveBlog({
      ...PRODUCTS.Hasura,
      lookup: "postById(id: ID!, as: Int! = 1): Post, post(id: ID!): Post",
    });
    expect(await paginate(client, payload, { schema, refetch })).toEqual({ posts: POSTS });
    expect(queries.join()).not.toContain("post (");
  });

  test("make a total binding, which one from the schema is not", async () => {
    const resolve = (rows, args) => ({ ...PRODUCTS.Vendure.resolve(rows, args), totalItems: 400 });
    const { client, schema } = await serveBlog({ ...PRODUCTS.Vendure, resolve });
    const query = "{ posts { total: totalItems items { title } } }";
    const codes = [];
    const { posts } = await paginate(
      client,
      { query },
      { schema, onWarning: ({ code }) => codes.push(code) },
    );
    expect([posts.items.length, codes]).toEqual([130, ["BELOW_COUNT"]]);
    const error = await failure(
      paginate(client, { query }, { schema, lists: { posts: { total: "total" } } }),
    );
    expect(error.message).toMatch(/says that it has more than 130 items/);
  });
});

describe("what is no paged list", () => {
  const SDL = `scalar DateTime type Row { id: Int, page: Int } type Info { hasNextPage: Boolean, hasPreviousPage: Boolean, endCursor: String }
    type Rows { nodes: [Row], totalCount: Int, pageInfo: Info } type Found { items: [Row], facets: [Row], total: Int }
    type Repository { name: String, token: String, rows: [Row] } type Cart { token: String, items: [Row] }
    type Document { id: ID, lines: [Row] } input Where { page: Int, limit: Int }
    type Query {
      tags: [Row], top(limit: Int): [Row], repository(name: String): Repository, cart(token: String): Cart
      events(start: Int, end: Int, limit: Int): [Row], since(after: DateTime, first: Int): Rows, logs(after: String, limit: Int): [Row]
      moved(offset: Int): [Row], marks(page: Int): [Row], document(page: Int): Document, filtered(where: Where): [Row]
      all(first: Int, after: String, last: Int): Rows, search(offset: Int, limit: Int): Found
    }`;
  const rows = ids(3);
  const any = {
    name: "a",
    token: "a",
    rows,
    items: rows,
    nodes: rows,
    facets: rows,
    lines: rows,
    total: 9,
    totalCount: 9,
  };
  const lists = ["tags", "top", "events", "logs", "moved", "marks", "filtered"];
  const root = new Proxy({}, { get: (_, name) => () => (lists.includes(name) ? rows : any) });

  test.each([
    "tags { id }",
    "top { id }",
    "top(limit: 5) { id }",
    'repository(name: "a") { name rows { id } }',
    'cart(token: "a") { items { id } }',
    "events(start: 5, end: 9) { id }",
    'since(after: "2020") { nodes { id } }',
    'logs(after: "2020") { id }',
    "moved(offset: 2) { id }",
    "marks(page: 3) { id }",
    "document(page: 3) { lines { id } }",
    "filtered(where: { page: 3 }) { id }",
    "all { totalCount }",
    "all(last: 3) { nodes { id } }",
    "search { facets { id } }",
  ])("is sent once, as written: %s", async (text) => {
    const { client, schema, queries } = await serveLoaded(SDL, root);
    const payload = { query: `{ ${text} }` };
    expect(await paginate(client, payload, { schema })).toStrictEqual(await client.request(payload));
    const bare = (query) => query.replace(/^query|\s/g, "");
    expect(queries.map(bare)).toEqual([bare(payload.query), bare(payload.query)]);
  });
});

test("a connection with last and a cursor is followed backward", async () => {
  const { client, schema } = await serveLoaded(
    `type Row { id: Int } type Info { hasPreviousPage: Boolean, startCursor: String, endCursor: String }
     type Rows { nodes: [Row], pageInfo: Info } type Query { all(last: Int, before: String, after: String): Rows }`,
    { all: (args) => pageOf(ids(25), args) },
  );
  expect(
    await paginate(
      client,
      { query: "{ all(last: 10) { nodes { id } pageInfo { startCursor } } }" },
      { schema },
    ),
  ).toStrictEqual({
    all: { nodes: ids(25), pageInfo: { startCursor: "0" } },
  });
});

test("an aggregate gets no size, and lists from the third level down get 10", async () => {
  const row = ({ id }) => ({ id, rows: (args) => (id ? [] : slice(1, args).map(row)) });
  const { client, schema, queries } = await serveLoaded(
    `type Row { id: Int, rows(limit: Int, offset: Int): [Row] } type Count { count: Int } type Both { aggregate: Count, nodes: [Row] }
     type Query { rows(limit: Int, offset: Int): [Row], rows_aggregate(limit: Int, offset: Int): Both }`,
    {
      rows: (args) => slice(1, args).map(row),
      rows_aggregate: (args) => ({
        aggregate: { count: Math.min(args.limit ?? 25, 25) },
        nodes: slice(25, args),
      }),
    },
  );
  const query = "{ rows_aggregate { aggregate { count } nodes { id } } rows { rows { rows { id } } } }";
  expect((await paginate(client, { query }, { schema })).rows_aggregate).toEqual({
    aggregate: { count: 25 },
    nodes: ids(25),
  });
  expect(queries[0].match(/limit: \d+/g)).toEqual(["limit: 100", "limit: 100", "limit: 10"]);
});

describe("an owner", () => {
  const SDL = `type Part { id: Int } type Row { id: ID!, parts(limit: Int, offset: Int): [Part], box: Box }
    type Box { id: Int, parts(limit: Int, offset: Int): [Part] } type Pin { id: Int!, parts(limit: Int, offset: Int): [Part] } union Hit = Row | Pin`;
  const serve = (fields, count, find = ({ id }) => id) => {
    const parts =
      ({ locale }) =>
      (args) =>
        slice(locale === "de" ? 0 : count, args);
    const row = (id, args) => ({
      __typename: "Row",
      id,
      parts: parts(args),
      box: { id: 9, parts: parts(args) },
    });
    const pin = (id) => ({ __typename: "Pin", id, parts: parts({}) });
    return serveLoaded(
      `${SDL} type Query { rows(locale: String = "de", slug: String): [Row], hits: [Hit], ${fields} }`,
      {
        rows: (args) => [row(1, args), row(2, args)],
        hits: () => [row(1, {}), pin(2)],
        row: (args) => (args.slug ? null : row(find(args), args)),
        pin: ({ id }) => pin(id),
      },
    );
  };

  test("gets the root's locale, but not its slug, and leads to an object that has no root field", async () => {
    const { client, schema } = await serve('row(id: Int!, locale: String = "de", slug: String): Row', 120);
    const query = '{ rows(locale: "en", slug: "a") { parts { id } box { id parts { id } } } }';
    const row = { parts: ids(120), box: { id: 9, parts: ids(120) } };
    expect(await paginate(client, { query }, { schema })).toStrictEqual({ rows: [row, row] });
  });

  test("is found for each member of a union, whose ids have different types", async () => {
    const { client, schema } = await serve("row(id: ID!): Row, pin(id: Int!): Pin", 120);
    const query = "{ hits { ... on Row { parts { id } } ... on Pin { parts { id } } } }";
    expect(await paginate(client, { query }, { schema })).toStrictEqual({
      hits: [{ parts: ids(120) }, { parts: ids(120) }],
    });
  });

  test("that the root field does not give back is an error", async () => {
    const { client, schema } = await serve("row(id: ID!): Row", 120, () => 7);
    const error = await failure(
      paginate(client, { query: '{ rows(locale: "en") { parts { id } } }' }, { schema }),
    );
    expect(error.message).toMatch(/"rows.parts" now belongs to another "row"/);
  });

  test("is not needed for a short page, and is asked for by name for a full one", async () => {
    const payload = { query: '{ rows(locale: "en") { id parts { id } } }' };
    const short = await serve("row(id: ID!, key: String!): Row", 99);
    expect((await paginate(short.client, payload, { schema: short.schema })).rows[1].parts).toEqual(ids(99));
    const { client, schema } = await serve("row(id: ID!, key: String!): Row", 120);
    expect((await failure(paginate(client, payload, { schema }))).message).toMatch(
      /no root field that gives a Row.*refetch/,
    );
  });
});

describe("the schema", () => {
  test("may be a generated module", async () => {
    const { client, sdl } = await serveBlog(PRODUCTS.Hasura);
    const folder = scratch("crawl");
    writeFileSync(`${folder}/schema.graphql`, sdl);
    await cli("generate", `${folder}/schema.graphql`, "--out", `${folder}/schema.ts`);
    const schema = await import(`${folder}/schema.ts`);
    const payload = schema.gqlQuery({ posts: ["title", { notes: ["*"] }] });
    expect(await paginate(client, payload, { schema })).toStrictEqual({ posts: POSTS });
  });

  test.each([
    [2, format2],
    [3, format3],
  ])("may be a module of format %i", async (_, schema) => {
    const { client } = await serveLoaded("type Query { a: Int }", { a: () => 1 });
    expect(await paginate(client, { query: "{ a }" }, { schema })).toEqual({ a: 1 });
  });

  test.each([
    ["a module of format 1", format1, /format 1.*Generate it again/],
    ["an introspection result", { __schema: {} }, /loadSchema/],
    ["SDL", "type Query { a: Int }", /loadSchema/],
    ["null", null, /loadSchema/],
  ])("is refused before any request if it is %s", async (_, schema, message) => {
    const { client, queries } = await serveLoaded("type Query { a: Int }", {});
    const error = await failure(paginate(client, { query: "{ a }" }, { schema }));
    expect([error.path, error.message, queries]).toEqual(["schema", expect.stringMatching(message), []]);
  });
});
