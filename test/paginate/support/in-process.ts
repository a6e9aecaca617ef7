// A server with no socket, for crawls that make thousands of requests. It takes the place of `serveLimited`.
import { createClient } from "gql-braid/client";
import { execute, parse, validate } from "graphql";

export function serveInProcess(schema) {
  const documents = new Map();
  const payloads = [];
  async function fetch(_, { body }) {
    const { query, variables } = payloads[payloads.push(JSON.parse(body)) - 1];
    const document = documents.get(query) ?? parse(query);
    const errors = documents.has(query) ? [] : validate(schema, document);
    if (!errors.length) documents.set(query, document);
    const result = errors.length ? { errors } : execute({ schema, document, variableValues: variables });
    return { status: 200, ok: true, headers: new Headers(), text: async () => JSON.stringify(await result) };
  }
  return {
    client: createClient({ url: "http://localhost/graphql", fetch, retry: { limit: 0, delayMs: 1 } }),
    payloads,
  };
}

/** Runs each seed below `count`, several at once, since a crawl mostly waits. Each lane has what `start` gives it. */
export async function eachSeed(count, run, start = () => undefined) {
  let next = 0;
  async function lane() {
    const own = await start();
    while (next < count) await run(next++, own);
  }
  await Promise.all(Array.from({ length: 10 }, lane));
}
