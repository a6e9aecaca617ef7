// A write is sent again only after a vendor's exact refusal. The server's log shows how often each write ran.
import { graphqlSync } from "graphql";
import { describe, expect, test } from "vitest";
import { REFUSALS } from "../../examples/limited-server.mjs";
import { runJob, times, useFakeClock } from "../support/fake-clock.js";
import { asking, createFaultyServer, pathless } from "../support/faulty-server.js";
import { hosted } from "../support/hosted.js";
import { statuses } from "../support/limited.js";
import { schema as shop } from "../support/shop.js";

useFakeClock();

const writes = (count) => times(count, (number) => asking(number, { kind: "mutation" }));
const withNullData = ([status, body, headers]) => [status, { data: null, ...body }, headers];
const atRoot = (message, path = ["issue"]) => [200, { data: { issue: null }, errors: [{ message, path }] }];
const fromHasura = (message, code) => [200, { errors: [{ message, extensions: { path: "$", code } }] }];
const located = { locations: [{ line: 1, column: 28 }] };
const invalid = (more?) => [
  200,
  { data: null, errors: [{ message: "No.", extensions: { code: "GRAPHQL_VALIDATION_FAILED" }, ...more }] },
];
const later = (more?) => [
  429,
  { data: null, errors: [{ message: "Later.", ...more }] },
  { "retry-after": 1 },
];

/** The first request gets `reply`, after its writes ran or before. */
async function firstGets(reply, payloads, { hasRun }) {
  const server = createFaultyServer({});
  let count = 0;
  function answer(payload) {
    if (count++) return server.answer(payload);
    if (hasRun) server.answer(payload);
    return reply;
  }
  const job = await runJob(answer, payloads, { maxSize: 10 });
  return { ...job, statuses: statuses(job.outcomes), written: server.written };
}

const SIZE_REFUSALS = [
  "Syntax Error: Token limit of 1000 exceeded.",
  "Syntax Error: Aliases limit of 15 exceeded, found 16.",
  "Syntax Error: Query Cost limit of 5000 exceeded, found 5023.5.",
  "Query has complexity of 12, which exceeds max complexity of 6",
  "Query breadth of 26 exceeds max breadth of 25",
  "Query is too complex.",
  "operation has complexity 12, which exceeds the limit of 5",
  "Max query complexity should be 3 but got 4.",
  "maximum query complexity exceeded 7651 > 1000",
  "The query exceeds the maximum cost of 50. Actual cost is 52",
];
const GUARDS = [
  "was submitted too quickly",
  "ThrottlerException: Too Many Requests",
  "Too many requests, please try again in 1 seconds.",
  "You are trying to access 'issue' too often",
];
const THROTTLES = ["Complexity budget exhausted", "You have exceeded a secondary rate limit."];

