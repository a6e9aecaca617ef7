import { getEventListeners } from "node:events";
import { EnvelopArmorPlugin } from "@escape.tech/graphql-armor";
import { gqlMutation, gqlQuery } from "gql-braid";
import { createClient, GqlRequestError } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { failure, serveYoga } from "../support/servers.js";
import { digest, expectRefusal, run } from "../support/shop.js";

const book = (id) => gqlQuery({ operation: "book", variables: { id }, fields: ["title"] });
const books = (count) => Array.from({ length: count }, (_, id) => book(id));
const header = (name) => gqlQuery({ operation: "header", args: { name } });

async function start(options = {}, plugins = []) {
  const { url, requests } = await serveYoga(plugins);
  return { client: createClient({ url, ...options }), requests };
}

async function expectAnswers(client, payloads, options?) {
  expect(await Promise.all(payloads.map((payload) => client.request(payload, options)))).toEqual(
    payloads.map((payload) => run(payload).data),
  );
}

test("request throws on any error and keeps partial data, where raw returns the result", async () => {
  const { client } = await start();
  const payload = { query: "{ count flaky }" };
  const error = await failure(client.request(payload));
  expect(error).toBeInstanceOf(GqlRequestError);
  expect(error).toMatchObject({
    code: "GRAPHQL_ERROR",
    status: 200,
    data: { flaky: null, ...run("{ count }").data },
    errors: [{ path: ["flaky"] }],
  });
  expect(await client.raw(payload)).toEqual({ data: error.data, errors: error.errors });
  expect(await failure(client.request({ query: "{ nope" }))).toMatchObject({
    code: "GRAPHQL_ERROR",
    status: 400,
  });
});

test("a call's headers go over the client's, which may come from an async function", async () => {
  const { client } = await start({
    headers: async () => ({ "X-A": "client", "x-b": "client", "x-c": undefined }),
  });
  const values = await Promise.all(
    ["x-a", "x-b", "x-c", "accept"].map((name) =>
      client.request(header(name), { headers: new Headers({ "x-a": "call" }) }),
    ),
  );
  expect(values.map((data) => data.header)).toEqual([
    "call",
    "client",
    null,
    "application/graphql-response+json, application/json;q=0.9",
  ]);
});

test("uploaded files arrive intact, at any place and more than once", async () => {
  const { client, requests } = await start({ headers: { "content-type": "application/json" } });
  const bytes = Uint8Array.from({ length: 300_000 }, (_, index) => index * 7);
  const [cover, note] = [
    new File([bytes], "cover.png", { type: "image/png" }),
    new File(["é"], "note.txt", { type: "text/plain" }),
  ];
  const upload = (value) => ({
    operation: "upload",
    variables: { files: { type: "[File!]!", value }, note: "x" },
  });
  const [first, second] = [
    `cover.png image/png ${digest(bytes)}`,
    `note.txt text/plain ${digest(Buffer.from("é"))}`,
  ];
  expect(await client.request(gqlMutation([upload([cover, note]), upload([cover])]))).toEqual({
    upload: [first, second],
    upload_2: [first],
  });
  expect(requests[0].headers["apollo-require-preflight"]).toBe("true");
});

test("what cannot be sent is refused before any request", async () => {
  const { client, requests } = await start();
  const cycle = {};
  cycle.self = cycle;
  const echo = (value) => ({
    query: "query ($v: JSON) { echo(value: $v) }",
    variables: { v: { deep: [value] } },
  });
  for (const value of [1n, Number.NaN, new Date("never"), new Map([[1, 2]]), () => 1]) {
    expect(await failure(client.request(echo(value)))).toMatchObject({
      code: "INVALID_REQUEST",
      message: expect.stringContaining("variables.v.deep.0"),
    });
  }
  for (const payload of [echo(cycle), "{ count }", { query: "subscription { countdown }" }]) {
    expect((await failure(client.raw(payload))).code).toBe("INVALID_REQUEST");
  }
  expect((await failure(client.raw(book(1), { signal: AbortSignal.abort() }))).code).toBe("ABORTED");
  expect(requests).toHaveLength(0);
});

