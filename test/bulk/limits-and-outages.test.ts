// Servers that a simpler rule for telling a bad query from a limit would get wrong.
import { expect, test } from "vitest";
import { runJob, runLoop, times, useFakeClock } from "../support/fake-clock.js";
import { asking, createFaultyServer, pathless } from "../support/faulty-server.js";
import { statuses } from "../support/limited.js";

useFakeClock();

const all = (count, status) => Array(count).fill(status);

test.each([[200], [400]])(
  "a job outlasts 2 s of unknown words at its very start, under the status %i",
  async (status) => {
    const server = createFaultyServer({ outage: { from: 1, ms: 2000, reply: pathless("E17", status) } });
    const { outcomes, requests } = await runJob(server.answer, times(300, asking));
    expect(statuses(outcomes)).toEqual(all(300, "done"));
    expect(requests).toBeLessThan(25);
  },
);

test.each([[{ "retry-after": 1 }], [{}]])(
  "a quota that counts requests does not shrink them, with the headers %j",
  async (headers) => {
    const quota = { count: 2, windowMs: 30_000, countsRequests: true, reply: [429, "", headers] };
    const { outcomes, seconds } = await runJob(createFaultyServer({ quota }).answer, times(700, asking));
    expect(statuses(outcomes)).toEqual(all(700, "done"));
    expect(seconds).toBeLessThan(200);
  },
);

test.each([
  [1, { "x-ratelimit-reset": 2 }],
  [2, {}],
])(
  "a field's 'Slow down' with none remaining is asked again, %i times, with the headers %j",
  async (refusals, reset) => {
    const errors = [{ message: "Slow down", path: ["issue"] }];
    function create() {
      const server = createFaultyServer({});
      let count = 0;
      return (payload) =>
        count++ < refusals
          ? [200, { data: null, errors }, { "x-ratelimit-remaining": 0, ...reset }]
          : server.answer(payload);
    }
    expect(statuses((await runLoop(create(), [asking(0)], { retry: 2 })).outcomes)).toEqual(["done"]);
    expect(statuses((await runJob(create(), [asking(0)], {}, { retry: 2 })).outcomes)).toEqual(["done"]);
  },
);

test("300 lookups that are all 'Not found' take at most 400 requests", async () => {
  const server = createFaultyServer({ faultOf: () => "missing", words: { missing: () => "Not found" } });
  const { outcomes, requests } = await runJob(server.answer, times(300, asking));
  expect(statuses(outcomes)).toEqual(all(300, "failed"));
  expect(requests).toBeLessThanOrEqual(400);
});

const writes = (count) => times(count, (number) => asking(number, { kind: "mutation" }));

test.each([
  [[429, { data: null, errors: [{ message: "Later." }] }, { "retry-after": 1 }]],
  [[200, { data: null, errors: [{ type: "RATE_LIMITED", message: "Later." }] }]],
])("after merged writes ran and %j came, nothing runs again", async (reply) => {
  const server = createFaultyServer({});
  const { outcomes } = await runJob((payload) => server.answer(payload) && reply, writes(3), { maxSize: 10 });
  expect([statuses(outcomes), server.written]).toEqual([all(3, "unknown"), [0, 1, 2]]);
});

test("Hasura's own throttle on merged writes is waited for", async () => {
  const errors = [
    { message: "rate limit of 10 exceeded", extensions: { code: "rate-limit-exceeded", path: "$" } },
  ];
  const server = createFaultyServer({
    outage: { from: 2, ms: 3000, reply: [200, { errors }] },
  });
  const { outcomes } = await runJob(server.answer, writes(30), { maxSize: 10 });
  expect([statuses(outcomes), server.written]).toEqual([all(30, "done"), times(30, Number)]);
});

test("after a write fails with 'Request was throttled.', the next one waits", async () => {
  const server = createFaultyServer({
    faultOf: (number) => (number ? undefined : "missing"),
    words: { missing: () => "Request was throttled." },
  });
  const { outcomes, sleptMs } = await runJob(server.answer, writes(2));
  expect(statuses(outcomes)).toEqual(["failed", "done"]);
  expect(sleptMs).toBeGreaterThanOrEqual(250);
});

test("when the control fails in the words of known bad queries, the queries beside it are asked again", async () => {
  const isBad = (number) => number >= 4 && number < 12;
  let [isDown, wasDown] = [false, false];
  const server = createFaultyServer({
    faultOf: (number) => (isDown || isBad(number) ? "missing" : undefined),
  });
  function answer(payload) {
    isDown = !wasDown && Object.values(payload.variables).includes(200);
    wasDown ||= isDown;
    return server.answer(payload);
  }
  const { outcomes } = await runJob(answer, times(300, asking), { concurrency: 1 });
  expect(statuses(outcomes)).toEqual(times(300, (number) => (isBad(number) ? "failed" : "done")));
});

test("a success that uses up the quota for longer than maxWaitMs ends the job, which says how long", async () => {
  const server = createFaultyServer({});
  const spent = { "x-ratelimit-remaining": 0, "x-ratelimit-reset": 3600 };
  const answer = (payload) => [...server.answer(payload), spent];
  const { outcomes, requests } = await runJob(answer, times(2, asking), { maxSize: 1, maxWaitMs: 60_000 });
  expect(requests).toBe(1);
  expect(outcomes).toMatchObject([
    { status: "done" },
    { status: "unsent", error: { reason: "throttled", message: expect.stringContaining("for 3600 s") } },
  ]);
});

test.each([
  ["throttled", "done", 2],
  ["transient", "unknown", 1],
])("a write with no data that classify calls %s ends %s, after %i requests", async (reason, status, sent) => {
  const server = createFaultyServer({ outage: { from: 1, ms: 100, reply: pathless("E17") } });
  const classify = ({ body }) => (body.errors ? { reason } : undefined);
  const { outcomes, requests } = await runJob(server.answer, writes(1), {}, { classify });
  expect([statuses(outcomes), requests]).toEqual([[status], sent]);
});