describe("a write that ran is not sent again", () => {
  test.each([
    [invalid(), 1, ["unknown"]],
    [invalid(), 2, ["unknown", "unknown"]],
    [invalid(located), 1, ["failed"]],
    [invalid(located), 2, ["unknown", "unknown"]],
    [hosted.coded(200, "RATE_LIMITED"), 2, ["unknown", "unknown"]],
    [hosted.coded(200, "THROTTLED"), 2, ["unknown", "unknown"]],
    [hosted.coded(200, "REQUEST_RATE_LIMITED"), 2, ["unknown", "unknown"]],
    [hosted.coded(200, "invalid-jwt"), 2, ["unknown", "unknown"]],
    [withNullData(hosted.shopifyCost()), 2, ["unknown", "unknown"]],
    [withNullData(pathless(SIZE_REFUSALS[0])), 2, ["unknown", "unknown"]],
    [withNullData(pathless("No.", 400)), 1, ["failed"]],
    [withNullData(pathless("No.", 400)), 2, ["unknown", "unknown"]],
    [withNullData(pathless("Later.", 429)), 1, ["unknown"]],
    [later({ path: ["issue", "number"] }), 1, ["failed"]],
    [atRoot("You are trying to access 'sendMail' too often"), 1, ["failed"]],
    [atRoot(GUARDS[3], ["issue", "number"]), 1, ["failed"]],
    [pathless(GUARDS[3]), 2, ["unknown", "unknown"]],
    [fromHasura(SIZE_REFUSALS[5], "unexpected"), 2, ["unknown", "unknown"]],
    [fromHasura(THROTTLES[0], "unexpected"), 2, ["unknown", "unknown"]],
    [hosted.coded(502, "GRAPHQL_VALIDATION_FAILED"), 2, ["unknown", "unknown"]],
    [hosted.coded(504, "RATE_LIMITED"), 1, ["unknown"]],
    [later(located), 2, ["unknown", "failed"]],
    [later({ type: "RATE_LIMITED" }), 2, ["unknown", "unknown"]],
    [withNullData([403, { errors: [{ message: "No.", ...located }] }]), 1, ["failed"]],
    [withNullData([403, { errors: [{ message: "No.", type: "RATE_LIMITED" }] }]), 1, ["unknown"]],
    [[429, { data: { issue: { number: 0 } } }], 1, ["unknown"]],
    [[409, { data: { issue: { number: 0 }, issue_2: { number: 1 } } }], 2, ["unknown", "unknown"]],
    [[403, { data: { issue: null }, errors: { message: "No." } }], 1, ["unknown"]],
  ])("after the answer %j to a request of %i writes", async (reply, count, expected) => {
    expect(await firstGets(reply, writes(count), { hasRun: true })).toMatchObject({
      statuses: expected,
      written: times(count, Number),
    });
  });

  test.each([400, 429])("if the body of a %i is lost on the way", async (status) => {
    const server = createFaultyServer({});
    async function fetch(_, { body }) {
      server.answer(JSON.parse(body));
      const text = () => Promise.reject(new TypeError("terminated"));
      return { status, ok: false, headers: new Headers(), text };
    }
    const { outcomes } = await runJob(undefined, writes(2), { maxSize: 10 }, { fetch });
    expect([statuses(outcomes), server.written]).toEqual([
      ["unknown", "unknown"],
      [0, 1],
    ]);
  });

  test.each([[hosted.coded(200, "RATE_LIMITED")], [later()]])(
    "if its payload has two roots, after %j",
    async (reply) => {
      const payload = { query: "mutation { a: issue(number: 0) { number } b: issue(number: 1) { number } }" };
      expect(await firstGets(reply, [payload], { hasRun: true })).toMatchObject({
        statuses: ["unknown"],
        written: [0, 1],
      });
    },
  );

  test.each([
    "Saved, but the monthly token limit of 100000 exceeded",
    ...[...SIZE_REFUSALS, ...GUARDS, ...THROTTLES].flatMap((words) => [`Saved. ${words}`, `${words} Saved.`]),
  ])("when its resolver then raises %j", async (message) => {
    const server = createFaultyServer({});
    function failEach(payload) {
      const keys = Object.keys(server.answer(payload)[1].data);
      const data = Object.fromEntries(keys.map((key) => [key, null]));
      return [200, { data, errors: keys.map((key) => ({ message, path: [key] })) }];
    }
    const { outcomes } = await runJob(failEach, writes(3), { maxSize: 10 });
    expect([statuses(outcomes), server.written]).toEqual([Array(3).fill("failed"), [0, 1, 2]]);
    expect((await firstGets(pathless(message), writes(2), { hasRun: true })).written).toEqual([0, 1]);
  });
});

test.each([
  ...SIZE_REFUSALS.map((message) => [pathless(message), 3]),
  ...GUARDS.map((message) => [atRoot(message), 1]),
  [[429, { errors: [{ message: "Later." }] }], 3],
  [[429, { message: "Later.", data: { status: 429 } }], 3],
  [[429, { message: "Later.", data: null }], 3],
  [withNullData([400, { errors: [{ message: "No.", ...located }] }]), 3],
  [withNullData(pathless(SIZE_REFUSALS[0], 400)), 3],
  [fromHasura("rate limit of 10 exceeded", "rate-limit-exceeded"), 3],
  [later(), 1],
  [later({ path: ["issue"] }), 1],
  [hosted.gitHubQuota(1), 3],
  [hosted.gitHubSecondary(200), 3],
  [hosted.shopifyThrottled(2, 1, 1), 3],
  [hosted.coded(200, "RATE_LIMITED"), 1],
  [hosted.coded(200, "GRAPHQL_VALIDATION_FAILED"), 1],
  [pathless(THROTTLES[0]), 3],
  [[200, { errors: [{ message: GUARDS[3], path: ["issue_3"] }] }], 3],
])("after %j, %i that did not run are sent again", async (reply, count) => {
  expect(await firstGets(reply, writes(count), { hasRun: false })).toMatchObject({
    statuses: Array(count).fill("done"),
    written: times(count, Number),
  });
});

test.each([
  ["The title exceeds 80 characters", false],
  ["Too many tags", false],
  ["Saved, but the monthly token limit of 100000 exceeded", false],
  ["Daily limit exceeded", true],
  ["Over quota", true],
  ["Too many requests", true],
  ["You post too often", true],
])("after a write fails with %j, the job sleeps: %s", async (message, sleeps) => {
  const server = createFaultyServer({
    faultOf: (number) => (number === 3 ? "missing" : undefined),
    words: { missing: () => message },
  });
  const { sleptMs } = await runJob(server.answer, writes(10));
  expect(sleptMs > 0).toBe(sleeps);
});

test("a write is not sent into an outage that the control still meets", async () => {
  const server = createFaultyServer({});
  let count = 0;
  function answer(payload) {
    if (++count === 2) return pathless("E17", 400);
    return count > 2 && count < 7 ? [503, ""] : server.answer(payload);
  }
  expect(statuses((await runJob(answer, writes(3))).outcomes)).toEqual(Array(3).fill("done"));
});

