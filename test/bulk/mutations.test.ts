import { requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { expect, test } from "vitest";
import { REFUSALS } from "../../examples/limited-server.mjs";
import { hosted } from "../support/hosted.js";
import { serveLimited, statuses } from "../support/limited.js";
import { seeded } from "../support/resolvers.mjs";
import { serveYoga } from "../support/servers.js";

const log = [];
const resolve = (_, { n, fails }) => {
  log.push(n);
  if (fails) throw new GraphQLError("No.");
  return n;
};
const schema = createSchema({
  typeDefs:
    "type Query { a: Int } type Mutation { write(n: Int, fails: Boolean): Int, must(n: Int, fails: Boolean): Int! }",
  resolvers: { Mutation: { write: resolve, must: resolve } },
});
const write = (n, fails = false, field = "write") => ({
  query: `mutation ($n: Int) { ${field}(n: $n, fails: ${fails}) }`,
  variables: { n },
});

async function job(payloads, intercept?, limits = {}) {
  log.length = 0;
  return requestAll((await serveLimited(schema, limits, intercept)).client, payloads);
}

test("mutations share requests, run in order, and equal ones each run", async () => {
  const numbers = Array.from({ length: 500 }, (_, index) => index >> 1);
  const outcomes = await job(
    numbers.map((n) => write(n)),
    undefined,
    { maxRoots: 30, refusal: REFUSALS.cost, maxConcurrent: 1 },
  );
  expect(outcomes.map(({ data }) => data.write)).toEqual(numbers);
  expect(log).toEqual(numbers);
});

test("one that is invalid or fails spoils no other", async () => {
  const outcomes = await job([
    write(0),
    write(1, false, "nope"),
    write(2, true),
    write(3),
    write("four"),
    write(5),
  ]);
  expect(statuses(outcomes)).toEqual(["done", "failed", "failed", "done", "failed", "done"]);
  expect(log).toEqual([0, 2, 3, 5]);
});

test("a failed non-null root leaves its neighbours unknown, and the rest unsent", async () => {
  const outcomes = await job([write(0), write(1, true, "must"), write(2), write(3), write(4)]);
  expect(statuses(outcomes)).toEqual(["unknown", "failed", "unknown", "unknown", "unsent"]);
});

test.each([
  [REFUSALS.timeout],
  [[503, {}, { "retry-after": 0 }]],
  [[200, { errors: [{ message: "Something went wrong." }] }]],
  [[200, { data: null, errors: [{ message: "Rolled back." }] }, { "x-ratelimit-remaining": 0 }]],
  [[200, { data: null, errors: [{ type: "RESOURCE_LIMITS_EXCEEDED", message: "Limits." }] }]],
])("after %j, which does not show that nothing ran, none is sent again", async (reply) => {
  const outcomes = await job(
    [0, 1, 2, 3, 4].map((n) => write(n)),
    (answer) => answer().then(() => reply),
  );
  expect(statuses(outcomes)).toEqual(["unknown", "unknown", "unknown", "unknown", "unsent"]);
  expect(log).toEqual([0, 1, 2, 3]);
});

test("mutations for a server that takes no connection are unsent", async () => {
  const { client, stop } = await serveLimited(schema);
  stop();
  expect(await requestAll(client, [write(0)])).toMatchObject([
    { status: "unsent", error: { code: "NETWORK_ERROR" } },
  ]);
});

test("an upload goes alone, in its turn", async () => {
  const { url, requests } = await serveYoga();
  const restock = { query: "mutation { restock }" };
  const upload = {
    query: "mutation ($files: [File!]!) { upload(files: $files) }",
    variables: { files: [new File(["a"], "a.txt")] },
  };
  expect(statuses(await requestAll(createClient({ url }), [restock, restock, upload, restock]))).toEqual(
    Array(4).fill("done"),
  );
  expect(requests.map(({ headers }) => headers["content-type"].split("/")[0])).toEqual([
    "application",
    "multipart",
    "application",
  ]);
});

test("whatever goes wrong, the server's log of writes agrees with the outcomes", async () => {
  let [random, controller, current] = [];
  const pick = (items) => items[Math.floor(random() * items.length)];
  const after = (reply) => (answer) => answer().then(() => reply);
  const faults = [
    () => "drop",
    after("drop"),
    after(REFUSALS.timeout),
    after([200, "cut off"]),
    () => REFUSALS.cost,
    () => [429, {}],
    () => hosted.shopifyThrottled(2, 1, 1000),
    () => hosted.gitHubSecondary(403, { "retry-after": 0 }),
    () => hosted.hasuraExpired(),
    () => hosted.gitHubCredentials(),
    (answer) => controller.abort() ?? answer(),
    (answer) => answer().finally(() => controller.abort()),
  ];
  const { client } = await serveLimited(schema, {}, (answer) => {
    current = (random() < 0.25 ? pick(faults) : (run) => run())(answer);
    return current;
  });
  const seen = new Set();
  for (let seed = 0; seed < 200; seed++) {
    [random, controller, log.length] = [seeded(seed), new AbortController(), 0];
    const payloads = Array.from({ length: 30 }, (_, n) =>
      write(n, random() < 0.05, random() < 0.05 ? pick(["must", "nope"]) : "write"),
    );
    const onProgress = () => random() < 0.02 && controller.abort();
    const outcomes = await requestAll(client, payloads, {
      maxSize: pick([1, 5, 100]),
      signal: controller.signal,
      onProgress,
    });
    await current;
    expect(log, `seed ${seed}`).toEqual([...new Set(log)].sort((a, b) => a - b));
    expect(outcomes.map(({ index }) => index)).toEqual(payloads.map((_, index) => index));
    for (const { index, status, data } of outcomes) {
      seen.add(status);
      if (status === "done")
        expect([log.includes(index), Object.values(data)], `seed ${seed}`).toEqual([true, [index]]);
      if (status === "unsent") expect(log, `seed ${seed}`).not.toContain(index);
    }
    expect(statuses(outcomes).join()).not.toMatch(/unsent,(done|unknown)/);
  }
  expect(seen.size).toBe(4);
});
