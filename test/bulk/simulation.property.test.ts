// Whole jobs on a fake clock, against servers drawn at random, beside a plain loop.
// JOBS=5000 runs more, from the seed in FIRST.
import { expect, test, vi } from "vitest";
import { runJob, runLoop, times, useFakeClock } from "../support/fake-clock.js";
import { asking, createFaultyServer, pathless } from "../support/faulty-server.js";
import { hosted } from "../support/hosted.js";
import { seeded } from "../support/resolvers.mjs";

const [JOBS, FIRST] = [process.env.JOBS ?? 150, process.env.FIRST ?? 0].map(Number);
const WORDS = ["E17", "Unexpected error.", "Probeer het later", "要求が多すぎます", "Limit exceeded"];

useFakeClock();

function dice(seed) {
  const random = seeded(seed);
  vi.spyOn(Math, "random").mockImplementation(seeded(`${seed} jitter`));
  const pick = (...items) => items[Math.floor(random() * items.length)];
  return { random, pick, maybe: (odds, make) => (random() < odds ? make() : undefined) };
}

function randomTroubles({ pick, maybe }) {
  const refusal = () =>
    pick(pathless(pick(...WORDS)), pathless(pick(...WORDS), 400), [522, "<p>"], [503, ""], "drop");
  const windowMs = pick(1000, 20_000, 60_000);
  const rootQuota = () => ({ count: pick(3, 10, 150), windowMs, isCheckedFirst: true });
  const otherQuota = () => ({
    count: pick(100, 150),
    windowMs,
    isSteady: pick(false, true),
    reply: pick(undefined, undefined, refusal(), [429, ""]),
  });
  return {
    words: { large: pick(...WORDS), busy: pick(...WORDS) },
    limit: maybe(0.5, () => ({ roots: pick(1, 3, 12, 40), refuses: pick("request", "every", "after") })),
    quota: maybe(0.4, pick(rootQuota, otherQuota, otherQuota)),
    outage: maybe(0.4, () => ({
      from: pick(40, 60),
      ms: pick(200, 5000, 50_000),
      reply: pick(refusal(), refusal(), undefined),
    })),
  };
}

function randomLoader({ pick, maybe }) {
  return {
    loader: maybe(0.5, () => ({ size: pick(undefined, undefined, 10) })),
    missing: pick("Niet gevonden", () => "Niet gevonden"),
  };
}

function lookupsWith(faults, { pick }) {
  const fields = pick(["issue"], ["issue", "other"], ["must"]);
  return faults.map((fault, number) =>
    asking(fault === "type" ? `#${number}` : number, {
      field: fields[number % fields.length],
      leaf: fault === "typo" ? "numbr" : "number votes",
    }),
  );
}

const answersIn = ({ outcomes }) => outcomes.map(({ status, data }) => (status === "done" ? data : status));

test("each good query ends done, with all that the loop gets, and each bad one failed", async () => {
  for (let seed = FIRST; seed < FIRST + JOBS; seed++) {
    const roll = dice(seed);
    const { random, pick } = roll;
    const badShare = pick(0, 0.01, 0.1);
    const faults = times(pick(5, 60, 250), () =>
      random() < badShare
        ? pick("missing", "spoils", "typo", "type", "drop", [500, "<p>"], [403, "<p>"], pathless("Nee"))
        : undefined,
    );
    const payloads = lookupsWith(faults, roll);
    const { loader, missing } = randomLoader(roll);
    const troubles = randomTroubles(roll);
    const setup = { ...troubles, words: { ...troubles.words, missing }, loader, faultOf: (at) => faults[at] };
    const options = { concurrency: pick(1, 4), maxSize: pick(undefined, undefined, 1, 10) };
    const latency = pick(2, 50, 400);
    const latencyOf = () => latency * (0.5 + random());
    const job = answersIn(await runJob(createFaultyServer(setup).answer, payloads, options, { latencyOf }));
    const loop = answersIn(await runLoop(createFaultyServer(setup).answer, payloads, { latencyOf }));
    expect(job, `seed ${seed}`).toEqual(
      faults.map((fault, number) => (fault ? "failed" : { issue: { number, votes: 1 } })),
    );
    expect(
      loop.map((answer, index) => (answer === "failed" ? answer : job[index])),
      `seed ${seed}`,
    ).toEqual(loop);
  }
}, 3_600_000);

