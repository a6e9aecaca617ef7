// Runs jobs, batches and plain loops on a fake clock. `answer` gives the reply to each payload that is sent.
import { requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { afterEach, beforeEach, vi } from "vitest";

export function useFakeClock(options?) {
  beforeEach(() => void vi.useFakeTimers(options));
  afterEach(() => void (vi.useRealTimers() && vi.restoreAllMocks()));
}

export const times = (count, make) => Array.from({ length: count }, (_, number) => make(number));

/** `sleptMs` is the time with no request in flight. */
async function measure(answer, { latencyOf = () => 20, ...clientOptions }, work) {
  const pause = (payload) => new Promise((resolve) => setTimeout(resolve, latencyOf(payload) / 2));
  const started = Date.now();
  const sizes = [];
  let [inFlight, idleSince, sleptMs] = [0, started, 0];
  async function fetch(_, { body, headers }) {
    const payload = JSON.parse(body);
    sizes.push(Object.keys(payload.variables ?? {}).length);
    if (!inFlight++) sleptMs += Date.now() - idleSince;
    await pause(payload);
    const reply = answer(payload, headers);
    await pause(payload);
    [inFlight, idleSince] = [inFlight - 1, Date.now()];
    if (reply === "drop") throw new TypeError("fetch failed");
    const [status, result, replyHeaders] = reply;
    const text = async () => (typeof result === "string" ? result : JSON.stringify(result));
    return { status, ok: status < 300, headers: new Headers(replyHeaders), text };
  }
  const done = work(createClient({ url: "/graphql", fetch, ...clientOptions })).then((outcomes) => ({
    outcomes,
    seconds: (Date.now() - started) / 1000,
  }));
  await vi.runAllTimersAsync();
  return { ...(await done), requests: sizes.length, sizes, sleptMs };
}

const call = (client, payload) =>
  client.request(payload).then(
    (data) => ({ status: "done", data }),
    (error) => ({ status: "failed", error }),
  );

export const runJob = (answer, payloads, options = {}, clientOptions = {}) =>
  measure(answer, clientOptions, (client) => requestAll(client, payloads, options));

/** Makes all calls at once, under `batch: true`. */
export const runBatch = (answer, payloads, clientOptions = {}) =>
  measure(answer, { batch: true, ...clientOptions }, (client) =>
    Promise.all(payloads.map((payload) => call(client, payload))),
  );

/** Sends each payload alone, in turn. */
export const runLoop = (answer, payloads, clientOptions = {}) =>
  measure(answer, clientOptions, async (client) => {
    const outcomes = [];
    for (const payload of payloads) outcomes.push(await call(client, payload));
    return outcomes;
  });
