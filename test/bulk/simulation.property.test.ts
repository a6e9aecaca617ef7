// Whole jobs on a fake clock, against servers drawn at random. JOBS=5000 runs more, from the seed in FIRST.
import { requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { seeded } from "../support/resolvers.mjs";
import { asking, createStrangeServer, pathless } from "../support/strange-server.js";

const [JOBS, FIRST] = [process.env.JOBS ?? 150, process.env.FIRST ?? 0].map(Number);
const WORDS = ["E17", "Unexpected error.", "Probeer het later", "要求が多すぎます", "Limit exceeded"];

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers() && vi.restoreAllMocks());

function dice(seed) {
  const random = seeded(seed);
  vi.spyOn(Math, "random").mockImplementation(seeded(`${seed} jitter`));
  const pick = (...items) => items[Math.floor(random() * items.length)];
  return { random, pick, maybe: (odds, make) => (random() < odds ? make() : undefined) };
}

/** Runs a job to its end. `answer` gives a reply, which takes `latencyOf(payload)` to arrive. */
async function simulate(payloads, options, answer, latencyOf = () => 20) {
  const pause = (payload) => new Promise((resolve) => setTimeout(resolve, latencyOf(payload) / 2));
  async function fetch(_, { body }) {
    const payload = JSON.parse(body);
    await pause(payload);
    const reply = answer(payload);
    await pause(payload);
    if (reply === "drop") throw new TypeError("fetch failed");
    const [status, result, headers] = reply;
    const text = async () => (typeof result === "string" ? result : JSON.stringify(result));
    return { status, ok: status < 300, headers: new Headers(headers), text };
  }
  const started = Date.now();
  const job = requestAll(createClient({ url: "/graphql", fetch }), payloads, options);
  await vi.runAllTimersAsync();
  return { outcomes: await job, seconds: (Date.now() - started) / 1000 };
}

const times = (count, make) => Array.from({ length: count }, (_, number) => make(number));

function randomTroubles({ pick, maybe }) {
  const refusal = () =>
    pick(pathless(pick(...WORDS)), pathless(pick(...WORDS), 400), [522, "<p>"], [503, ""], "drop");
  return {
    words: { large: pick(...WORDS), busy: pick(...WORDS) },
    limit: maybe(0.5, () => ({ roots: pick(1, 3, 12, 40), refuses: pick("request", "every", "after") })),
    quota: maybe(0.4, () => ({
      count: pick(100, 150),
      windowMs: pick(1000, 20_000, 60_000),
      isSteady: pick(false, true),
      reply: pick(undefined, undefined, refusal(), [429, ""]),
    })),
    outage: maybe(0.4, () => ({ from: pick(40, 60), ms: pick(200, 5000, 50_000), reply: refusal() })),
  };
}

test("each good query ends done, and each bad one failed", async () => {
  for (let seed = FIRST; seed < FIRST + JOBS; seed++) {
    const roll = dice(seed);
    const { random, pick } = roll;
    const badShare = pick(0, 0.01, 0.1);
    const faults = times(pick(5, 60, 250), () =>
      random() < badShare
        ? pick("missing", "spoils", "typo", "type", "drop", [500, "<p>"], [403, "<p>"], pathless("Nee"))
        : undefined,
    );
    const field = pick("issue", "issue", "must");
    const payloads = faults.map((fault, number) =>
      asking(fault === "type" ? `#${number}` : number, {
        field,
        leaf: fault === "typo" ? "numbr" : "number",
      }),
    );
    const server = createStrangeServer({ ...randomTroubles(roll), faultOf: (number) => faults[number] });
    const options = { concurrency: pick(1, 4), maxSize: pick(undefined, undefined, 1, 10) };
    const latency = pick(2, 50, 400);
    const { outcomes } = await simulate(payloads, options, server.answer, () => latency * (0.5 + random()));
    expect(
      outcomes.map(({ status, data }) => (status === "done" ? data.issue.number : status)),
      `seed ${seed}`,
    ).toEqual(faults.map((fault, number) => (fault ? "failed" : number)));
  }
}, 600_000);

