import { setTimeout } from "node:timers/promises";
import { createClient } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { book, books, hosted, serveShop, sizeOf } from "../support/hosted.js";
import { failure } from "../support/servers.js";
import { run } from "../support/shop.js";

const retry = { limit: 2, delayMs: 1 };
const ten = books(10);

async function batch(decide, options = {}) {
  const { url, payloads } = await serveShop(decide);
  const client = createClient({ url, batch: true, ...options });
  const results = await Promise.all(ten.map((payload) => client.raw(payload).catch((error) => error)));
  return { results, payloads, sizes: payloads.map(sizeOf) };
}

const right = ten.map((payload) => run(payload));

describe("a batch of ten", () => {
  test.each([
    ["GitHub throttles", hosted.gitHubQuota(2e9)],
    ["Shopify throttles", hosted.shopifyThrottled(900, 0, 1)],
    ["Linear throttles", hosted.linear()],
    ["Hasura finds unauthorized", hosted.hasuraExpired()],
  ])("that %s is one request, and each gets its own copy of the answer", async (_, answer) => {
    const { results, sizes } = await batch(() => answer);
    expect(sizes).toEqual([10]);
    expect(results).toEqual(ten.map(() => answer[1]));
    expect(results[0].errors[0]).not.toBe(results[1].errors[0]);
  });

  const unauthenticated = [200, { data: null, ...hosted.coded(200, "UNAUTHENTICATED")[1] }];
  const unknown = [400, { errors: [{ message: "E17" }] }];

  test("that is unauthenticated, as its control is, goes no further", async () => {
    const { results, sizes } = await batch(() => unauthenticated);
    expect(sizes).toEqual([10, 0]);
    expect(results).toEqual(ten.map(() => unauthenticated[1]));
  });

  test.each([
    ["the first and last are invalid, with no location", [0, 9], unknown],
    ["one draws a pathless UNAUTHENTICATED", [4], unauthenticated],
    ["one draws a firewall's 403", [0], [403, { errors: [{ message: "Blocked." }] }]],
  ])("in which %s answers the others", async (_, bad, reply) => {
    const { results } = await batch(({ variables }) =>
      Object.values(variables).some((id) => bad.includes(id)) ? reply : undefined,
    );
    expect(results).toEqual(right.map((result, id) => (bad.includes(id) ? reply[1] : result)));
  });

  function failingFrom(payload, room) {
    const { data } = run(payload);
    const lost = Object.keys(data).slice(room);
    for (const key of lost) data[key] = null;
    return [200, { data, errors: lost.map((key) => ({ message: "E17", path: [key] })) }];
  }

  test.each([
    ["the request", () => unknown],
    ["every root", (payload) => failingFrom(payload, 0)],
    ["the roots after the third", (payload) => failingFrom(payload, 3)],
  ])("is answered under a limit of three roots that refuses %s in unknown words", async (_, refuse) => {
    const { results } = await batch((payload) => (sizeOf(payload) > 3 ? refuse(payload) : undefined));
    expect(results).toEqual(right);
  });

  test("is answered by a server that takes only listed operations, and so no control", async () => {
    const { results } = await batch(({ query }) => (query === book(0).query ? undefined : unknown));
    expect(results).toEqual(right);
  });

  test("that gets a 500 page for good is retried whole, then tried with a control and one part", async () => {
    const { results, sizes } = await batch(() => [500, "<p>"], { retry });
    expect(sizes).toEqual([10, 10, 10, 0, 1]);
    expect(results.map(({ code }) => code)).toEqual(ten.map(() => "HTTP_ERROR"));
    expect(new Set(results).size).toBe(10);
  });

  test.each([0, 4])("in which part %i crashes the server answers the others", async (id) => {
    const { results } = await batch(({ variables }) =>
      Object.values(variables).includes(id) ? [500, "<p>"] : undefined,
    );
    expect(results.toSpliced(id, 1)).toEqual(right.toSpliced(id, 1));
    expect(results[id].code).toBe("HTTP_ERROR");
  });

  test("is not sent singly once the control is throttled", async () => {
    const { sizes } = await batch((_, count) => (count > 1 ? [429, ""] : hosted.coded(400, "BAD")));
    expect(sizes).toEqual([10, 0]);
  });

  test.each([
    ["too slow", hosted.gitHubTimeout(), { retry }],
    ["too large", hosted.gitHubNodes(), {}],
  ])("that is %s is sent again smaller", async (_, answer, options) => {
    const { results, sizes } = await batch((payload) => (sizeOf(payload) > 3 ? answer : undefined), options);
    expect(results).toEqual(right);
    expect(sizes.sort()).toEqual([10, 2, 2, 3, 3, 5, 5]);
  });

  function exhausted(payload, room) {
    const { data } = run(payload);
    const lost = Object.keys(data).slice(room);
    for (const key of lost) data[key] = null;
    const errors = lost.map((key) => ({ type: "RESOURCE_LIMITS_EXCEEDED", message: "Limits.", path: [key] }));
    return lost.length ? [200, { data, errors }] : undefined;
  }

  test("asks again for just the parts that ran out of resources", async () => {
    const { results, sizes } = await batch((payload) => exhausted(payload, 4));
    expect(results).toEqual(right);
    expect(sizes).toEqual([10, 6, 2]);
  });

  test("gives a part its partial data when asking again fails", async () => {
    const { results } = await batch((payload, count) => (count > 1 ? "drop" : exhausted(payload, 9)));
    expect(results[9]).toMatchObject({ data: { book: null }, errors: [{ path: ["book"] }] });
  });

  test("on a server that ignores aliases is asked again singly", async () => {
    const { results } = await batch((payload) => [
      200,
      { data: { book: Object.values(run(payload).data).at(-1) } },
    ]);
    expect(results).toEqual(right);
  });

  test("waits as long as the server says, and stays one request", async () => {
    const { results, sizes, payloads } = await batch(
      (_, count) => (count === 1 ? hosted.shopifyThrottled(30, 10, 100) : undefined),
      { retry },
    );
    expect(results).toEqual(right);
    expect(sizes).toEqual([10, 10]);
    expect(payloads[1].time - payloads[0].time).toBeGreaterThanOrEqual(199);
  });
});

