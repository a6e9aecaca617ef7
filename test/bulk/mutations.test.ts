// Jobs of mutations against loopback servers. Each server keeps a log of its writes, which the outcomes must match.
import Fastify from "fastify";
import { requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import mercurius from "mercurius";
import { expect, onTestFinished, test } from "vitest";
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

const writes = (count) => Array.from({ length: count }, (_, n) => write(n));

async function job(payloads, intercept?, limits = {}, options = { maxSize: 100 }) {
  log.length = 0;
  return requestAll((await serveLimited(schema, limits, intercept)).client, payloads, options);
}

test.each([
  [{}, 1],
  [{ ordered: false }, 4],
])("with %j, each mutation has a request of its own, and %i are in flight", async (options, lanes) => {
  let [requests, inFlight, most] = [0, 0, 0];
  function count(answer) {
    [requests, most] = [requests + 1, Math.max(most, ++inFlight)];
    return answer().finally(() => inFlight--);
  }
  expect(statuses(await job(writes(12), count, { latencyMs: 20 }, options))).toEqual(Array(12).fill("done"));
  expect([requests, most]).toEqual([12, lanes]);
});

test("a failed non-null root then fails alone", async () => {
  const outcomes = await job([write(0), write(1, true, "must"), write(2)], undefined, {}, {});
  expect(statuses(outcomes)).toEqual(["done", "failed", "done"]);
});

test("with maxSize, mutations share requests, run in order, and equal ones each run", async () => {
  const numbers = Array.from({ length: 500 }, (_, index) => index >> 1);
  const outcomes = await job(
    numbers.map((n) => write(n)),
    undefined,
    { maxRoots: 30, refusal: REFUSALS.cost, maxConcurrent: 1 },
  );
  expect(outcomes.map(({ data }) => data.write)).toEqual(numbers);
  expect(log).toEqual(numbers);
});

test("a mutation that is invalid or fails spoils no other", async () => {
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
  [[200, { data: null, errors: [{ type: "RATE_LIMITED", message: "Later." }] }]],
  [[200, { data: null, ...hosted.coded(200, "UNAUTHENTICATED")[1] }]],
  [[504, { data: { write: null }, errors: [{ message: "Timed out.", path: ["write"] }] }]],
  [[408, ""]],
  [[303, ""]],
])("after %j, which does not show that nothing ran, none is sent again", async (reply) => {
  const outcomes = await job(
    [0, 1, 2, 3, 4].map((n) => write(n)),
    (answer) => answer().then(() => reply),
  );
  expect(statuses(outcomes)).toEqual(["unknown", "unknown", "unknown", "unknown", "unsent"]);
  expect(log).toEqual([0, 1, 2, 3]);
});

test.each([
  ["a page that refuses the GET", async () => (await serveYoga()).url],
  [
    "a port that is closed",
    async () => {
      const { url, stop } = await serveLimited(schema);
      stop();
      return url;
    },
  ],
])("a write that is answered with a 303 to %s is not sent again", async (_, target) => {
  const reply = [303, "", { location: await target() }];
  const outcomes = await job(writes(2), (answer) => answer().then(() => reply));
  expect([statuses(outcomes), log]).toEqual([
    ["unknown", "unknown"],
    [0, 1],
  ]);
});

test("a lone write that gets a 504 with an error at its path is unknown", async () => {
  const reply = [504, { data: null, errors: [{ message: "Timed out.", path: ["write"] }] }];
  expect(statuses(await job(writes(2), () => reply, {}, {}))).toEqual(["unknown", "unsent"]);
});

test("an error at a root aliased `mutation` is not taken for a validation error", async () => {
  const reply = [
    400,
    { errors: [{ message: "No.", path: ["mutation"], locations: [{ line: 1, column: 12 }] }] },
  ];
  const payloads = [{ query: "mutation { mutation: write(n: 0) }" }, write(1)];
  const outcomes = await job(payloads, (answer) => answer().then(() => reply));
  expect([statuses(outcomes), log]).toEqual([
    ["failed", "unknown"],
    [0, 1],
  ]);
});

test.each([
  [[200, { errors: [{ message: "Query has complexity of 12, which exceeds max complexity of 6" }] }]],
  [[200, { data: null, errors: [{ message: "Query is too complex." }] }]],
  [[500, { errors: [{ message: "Syntax Error: Token limit of 1000 exceeded." }] }]],
  [REFUSALS.unexplained],
])("after %j, which shows that nothing ran, smaller requests are sent", async (refusal) => {
  expect(statuses(await job(writes(30), undefined, { maxRoots: 3, refusal }))).toEqual(
    Array(30).fill("done"),
  );
  expect(log).toEqual(writes(30).map((_, n) => n));
});

test.each([[hosted.coded(503, "REQUEST_RATE_LIMITED")], [REFUSALS.unexplained]])(
  "a lone write that meets %j for a while runs afterwards",
  async (reply) => {
    let count = 0;
    const outcomes = await job(writes(3), (answer) => (++count > 1 && count < 6 ? reply : answer()), {}, {});
    expect([statuses(outcomes), log]).toEqual([Array(3).fill("done"), [0, 1, 2]]);
  },
);

test("one write that draws a firewall's 403 fails alone", async () => {
  const outcomes = await job(
    writes(3),
    (answer, { variables }) => (variables.n === 1 ? [403, "<p>"] : answer()),
    {},
    {},
  );
  expect(statuses(outcomes)).toEqual(["done", "failed", "done"]);
});

/** Answers each root with the error that `refuse` gives, or else writes. */
const atRoots =
  (refuse) =>
  (_, { variables }) => {
    const [data, errors] = [{}, []];
    for (const [position, [name, n]] of Object.entries(variables).entries()) {
      const key = name.replace("n", "write");
      const error = refuse(position, n);
      data[key] = error ? null : log.push(n) && n;
      if (error) errors.push({ ...error, path: [key] });
    }
    return [200, { data, errors }];
  };
const TOO_QUICKLY = { type: "UNPROCESSABLE", message: "was submitted too quickly" };

test.each([[{}], [{ maxSize: 100 }]])(
  "a write that a known guard refuses is sent again (%j)",
  async (options) => {
    let [left, resetAt] = [20, 0];
    const guard = atRoots((position) => {
      if (!position && left < 0 && Date.now() > resetAt) left = 20;
      if (left === 0) resetAt = Date.now() + 20;
      return left-- > 0 ? undefined : TOO_QUICKLY;
    });
    expect(statuses(await job(writes(100), guard, {}, options))).toEqual(Array(100).fill("done"));
    expect(log).toEqual(writes(100).map((_, n) => n));
  },
);

test.each([
  [true, ["done", "failed", "done"], [0, 2]],
  [false, ["done", "done", "done"], [0, 2, 1]],
])("with ordered: %s, a refused write that a later one overtook gives %j", async (ordered, outcomes, ran) => {
  const guard = atRoots((position) => (position === 1 ? TOO_QUICKLY : undefined));
  expect([statuses(await job(writes(3), guard, {}, { maxSize: 3, ordered })), log]).toEqual([outcomes, ran]);
});

test("a limit that may follow the write loses one request's worth, as the size is not tried again", async () => {
  const limit = atRoots(
    (position) => position >= 20 && { type: "RESOURCE_LIMITS_EXCEEDED", message: "Limits." },
  );
  const outcomes = await job(writes(1000), limit);
  expect(statuses(outcomes).filter((status) => status !== "done")).toEqual(Array(16).fill("failed"));
  expect(log).toHaveLength(984);
});

test("after a write fails in a limit's words, the job waits longer each time, and sends none again", async () => {
  const { url } = await serveLimited(
    schema,
    {},
    atRoots(() => ({ message: "Upstream rate limit." })),
  );
  const waits = [];
  const client = createClient({ url, retry: { limit: 0, delayMs: 100 } });
  const outcomes = await requestAll(client, writes(3), {
    onProgress: ({ waitingMs }) => waits.push(waitingMs),
  });
  expect(statuses(outcomes)).toEqual(Array(3).fill("failed"));
  expect(waits).toHaveLength(3);
  expect(waits[1]).toBeGreaterThan(Math.max(waits[0], 125));
});

test("mutations for a server that takes no connection are unsent", async () => {
  const { client, stop } = await serveLimited(schema);
  stop();
  expect(await requestAll(client, [write(0)], { maxWaitMs: 50 })).toMatchObject([
    { status: "unsent", error: { code: "NETWORK_ERROR" } },
  ]);
});

test("a write that Mercurius throttles with a 429 and data: null runs once, afterwards", async () => {
  const app = Fastify({ forceCloseConnections: true });
  await app.register(mercurius, { schema });
  let count = 0;
  app.graphql.addHook("preExecution", async (_, __, { reply }) => {
    if (++count !== 2) return;
    reply.header("retry-after", 0);
    throw new mercurius.ErrorWithProps("Slow down.", {}, 429);
  });
  const url = `${await app.listen({ port: 0, host: "127.0.0.1" })}/graphql`;
  onTestFinished(() => app.close());
  const seen = [];
  const client = createClient({ url, classify: ({ status, body }) => void seen.push([status, body.data]) });
  log.length = 0;
  expect([statuses(await requestAll(client, writes(3))), log]).toEqual([Array(3).fill("done"), [0, 1, 2]]);
  expect(seen).toEqual([[429, null]]);
});

test("an upload goes alone, in its turn", async () => {
  const { url, requests } = await serveYoga();
  const restock = { query: "mutation { restock }" };
  const upload = {
    query: "mutation ($files: [File!]!) { upload(files: $files) }",
    variables: { files: [new File(["a"], "a.txt")] },
  };
  expect(
    statuses(await requestAll(createClient({ url }), [restock, restock, upload, restock], { maxSize: 10 })),
  ).toEqual(Array(4).fill("done"));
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
