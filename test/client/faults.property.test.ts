import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout } from "node:timers/promises";
import { createClient, GqlRequestError, requestParts } from "gql-braid/client";
import { expect, test } from "vitest";
import { me, number, save, serveAccounts } from "../support/accounts.js";
import { book, hosted, serveShop } from "../support/hosted.js";
import { seeded } from "../support/resolvers.mjs";
import { failure } from "../support/servers.js";
import { run } from "../support/shop.js";

const RETRIES = 2;

/** Nulls one root, and reports that as `error` does. */
const failing = (status, error) => (payload, pick) => {
  const { data } = run(payload);
  const key = pick(Object.keys(data));
  return [status, { data: { ...data, [key]: null }, errors: [{ message: "No.", ...error(key) }] }];
};

const FAULTS = [
  () => "drop",
  () => [500, "<p>"],
  () => [401, { statusCode: 401, data: { reason: "expired" } }],
  () => [200, '{"data":{"bo'],
  () => [200, { data: null, errors: [{ message: "Rolled back." }] }],
  () => [403, { data: null, errors: [{ message: "Forbidden.", path: ["book"] }] }],
  () => hosted.gitHubTimeout(),
  () => hosted.gitHubNodes(),
  () => hosted.hasuraExpired(),
  () => hosted.shopifyThrottled(2, 1, 1000),
  failing(200, (key) => ({ path: [key] })),
  failing(503, (key) => ({ path: [key] })),
  failing(200, (key) => ({ path: [key], type: "RESOURCE_LIMITS_EXCEEDED" })),
  failing(200, (key) => ({ path: [key.replace(/_\d+$/, "")] })),
  failing(200, () => ({ path: ["book"] })),
  failing(200, () => ({ path: ["upstream", 0] })),
  failing(200, () => ({})),
  (payload) => {
    const entries = Object.entries(run(payload).data);
    return [
      200,
      { data: Object.fromEntries(entries.map(([key, value]) => [key.replace(/_\d+$/, ""), value])) },
    ];
  },
];

test("under any mix of faults each caller gets its lone result or an error, in few requests", async () => {
  let random: () => number;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const { url, payloads } = await serveShop((payload) =>
    random() < 0.5 ? pick(FAULTS)(payload, pick) : undefined,
  );
  const tally = { right: 0, failed: 0 };
  for (let seed = 0; seed < 150; seed++) {
    random = seeded(seed);
    payloads.length = 0;
    const client = createClient({
      url,
      batch: true,
      concurrency: 1,
      retry: { limit: pick([0, RETRIES]), delayMs: 0 },
    });
    const calls = Array.from({ length: 8 }, (_, id) =>
      pick([
        book(id),
        book(id),
        book(0),
        { query: `{ shop(id: ${id}) { id } }` },
        { query: `mutation { restock(id: ${id}) }` },
      ]),
    );
    const outcomes = await Promise.all(
      calls.map((payload) => client.request(payload).catch((error) => error)),
    );
    for (const [index, outcome] of outcomes.entries()) {
      const { data } = run(calls[index]);
      const isError = outcome instanceof GqlRequestError;
      tally[isError ? "failed" : "right"]++;
      if (!isError) expect(outcome, `seed ${seed}`).toEqual(data);
      else
        for (const [key, value] of Object.entries(outcome.data ?? {}))
          expect([null, data[key]]).toContainEqual(value);
    }
    const writes = payloads.map(({ query }) => query).filter((query) => query.startsWith("mutation"));
    expect(new Set(writes).size).toBe(writes.length);
    // Splitting n calls down to one each takes 2n - 1 requests, and every call has its retries.
    expect(payloads.length).toBeLessThanOrEqual(2 * calls.length - 1 + RETRIES * calls.length);
  }
  expect(Math.min(tally.right, tally.failed)).toBeGreaterThan(200);
});

