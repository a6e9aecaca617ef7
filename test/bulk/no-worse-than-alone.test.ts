// Servers on which merging is worse than a plain loop, unless the job or the batch takes care.
import { describe, expect, test } from "vitest";
import { runBatch, runJob, runLoop, times, useFakeClock } from "../support/fake-clock.js";
import { asking, createFaultyServer, pathless } from "../support/faulty-server.js";
import { hosted } from "../support/hosted.js";
import { statuses } from "../support/limited.js";

useFakeClock();

const missingIf = (isBad) => (number) => (isBad(number) ? "missing" : undefined);
const right = (count, isBad = () => false) => times(count, (number) => (isBad(number) ? "failed" : "done"));
const oneIn100 = (number) => number % 100 === 37;
const ofKinds =
  (...fields) =>
  (number) =>
    asking(number, { field: fields[number % fields.length] });

describe("a loader, in which one bad key fails all", () => {
  const masked = { missing: () => "Unexpected error." };
  test.each([
    ["two kinds of lookup", ofKinds("issue", "other"), {}, oneIn100, 350],
    ["one kind", asking, {}, oneIn100, 350],
    ["masked errors", asking, { words: masked }, oneIn100, 350],
    ["a non-null field", ofKinds("must"), {}, oneIn100, 400],
    ["groups of ten keys", asking, { loader: { size: 10 } }, oneIn100, 350],
    ["three bad keys first", asking, { words: masked }, (number) => number < 3 || oneIn100(number), 400],
    ["nine bad keys first", asking, { words: masked }, (number) => number < 9 || oneIn100(number), 400],
  ])("costs few requests and little sleep with %s", async (_, write, setup, isBad, most) => {
    const server = createFaultyServer({ loader: {}, faultOf: missingIf(isBad), ...setup });
    const { outcomes, requests, sleptMs } = await runJob(server.answer, times(2000, write));
    expect(statuses(outcomes)).toEqual(right(2000, isBad));
    expect(requests).toBeLessThanOrEqual(most);
    expect(sleptMs).toBeLessThan(3000);
  });

  test("whose error names the key does not sleep for each name", async () => {
    const nameOf = (number) => `${number}`.replace(/\d/g, (digit) => "abcdefghij"[digit]);
    const missing = (number) => `No user ${nameOf(number)}.`;
    const server = createFaultyServer({ loader: {}, faultOf: missingIf(oneIn100), words: { missing } });
    const payloads = times(1000, (number) => ({
      ...asking(number),
      variables: { number, name: nameOf(number) },
    }));
    const { outcomes, sleptMs } = await runJob(server.answer, payloads);
    expect(statuses(outcomes)).toEqual(right(1000, oneIn100));
    expect(sleptMs).toBeLessThan(3000);
  });

  test.each([
    ["the same fields", [asking(0), asking(1), asking(2, { field: "other" })]],
    ["other fields", [asking(0, { leaf: "votes" }), asking(1), asking(2, { field: "other" })]],
  ])("rejects no good call of a batch that asks for %s", async (_, payloads) => {
    const server = createFaultyServer({ loader: {}, faultOf: missingIf((number) => number === 1) });
    expect(statuses((await runBatch(server.answer, payloads)).outcomes)).toEqual(["done", "failed", "done"]);
  });
});

test("an error that may be a neighbour's is in no outcome", async () => {
  // `s` is rightly null on most rows, and the gateway gives each error the path that the server behind it saw.
  function answer({ variables }) {
    const roots = Object.entries(variables).map(([name, number]) => [
      name.replace("number", "issue"),
      number,
    ]);
    const errors = roots.flatMap(([, number]) =>
      number % 3 ? [] : { message: `No s for ${number}`, path: ["issue", "s"] },
    );
    const data = Object.fromEntries(roots.map(([key]) => [key, { s: null }]));
    return [200, errors.length ? { data, errors } : { data }];
  }
  const payloads = times(60, (number) => asking(number, { leaf: "s" }));
  const errorsOf = ({ outcomes }) => outcomes.map(({ error }) => error?.errors);
  expect(errorsOf(await runJob(answer, payloads))).toEqual(errorsOf(await runLoop(answer, payloads)));
});