test("no write runs twice or out of order, and done and unsent are true", async () => {
  const seen = new Set();
  for (let seed = FIRST; seed < FIRST + JOBS; seed++) {
    const roll = dice(seed);
    const { random, pick } = roll;
    const troubles = randomTroubles(roll);
    if (troubles.quota)
      troubles.words.busy = pick(
        troubles.words.busy,
        "was submitted too quickly",
        "ThrottlerException: Too Many Requests",
      );
    const faults = times(pick(20, 200), () =>
      random() < 0.03 ? pick("missing", "spoils", "typo", [403, "<p>"]) : undefined,
    );
    const field = pick("issue", "issue", "must");
    const payloads = faults.map((fault, number) =>
      asking(number, { kind: "mutation", field, leaf: fault === "typo" ? "numbr" : "number" }),
    );
    const server = createStrangeServer({ ...troubles, faultOf: (number) => faults[number] });
    const late = (code) => [200, { data: null, errors: [{ message: "No.", extensions: { code } }] }];
    function answer(payload) {
      const reply = server.answer(payload);
      return random() > 0.005
        ? reply
        : pick("drop", [408, ""], [504, ""], [303, ""], late("RATE_LIMITED"), late("UNAUTHENTICATED"));
    }
    const options = { ordered: pick(true, true, false), maxSize: pick(undefined, 5, 100) };
    const { outcomes } = await simulate(payloads, options, answer, () => 100 * random());

    const { written } = server;
    expect(written, `seed ${seed}`).toHaveLength(new Set(written).size);
    if (options.ordered) expect(written, `seed ${seed}`).toEqual(written.toSorted((a, b) => a - b));
    expect(outcomes).toHaveLength(payloads.length);
    for (const { index, status } of outcomes) {
      seen.add(status);
      if (status === "done" || status === "unsent")
        expect(written.includes(index), `seed ${seed}, write ${index}`).toBe(status === "done");
    }
  }
  expect(seen.size).toBe(4);
}, 600_000);

test("a job outlasts two minutes of outage once anything has succeeded, and only seconds before", async () => {
  async function during(from, ms) {
    const server = createStrangeServer({ outage: { from, ms, reply: pathless("E17") } });
    const { outcomes, seconds } = await simulate(times(500, asking), {}, server.answer);
    return { last: outcomes[499].status, seconds, requests: server.requests };
  }
  expect(await during(3, 119_000)).toMatchObject({ last: "done" });
  const [late, early] = [await during(3, Infinity), await during(1, Infinity)];
  expect([late.last, early.last]).toEqual(["unsent", "unsent"]);
  expect(late.seconds).toBeLessThan(150);
  expect(late.requests).toBeLessThan(30);
  expect(early.seconds).toBeLessThan(12);
});

test("requests stop growing when they take about four seconds", async () => {
  const sizes = [];
  const sizeOf = ({ variables }) => Object.keys(variables).length;
  const server = createStrangeServer({});
  const answer = (payload) => sizes.push(sizeOf(payload)) && server.answer(payload);
  await simulate(times(500, asking), {}, answer, (payload) => 200 * sizeOf(payload));
  expect(Math.max(...sizes)).toBe(20);
});

test("a wait does not follow the system's clock when that is set", async () => {
  const server = createStrangeServer({});
  const starts = [];
  function answer(payload) {
    if (starts.push(performance.now()) > 1) return server.answer(payload);
    setTimeout(() => vi.setSystemTime(Date.now() - 86_400_000), 500);
    return [429, "", { "retry-after": 2 }];
  }
  expect((await simulate([asking(0)], {}, answer)).outcomes[0].status).toBe("done");
  expect(starts[1] - starts[0]).toBe(2020);
});
