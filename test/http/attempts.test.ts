// The option `onAttempt`.
import { setTimeout } from "node:timers/promises";
import { requestAll } from "gql-braid/bulk";
import { createClient, GqlRequestError } from "gql-braid/client";
import { expect, onTestFinished, test, vi } from "vitest";
import { book, serveShop } from "../support/hosted.js";
import { apollo } from "../support/real-servers.js";
import { failure, serve } from "../support/servers.js";

function logged(url, options = {}) {
  const log = [];
  return { log, client: createClient({ url, onAttempt: (attempt) => log.push(attempt), ...options }) };
}
const named = (name, id) => ({ query: `query ${name} { book(id: ${id}) { id } }` });

test("each try is reported with its request, status, headers, error and time", async () => {
  const { url } = await serveShop((_, count) => (count === 1 ? setTimeout(30, [503, ""]) : undefined));
  const { client, log } = logged(url, { retry: { limit: 1, delayMs: 0 } });
  const request = { ...named("One", 1), variables: {}, operationName: "One" };
  await client.request(request);
  const both = { request, names: ["One"], headers: expect.any(Headers), ms: expect.any(Number) };
  expect(log).toEqual([
    { ...both, status: 503, error: expect.any(GqlRequestError) },
    { ...both, status: 200, error: undefined },
  ]);
  expect(log[0].error).toMatchObject({ code: "HTTP_ERROR", reason: "transient", request });
  expect(log[0].ms).toBeGreaterThan(25);
});

test("a batch and a job report the merged request, with the names of its payloads", async () => {
  const { url, payloads } = await serveShop(() => undefined);
  const { client, log } = logged(url, { batch: true });
  const queries = [named("One", 1), book(2), named("Three", 3)];
  await Promise.all(queries.map((each) => client.request(each)));
  await requestAll(client, queries);
  expect(log).toMatchObject(payloads.map(({ query }) => ({ request: { query }, names: ["One", "Three"] })));
  expect(log).toHaveLength(2);
});

test("each request of a persisted query is reported, with its text", async () => {
  const { client, log } = logged((await apollo()).url, { persisted: true });
  await client.request(book(1));
  expect(log.map(({ request, error }) => [request.query, error?.message])).toEqual([
    [book(1).query, "PersistedQueryNotFound"],
    [book(1).query, undefined],
  ]);
});

const stall = () => {};
const thrower = () => JSON.parse("{");

test.each([
  ["a timeout", stall, { timeout: 50 }, "TIMEOUT", undefined],
  ["a timeout of a whole batch", stall, { timeout: 50, batch: true }, "TIMEOUT", undefined],
  [
    "a timeout that fetch ignores",
    stall,
    { timeout: 50, fetch: () => new Promise(stall) },
    "TIMEOUT",
    undefined,
  ],
  ["a timeout during the body", (_, response) => response.write("{"), { timeout: 500 }, "TIMEOUT", 200],
  ["a lost connection", (request) => request.socket.destroy(), {}, "NETWORK_ERROR", undefined],
  ["an onResponse that throws", (_, response) => response.end(), { onResponse: thrower }, "ABORTED", 200],
])("a request that ends in %s is reported once", async (_, handler, options, code, status) => {
  const { client, log } = logged((await serve(handler)).url, options);
  await Promise.all(
    (options.batch ? [book(1), book(2)] : [book(1)]).map((each) => failure(client.request(each))),
  );
  await setTimeout(20);
  expect(log).toMatchObject([{ error: { code }, status }]);
});

test("an aborted request is reported, and a call that sent none is not", async () => {
  const controller = new AbortController();
  const { client, log } = logged((await serve(() => controller.abort("why"))).url, { concurrency: 1 });
  await Promise.all([1, 2, Number.NaN].map((id) => failure(client.request(book(id), controller))));
  expect(log).toMatchObject([{ error: { code: "ABORTED", cause: "why" } }]);
});

test.each([
  ["throws", thrower, 1],
  ["rejects", async () => thrower(), 1],
  ["never ends", () => new Promise(stall), 0],
])("a hook that %s fails no write", async (_, onAttempt, printed) => {
  const print = vi.spyOn(console, "error").mockImplementation(stall);
  onTestFinished(() => print.mockRestore());
  const client = createClient({ url: (await serveShop(stall)).url, onAttempt });
  expect(await client.request({ query: "mutation { restock }" })).toHaveProperty("restock");
  await setTimeout(1);
  expect(print.mock.calls).toEqual(Array(printed).fill([expect.any(SyntaxError)]));
});

test("a hook that blanks out a variable does not change the next try", async () => {
  const { url, payloads } = await serveShop((_, count) => (count === 1 ? [503, ""] : undefined));
  const onAttempt = ({ request }) => delete request.variables.id;
  await createClient({ url, onAttempt, retry: { limit: 1, delayMs: 0 } }).request(book(1));
  expect(payloads.map(({ variables }) => variables)).toEqual([{ id: 1 }, { id: 1 }]);
});
