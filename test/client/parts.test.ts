// `requestParts`, and the names of shared requests.
import { createRequire } from "node:module";
import { gqlQuery } from "gql-braid";
import { requestAll } from "gql-braid/bulk";
import { createClient, requestParts } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { me, number, save, serveAccounts } from "../support/accounts.js";
import { failure } from "../support/servers.js";

async function start(options = {}) {
  const server = await serveAccounts();
  const names = () => server.operations.map(({ operationName }) => operationName);
  return {
    ...server,
    names,
    client: createClient({ url: server.url, headers: { authorization: "ann.0" }, ...options }),
  };
}
const whole = (data) => ({ data, error: undefined });

describe("requestParts", () => {
  test.each([false, true, { maxSize: 1, waitMs: 60_000 }])(
    "sends one named request, with batch: %j",
    async (batch) => {
      const { client, operations } = await start({ batch });
      const parts = { me, one: number(1), two: number(2), off: false, none: null, zero: 0 };
      expect(await requestParts(client, parts, { operationName: "Page" })).toStrictEqual({
        me: whole({ me: "ann" }),
        one: whole({ number: 1 }),
        two: whole({ number: 2 }),
      });
      expect(operations).toEqual([
        {
          query: "query Page ($is: Int, $is_2: Int) { me number (is: $is) number_2: number (is: $is_2) }",
          variables: { is: 1, is_2: 2 },
          operationName: "Page",
        },
      ]);
    },
  );

  test("names the request when one part is left, and sends nothing when none is", async () => {
    const { client, names } = await start();
    expect(await requestParts(client, { me, off: false }, { operationName: "Page" })).toEqual({
      me: whole({ me: "ann" }),
    });
    expect(await requestParts(client, { off: false })).toEqual({});
    expect(names()).toEqual(["Page"]);
  });

  test.each([
    ["a field fails", "query Bad { number(is: 1) broken }"],
    ["a non-null root fails", "query Bad { fatal }"],
    ["a field is misspelt", "query Bad { nope }"],
    ["a fragment is missing", "query Bad { ...F }"],
  ])("gives a part the error that it gets alone when %s, and spares the others", async (_, query) => {
    const sent = [];
    const { client } = await start({ onAttempt: ({ request }) => sent.push(request.query) });
    const bad = { query };
    const parts = await requestParts(client, { me, bad, one: number(1) }, { operationName: "Page" });
    expect(sent).toContain(query);
    const { code, reason, status, message, data } = await failure(client.request(bad));
    expect(parts).toMatchObject({
      me: whole({ me: "ann" }),
      bad: { data, error: { code, reason, status, message } },
      one: whole({ number: 1 }),
    });
    expect(parts.bad.error.request).toBe(bad);
  });

  test("shows a 401 as unauthorized in each part, after one request", async () => {
    const { client, expire, requests } = await start();
    expire("ann");
    const refused = { error: { reason: "unauthorized", status: 401 } };
    expect(await requestParts(client, { me, one: number(1) })).toMatchObject({ me: refused, one: refused });
    expect(requests).toHaveLength(1);
  });

  test("reads the headers once before a refresh and once after it", async () => {
    let [token, id] = ["ann.old", 0];
    const { client, names } = await start({
      headers: () => ({ authorization: token, "x-request-id": `${++id}` }),
      refresh() {
        token = "ann.0";
      },
    });
    expect(await requestParts(client, { me, one: number(1) }, { operationName: "Page" })).toEqual({
      me: whole({ me: "ann" }),
      one: whole({ number: 1 }),
    });
    expect([id, names()]).toEqual([2, ["Page", "Page"]]);
  });

  test("gives a timeout to the parts that were still waiting", async () => {
    const { client } = await start();
    const parts = await requestParts(
      client,
      { me, late: { query: "{ never }" } },
      { timeout: 500, batch: false },
    );
    expect(parts).toMatchObject({ me: whole({ me: "ann" }), late: { error: { code: "TIMEOUT" } } });
  });

  test("reads a signal that its options inherit, as an AbortController's is", async () => {
    const controller = new AbortController();
    controller.abort();
    expect(await failure(requestParts((await start()).client, { me }, controller))).toMatchObject({
      code: "ABORTED",
    });
  });

  test("rejects for an abort", async () => {
    const { client } = await start();
    const page = requestParts(
      client,
      { me, late: { query: "{ never }" } },
      { signal: AbortSignal.timeout(20) },
    );
    expect(await failure(page)).toMatchObject({ code: "ABORTED" });
  });

  test.each([
    ["a mutation", { me, bad: save(1) }, {}, /"bad".*mutation/],
    ["a subscription", { me, bad: { query: "subscription { a }" } }, {}, /"bad".*stream/],
    ["text that is not GraphQL", { me, bad: { query: "{ a" } }, {}, /"bad".*line 1/],
    ["a value that JSON would lose", { me, bad: number(Number.NaN) }, {}, /"bad".*NaN/],
    ["a payload in place of the parts", me, {}, /"query".*Expected a payload/],
    ["a list", [me], {}, /an object/],
    ["a bad name", { me }, { operationName: "My page" }, /operationName/],
    ["a bad header", { me }, { headers: { a: "\n\n1\n2" } }, /header/],
    ["a bad timeout", { me }, { timeout: -1 }, /timeout/],
  ])("rejects %s before it sends anything", async (_, parts, options, message) => {
    const { client, requests } = await start();
    expect(await failure(requestParts(client, parts, options))).toMatchObject({
      code: "INVALID_REQUEST",
      message: expect.stringMatching(message),
    });
    expect(requests).toEqual([]);
  });

  test("of the CJS build takes a client of the ESM build", async () => {
    const cjs = createRequire(import.meta.url)("gql-braid/client");
    expect(await cjs.requestParts((await start()).client, { me })).toEqual({ me: whole({ me: "ann" }) });
  });
});

describe("nameOperation", () => {
  const nameOperation = ({ kind, roots, names }) => [kind, ...roots, ...names].join("_");
  const both = (client) => [client.request(me), client.request({ query: "{ users }" })];

  test("names a batch, and parts that have no operationName, but not a lone call", async () => {
    const { client, names } = await start({ batch: { nameOperation } });
    await Promise.all(both(client));
    await requestParts(client, { me, one: number(1) });
    await client.request({ query: "{ me }" });
    expect(names()).toEqual(["query_me_users_Me", "query_me_number_Me_Number", undefined]);
  });

  test("fails the calls if it gives a bad name, each with its own payload", async () => {
    const { client } = await start({ batch: { nameOperation: () => "a b" } });
    const errors = await Promise.all(both(client).map(failure));
    expect(errors.map(({ code, request }) => [code, request.query])).toEqual([
      ["INVALID_REQUEST", me.query],
      ["INVALID_REQUEST", "{ users }"],
    ]);
  });
});

test("calls, batches, parts and jobs give named roots their own keys", async () => {
  const { client } = await start({ batch: true });
  const of = (is) => ({ operation: "number", variables: { is } });
  const payloads = [gqlQuery({ mine: of(1), yours: of(2) }), gqlQuery({ mine: of(3), number: of(1) })];
  const expected = [
    { mine: 1, yours: 2 },
    { mine: 3, number: 1 },
  ];
  expect(await client.request(payloads[0])).toEqual(expected[0]);
  expect(await Promise.all(payloads.map((each) => client.request(each)))).toEqual(expected);
  expect(Object.values(await requestParts(client, { ...payloads }))).toEqual(expected.map(whole));
  expect((await requestAll(client, payloads)).map(({ data }) => data)).toEqual(expected);
});