test("a call gets its data when a throttled neighbour aborts", async () => {
  const controller = new AbortController();
  const errors = [
    { message: "No.", type: "RATE_LIMITED", path: ["book"] },
    { message: "Flaky.", path: ["book_2"] },
  ];
  const { url } = await serveShop(async (_, count) => {
    if (count === 1) return [200, { data: { book: null, book_2: null }, errors }];
    controller.abort();
    await setTimeout(20);
  });
  const client = createClient({ url, batch: true, retry: { limit: 1, delayMs: 5000 } });
  const [first, second] = [client.request(book(1), controller), client.request(book(2))];
  expect(await failure(first)).toMatchObject({ code: "ABORTED" });
  expect(await second).toEqual(run(book(2)).data);
});

test("a value that the user's stringify cannot write fails only its own call of a batch", async () => {
  const { url } = await serveShop(() => undefined);
  const client = createClient({ url, batch: true, json: { stringify: (value) => JSON.stringify(value) } });
  const calls = [1, 2n, 3].map((id) => client.request(book(id)).catch(({ code }) => code));
  expect(await Promise.all(calls)).toEqual([run(book(1)).data, "INVALID_REQUEST", run(book(3)).data]);
});

test("with several users, tokens that expire, aborts and echoes, each call ends as it would have alone", async () => {
  const { url, tokenOf, expire, written } = await serveAccounts();
  const session = new AsyncLocalStorage();
  const USERS = ["ann", "bo", "cy"];
  const seen = new Set();
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const pick = (...items) => items[Math.floor(random() * items.length)];
    const tokens = Object.fromEntries(USERS.map((user) => [user, tokenOf(user)]));
    const refreshed = [];
    let throttles = pick(0, 1);
    const client = createClient({
      url,
      batch: pick(true, { maxSize: 3 }, false),
      concurrency: pick(1, 4),
      retry: { limit: 2, delayMs: 1 },
      headers: async () => ({ authorization: tokens[session.getStore()] }),
      async refresh() {
        refreshed.push(session.getStore());
        await setTimeout(pick(0, 10));
        tokens[session.getStore()] = tokenOf(session.getStore());
      },
      // Throttles a field of one merged request, so that its calls go different ways.
      async fetch(url, init) {
        const response = await fetch(url, init);
        const body = await response.json();
        if (body.data?.me && Object.keys(body.data).length > 1 && throttles-- > 0) {
          body.data.me = null;
          body.errors = [...(body.errors ?? []), { message: "No.", type: "RATE_LIMITED", path: ["me"] }];
        }
        return Response.json(body, { status: response.status });
      },
    });
    for (const user of USERS) if (random() < 0.6) expire(user);
    written.length = 0;

    async function call(id) {
      const user = pick(...USERS);
      const role = pick("secondary rate limit, try again in 9999 minutes", "Token limit of 9 exceeded");
      const [payload, alone] = pick(
        [me, { me: user }],
        [me, { me: user }],
        [number(id), { number: id }],
        [save(1000 * seed + id), { save: 1000 * seed + id }],
        [{ query: "{ broken }" }, "rejected: Broken."],
        [{ query: "{ fatal }" }, "rejected: Fatal."],
        [{ query: "query ($role: Role) { users(role: $role) }", variables: { role } }, "rejected: Variable"],
      );
      const signal = random() < 0.2 ? AbortSignal.timeout(pick(0, 5, 15, 30)) : undefined;
      const asPart = () =>
        requestParts(client, { payload, me }, { signal }).then(({ payload: { data, error } }) =>
          error ? Promise.reject(error) : data,
        );
      const send =
        payload.query.startsWith("mutation") || random() < 0.7
          ? () => client.request(payload, { signal })
          : asPart;
      const outcome = await session
        .run(user, send)
        .catch((error) =>
          error.code === "ABORTED" && signal?.aborted
            ? "aborted"
            : `${error.reason}: ${error.message.split(" ")[0]}`,
        );
      seen.add(typeof outcome === "string" ? outcome : "data");
      if (outcome !== "aborted") expect(outcome, `seed ${seed}, call ${id}`).toEqual(alone);
    }
    await Promise.all(Array.from({ length: 12 }, (_, id) => call(id)));
    for (const list of [written, refreshed]) expect(list, `seed ${seed}`).toEqual([...new Set(list)]);
  }
  expect(seen.size).toBe(5);
});
