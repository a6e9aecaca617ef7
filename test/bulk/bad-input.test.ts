// Jobs whose input fails, and options of the wrong type.
import { requestAll } from "gql-braid/bulk";
import { expect, test } from "vitest";
import { issueSchema } from "../../examples/issues.mjs";
import { done, lookups, serveLimited } from "../support/limited.js";
import { failure } from "../support/servers.js";

test("an async input that throws does not look whole, and keeps the outcomes before that", async () => {
  const { client } = await serveLimited(issueSchema);
  async function* broken() {
    yield* lookups(2);
    throw new Error("No more.");
  }
  expect(await failure(requestAll(client, broken()))).toMatchObject({
    cause: { message: "No more." },
    data: [done(0), done(1)],
  });
});

test.each([
  ["onProgress", true, /onProgress.*a function/],
  ["signal", new AbortController(), /signal.*an AbortSignal/],
])("%s of the wrong type is refused before any request", async (key, value, message) => {
  const { client, stats } = await serveLimited(issueSchema);
  expect(await failure(requestAll(client, lookups(1), { [key]: value }))).toMatchObject({
    code: "INVALID_INPUT",
    message: expect.stringMatching(message),
  });
  expect(stats.requests).toBe(0);
});