test.each([
  [{}, "url"],
  [{ url: "u", timeout: -1 }, "timeout"],
  [{ url: "u", retry: "2" }, "retry"],
  [{ url: "u", batch: { maxSize: 0 } }, "batch.maxSize"],
  [{ url: "u", retries: 1 }, "retries"],
  [{ url: "u", concurrency: 0 }, "concurrency"],
  [{ url: "u", method: "PUT" }, "method"],
  [{ url: "u", json: {} }, "json"],
  [{ url: "u", classify: true }, "classify"],
  [{ url: "u", fetchOptions: { headers: {} } }, "fetchOptions.headers"],
])(
  "createClient refuses %j",
  (options, path) => void expectRefusal(() => createClient(options), "INVALID_INPUT", path),
);

describe("automatic batching", () => {
  test("100 concurrent queries make 10 requests and 100 right answers", async () => {
    const { client, requests } = await start({ batch: true, headers: async () => ({ a: "b" }) });
    const { signal } = new AbortController();
    await expectAnswers(client, books(100), { signal });
    expect(requests).toHaveLength(10);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test.each([
    ["an invalid query", "{ nope }", 6],
    ["a failed non-null root", "{ broken }", 6],
    ["a missing required value", "query ($id: ID!) { shop(id: $id) { id } }", 6],
    ["an undeclared variable", "{ book(id: $id) { id } }", 2],
    ["a syntax error", "{ count", 2],
  ])("%s fails alone", async (_, query, count) => {
    const { client, requests } = await start({ batch: true });
    const [, bad] = await Promise.all([
      expectAnswers(client, books(2)),
      client.raw({ query }),
      expectAnswers(client, books(2)),
    ]);
    expect(requests).toHaveLength(count);
    expect(bad.errors).toHaveLength(1);
    expect(bad).toEqual(await client.raw({ query }));
  });

  test.each(["waiting", "in flight"])("aborting one call while %s spoils no neighbour", async (moment) => {
    const controller = new AbortController();
    const { client, requests } = await start({ batch: true }, [{ onExecute: () => controller.abort("why") }]);
    const calls = [
      failure(client.request(book(9), { signal: controller.signal })),
      client.request({ query: "{ slow(ms: 20) }" }),
      expectAnswers(client, books(2)),
    ];
    if (moment === "waiting") controller.abort("why");
    const [error, slow] = await Promise.all(calls);
    expect(error).toMatchObject({ code: "ABORTED", cause: "why" });
    expect(slow).toEqual({ slow: 20 });
    expect(requests).toHaveLength(1);
  });

  test("a server with graphql-armor's default limits still answers everyone", async () => {
    const { client, requests } = await start({ batch: true }, [EnvelopArmorPlugin()]);
    await expectAnswers(client, books(30));
    expect(requests).toHaveLength(3);
    const aliased = (id) => ({ query: `{ a: book(id: ${id}) { t: title y: year } }` });
    await expectAnswers(
      client,
      Array.from({ length: 10 }, (_, id) => aliased(id)),
    );
    expect(requests).toHaveLength(3 + 1 + 2);
  });

  test("only queries with the same headers and directives share a request", async () => {
    const { client, requests } = await start({ batch: { maxSize: 50, waitMs: 5 } });
    const as = (user) => client.request(header("user"), { headers: { user } });
    const others = [
      "query @cached { count }",
      "query @cached { count }",
      "mutation { restock }",
      "mutation { restock }",
    ].map((query) => ({ query }));
    const [users] = await Promise.all([
      Promise.all(["ann", "bo", "ann", "bo"].map(as)),
      expectAnswers(client, others),
    ]);
    expect(users.map((data) => data.header)).toEqual(["ann", "bo", "ann", "bo"]);
    expect(requests).toHaveLength(5);
  });

  test("a call sends its variables as they were when it was made", async () => {
    const { client } = await start({ batch: true });
    const payload = book(1);
    const first = client.request(payload);
    payload.variables.id = 2;
    expect(await Promise.all([first, client.request(payload)])).toEqual(
      [1, 2].map((id) => run(book(id)).data),
    );
  });
});
