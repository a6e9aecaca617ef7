import { execFile } from "node:child_process";
import { getEventListeners, once } from "node:events";
import { inspect, promisify } from "node:util";
import { createClient, GqlRequestError } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { failure, reply, serve } from "../support/servers.js";

const SECRET = "s3cr3t-t0ken";
const [query, mutation] = [{ query: "{ count }" }, { query: "mutation { restock }" }];
const partly = (response, then) => response.writeHead(200, { "content-length": 99 }).write('{"data":', then);

const faults = [
  [
    "cut-off JSON",
    (_, response) => reply(response, 200, '{"data":{"cou'),
    "INVALID_RESPONSE",
    /cut-off JSON/,
    3,
  ],
  [
    "an HTML page",
    (request, response) => reply(response, 502, `<p>${request.headers.authorization}`),
    "HTTP_ERROR",
    /502 with an HTML page/,
    // The three together, then two and one, then each alone.
    6,
  ],
  ["other JSON", (_, response) => reply(response, 404, { message: "no" }), "HTTP_ERROR", /404 with JSON/, 1],
  ["no body", (_, response) => reply(response, 401, ""), "HTTP_ERROR", /401 with an empty body/, 1],
  ["a stalled body", (_, response) => partly(response), "TIMEOUT", /timed out after 400 ms/, 1],
  ["silence", () => {}, "TIMEOUT", /timed out/, 1],
  ["a dropped socket", (request) => request.socket.destroy(), "NETWORK_ERROR", /before any response/, 3],
  [
    "a socket dropped in the body",
    (request, response) => partly(response, () => request.socket.destroy()),
    "NETWORK_ERROR",
    /during the response/,
    3,
  ],
  ["429", (_, response) => reply(response, 429, "slow down"), "HTTP_ERROR", /429/, 3],
  [
    "503 with errors",
    (_, response) => reply(response, 503, { errors: [{ message: "Busy." }] }),
    "GRAPHQL_ERROR",
    /Busy/,
    3,
  ],
];

describe.each(faults)("a server that gives %s", (_, handler, code, message, attempts) => {
  async function expectFailures(payloads, requestCount) {
    const { url, requests } = await serve(handler);
    const timeout = code === "TIMEOUT" ? 400 : 20_000;
    const client = createClient({
      url,
      timeout,
      batch: true,
      retry: { limit: 2, delayMs: 1 },
      headers: { authorization: SECRET },
    });
    const { signal } = new AbortController();
    for (const error of await Promise.all(
      payloads.map((payload) => failure(client.request(payload, { signal }))),
    )) {
      expect(error).toBeInstanceOf(GqlRequestError);
      expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
      expect(inspect(error, { depth: 20, showHidden: true, getters: true })).not.toContain(SECRET);
    }
    expect(requests).toHaveLength(requestCount);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  }

  test("fails each query of a batch clearly, without multiplying it", () =>
    expectFailures([query, query, query], attempts));
  test("never gets a mutation twice", () => expectFailures([mutation], 1));
});

test("no timer outlives its call, so a process ends by itself", async () => {
  const { url } = await serve((request, response) =>
    request.headers.mode === "ok"
      ? reply(response, 200, { data: {} })
      : reply(response, 429, "", { "retry-after": 600 }),
  );
  const script = `
    import { createClient } from "gql-braid/client";
    const call = (options, mode, signal) => createClient({ url: "${url}", timeout: 0, retry: 1, headers: { mode }, ...options })
      .request({ query: "{ a }" }, { signal }).then(() => "ok", (error) => error.code);
    console.log(String(await Promise.all([
      call({}, "ok"),
      call({}, "busy", AbortSignal.timeout(300)),
      call({ batch: { waitMs: 600000 } }, "ok", AbortSignal.timeout(50)),
      call({ timeout: 50, headers: () => new Promise(() => {}) }),
    ])));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], {
    timeout: 30_000,
  });
  expect(stdout.trim()).toBe("ok,ABORTED,ABORTED,TIMEOUT");
});

test("a shared request is dropped once its last caller has gone", async () => {
  const controller = new AbortController();
  let closed: Promise<unknown>;
  const { url } = await serve((_, response) => {
    closed = once(response, "close");
    controller.abort();
  });
  const client = createClient({ url, batch: true });
  const errors = await Promise.all(
    [query, query].map((payload) => failure(client.request(payload, controller))),
  );
  expect(errors.map(({ code }) => code)).toEqual(["ABORTED", "ABORTED"]);
  await closed;
});

test("a retry waits as long as Retry-After asks", async () => {
  const times = [];
  const { url } = await serve((_, response, count) => {
    times.push(Date.now());
    reply(response, count < 2 ? 429 : 200, { data: { count } }, { "retry-after": 1 });
  });
  expect(await createClient({ url, retry: { limit: 1, delayMs: 1 } }).request(query)).toEqual({ count: 2 });
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
});

test.each(["3600", new Date(2e12 * 10).toUTCString()])(
  "a Retry-After of %s, past the deadline, ends the call with the server's answer",
  async (after) => {
    const { url, requests } = await serve((_, response) =>
      reply(response, 503, "", { "retry-after": after }),
    );
    expect(await failure(createClient({ url, retry: 3 }).request(query))).toMatchObject({
      code: "HTTP_ERROR",
      status: 503,
    });
    expect(requests).toHaveLength(1);
  },
);

test.each([
  [401, 1],
  [403, 2],
  [429, 1],
  [400, 3],
  [413, 3],
  [200, 3],
])("a batch refused with %i makes %i requests", async (status, count) => {
  const { url, requests } = await serve((_, response) =>
    reply(response, status, { errors: [{ message: "No." }] }),
  );
  const client = createClient({ url, batch: true });
  expect(await Promise.all([client.raw(query), client.raw(query)])).toEqual(
    [1, 2].map(() => ({ errors: [{ message: "No." }] })),
  );
  expect(requests).toHaveLength(count);
});

test.each([200, 294])(
  "a result counts with the status %i, through the caller's own fetch too",
  async (status) => {
    const { url, requests } = await serve((_, response) =>
      reply(response, status, '\ufeff{"data":{"count":1}}', { "content-type": "text/plain" }),
    );
    const client = createClient({ url, fetch: (input, init) => fetch(`${input}?own`, init) });
    expect(await client.request(query)).toEqual({ count: 1 });
    expect(requests[0].url).toBe("/graphql?own");
  },
);

test("text that only looks like a query is not retried", async () => {
  const { url, requests } = await serve((_, response) => reply(response, 503, ""));
  const client = createClient({ url, retry: { limit: 2, delayMs: 1 } });
  const payloads = [
    { query: "# query\nfragment F on T { a } mutation { a }" },
    { query: "query A { a } mutation B { a }", operationName: "B" },
    { query: "query { a" },
  ];
  for (const payload of payloads) await failure(client.raw(payload));
  expect(requests).toHaveLength(3);
});

test("an invalid header is named, and its value is not", async () => {
  const { url } = await serve(() => {});
  const error = await failure(
    createClient({ url, headers: { authorization: `${SECRET}\nx` } }).request(query),
  );
  expect(error.message).toContain('"authorization"');
  expect(inspect(error, { depth: 20 })).not.toContain(SECRET);
});