const coded = (code, message, more?) => [200, { errors: [{ message, extensions: { code, ...more } }] }];
const twoWrites = { query: "mutation { a: issue(number: 0) { number } b: issue(number: 1) { number } }" };

describe.each([
  ["merged writes", writes(2)],
  ["one payload with two writes", [twoWrites]],
])("for %s", (_, payloads) => {
  const CODES = [
    ...["validation-failed", "rate-limit-exceeded", "invalid-jwt", "RATE_LIMITED", "THROTTLED", "HC0047"],
    ...["MAX_COST_EXCEEDED", "MAX_ALIASES_LIMIT", "COST_ESTIMATED_TOO_EXPENSIVE", "TOO_COMPLEX_QUERY"],
    ...["GRAPHQL_VALIDATION_FAILED", "GRAPHQL_PARSE_FAILED"],
  ];
  test.each([
    ...CODES.map((code) => [`the code ${code}`, fromHasura("The card was declined.", code)]),
    ...CODES.map((code) => [`extensions with the code ${code}`, coded(code, "The card was declined.")]),
  ])("a Hasura action that answers with %s leaves the outcome unknown", async (_, reply) => {
    expect(await firstGets(reply, payloads, { hasRun: true })).toMatchObject({
      statuses: payloads.map(() => "unknown"),
      written: [0, 1],
    });
  });

  test("an action that passes on the path of a field behind it is not run again", async () => {
    const reply = coded("validation-failed", "No.", { path: "$.selectionSet.insert_card" });
    expect(await firstGets(reply, payloads, { hasRun: true })).toMatchObject({
      statuses: payloads.length === 1 ? ["failed"] : ["unknown", "unknown"],
      written: [0, 1],
    });
  });

  test.each([
    ["Hasura's rate limit", fromHasura("rate limit of 10 exceeded", "rate-limit-exceeded")],
    [
      "Hasura's refusal of a variable",
      fromHasura("unexpected variables in variableValues: a", "validation-failed"),
    ],
    [
      "Hasura's refusal of a type",
      coded("validation-failed", "no such type exists in the schema: 'a'", { path: "$.variableValues" }),
    ],
    ...["mutation {", "mutation { nope }", 'mutation { restock(id: "a") }', "mutation { save { id } }"].map(
      (query) => [
        `graphql-js's refusal of ${query}, with no locations`,
        coded("GRAPHQL_VALIDATION_FAILED", graphqlSync({ schema: shop, source: query }).errors[0].message),
      ],
    ),
    ["Shopify's limit on cost", REFUSALS.cost],
    ["GitHub's limit on nodes", REFUSALS.nodes],
    [
      "Apollo Router's limit on aliases",
      coded("MAX_ALIASES_LIMIT", "Maximum aliases limit exceeded in this operation"),
    ],
    [
      "Apollo Router's limit on height",
      coded("MAX_HEIGHT_LIMIT", "Maximum height (field count) limit exceeded in this operation"),
    ],
    [
      "Apollo Router's limit on cost",
      coded("COST_ESTIMATED_TOO_EXPENSIVE", "query estimated cost 12 exceeded configured maximum 10"),
    ],
    ["Hot Chocolate's limit on cost", coded("HC0047", "The maximum allowed field cost was exceeded.")],
    [
      "Hasura's refusal of a field",
      coded("validation-failed", "field 'a' not found in type: 'Issue'", {
        path: "$.selectionSet.issue.selectionSet.a",
      }),
    ],
  ])("%s shows that nothing ran", async (title, reply) => {
    const { statuses, written } = await firstGets(reply, payloads, { hasRun: false });
    // A lone payload that is too large, or has an invalid field, would be refused again.
    const isFailed = payloads.length === 1 && /limit on|of a field/.test(title);
    expect([statuses, written]).toEqual(isFailed ? [["failed"], []] : [payloads.map(() => "done"), [0, 1]]);
  });
});

test.each([
  ["TOO_COMPLEX_QUERY and null data", withNullData(coded("TOO_COMPLEX_QUERY", "No."))],
  ["TOO_COMPLEX_QUERY and no data", coded("TOO_COMPLEX_QUERY", "No.")],
  ["MAX_COST_EXCEEDED and null data", withNullData(REFUSALS.cost)],
  ["graphql-armor's words and null data", withNullData(pathless(SIZE_REFUSALS[0]))],
  ["GitLab's words", pathless("Query too large")],
])("a lone write that gets %s is failed, is not sent again, and the job goes on", async (_, reply) => {
  const server = createFaultyServer({ faultOf: (number) => (number === 1 ? reply : undefined) });
  const { outcomes, requests } = await runJob(server.answer, writes(3));
  expect([statuses(outcomes), requests]).toEqual([["done", "failed", "done"], 3]);
});

test("a lone write that ran out of GitHub's resources is unknown, since that limit comes late", async () => {
  const reply = [200, { data: null, errors: [{ type: "RESOURCE_LIMITS_EXCEEDED", message: "Limits." }] }];
  expect((await firstGets(reply, writes(1), { hasRun: true })).statuses).toEqual(["unknown"]);
});
