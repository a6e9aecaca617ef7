// Variables that were passed as a call's options, where graphql-request takes them.
import { QueryClient } from "@tanstack/query-core";
import { createClient } from "gql-braid/client";
import { expect, test } from "vitest";
import { yoga } from "../support/real-servers.js";
import { failure } from "../support/servers.js";

const bookBy = (name) => `query ($${name}: Int = 1) { book(id: $${name}) { id } }`;

test.each(["direction", "pageParam", "meta", "client", "queryKey"])(
  "TanStack Query's context may be the options of a call that has no value for its own variable %s",
  async (name) => {
    const client = createClient({ url: (await yoga()).url });
    for (const variables of [{ [name]: undefined }, {}]) {
      const { pages } = await new QueryClient().fetchInfiniteQuery({
        queryKey: ["book"],
        meta: {},
        initialPageParam: 0,
        queryFn: (context) => client.request({ query: bookBy(name), variables }, context),
      });
      expect(pages).toEqual([{ book: { id: 1 } }]);
    }
  },
);

test("a variable beside the context's keys, or with the name of one but in no context, is still refused", async () => {
  const client = createClient({ url: (await yoga()).url });
  for (const [name, options] of [
    ["id", { queryKey: [], id: 1 }],
    ["direction", { direction: "ASC" }],
  ])
    expect(await failure(client.request({ query: bookBy(name) }, options))).toMatchObject({
      code: "INVALID_REQUEST",
    });
});

const query = "query ($id: Int) { book(id: $id) { id } }";

test.each([
  ["a variable", { query }, { id: 1 }],
  ["a null beside a real option", { query, variables: { id: undefined } }, { id: null, timeout: 500 }],
  ["a variables object", { query, variables: null }, { variables: { id: 1 } }],
  ["a variable that has a default", { query: "query ($id: Int = 2) { book(id: $id) { id } }" }, { id: 1 }],
])("%s among a call's options is refused with the remedy", async (_, payload, options) => {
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
  [
    "a key whose variable has its value",
    { query, variables: { id: 1 } },
    { id: "trace-7", meta: {} },
    { id: 1 },
  ],
  ["a repeat of the variables", { query, variables: { id: 1 } }, { variables: { id: 1 } }, { id: 1 }],
  ["an undefined key", { query }, { queryKey: ["book"], id: undefined }, null],
  [
    "an option with a variable's name",
    { query: "query ($timeout: Int) { book(id: $timeout) { id } }" },
    { timeout: 5000 },
    null,
  ],
])("%s among a call's options is passed over", async (_, payload, options, book) => {
  expect(await createClient({ url: (await yoga()).url }).request(payload, options)).toEqual({ book });
});