test.each([1, 2, 3, 5])("a gateway's subgraph is down for 3 s from request %i", async (from) => {
  const server = createFaultyServer({ outage: { from, ms: 3000 } });
  const payloads = times(300, (number) => asking(number, { leaf: "number votes" }));
  const { outcomes, requests } = await runJob(server.answer, payloads);
  expect(statuses(outcomes)).toEqual(right(300));
  expect(requests).toBeLessThanOrEqual(40);
});

test("a long stretch of bad payloads after a success costs about what the loop does", async () => {
  const server = createFaultyServer({ faultOf: (number) => (number ? pathless("Nee") : undefined) });
  const { outcomes, requests } = await runJob(server.answer, times(300, asking));
  expect(statuses(outcomes)).toEqual(right(300, (number) => number > 0));
  expect(requests).toBeLessThanOrEqual(400);
});

describe("a quota that counts roots", () => {
  const limited = (count, more = { isCheckedFirst: true }) =>
    createFaultyServer({ quota: { count, windowMs: 1000, ...more } }).answer;

  test.each([10, 3, 1])("and allows %i lets 40 lookups through", async (count) => {
    const { outcomes, requests } = await runJob(limited(count), times(40, asking));
    expect(statuses(outcomes)).toEqual(right(40));
    expect(requests).toBeLessThanOrEqual(count === 10 ? 60 : 100);
  });

  test("and names no root is found out before the job gives up", async () => {
    const { outcomes } = await runJob(limited(10, { reply: [429, ""] }), times(40, asking));
    expect(statuses(outcomes)).toEqual(right(40));
  });

  test.each([1, 2])("lets a batch of twice its size through, with retry: %i", async (retry) => {
    expect(statuses((await runBatch(limited(5), times(10, asking), { retry })).outcomes)).toEqual(right(10));
  });
});

describe("the last request of a quota", () => {
  const spent = { "x-ratelimit-remaining": 0, "x-ratelimit-reset": 2 };
  function lastOfQuota(setup = {}) {
    const server = createFaultyServer(setup);
    return (payload) => [...server.answer(payload).slice(0, 2), server.requests === 1 ? spent : {}];
  }

  test.each([
    [0, 1],
    [3, 2],
  ])("keeps its own error, and with retry: %i is sent %i times", async (retry, requests) => {
    const server = createFaultyServer({ faultOf: () => "missing" });
    const answer = (payload) => [200, server.answer(payload)[1], spent];
    expect(await runLoop(answer, [asking(0, { field: "must" })], { retry })).toMatchObject({
      outcomes: [{ error: { reason: "rejected", message: "Niet gevonden 0" } }],
      requests,
      sleptMs: 2000 * (requests - 1),
    });
  });

  test("does not give a good call its neighbour's typo", async () => {
    const { outcomes } = await runBatch(lastOfQuota(), [asking(0), asking(1, { leaf: "numbr" })]);
    expect(outcomes).toMatchObject([{ status: "done" }, { error: { reason: "rejected" } }]);
  });

  test("paces a job, even if it failed", async () => {
    const progress = [];
    const { outcomes } = await runJob(lastOfQuota(), [asking(0, { leaf: "numbr" }), asking(1)], {
      onProgress: (each) => progress.push(each),
    });
    expect(outcomes).toMatchObject([{ error: { reason: "rejected" } }, { status: "done" }]);
    expect(progress[0]).toMatchObject({ failed: 0, waitingMs: 2000, waitingFor: "throttled" });
    expect(progress.at(-1)).toMatchObject({ settled: 2, failed: 1, waitingMs: 0, waitingFor: undefined });
  });
});

