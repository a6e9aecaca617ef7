import { createClient, GqlRequestError } from "gql-braid/client";
import { expect, test } from "vitest";
import { book, hosted, serveShop } from "../support/hosted.js";
import { seeded } from "../support/resolvers.mjs";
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
