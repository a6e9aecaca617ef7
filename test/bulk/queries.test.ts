// Jobs of queries against loopback servers: request sizes, waits, bad payloads, early ends and memory.
import { getEventListeners } from "node:events";
import { setTimeout } from "node:timers/promises";
import { EnvelopArmorPlugin } from "@escape.tech/graphql-armor";
import { requestAll, requestEach } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { issueSchema } from "../../examples/issues.mjs";
import { REFUSALS } from "../../examples/limited-server.mjs";
import { node } from "../support/generate.js";
import { book, books, hosted, serveShop, sizeOf } from "../support/hosted.js";
import { done, lookup, lookups, serveLimited, statuses } from "../support/limited.js";
import { seeded } from "../support/resolvers.mjs";
import { failure, serveYoga } from "../support/servers.js";
import { run } from "../support/shop.js";

const start = (...args) => serveLimited(issueSchema, ...args);
const allDone = (count) => Array.from({ length: count }, (_, number) => done(number));
const has = ({ variables }, number) => Object.values(variables).includes(number);

describe("sizes", () => {
  test.each([
    [3, "timeout"],
    [11, "nodes"],
    [40, "timeout"],
    [63, "unexplained"],
    [99, "cost"],
    [300, "timeout"],
  ])(
    "queries under a limit of %i (%s) take at most 1.5 times the fewest requests",
    async (maxRoots, refusal) => {
      const { client, stats } = await start({ maxRoots, refusal: REFUSALS[refusal] });
      const count = Math.min(5000, 100 * maxRoots);
      expect(await requestAll(client, lookups(count))).toEqual(allDone(count));
      expect(stats.requests).toBeLessThanOrEqual(1.5 * Math.ceil(count / Math.min(maxRoots, 100)));
    },
  );

  test("grow back after a passing fault", async () => {
    const sizes = [];
    const { client } = await start({}, (answer, { variables }) =>
      sizes.push(Object.keys(variables).length) === 8 ? REFUSALS.timeout : answer(),
    );
    expect(await requestAll(client, lookups(4000), { concurrency: 1 })).toEqual(allDone(4000));
    expect(sizes.slice(7, 10)).toEqual([100, 1, 50]);
    expect(sizes.at(-2)).toBe(100);
  });

  test("suit Yoga with graphql-armor's defaults", async () => {
    const { url, requests } = await serveYoga([EnvelopArmorPlugin()]);
    const outcomes = await requestAll(createClient({ url }), books(1000));
    expect(outcomes.map(({ data }) => data)).toEqual(books(1000).map((payload) => run(payload).data));
    expect(requests.length).toBeLessThanOrEqual(1.5 * Math.ceil(1000 / 16));
  });

  test("only what ran out of resources is sent again", async () => {
    let asked = 0;
    const { url } = await serveShop((payload, count) => {
      asked += sizeOf(payload);
      if (count > 1) return undefined;
      const errors = [{ type: "RESOURCE_LIMITS_EXCEEDED", message: "Limits.", path: ["book_4"] }];
      return [200, { data: { ...run(payload).data, book_4: null }, errors }];
    });
    expect(statuses(await requestAll(createClient({ url }), books(4)))).toEqual(Array(4).fill("done"));
    expect(asked).toBe(5);
  });
});

