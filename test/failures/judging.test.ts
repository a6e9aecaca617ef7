import { inspect } from "node:util";
import { createClient } from "gql-braid/client";
import { expect, test } from "vitest";
import { node } from "../support/generate.js";
import { book, hosted, serveShop } from "../support/hosted.js";
import { failure, reply, serve, serveYoga } from "../support/servers.js";

async function errorFor(answer, options = {}, payload = book(1)) {
  const { url } = await serveShop(() => answer);
  return failure(createClient({ url, ...options }).request(payload));
}

const said = (message, more = {}) => ({ errors: [{ message, ...more }] });
const atRoot = (message) => [200, { data: { book: null }, ...said(message, { path: ["book"] }) }];

test.each([
  ["throttled", [429, ""]],
  ["throttled", [503, "", { "retry-after": 1 }]],
  ["throttled", [403, { message: "No." }, { "x-ratelimit-remaining": 0 }]],
  ["throttled", [200, said("No.", { type: "RATE_LIMIT" })]],
  ["throttled", hosted.gitHubQuota(1)],
  ["throttled", hosted.gitHubSecondary(200)],
  ["throttled", hosted.gitHubSecondary(403)],
  ["throttled", hosted.shopifyThrottled(2, 1, 1)],
  ["throttled", hosted.linear()],
  ["throttled", hosted.coded(503, "REQUEST_RATE_LIMITED")],
  ["throttled", hosted.coded(200, "rate-limit-exceeded")],
  ["throttled", [200, said("Complexity budget exhausted")]],
  ["throttled", [200, said("No.", { errorType: "THROTTLED" })]],
  ["throttled", atRoot("was submitted too quickly")],
  ["throttled", atRoot("ThrottlerException: Too Many Requests")],
  ["throttled", atRoot("Too many requests, please try again in 1 seconds.")],
  ["too-large", [431, ""]],
  ["too-large", [200, said("Query has complexity of 346, which exceeds max complexity of 250")]],
  ["too-large", [422, said("Query too large")]],
  ["too-large", [400, said("Query too complex")]],
  ["too-large", [200, { data: null, ...said("Query is too complex.") }]],
  ["too-large", [200, said("operation has complexity 12, which exceeds the limit of 5")]],
  ["too-large", [200, said("Max query complexity should be 3 but got 4.")]],
  ["too-large", [200, said("maximum query complexity exceeded 7651 > 1000")]],
  ["too-large", [400, said("The query exceeds the maximum cost of 50. Actual cost is 52")]],
  ["too-large", [500, said("Syntax Error: Token limit of 1000 exceeded.")]],
  ["too-large", atRoot("Query exceeds maximum breadth (breadth: 26, max: 25)")],
  ["too-large", hosted.coded(400, "TOO_COMPLEX_QUERY")],
  [
    "too-large",
    [400, { errors: [{ message: "No.", extensions: { contentful: { code: "TOO_COMPLEX_QUERY" } } }] }],
  ],
  ["too-large", hosted.coded(400, "HC0047")],
  ["too-large", hosted.coded(400, "COST_ESTIMATED_TOO_EXPENSIVE")],
  ["too-large", [413, "<p>"]],
  ["too-large", hosted.gitHubNodes()],
  ["too-large", hosted.shopifyCost()],
  ["too-large", hosted.coded(400, "MAX_ALIASES_LIMIT")],
  ["too-large", hosted.coded(400, "MAX_ROOT_FIELDS_LIMIT")],
  ["too-large", hosted.coded(400, "MAX_HEIGHT_LIMIT")],
  ["too-large", [200, said("Syntax Error: Token limit of 1000 exceeded.")]],
  ["unauthorized", hosted.gitHubCredentials()],
  ["unauthorized", [403, said("No.")]],
  ["unauthorized", hosted.coded(200, "UNAUTHENTICATED")],
  ["unauthorized", hosted.hasuraExpired()],
  ["transient", "drop"],
  ["transient", [408, ""]],
  ["transient", [500, "<p>"]],
  ["transient", hosted.gitHubTimeout()],
  ["rejected", [500, said("No.")]],
  ["rejected", [404, ""]],
  ["rejected", [403, { data: null, ...said("No.", { path: ["book"] }) }]],
  [
    "rejected",
    [200, { data: { book: null }, ...said("No.", { path: ["book"] }) }, { "x-ratelimit-remaining": 0 }],
  ],
])("the reason is %s for %j", async (reason, answer) => expect((await errorFor(answer)).reason).toBe(reason));

