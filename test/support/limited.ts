import { createClient } from "gql-braid/client";
import { onTestFinished } from "vitest";
import { startLimited } from "../../examples/limited-server.mjs";

/** A limited server until the test ends, and a client for it whose own waits are short. */
export async function serveLimited(schema, limits?, intercept?, options = {}) {
  const server = await startLimited(schema, limits, intercept);
  onTestFinished(server.stop);
  return {
    ...server,
    client: createClient({ url: server.url, retry: { limit: 0, delayMs: 1 }, ...options }),
  };
}

export const lookup = (number) => ({
  query: "query ($number: Int) { issue(number: $number) { number } }",
  variables: { number },
});
export const lookups = (count) => Array.from({ length: count }, (_, number) => lookup(number));
export const done = (number, index = number) => ({
  index,
  status: "done",
  data: { issue: { number } },
  error: undefined,
});
export const statuses = (outcomes) => outcomes.map(({ status }) => status);
