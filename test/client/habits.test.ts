import { createClient } from "gql-braid/client";
import { expect, onTestFinished, test, vi } from "vitest";
import { yoga } from "../support/real-servers.js";
import { failure } from "../support/servers.js";

const query = "query ($id: Int) { book(id: $id) { id } }";

test.each([
  [{ query }, { id: 1 }],
  [
    { query, variables: { id: undefined } },
    { id: null, timeout: 500 },
  ],
  [{ query, variables: null }, { variables: { id: 1 } }],
  [{ query: "query ($id: Int = 2) { book(id: $id) { id } }" }, { id: 1 }],
])("variables among a call's options are refused with the remedy (%#)", async (payload, options) => {
  const { url, requests } = await yoga();
  const client = createClient({ url });
  for (const call of [client.request, client.raw])
    expect(await failure(call(payload, options))).toMatchObject({
      code: "INVALID_REQUEST",
      message: expect.stringContaining("Write { query, variables: { id } }"),
    });
  expect(requests).toEqual([]);
});

test.each([
  [{ query, variables: { id: 1 } }, { id: "trace-7", meta: {} }, { id: 1 }],
  [{ query, variables: { id: 1 } }, { variables: { id: 1 } }, { id: 1 }],
  [{ query }, { queryKey: ["book"], id: undefined }, null],
  [{ query: "query ($timeout: Int) { book(id: $timeout) { id } }" }, { timeout: 5000 }, null],
])("other keys among them are passed over (%#)", async (payload, options, book) => {
  expect(await createClient({ url: (await yoga()).url }).request(payload, options)).toEqual({ book });
});

test("a missing global fetch is named, and one that is set later is used", async () => {
  const client = createClient({ url: (await yoga()).url, retry: { limit: 3, delayMs: 10_000 } });
  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal("fetch", undefined);
  expect(await failure(client.request({ query }))).toMatchObject({
    code: "INVALID_REQUEST",
    message: expect.stringContaining("no global fetch"),
  });
  vi.unstubAllGlobals();
  expect(await client.request({ query })).toEqual({ book: null });
});