describe("a control that never passes", () => {
  test.each([
    [200, 1],
    [400, 1],
    [403, 1],
    [400, 6],
  ])("on a server that refuses unnamed operations with %i, and %i bad lookups first", async (status, bad) => {
    const isBad = (number) => number < bad;
    const server = createFaultyServer({ faultOf: missingIf(isBad) });
    const answer = (payload) =>
      payload.query.startsWith("query Named") ? server.answer(payload) : pathless("E17", status);
    const payloads = times(50, (number) => asking(number, { kind: "query Named" }));
    const { outcomes, requests } = await runJob(answer, payloads);
    expect(statuses(outcomes)).toEqual(right(50, isBad));
    expect(requests).toBeLessThan(100);
  });

  test.each([[{ issue: null }], [null]])("on a mock with one canned error and the data %j", async (data) => {
    const canned = [200, { data, errors: [{ message: "Canned.", path: ["issue"] }] }];
    const { outcomes } = await runJob(() => canned, times(20, asking));
    expect(outcomes).toMatchObject(times(20, () => ({ status: "failed", error: { message: "Canned." } })));
  });

  test("because its record has been deleted does not end the job", async () => {
    let isDeleted = false;
    const server = createFaultyServer({
      faultOf: (number) =>
        number === 5 ? pathless("Nee") : missingIf(() => isDeleted && number < 4)(number),
    });
    const { outcomes } = await runJob(server.answer, times(50, asking), {
      onProgress() {
        isDeleted = true;
      },
    });
    expect(statuses(outcomes)).toEqual(right(50, (number) => number === 5));
  });
});

test("a query gets as many tries as the loop's retry gives it", async () => {
  const server = createFaultyServer({});
  let tries = 0;
  const answer = (payload) =>
    payload.variables.number === 0 && tries++ < 6 ? [503, ""] : server.answer(payload);
  expect(statuses((await runJob(answer, [asking(0)], {}, { retry: 6 })).outcomes)).toEqual(["done"]);
});

describe("credentials", () => {
  test.each([401, 403])("GitHub's %i with a limit of 0 ends the job without a wait", async (status) => {
    const headers = { "x-ratelimit-limit": 0, "x-ratelimit-remaining": 0, "x-ratelimit-reset": 3500 };
    const { outcomes, sleptMs } = await runJob(() => [status, { message: "No." }, headers], times(9, asking));
    expect(outcomes).toMatchObject(times(9, () => ({ status: "unsent", error: { reason: "unauthorized" } })));
    expect(sleptMs).toBe(0);
  });

  /** Every seventh request finds that its token has just expired. */
  function expiring(refusal) {
    const server = createFaultyServer({});
    let [token, count] = [0, 0];
    return {
      server,
      headers: async () => ({ token: `${token}` }),
      answer(payload, headers) {
        if (++count % 7 === 0) token++;
        return headers.get("token") === `${token}` ? server.answer(payload) : refusal;
      },
    };
  }

  test.each([[hosted.gitHubCredentials()], [hosted.hasuraExpired()], [hosted.coded(200, "UNAUTHENTICATED")]])(
    "a headers function is called again after %j, with other requests in flight",
    async (refusal) => {
      const { answer, headers } = expiring(refusal);
      const { outcomes } = await runJob(answer, times(300, asking), { maxSize: 5 }, { headers });
      expect(statuses(outcomes)).toEqual(right(300));
    },
  );

  test("writes go on with the new token, each once", async () => {
    const { server, answer, headers } = expiring(hosted.gitHubCredentials());
    const writes = times(30, (number) => asking(number, { kind: "mutation" }));
    const { outcomes } = await runJob(answer, writes, {}, { headers });
    expect([statuses(outcomes), server.written]).toEqual([right(30), times(30, Number)]);
  });

  test.each([
    ["a function", () => ({}), 2],
    ["an object", {}, 1],
  ])("a 401 that stays ends the job, if headers is %s", async (_, headers, requests) => {
    expect(await runJob(hosted.gitHubCredentials, times(2, asking), {}, { headers })).toMatchObject({
      outcomes: times(2, () => ({ status: "unsent", error: { status: 401 } })),
      requests,
    });
  });
});
