// A blog behind the schemas of several products: 130 posts, of which every 40th has 120 notes and the others 3.
import { introspect } from "gql-braid/client";
import { loadSchema } from "gql-braid/schema";
import { buildSchema, GraphQLError } from "graphql";
import { serveLimited } from "../../support/limited.js";

export const POSTS = Array.from({ length: 130 }, (_, id) => ({
  title: `Post ${id}`,
  notes: Array.from({ length: id % 40 ? 3 : 120 }, (_, index) => ({ text: `Note ${index} on ${id}` })),
}));

/** Pages hold 10 items by default, and at most 50. */
function pageAt(rows, start, size) {
  const from = Number(start ?? 0);
  const items = rows.slice(from, from + Math.min(size ?? 10, 50));
  const more = from + items.length < rows.length;
  return {
    items,
    total: rows.length,
    more,
    end: `${from + items.length}`,
    next: more ? `${from + items.length}` : null,
  };
}

const numbered = (rows, page, size, first = 1) =>
  pageAt(rows, ((page ?? first) - first) * Math.min(size ?? 10, 50), size);

function refuseAbove50(size) {
  if (size > 50) throw new GraphQLError("E17");
}

function connection(rows, { first, after }) {
  if (!first) throw new GraphQLError("You must provide a first or last value.");
  const { items, more, end } = pageAt(rows, after, first);
  const edges = items.map((node, index) => ({ node, cursor: `${Number(after ?? 0) + index + 1}` }));
  return { nodes: items, edges, pageInfo: { hasNextPage: more, endCursor: end } };
}

const RELAY_TYPES =
  "type PageInfo { hasNextPage: Boolean!, endCursor: String } type $Edge { cursor: String, node: $ }";

/**
 * Each product: the arguments and the result of a list, with `$` for the type of its items; the root field that gives
 * one post; the key of the items in a result; and how a list is resolved.
 */
export const PRODUCTS = {
  Hasura: {
    list: "(limit: Int, offset: Int): [$!]!",
    lookup: "posts_by_pk(id: Int!): Post",
    resolve: (rows, { offset, limit }) => pageAt(rows, offset, limit).items,
  },
  Vendure: {
    list: "(options: Options): $List!",
    types: "input Options { skip: Int, take: Int } type $List { items: [$!]!, totalItems: Int! }",
    lookup: "post(id: ID, slug: String): Post",
    items: "items",
    resolve(rows, { options }) {
      refuseAbove50(options?.take);
      return { items: pageAt(rows, options?.skip, options?.take).items, totalItems: rows.length };
    },
  },
  AppSync: {
    list: "(limit: Int, nextToken: String): $List",
    types: "type $List { items: [$]!, nextToken: String }",
    lookup: "getPost(id: ID!): Post",
    items: "items",
    resolve(rows, { nextToken, limit }) {
      const { items, next } = pageAt(rows, nextToken, limit);
      return { items, nextToken: next };
    },
  },
  Relay: {
    list: "(first: Int, after: String, last: Int, before: String): $List!",
    types: `${RELAY_TYPES} type $List { nodes: [$], edges: [$Edge], pageInfo: PageInfo! }`,
    lookup: "node(id: ID!): Node",
    items: "nodes",
    resolve: connection,
  },
  "json-graphql-server": {
    list: "(page: Int, perPage: Int): [$]",
    lookup: "Post(id: ID!): Post",
    resolve: (rows, { page, perPage }) =>
      page === undefined ? rows : numbered(rows, page, perPage, 0).items,
  },
  "Relay with cursors on its edges alone": {
    list: "(first: Int, after: String): $List!",
    types: `${RELAY_TYPES.replace(", endCursor: String", "")} type $List { nodes: [$], edges: [$Edge], pageInfo: PageInfo! }`,
    lookup: "node(id: ID!): Node",
    items: "nodes",
    resolve: connection,
  },
  PostGraphile: {
    list: "(first: Int, offset: Int, after: Cursor): $List!",
    types: `scalar Cursor ${RELAY_TYPES} type $List { nodes: [$], edges: [$Edge], pageInfo: PageInfo! }`,
    lookup: "node(nodeId: ID!): Node, post(nodeId: ID!): Post, postById(id: Int!): Post",
    items: "nodes",
    resolve: connection,
  },
  "nestjs-query": {
    list: "(paging: Paging): $List!",
    types: `input Paging { first: Int, after: String } ${RELAY_TYPES} type $List { nodes: [$], pageInfo: PageInfo! }`,
    lookup: "post(id: ID!): Post",
    items: "nodes",
    resolve: (rows, { paging }) => connection(rows, paging),
  },
  Lighthouse: {
    list: "(first: Int! = 10, page: Int): $List!",
    types:
      "type Info { count: Int!, total: Int!, hasMorePages: Boolean! } type $List { data: [$!]!, paginatorInfo: Info! }",
    lookup: "post(id: ID): Post",
    items: "data",
    resolve(rows, { page, first }) {
      refuseAbove50(first);
      const { items, more, total } = numbered(rows, page, first);
      return { data: items, paginatorInfo: { count: items.length, total, hasMorePages: more } };
    },
  },
  Magento: {
    list: "(pageSize: Int = 20, currentPage: Int = 1): $List",
    types:
      "type Info { total_pages: Int } type $List { items: [$], aggregations: [String], total_count: Int, page_info: Info }",
    lookup: "post(id: Int!): Post",
    items: "items",
    resolve(rows, { currentPage, pageSize }) {
      const { items, total } = numbered(rows, currentPage, pageSize);
      if (!items.length) throw new GraphQLError("E17");
      return { items, total_count: total };
    },
  },
  Strapi: {
    list: "(pagination: Paging = {}): [$]!",
    types: "input Paging { page: Int, pageSize: Int, start: Int, limit: Int }",
    lookup: "post(documentId: ID!): Post",
    id: "documentId",
    resolve(rows, { pagination: { page, pageSize, start, limit } }) {
      if ((page ?? pageSize) && (start ?? limit)) throw new GraphQLError("Cannot use both.");
      return ((page ?? pageSize) ? numbered(rows, page, pageSize) : pageAt(rows, start, limit)).items;
    },
  },
  Keystone: {
    list: "(take: Int, skip: Int! = 0, cursor: Unique): [$!]",
    types: "input Unique { id: ID }",
    lookup: "post(where: Unique!): Post",
    resolve: (rows, { skip, take }) => pageAt(rows, skip, take).items,
  },
  Payload: {
    list: "(limit: Int, page: Int): $List",
    types: "type $List { docs: [$], hasNextPage: Boolean, totalDocs: Int, totalPages: Int }",
    lookup: "Post(id: Int!): Post",
    items: "docs",
    resolve(rows, { page, limit }) {
      const { items, more } = numbered(rows, page, limit);
      return { docs: items, hasNextPage: more };
    },
  },
  "a token whose argument is echoed": {
    list: "(pageSize: Int, pageToken: String): $List",
    types: "type $List { results: [$], pageToken: String, nextPageToken: String }",
    lookup: "post(id: ID!): Post",
    items: "results",
    resolve(rows, { pageToken, pageSize }) {
      const { items, next } = pageAt(rows, pageToken, pageSize);
      return { results: items, pageToken, nextPageToken: next ?? "" };
    },
  },
};

