// The option `refresh`, in calls, jobs and crawls.
import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout } from "node:timers/promises";
import { paginate, requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { describe, expect, test, vi } from "vitest";
import { me, number, save, serveAccounts } from "../support/accounts.js";
import { times } from "../support/fake-clock.js";
import { book, hosted, serveShop } from "../support/hosted.js";
import { statuses } from "../support/limited.js";
import { failure } from "../support/servers.js";

/** A client whose token has just expired. */
async function start(options = {}, refusal?) {
  const server = await serveAccounts(refusal);
  let token = "ann.old";
  const refresh = vi.fn(async () => {
    await setTimeout(5);
    token = server.tokenOf("ann");
  });
  const client = createClient({
    url: server.url,
    headers: () => ({ authorization: token }),
    refresh,
    ...options,
  });
  return { ...server, client, refresh };
}

describe("a call", () => {
  test.each([{}, { batch: true }, { concurrency: 1 }])(
    "shares one refresh with the others, with %j",
    async (options) => {
      const { client, refresh } = await start(options);
      expect(await Promise.all(times(12, (is) => client.request(number(is))))).toEqual(
        times(12, (is) => ({ number: is })),
      );
      expect(refresh.mock.calls.map(([headers]) => headers.get("authorization"))).toEqual(["ann.old"]);
    },
  );

  test("shares a refresh that ended long before its refusal came, whatever its other headers", async () => {
    const slowly = async (url, init) => {
      if (init.headers.has("x-slow")) await setTimeout(100);
      return fetch(url, init);
    };
    const { client, refresh } = await start({ fetch: slowly });
    await Promise.all([client.request(me, { headers: { "x-slow": "yes" } }), client.request(me)]);
    expect(refresh).toHaveBeenCalledTimes(1);
  });

  test("made later starts a new refresh, though its headers are the same, and is sent only twice", async () => {
    const { client, refresh, requests } = await start({ headers: {} });
    for (const count of [1, 2]) {
      expect(await failure(client.request(me))).toMatchObject({ reason: "unauthorized" });
      expect([refresh.mock.calls.length, requests.length]).toEqual([count, 2 * count]);
    }
  });

  test.each(["cookie", "x-api-key"])("does not share the refresh of another %s", async (name) => {
    const { client, refresh } = await start({ headers: {} });
    await Promise.all(
      ["a", "b", "a"].map((value) => failure(client.request(me, { headers: { [name]: value } }))),
    );
    expect(refresh.mock.calls.map(([headers]) => headers.get(name)).sort()).toEqual(["a", "b"]);
  });

  test("gets its own user's token from AsyncLocalStorage, in a batch", async () => {
    const { url, tokenOf } = await serveAccounts();
    const session = new AsyncLocalStorage();
    const tokens = { ann: "ann.old", bo: "bo.old", cy: "cy.0" };
    const client = createClient({
      url,
      batch: true,
      concurrency: 1,
      headers: () => ({ authorization: tokens[session.getStore()] }),
      refresh() {
        tokens[session.getStore()] = tokenOf(session.getStore());
      },
    });
    const users = ["ann", "bo", "cy", "bo", "ann"];
    const answers = await Promise.all(users.map((user) => session.run(user, () => client.request(me))));
    expect(answers).toEqual(users.map((user) => ({ me: user })));
  });

  test("fails as unauthorized with the cause if refresh throws, and a later call tries again", async () => {
    const { client, refresh } = await start();
    const cause = new Error("Logged out.");
    refresh.mockRejectedValueOnce(cause);
    const errors = await Promise.all([client.request(me), client.raw(me)].map(failure));
    expect(errors).toMatchObject(times(2, () => ({ reason: "unauthorized", status: 401, cause })));
    expect(await client.request(me)).toEqual({ me: "ann" });
  });

  test("that refresh itself makes needs no free place, and with refresh: false does not wait for itself", async () => {
    const { client, refresh } = await start({ concurrency: 1 });
    refresh.mockImplementation(() => client.request(save(1), { refresh: false }));
    expect(await failure(client.request(me))).toMatchObject({ cause: { reason: "unauthorized" } });
  });

  test("times out during a refresh, and another call's abort leaves the refresh running", async () => {
    const { client, refresh } = await start();
    const renew = refresh.getMockImplementation();
    refresh.mockImplementation(() => setTimeout(300).then(renew));
    const calls = [{ signal: AbortSignal.timeout(100) }, { timeout: 100 }, {}].map((options) =>
      client.request(me, options).catch(({ code }) => code),
    );
    expect(await Promise.all(calls)).toEqual(["ABORTED", "TIMEOUT", { me: "ann" }]);
  });

  test.each([
    ["a 401", true, [401, ""]],
    ["Hasura's invalid-jwt", true, hosted.hasuraExpired()],
    ["UNAUTHENTICATED", true, hosted.coded(200, "UNAUTHENTICATED")],
    ["a 403 with UNAUTHENTICATED", true, hosted.coded(403, "UNAUTHENTICATED")],
    ["a verdict of classify", true, [403, "login"]],
    ["a bare 403", false, [403, ""]],
    ["an error at one field", false, [401, { data: null, errors: [{ message: "No.", path: ["book"] }] }]],
  ])("after %s is refreshed: %s", async (_, isRefreshed, reply) => {
    const { url } = await serveShop((_, count) => (count === 1 ? reply : undefined));
    const refresh = vi.fn();
    const classify = ({ body }) => (body === "login" ? { reason: "unauthorized" } : undefined);
    const data = await createClient({ url, refresh, classify })
      .request(book(1))
      .catch(() => undefined);
    expect([!!data, refresh.mock.calls.length]).toEqual([isRefreshed, Number(isRefreshed)]);
  });

  test("still has a variable $refresh among its options refused", async () => {
    const payload = { query: "query ($refresh: Int) { number(is: $refresh) }" };
    const { client, url } = await start();
    expect(await client.request(payload, { refresh: false, headers: { authorization: "ann.0" } })).toEqual({
      number: null,
    });
    for (const call of [
      client.request(payload, { refresh: true }),
      createClient({ url }).request(payload, { refresh: false }),
    ])
      expect(await failure(call)).toMatchObject({ code: "INVALID_REQUEST" });
  });
});

describe("a mutation", () => {
  test("is sent again after a 401, and runs once", async () => {
    const { client, written } = await start();
    expect([await client.request(save(1)), written]).toEqual([{ save: 1 }, [1]]);
  });

  test("is not sent again without proof, though the next one has the new token", async () => {
    const { client, written } = await start({}, { code: "UNAUTHENTICATED", http: { status: 200 } });
    expect(await failure(client.request(save(1)))).toMatchObject({ reason: "unauthorized" });
    expect([await client.request(save(2)), written]).toEqual([{ save: 2 }, [2]]);
  });
});

describe("a job", () => {
  test.each([
    ["queries", number, { maxSize: 3 }],
    ["writes", save, {}],
    ["merged writes", save, { maxSize: 5 }],
  ])("of %s outlives many tokens, with one refresh for each", async (_, payloadFor, options) => {
    const { client, expire, refresh, written } = await start();
    let expiries = 1;
    function onProgress({ settled }) {
      if (settled >= expiries * 20 && expiries < 3) expire("ann", expiries++);
    }
    const outcomes = await requestAll(client, times(80, payloadFor), { ...options, onProgress });
    expect(statuses(outcomes)).toEqual(times(80, () => "done"));
    expect(written).toEqual(payloadFor === save ? times(80, Number) : []);
    expect(refresh).toHaveBeenCalledTimes(3);
  });

  test("ends if the new token is refused too", async () => {
    const { client, refresh, requests } = await start({ headers: () => ({}) });
    expect(statuses(await requestAll(client, times(2, number)))).toEqual(["unsent", "unsent"]);
    expect([refresh.mock.calls.length, requests.length]).toEqual([1, 2]);
  });

  test.each([
    ["throws", () => Promise.reject(new Error("Logged out.")), { message: "Logged out." }],
    ["takes longer than the timeout", () => new Promise(() => {}), { code: "TIMEOUT" }],
  ])("leaves its writes unsent if refresh %s", async (_, refresh, cause) => {
    const { client } = await start({ refresh, timeout: 500 });
    expect(await requestAll(client, times(2, save))).toMatchObject(
      times(2, () => ({ status: "unsent", error: { reason: "unauthorized", cause } })),
    );
  });

  test("does not send a write again without proof", async () => {
    const { client, requests } = await start({}, { code: "UNAUTHENTICATED", http: { status: 200 } });
    expect([statuses(await requestAll(client, times(2, save))), requests.length]).toEqual([
      ["unknown", "unsent"],
      1,
    ]);
  });
});

test("a crawl goes on with a new token", async () => {
  const headers = { authorization: "old" };
  const { url } = await serveShop((_, count, request) => {
    if (count > 1 && request.headers.authorization === "old") return [401, ""];
    const pageInfo = { hasNextPage: count === 1, endCursor: `${count}` };
    return [200, { data: { rows: { nodes: [{ id: count }], pageInfo } } }];
  });
  const client = createClient({
    url,
    headers,
    refresh: () => Object.assign(headers, { authorization: "new" }),
  });
  const query = "{ rows(first: 1) { nodes { id } pageInfo { hasNextPage endCursor } } }";
  expect((await paginate(client, { query })).rows.nodes).toEqual([{ id: 1 }, { id: 3 }]);
});