describe("limits", () => {
  test.each([
    ["a quota", { maxRoots: 40, quota: { requests: 10, windowMs: 200 } }, 12],
    ["a leaky bucket", { bucket: { size: 150, restoreRate: 2000 } }, 6],
    ["a bucket smaller than maxSize", { bucket: { size: 30, restoreRate: 3000 } }, 25],
    ["a cap on concurrency", { maxRoots: 20, maxConcurrent: 2, latencyMs: 5 }, 12],
  ])("a job keeps within %s", async (_, limits, mostThrottled) => {
    const { client, stats } = await start(limits);
    expect(await requestAll(client, lookups(1500))).toEqual(allDone(1500));
    expect(stats.throttled).toBeLessThanOrEqual(mostThrottled);
  });

  test("no request starts while the job is told to wait, and progress says so", async () => {
    let [count, toldAt] = [0, Infinity];
    const starts = [];
    const { client } = await start(
      {},
      (answer) => (++count === 6 ? [429, {}, { "retry-after": 0.3 }] : answer()),
      {
        fetch: (...args) => starts.push(Date.now()) && fetch(...args),
        classify() {
          toldAt = Date.now();
        },
      },
    );
    const progress = [];
    expect(await requestAll(client, lookups(1500), { onProgress: (each) => progress.push(each) })).toEqual(
      allDone(1500),
    );
    expect(starts.filter((time) => time > toldAt && time < toldAt + 299)).toEqual([]);
    expect(Math.max(...progress.map(({ waitingMs }) => waitingMs))).toBeGreaterThan(100);
    expect(progress.map(({ waitingFor }) => waitingFor)).toContain("throttled");
    expect(progress.at(-1)).toEqual({
      settled: 1500,
      failed: 0,
      total: 1500,
      requests: starts.length,
      waitingMs: 0,
    });
  });

  test("the client's timeout is for each request, and pauseMs goes between them", async () => {
    const starts = [];
    const { client } = await start({}, (answer) => starts.push(Date.now()) && answer(), { timeout: 500 });
    expect(await requestAll(client, lookups(3), { maxSize: 1, pauseMs: 300 })).toEqual(allDone(3));
    expect(starts[2] - starts[0]).toBeGreaterThanOrEqual(590);
  });
});

describe("a bad payload", () => {
  test("fails alone, whatever is wrong with it", async () => {
    const { url } = await serveYoga();
    const bad = [
      [{ query: "{ nope }" }, "GRAPHQL_ERROR"],
      [{ query: "{ book(id: $id) { id } }" }, "GRAPHQL_ERROR"],
      [{ query: "{ broken }" }, "GRAPHQL_ERROR"],
      [{ query: "{ count flaky }" }, "GRAPHQL_ERROR"],
      [book("one"), "GRAPHQL_ERROR"],
      [{ query: "{ count" }, "INVALID_REQUEST"],
      [{ query: "mutation { restock }" }, "INVALID_REQUEST"],
      [{ query: "subscription { countdown }" }, "INVALID_REQUEST"],
      [book(Number.NaN), "INVALID_REQUEST"],
      [null, "INVALID_REQUEST"],
    ];
    const payloads = books(300);
    for (const [index, [payload]] of bad.entries()) payloads[25 * index + 1] = payload;
    const outcomes = await requestAll(createClient({ url, retry: { limit: 0, delayMs: 1 } }), payloads);
    expect(
      outcomes
        .filter(({ status }) => status !== "done")
        .map(({ index, status, error }) => [index, status, error.code]),
    ).toEqual(bad.map(([, code], index) => [25 * index + 1, "failed", code]));
    for (const { status, index, data } of outcomes)
      if (status === "done") expect(data).toEqual(run(payloads[index]).data);
    expect(outcomes[76].data).toEqual({ ...run("{ count }").data, flaky: null });
    expect(outcomes[126].error.message).toMatch(/line 1, column 8/);
  });

  test.each([
    ["too large", REFUSALS.nodes, "too-large"],
    ["too slow", REFUSALS.timeout, "transient"],
    ["a crash", [500, "<p>"], "transient"],
    ["a dropped socket", "drop", "transient"],
  ])("that is %s even alone spoils no other", async (_, reply, reason) => {
    const { client, stats } = await start({}, (answer, payload) =>
      has(payload, 0) || has(payload, 700) ? reply : answer(),
    );
    const outcomes = await requestAll(client, lookups(1000));
    expect(outcomes.filter(({ status }) => status !== "done")).toMatchObject(
      [0, 700].map((index) => ({ index, status: "failed", error: { reason } })),
    );
    expect(stats.requests).toBeLessThan(80);
  });
});

test("equal payloads are sent once, and each gets its own data", async () => {
  const { url, payloads } = await serveShop(() => undefined);
  const [first, , third] = await requestAll(createClient({ url }), [book(1), book(2), book(1)]);
  expect(payloads.map(sizeOf)).toEqual([2]);
  expect(third.data).toEqual(first.data);
  expect(third.data.book).not.toBe(first.data.book);
});

