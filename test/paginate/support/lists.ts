// One list of 250 items, behind each style of paging.
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { pageOf } from "../../../examples/issues.mjs";
import { serveLimited } from "../../support/limited.js";
import { serveInProcess } from "./in-process.js";

export const ids = (count, from = 0) => Array.from({ length: count }, (_, index) => ({ id: from + index }));

/**
 * A server until the test ends. It gives at most `cap` items a page, and refuses a size above `most`.
 * `change(field, result, args)` may replace the result of a list's field, or throw.
 */
export async function serveLists({
  count = 250,
  cap = Infinity,
  most = Infinity,
  change,
  intercept,
  isInProcess,
} = {}) {
  const all = ids(count);
  function sized(size) {
    if (size > most) throw new GraphQLError("E17");
    return Math.min(size < 0 ? Infinity : (size ?? 20), cap);
  }
  const slice = (offset, size) => all.slice(offset ?? 0, (offset ?? 0) + sized(size));
  function connection({ first, last, offset, after, before }) {
    const start = offset ? `${Number(after ?? -1) + offset}` : after;
    const page = pageOf(all, { first: first && sized(first), last, after: start, before });
    return { ...page, __typename: "Items", people: page.nodes, filters: ids(2) };
  }
  const fields = {
    rows: ({ offset, limit }) => slice(offset, limit),
    numbers: ({ offset, limit }) => slice(offset, limit).map(({ id }) => id),
    products: ({ options }) => ({
      items: slice(options?.skip, options?.take),
      total: count,
      totalDocs: count,
      tags: [],
    }),
    Page({ page = 1, perPage }) {
      const size = sized(perPage);
      return {
        media: slice((page - 1) * size, size),
        total: count,
        pageInfo: { hasNextPage: page * size < count },
      };
    },
    boxes({ nextToken, limit }) {
      const items = slice(Number(nextToken ?? 0), limit);
      const end = Number(nextToken ?? 0) + items.length;
      return { items, nextToken: end < count ? `${end}` : null };
    },
    swaps: ({ first, where }) =>
      all
        .filter(({ id }) => id > (where?.id_gt ?? -1) && id % (where?.step ?? 1) === 0)
        .slice(0, sized(first)),
    all: connection,
    result: connection,
  };
  const lists = Object.fromEntries(
    Object.entries(fields).map(([name, resolve]) => [
      name,
      (_, args) => change?.(name, resolve(args), args) ?? resolve(args),
    ]),
  );
  const LISTS = `rows(limit: Int, offset: Int): [Item], numbers(limit: Int, offset: Int! = 0): [Int]
    products(options: Options): Products, Page(page: Int, perPage: Int): Page, boxes(limit: Int, nextToken: String): Boxes
    swaps(first: Int, where: Where): [Item], result(first: Int, after: String): Result
    all(first: Int, after: String, last: Int, before: String, offset: Int): Items`;
  let latest = 0;
  const schema = createSchema({
    typeDefs: `input Options { skip: Int, take: Int } input Where { id_gt: Int, step: Int }
      type Item { id: Int, kind: String, secret: Int, must: Int!, box: Box, ${LISTS} }
      type Box { ${LISTS} }
      type Products { items: [Item], total: Int, totalDocs: Int, tags: [String] }
      type Page { media: [Item], total: Int, pageInfo: PageInfo }
      type Boxes { items: [Item], nextToken: String }
      type PageInfo { hasNextPage: Boolean, hasPreviousPage: Boolean, startCursor: String, endCursor: String }
      type Edge { cursor: String, node: Item }
      type Items { nodes: [Item], edges: [Edge], people: [Item], filters: [Item], totalCount: Int, pageInfo: PageInfo }
      type Denied { message: String }
      type Cart { items: [Item], total: Int }
      union Result = Items | Denied
      type Query { item(id: Int): Item, latest: Item, cart: Cart, ${LISTS} }`,
    resolvers: {
      Query: {
        ...lists,
        item: (_, { id }) => ({ id }),
        latest: () => ({ id: latest++ }),
        cart: () => ({ items: ids(3), total: 4999 }),
      },
      Item: {
        ...lists,
        kind: () => "plain",
        box: () => ({}),
        secret: ({ id }) => (id % 100 === 7 ? new GraphQLError(`No ${id}.`) : id),
        must: ({ id }) => (id % 100 === 7 ? new GraphQLError(`No ${id}.`) : id),
      },
      Box: lists,
    },
  });
  if (isInProcess) return serveInProcess(schema);
  const queries = [];
  const served = await serveLimited(schema, {}, (answer, payload) => {
    queries.push(payload.query);
    return intercept?.(queries.length) ?? answer();
  });
  return { ...served, queries };
}