const HOUR = 3_600_000;
const inSeconds = (time) => Math.round(time / 1000);

test.each([
  ["Retry-After in seconds", () => [429, "", { "retry-after": 7, "x-ratelimit-reset": 99 }], 7000],
  ["Retry-After as a date", (now) => [429, "", { "retry-after": new Date(now + HOUR).toUTCString() }], HOUR],
  ["GitHub's reset", (now) => hosted.gitHubQuota(inSeconds(now + HOUR)), HOUR],
  [
    "a reset on a clock that is a day ahead",
    (now) => [
      429,
      "",
      { date: new Date(now + 24 * HOUR).toUTCString(), "x-ratelimit-reset": inSeconds(now + 25 * HOUR) },
    ],
    HOUR,
  ],
  [
    "the reset of Linear's quota that is used up",
    (now) =>
      hosted.linear({
        "x-ratelimit-requests-remaining": 9,
        "x-ratelimit-requests-reset": now + 2 * HOUR,
        "x-ratelimit-complexity-remaining": 0,
        "x-ratelimit-complexity-reset": now + HOUR,
      }),
    HOUR,
  ],
  ["Retry-After with a unit", () => [429, "", { "retry-after": "30s" }], 30_000],
  [
    "the spent policy in RateLimit",
    () => [429, "", { ratelimit: '"day";r=70;t=900, "default";r=0;t=50' }],
    50_000,
  ],
  ["RateLimit-Reset", () => [429, "", { "ratelimit-reset": 40 }], 40_000],
  ["Contentful's reset", () => [429, "", { "x-contentful-ratelimit-reset": 45 }], 45_000],
  [
    "monday's retry_in_seconds",
    () => [200, said("Complexity budget exhausted", { extensions: { retry_in_seconds: 20 } })],
    20_000,
  ],
  ["the words 'try again in'", () => atRoot("Too many requests, please try again in 20 seconds."), 20_000],
  ["the words 'reset in'", () => [200, said("Complexity budget exhausted, reset in 2 minutes")], 120_000],
  [
    "a quota with less left than the query may cost",
    () => [429, "", { "x-ratelimit-remaining": 3, "x-ratelimit-reset": 60 }],
    60_000,
  ],
  ["Shopify's bucket", () => hosted.shopifyThrottled(900, 400, 50), 10_000],
  [
    "GitHub's secondary limit, with quota to spare",
    (now) =>
      hosted.gitHubSecondary(403, {
        "x-ratelimit-remaining": 14,
        "x-ratelimit-reset": inSeconds(now + HOUR),
      }),
    60_000,
  ],
])("the wait comes from %s", async (_, answer, wait) => {
  expect(Math.abs((await errorFor(answer(Date.now()))).retryAfterMs - wait)).toBeLessThan(3000);
});

test.each([
  ["one field", { data: { book: null }, ...said("No.", { type: "RATE_LIMITED", path: ["book"] }) }, 3],
  ["a request with most of the quota left", said("No.", { type: "RATE_LIMITED" }), 4000],
])("the quota's reset is not the wait when %s is throttled", async (_, body, remaining) => {
  const headers = { "x-ratelimit-remaining": remaining, "x-ratelimit-reset": 3600 };
  expect(await errorFor([200, body, headers])).toMatchObject({
    reason: "throttled",
    retryAfterMs: undefined,
  });
});