describe("a job that ends early", () => {
  test.each([
    ["an expired token", hosted.hasuraExpired(), { reason: "unauthorized" }],
    ["a 403 that the control gets too", [403, {}], { reason: "unauthorized" }],
    ["a server that stays down", [503, ""], { reason: "transient", status: 503 }],
    ["a gateway that stays down", REFUSALS.timeout, { reason: "transient", status: 502 }],
    [
      "a wait beyond maxWaitMs",
      [429, {}, { "retry-after": 7200 }],
      { reason: "throttled", retryAfterMs: 7_200_000 },
    ],
    ["endless throttling", [429, {}], { reason: "throttled" }],
    ["a wrong URL", [404, {}], { status: 404 }],
  ])("for %s loses nothing, and can be resumed", async (_, reply, error) => {
    let [count, isBroken] = [0, true];
    const { client } = await start({}, (answer) => (++count > 3 && isBroken ? reply : answer()), {
      retry: { limit: 0, delayMs: 0 },
    });
    const payloads = lookups(600);
    const outcomes = await requestAll(client, payloads, { maxWaitMs: 50 });
    const unsent = outcomes.filter(({ status }) => status !== "done");
    expect(outcomes).toHaveLength(600);
    expect(unsent.length).toBeLessThan(600);
    for (const outcome of unsent) expect(outcome).toMatchObject({ status: "unsent", error });
    expect(count).toBeLessThan(100);
    isBroken = false;
    const { client: fresh } = await start();
    expect(
      await requestAll(
        fresh,
        unsent.map(({ index }) => payloads[index]),
      ),
    ).toEqual(unsent.map(({ index }, place) => done(index, place)));
  });

  test("for a server that refuses everything alike does not ask about each payload", async () => {
    const { client, stats } = await start({}, () => REFUSALS.unexplained);
    const outcomes = await requestAll(client, lookups(1000), { maxWaitMs: 50 });
    expect(new Set(statuses(outcomes))).toEqual(new Set(["unsent"]));
    expect(stats.requests).toBeLessThan(60);
  });

  test("on abort gives an outcome to each payload that was taken", async () => {
    const controller = new AbortController();
    let [taken, count] = [0, 0];
    const { client } = await start({}, (answer) =>
      ++count === 3 ? new Promise(() => controller.abort("why")) : answer(),
    );
    async function* endless() {
      for (;;) {
        await setTimeout(1);
        yield lookup(taken++);
      }
    }
    const outcomes = await requestAll(client, endless(), { signal: controller.signal });
    expect(outcomes).toHaveLength(taken);
    expect(outcomes.at(-1)).toMatchObject({ status: "unsent", error: { code: "ABORTED", cause: "why" } });
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });

  test.each([
    ["onProgress throws", () => ({ onProgress: () => JSON.parse("{") })],
    ["it is aborted", (stop) => ({ signal: stop.signal, onProgress: () => stop.abort() })],
  ])("because %s while its input is slow does not look whole", async (_, optionsFor) => {
    const { client } = await start();
    async function* slow() {
      yield* lookups(4);
      await setTimeout(1500);
      yield* lookups(4);
    }
    const error = await failure(requestAll(client, slow(), optionsFor(new AbortController())));
    expect(error).toMatchObject({ code: "ABORTED", data: allDone(4) });
  });

  test("before it has taken a payload does not look empty", async () => {
    const job = requestEach((await start()).client, lookups(3).values(), { signal: AbortSignal.abort() });
    expect(await failure(job.next())).toMatchObject({ code: "ABORTED" });
  });

  test("because its input throws keeps the outcomes before that", async () => {
    const { client } = await start();
    function* broken() {
      yield* lookups(2);
      throw new Error("No more.");
    }
    expect(await failure(requestAll(client, broken()))).toMatchObject({
      cause: { message: "No more." },
      data: allDone(2),
    });
  });
});

test("random faults cost requests, but no answer", async () => {
  const random = seeded(1);
  const faults = ["drop", [503, ""], REFUSALS.timeout, [429, {}]];
  const { client } = await start({ maxRoots: 30 }, (answer) =>
    random() < 0.15 ? faults[Math.floor(random() * 4)] : answer(),
  );
  expect(await requestAll(client, lookups(1500), { concurrency: 1 })).toEqual(allDone(1500));
});