/** The first trial of an error waits at most 250, 500 and 1,000 ms, and a quarter more. A loader's error gets two. */
const FIRST_TRIALS_MS = 2 * 1.25 * 1750;

test("with no limit or outage, a job keeps within its bounds on the loop's requests, and soon stops sleeping", async () => {
  for (let seed = FIRST; seed < FIRST + JOBS / 5; seed++) {
    const roll = dice(seed);
    const { random, pick } = roll;
    const [badShare, mostPerLoop] = pick([0.01, 0.99], [1 / 3, 2.5], [1, 4 / 3]);
    // A job with no success takes a server's fault, or a hundred like refusals, for an outage.
    const crashes = badShare < 1 ? [[500, "<p>"], pathless("Nee")] : [];
    const fault = pick("missing", "missing", "spoils", "typo", "type", ...crashes);
    const faults = times(300, () => (random() < badShare ? fault : undefined));
    const payloads = lookupsWith(faults, roll);
    const { loader, missing } = randomLoader(roll);
    const setup = { words: { missing }, loader, faultOf: (number) => faults[number] };
    const options = { concurrency: pick(1, 4) };
    const job = await runJob(createFaultyServer(setup).answer, payloads, options);
    const loop = await runLoop(createFaultyServer(setup).answer, payloads);
    const about = `seed ${seed}: ${badShare} ${fault} ${JSON.stringify(loader)} ${payloads[1].query}`;
    expect.soft(answersIn(job), about).toEqual(answersIn(loop));
    expect.soft(job.requests, about).toBeLessThanOrEqual(mostPerLoop * loop.requests);
    expect.soft(job.sleptMs, about).toBeLessThanOrEqual(FIRST_TRIALS_MS * (fault === "spoils" ? 2 : 1));
  }
}, 3_600_000);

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
    const server = createFaultyServer({ ...troubles, faultOf: (number) => faults[number] });
    const late = (code) => [200, { data: null, errors: [{ message: "No.", extensions: { code } }] }];
    const saved = { message: "Saved, but the monthly token limit of 100000 exceeded", path: ["issue"] };
    function answer(payload) {
      const reply = server.answer(payload);
      if (random() > 0.01) return reply;
      const isMerged = Object.keys(payload.variables).length > 1;
      return pick(
        ...["drop", [408, ""], [504, ""], [303, ""], [200, { data: null, errors: [saved] }]],
        ...["RATE_LIMITED", "UNAUTHENTICATED", "GRAPHQL_VALIDATION_FAILED", "MAX_COST_EXCEEDED"].map(late),
        ...(isMerged ? [hosted.coded(200, "RATE_LIMITED"), [429, late("E17")[1], { "retry-after": 1 }]] : []),
        [400, late("E17")[1]],
      );
    }
    const options = { ordered: pick(true, true, false), maxSize: pick(undefined, 5, 100) };
    const { outcomes } = await runJob(answer, payloads, options, { latencyOf: () => 100 * random() });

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
}, 3_600_000);

test("a job outlasts two minutes of outage once anything has succeeded, and only seconds before", async () => {
  async function during(from, ms) {
    const server = createFaultyServer({ outage: { from, ms, reply: pathless("E17") } });
    const { outcomes, seconds } = await runJob(server.answer, times(500, asking));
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
  const server = createFaultyServer({});
  const answer = (payload) => sizes.push(sizeOf(payload)) && server.answer(payload);
  await runJob(answer, times(500, asking), {}, { latencyOf: (payload) => 200 * sizeOf(payload) });
  expect(Math.max(...sizes)).toBe(20);
});

test("a wait does not follow the system's clock when that is set", async () => {
  const server = createFaultyServer({});
  const starts = [];
  function answer(payload) {
    if (starts.push(performance.now()) > 1) return server.answer(payload);
    setTimeout(() => vi.setSystemTime(Date.now() - 86_400_000), 500);
    return [429, "", { "retry-after": 2 }];
  }
  expect((await runJob(answer, [asking(0)])).outcomes[0].status).toBe("done");
  expect(starts[1] - starts[0]).toBe(2020);
});