test("an asctime Retry-After is GMT in every time zone", async () => {
  const headers = { date: "Sun, 06 Nov 1994 08:49:37 GMT", "retry-after": "Sun Nov  6 08:50:37 1994" };
  const { url } = await serveShop(() => [429, "", headers]);
  const script = `process.env.TZ = "Asia/Tokyo";
    const { createClient } = await import("gql-braid/client");
    await createClient({ url: "${url}" }).request({ query: "{ a }" }).catch((error) => console.log(error.retryAfterMs));`;
  expect((await node("--input-type=module", "-e", script)).stdout).toBe("60000\n");
});

test.each([400, 401, 422, 500])("with the status %i, data and no errors is an HTTP_ERROR", async (status) => {
  for (const errors of [undefined, null, []]) {
    const answer = [status, { statusCode: status, data: { reason: "expired" }, errors }];
    expect(await errorFor(answer, {}, { query: "mutation { restock }" })).toMatchObject({
      code: "HTTP_ERROR",
      status,
      data: undefined,
    });
  }
});

test.each([
  [[401, { errors: "bad token" }], "HTTP_ERROR", /401 with errors that are not a list: "bad token"/],
  [[200, { errors: { query: "missing" } }], "INVALID_RESPONSE", /{"query":"missing"}/],
  [[200, { data: { book: {} }, hasNext: true }], "INVALID_RESPONSE", /only the first part/],
  [[200, { errors: ["Plain text."] }], "GRAPHQL_ERROR", /^Plain text\.$/],
])("the message for %j says what came", async (answer, code, message) =>
  expect(await errorFor(answer)).toMatchObject({ code, message: expect.stringMatching(message) }),
);

test("a logged error shows neither an echoed credential nor a cookie", async () => {
  const answer = [401, { errors: "t0ken-abc is no token" }, { "set-cookie": "session=c00kie" }];
  const error = await errorFor(answer, { headers: { authorization: "token t0ken-abc" } });
  expect(error.message).toContain("… is no token");
  expect(inspect(error, { depth: 9 })).not.toMatch(/t0ken|c00kie/);
});

test("a redirect is named when it drops the body or is not followed, and works when it keeps it", async () => {
  const target = await serveYoga();
  const { url, requests } = await serve((request, response) =>
    reply(response, Number(request.headers.status), "", { location: `${target.url}?key=s3cr3t` }),
  );
  const call = (status, options?) =>
    createClient({ url, headers: { status }, retry: 2, ...options }).request(book(1));
  expect((await failure(call("301"))).message).toContain(
    `redirected to ${target.url}, and a 301, 302 or 303 drops its body`,
  );
  expect(await failure(call("308", { fetchOptions: { redirect: "manual" } }))).toMatchObject({
    code: "HTTP_ERROR",
    message: expect.stringContaining(`redirected to ${target.url}.`),
  });
  expect(await call("308")).toHaveProperty("book.id");
  expect(requests).toHaveLength(3);
});

test("classify decides first, and only about failures", async () => {
  const seen = [];
  const classify = ({ status, headers, body }) => {
    seen.push([status, headers.get("x-why"), body]);
    return headers.has("x-why") ? { reason: "throttled", retryAfterMs: 30 } : undefined;
  };
  const answers = [
    [400, "busy", { "x-why": "load" }],
    [503, said("No.")],
  ];
  const { url, payloads } = await serveShop((_, count) => answers[count - 1]);
  await createClient({ url, classify, retry: { limit: 2, delayMs: 0 } }).request(book(1));
  expect(seen).toEqual([
    [400, "load", "busy"],
    [503, null, said("No.")],
  ]);
  expect(payloads[1].time - payloads[0].time).toBeGreaterThanOrEqual(29);
  expect((await errorFor([400, ""], { classify: () => ({ reason: "slow" }) })).message).toMatch(
    /classify must return/,
  );
});
