// Crawls that are given only a schema, on servers that a test writes in a few lines.
import { paginate } from "gql-braid/bulk";
import { loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema } from "graphql";
import { serveLimited } from "../../support/limited.js";
import { serveInProcess } from "./in-process.js";
import { ids } from "./lists.js";

export const ROWS = ids(253);
export const cut = (start, size, rows = ROWS) =>
  rows.slice(Number(start ?? 0), Number(start ?? 0) + (size ?? 20));

/** A page of a connection, whose cursors count the rows before them. */
export function connectionOf(rows, { first, after }) {
  const nodes = cut(after, first, rows);
  const end = Number(after ?? 0) + nodes.length;
  return {
    nodes,
    totalCount: rows.length,
    pageInfo: { hasNextPage: end < rows.length, endCursor: `${end}` },
  };
}

export const RELAY = `type PageInfo { hasNextPage: Boolean, endCursor: String }
  type Xs { nodes: [X], totalCount: Int, pageInfo: PageInfo }`;

function build(sdl, root) {
  const executable = buildSchema(/type X\b/.test(sdl) ? sdl : `type X { id: Int } ${sdl}`);
  for (const [name, field] of Object.entries(executable.getQueryType().getFields()))
    field.resolve = (_, args, __, info) => root[name](args, info);
  return { executable, schema: loadSchema(introspectionFromSchema(executable)) };
}

function crawler(client, schema, payloads) {
  async function crawl(query, options = {}) {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const data = await paginate(client, query.query ? query : { query }, { schema, onWarning, ...options });
    return { data, warnings, codes: warnings.map(({ path, code }) => `${path} ${code}`) };
  }
  return { client, schema, payloads, crawl };
}

/** Serves `sdl` on loopback until the test ends. The type `X` has an `id`, unless `sdl` defines it. */
export async function serveGuessed(sdl, root) {
  const { executable, schema } = build(sdl, root);
  const payloads = [];
  const { client } = await serveLimited(
    executable,
    {},
    (answer, payload) => payloads.push(payload) && answer(),
  );
  return crawler(client, schema, payloads);
}

/** The same with no socket, for tests that need hundreds of schemas. */
export function simulateGuessed(sdl, root) {
  const { executable, schema } = build(sdl, root);
  const { client, payloads } = serveInProcess(executable);
  return crawler(client, schema, payloads);
}
