// Servers quote what they were sent. Words that came from a caller must steer no wait, retry or outcome.
import { requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { expect, test } from "vitest";
import { serveShop } from "../support/hosted.js";
import { statuses } from "../support/limited.js";
import { apollo, yoga } from "../support/real-servers.js";
import { failure } from "../support/servers.js";

const WORDS = "secondary rate limit, try again in 9999 minutes";
const written = [];

function refuse(_, { text }) {
  throw new GraphQLError(`Nothing is called ${text.toUpperCase()}`);
}

function saveAndRefuse(_, { text }) {
  written.push(text);
  throw new GraphQLError(text);
}

const schema = createSchema({
  typeDefs: `enum Role { ADMIN } input Filter { role: Role }
    type Query { users(role: Role, filter: Filter): Int, find(text: String): Int }
    type Mutation { save(text: String): Int }`,
  resolvers: { Query: { users: () => 1, find: refuse }, Mutation: { save: saveAndRefuse } },
});
const users = (role) => ({ query: "query ($role: Role) { users(role: $role) }", variables: { role } });
const filtered = (filter) => ({
  query: "query ($filter: Filter) { users(filter: $filter) }",
  variables: { filter },
});

test.each([
  ["an enum variable", users(WORDS)],
  ["a value inside an input", filtered({ role: WORDS })],
  ["an item of a list", filtered([{ role: WORDS }])],
  ["a key of an input", filtered({ [WORDS]: 1 })],
  ["a value whose escape completes the words", users("\try again in 9999 minutes")],
  ["a string that comes back in capitals, without quotes", { query: `{ find(text: "${WORDS}") }` }],
  ["a string with escapes", { query: `{ find(text: "${WORDS.replaceAll("a", "\\u0061")}") }` }],
  ["a block string after a comment with a quote", { query: `# "\n{ find(text: """\n${WORDS}""") }` }],
  ["an operation's name", { ...users("ADMIN"), operationName: WORDS }],
  ["words about size", users("Token limit of 9 exceeded")],
])("an echo of %s rejects that call alone, with no wait", async (_, payload) => {
  const { url, requests } = await yoga({ schema });
  const client = createClient({ url, retry: 2 });
  expect(await failure(client.request(payload))).toMatchObject({
    reason: "rejected",
    retryAfterMs: undefined,
  });
  expect(await client.request(users("ADMIN"))).toEqual({ users: 1 });
  expect(requests).toHaveLength(2);
});

test("an echo fails one call of a batch and one row of a job", async () => {
  const client = createClient({
    url: (await yoga({ schema })).url,
    batch: true,
    retry: { limit: 2, delayMs: 1 },
  });
  const payloads = [users("ADMIN"), users(WORDS), users(null)];
  expect(
    await Promise.all(payloads.map((each) => client.request(each).catch(({ reason }) => reason))),
  ).toEqual([{ users: 1 }, "rejected", { users: 1 }]);
  expect(statuses(await requestAll(client, payloads))).toEqual(["done", "failed", "done"]);
});

test.each([
  "was submitted too quickly",
  "You are trying to access 'save' too often",
  "Over quota, try again",
])("a write that ran and then echoes %j is not sent again, and causes no wait", async (text) => {
  const client = createClient({ url: (await yoga({ schema })).url });
  const save = { query: "mutation ($text: String) { save(text: $text) }", variables: { text } };
  const waits = [];
  written.length = 0;
  const outcomes = await requestAll(client, [save, save], {
    onProgress: (each) => waits.push(each.waitingMs),
  });
  expect([statuses(outcomes), written, waits]).toEqual([
    ["failed", "failed"],
    [text, text],
    [0, 0],
  ]);
});

test("an echo does not turn persisted queries off", async () => {
  const { url, requests } = await apollo({ schema });
  const client = createClient({ url, persisted: true, method: "GET" });
  await failure(client.request(users("PersistedQueryNotSupported")));
  await client.request(users("ADMIN"));
  expect(requests.at(-1).url).toContain("sha256Hash");
});

test.each([
  ["a status", [429, { errors: [{ message: WORDS }] }], users(WORDS), undefined],
  ["a header", [200, { errors: [{ message: WORDS }] }, { "retry-after": 2 }], users(WORDS), 2000],
  [
    "a code",
    [200, { errors: [{ message: WORDS, type: "RATE_LIMITED" }] }],
    users(`${WORDS} RATE_LIMITED`),
    undefined,
  ],
  [
    "its own wait after an echoed one",
    [429, { message: `${WORDS}: try again in 2 seconds` }],
    users(WORDS),
    2000,
  ],
  [
    "words that the request has only in part",
    [200, { message: "A secondary rate limit." }],
    users("rate limit"),
    60_000,
  ],
  [
    "a word that the request has only as a name",
    [200, { errors: [{ message: "Over quota", path: ["quota"] }] }, { "x-ratelimit-remaining": 0 }],
    { query: "query ($quota: Int) { quota(is: $quota) }", variables: { quota: 1 } },
    undefined,
  ],
])("a server still throttles with %s", async (_, reply, payload, retryAfterMs) => {
  const client = createClient({ url: (await serveShop(() => reply)).url });
  expect(await failure(client.request(payload))).toMatchObject({ reason: "throttled", retryAfterMs });
});