describe("requestEach", () => {
  test("answers an input that waits for its own outcomes", async () => {
    const { client } = await start();
    let release: () => void;
    async function* chained() {
      for (let number = 0; number < 3; number++) {
        const answered = new Promise((resolve) => {
          release = resolve;
        });
        yield lookup(number);
        await answered;
      }
    }
    const outcomes = [];
    for await (const outcome of requestEach(client, chained())) release(outcomes.push(outcome));
    expect(outcomes).toEqual(allDone(3));
  });

  test.each(["the consumer", "one request"])(
    "reads only a little ahead when %s is slow, and still fills its requests",
    async (slow) => {
      let [taken, mostAhead] = [0, 0];
      const { client, stats } = await start({}, async (answer, payload) => {
        if (slow === "one request" && has(payload, 50)) await setTimeout(300);
        return answer();
      });
      function* payloads() {
        while (taken < 1000) yield lookup(taken++);
      }
      for await (const { index } of requestEach(client, payloads(), { maxSize: 10 })) {
        mostAhead = Math.max(mostAhead, taken - index);
        if (slow === "the consumer" && index % 3 === 0) await setTimeout(1);
      }
      expect(mostAhead).toBeLessThanOrEqual(160);
      expect(stats.requests).toBeLessThan(110);
    },
  );

  test("leaves no timer or request behind when the loop is left, and closes its input", async () => {
    const { url } = await start({}, (answer, payload) => {
      if (has(payload, 0)) return answer();
      return has(payload, 4) ? [429, {}, { "retry-after": 600 }] : new Promise(() => {});
    });
    const script = `
      import { requestEach } from "gql-braid/bulk";
      import { createClient } from "gql-braid/client";
      function* payloads() {
        try { for (let number = 0; ; number++) yield (${lookup})(number); } finally { console.log("closed"); }
      }
      for await (const { status } of requestEach(createClient({ url: "${url}", timeout: 0 }), payloads())) {
        await new Promise((resolve) => setTimeout(resolve, 200));
        console.log(status);
        break;
      }`;
    expect(await node("--input-type=module", "-e", script)).toEqual({
      status: 0,
      stdout: "done\nclosed\n",
      stderr: "",
    });
  });
});

test.each([
  ["a copy of a client", (client) => requestAll({ ...client }, []), /createClient/],
  ["a lone payload", (client) => requestAll(client, lookup(1)), /iterable/],
  ["a maxSize of 0", (client) => requestAll(client, [], { maxSize: 0 }), /maxSize/],
  ["an ordered that is no boolean", (client) => requestAll(client, [], { ordered: "no" }), /ordered/],
  ["an unknown option", (client) => requestAll(client, [], { size: 1 }), /one of the keys/],
])("%s is refused", async (_, call, message) =>
  expect(await failure(call(createClient({ url: "/graphql" })))).toMatchObject({
    code: "INVALID_INPUT",
    message: expect.stringMatching(message),
  }),
);

test("a long job holds little: under 32 MB in all, and under 50 bytes for each payload that is done", async () => {
  const { url } = await serveShop(({ variables }) => {
    const entries = Object.entries(variables).map(([name, number]) => [
      name.replace("number", "issue"),
      { number },
    ]);
    return [200, { data: Object.fromEntries(entries) }];
  });
  const script = `
    import { requestEach } from "gql-braid/bulk";
    import { createClient } from "gql-braid/client";
    function* payloads() {
      for (let number = 0; ; number++) yield (${lookup})(number);
    }
    const heaps = [];
    for await (const { index, data } of requestEach(createClient({ url: "${url}" }), payloads(), { concurrency: 1 })) {
      if (data.issue.number !== index) throw new Error("Wrong data.");
      if (index !== 8000 && index !== 24_000) continue;
      gc();
      if (heaps.push(process.memoryUsage().heapUsed) === 2) break;
    }
    console.log(JSON.stringify(heaps));`;
  const { stdout, stderr } = await node("--expose-gc", "--input-type=module", "-e", script);
  expect(stderr).toBe("");
  const [early, late] = JSON.parse(stdout);
  expect(late).toBeLessThan(32e6);
  expect((late - early) / 16_000).toBeLessThan(50);
});