test.each([
  ["fails", "drop"],
  ["stalls", new Promise(() => {})],
])("a retry that %s keeps the partial data of the first try", async (_, second) => {
  const partial = { data: { count: 1, flaky: null }, errors: [{ message: "Busy.", path: ["flaky"] }] };
  const { url } = await serveShop((_, count) => (count > 1 ? second : [503, partial]));
  expect(await createClient({ url, retry, timeout: 1000 }).raw({ query: "{ count flaky }" })).toEqual(
    partial,
  );
});

describe("a call that is told to wait", () => {
  async function throttled(answer, options) {
    const { url, payloads } = await serveShop((_, count) => (count === 1 ? answer : undefined));
    const { promise, resolve } = withResolvers();
    const client = createClient({ url, retry, onResponse: resolve, ...options });
    const first = client.raw(book(0));
    await promise;
    await setTimeout(5);
    return { client, first, payloads };
  }

  function withResolvers() {
    let resolve: unknown;
    const promise = new Promise((done) => {
      resolve = done;
    });
    return { promise, resolve };
  }

  test("holds back queries and mutations with its headers, and no others", async () => {
    const { client, first, payloads } = await throttled([429, "", { "retry-after": 1 }], {});
    await Promise.all([
      first,
      client.request(book(1)),
      client.request({ query: "mutation { restock }" }),
      client.request(book(2), { headers: { user: "b" } }),
    ]);
    expect(payloads[1].variables).toEqual({ id: 2 });
    expect(payloads.slice(2).map(({ time }) => time - payloads[0].time >= 999)).toEqual([true, true, true]);
  });

  test("beyond their deadline ends them at once with that answer, unsent", async () => {
    const { client, first, payloads } = await throttled(
      hosted.gitHubQuota(Math.round(Date.now() / 1000) + 3600),
      {},
    );
    await first;
    const error = await failure(client.request(book(1)));
    expect(error).toMatchObject({
      code: "GRAPHQL_ERROR",
      reason: "throttled",
      errors: [{ type: "RATE_LIMITED" }],
    });
    expect(error.retryAfterMs).toBeGreaterThan(3_500_000);
    expect(payloads).toHaveLength(1);
  });

  test.each([[{}], [{ "retry-after": 3600 }]])(
    "for one field holds back no other call (%j)",
    async (more) => {
      const errors = [{ type: "RATE_LIMITED", message: "Too often.", path: ["book"] }];
      const headers = { "x-ratelimit-remaining": 4000, "x-ratelimit-reset": 3600, ...more };
      const { client, first } = await throttled([200, { data: { book: null }, errors }, headers], {});
      await first;
      expect(await client.raw(book(1))).toEqual(right[1]);
    },
  );

  test("holds back nothing without retry", async () => {
    const { client } = await throttled(hosted.gitHubQuota(2e9), { retry: 0 });
    expect(await client.raw(book(1))).toEqual(right[1]);
  });

  test("holds back those that queue for their turn", async () => {
    const { url, payloads } = await serveShop((_, count) =>
      count === 1 ? hosted.shopifyThrottled(20, 0, 100) : undefined,
    );
    const client = createClient({ url, retry, concurrency: 1 });
    await Promise.all(books(3).map((payload) => client.request(payload)));
    expect(payloads[1].time - payloads[0].time).toBeGreaterThanOrEqual(199);
  });
});

test("concurrency caps the requests in flight, and a call that leaves the line frees its place", async () => {
  let [now, most] = [0, 0];
  const { url, payloads } = await serveShop(async () => {
    most = Math.max(most, ++now);
    await setTimeout(20);
    now--;
  });
  const client = createClient({ url, concurrency: 2 });
  const controller = new AbortController();
  const calls = ten.map((payload, id) =>
    client.raw(payload, id % 2 && id > 1 ? controller : {}).catch(({ code }) => code),
  );
  await setTimeout(1);
  controller.abort();
  expect((await Promise.all(calls)).filter((result) => result === "ABORTED")).toHaveLength(4);
  expect([most, payloads.length]).toEqual([2, 6]);
});