/** Contentful's entries have no `id` of their own: it is `sys { id }`. */
export function serveContentful() {
  const collection = (rows, { skip, limit }) => pageAt(rows, skip, limit);
  const posts = POSTS.map(({ title, notes }, id) => ({
    sys: { id: `${id}` },
    title,
    notesCollection: (args) => collection(notes, args),
  }));
  const ARGS = "skip: Int = 0, limit: Int = 100, preview: Boolean, locale: String";
  const PAGE = "total: Int!, skip: Int!, limit: Int!";
  return serveLoaded(
    `type Sys { id: String!, spaceId: String! } interface Entry { sys: Sys! }
     type Note implements Entry { sys: Sys!, text: String } type PostNotesCollection { ${PAGE}, items: [Note]! }
     type Post implements Entry { sys: Sys!, title: String, notesCollection(${ARGS}): PostNotesCollection }
     type PostCollection { ${PAGE}, items: [Post]! }
     type Query { post(id: String!, preview: Boolean, locale: String): Post, postCollection(${ARGS}): PostCollection }`,
    { post: ({ id }) => posts[id], postCollection: (args) => collection(posts, args) },
  );
}

/** A server for this SDL until the test ends, and its schema as a program would load it. */
export async function serveLoaded(sdl, rootValue, intercept = (answer, _) => answer()) {
  const executable = buildSchema(sdl);
  for (const [name, field] of Object.entries(executable.getQueryType().getFields()))
    field.resolve = (_, args) => rootValue[name](args);
  const queries = [];
  const { client } = await serveLimited(executable, {}, (answer, payload) => {
    queries.push(payload.query);
    return intercept(answer, payload);
  });
  const schema = loadSchema(await introspect(client));
  queries.length = 0;
  return { client, schema, queries, sdl };
}

export async function serveBlog({ list, types = "", lookup, items, id = "id", resolve }, intercept?) {
  const definitions = types.match(/scalar \w+|(type|input) [^}]+}/g) ?? [];
  const each = new Set(
    ["Post", "Note"].flatMap((name) => definitions.map((text) => text.replaceAll("$", name))),
  );
  const posts = POSTS.map(({ title, notes }, index) => ({
    __typename: "Post",
    [id]: index,
    title,
    notes: (args) => resolve(notes, args),
  }));
  const find = (args) => posts[(args.where ?? args)[id]];
  const served = await serveLoaded(
    `interface Node { ${id}: ID! } type Note { text: String } ${[...each].join(" ")}
     type Post implements Node { ${id}: ID!, title: String, notes${list.replace("$", "Note")} }
     type Query { posts${list.replace("$", "Post")} ${lookup} }`,
    new Proxy({}, { get: (_, name) => (name === "posts" ? (args) => resolve(posts, args) : find) }),
    intercept,
  );
  /** A selection, or a value, inside the product's wrapper. */
  const select = (fields) => (items ? `{ ${items} { ${fields} } }` : `{ ${fields} }`);
  const wrap = (rows) => (items ? { [items]: rows } : rows);
  return { ...served, select, wrap };
}
