import { paginate } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { describe, expect, test, vi } from "vitest";
import { runJob, runLoop, useFakeClock } from "../support/fake-clock.js";

const payload = { query: "{ a }" };
const OK = [200, { data: { a: 1 } }];
const said = (message) => ({ errors: [{ message }] });

function once(reply) {
  let count = 0;
  return () => (count++ ? OK : reply);
}

describe("on a fake clock", () => {
  useFakeClock();

  test.each([
    [{ ratelimit: "limit=100, remaining=0, reset=50" }, 50_000],
    [{ ratelimit: "limit=100, remaining=80, reset=50" }, undefined],
    [{ ratelimit: "limit=100, remaining=10, reset=50" }, 50_000],
    [{ ratelimit: "limit=100, remaining=11, reset=50" }, undefined],
    [{ "x-ratelimit-remaining": 500, "x-ratelimit-reset": 50 }, 50_000],
    [{ "x-ratelimit-remaining": 501, "x-ratelimit-reset": 50 }, undefined],
    [{ "x-ratelimit-limit": 5, "x-ratelimit-reset": 50 }, 50_000],
    [{ "retry-after": "1m" }, 60_000],
    [{ "retry-after": "2h" }, 7_200_000],
    [{ "retry-after": "500ms" }, 500],
    [{ "retry-after": "10 seconds" }, 10_000],
    [{ "retry-after": "soon" }, undefined],
    [{ ratelimit: '"day";r=400;t=36000', "ratelimit-policy": '"day";q=500;w=86400' }, undefined],
    [{ ratelimit: '"day";r=400;t=36000' }, undefined],
    [{ ratelimit: '"day";r=400;t=9', "ratelimit-policy": '"min";q=500;w=60, "day";q=90000;w=86400' }, 9000],
  ])("a 429 with %j asks for %s ms", async (headers, retryAfterMs) => {
    const { outcomes } = await runLoop(() => [429, "", headers], [payload]);
    expect(outcomes[0].error).toMatchObject({ reason: "throttled", retryAfterMs });
  });

  test.each([503, 429])(
    "a %i whose words ask for longer than the call has gets the usual backoff",
    async (status) => {
      const { outcomes, sleptMs } = await runLoop(once([status, said("Try again in 5 minutes")]), [payload], {
        retry: 1,
      });
      expect(outcomes[0].status).toBe("done");
      expect(sleptMs).toBeLessThan(320);
    },
  );

  test("words that ask for less are obeyed, and so is a header that asks for more", async () => {
    const run = (...reply) => runLoop(once(reply), [payload], { retry: 1 });
    expect(await run(503, said("Try again in 5 seconds"))).toMatchObject({ requests: 2, sleptMs: 5000 });
    expect(await run(503, said("Try again in 5 minutes"), { "retry-after": 300 })).toMatchObject({
      requests: 1,
    });
  });

  test("a 503 whose words ask for more than maxWaitMs does not end a job", async () => {
    let count = 0;
    const answer = () => (count++ < 3 ? [503, said("Try again in 5 minutes")] : OK);
    expect((await runJob(answer, [payload], { maxWaitMs: 60_000 })).outcomes[0].status).toBe("done");
  });

  test("a crawl reports the wait between two pages", async () => {
    let count = 0;
    async function fetch() {
      const rows = { nodes: [{ id: ++count }], pageInfo: { hasNextPage: count < 2, endCursor: `${count}` } };
      const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "30" };
      return Response.json({ data: { rows } }, { headers });
    }
    const waits = [];
    const crawl = paginate(
      createClient({ url: "/graphql", fetch }),
      { query: "{ rows(first: 1) { nodes { id } pageInfo { hasNextPage endCursor } } }" },
      {
        onProgress: ({ waitingMs, waitingFor }) =>
          waitingMs && waits.push([Math.round(waitingMs / 1000), waitingFor]),
      },
    );
    await vi.runAllTimersAsync();
    expect((await crawl).rows.nodes).toHaveLength(2);
    expect(waits).toEqual([[30, "throttled"]]);
  });
});

describe("under fake timers that leave performance alone", () => {
  useFakeClock({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  const throttle = (seconds) => once([429, "", { "retry-after": seconds }]);

  test("a call and a job wait once for Retry-After", async () => {
    const call = await runLoop(throttle(20), [payload], { retry: 1 });
    const job = await runJob(throttle(20), [payload]);
    for (const { outcomes, seconds } of [call, job]) {
      expect(outcomes[0].status).toBe("done");
      expect(seconds).toBeLessThan(21);
    }
  });

  test("a hold that no call waited for ends too", async () => {
    const answer = throttle(600);
    async function fetch() {
      const [status, body, headers] = answer();
      return new Response(JSON.stringify(body), { status, headers });
    }
    const client = createClient({ url: "/graphql", fetch, retry: 1 });
    await expect(client.request(payload)).rejects.toMatchObject({ reason: "throttled" });
    await vi.advanceTimersByTimeAsync(600_000);
    expect(await client.request(payload)).toEqual({ a: 1 });
  });
});
