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
