import { createClient, requestParts } from "gql-braid/client";
import { createSchema, createYoga } from "graphql-yoga";
import { expect, test } from "vitest";

const yoga = createYoga({
  schema: createSchema({
    typeDefs: "type Query { calls(operationName: String): String }",
    resolvers: { Query: { calls: (_, { operationName = "all" }) => operationName } },
  }),
});
const client = createClient({ url: "http://localhost/graphql", fetch: yoga.fetch });
const log = { query: "query ($operationName: String) { calls(operationName: $operationName) }" };

test("the option operationName is no misplaced variable, though a part declares one of that name", async () => {
  const results = await requestParts(client, { log }, { operationName: "Admin" });
  expect(results).toEqual({ log: { data: { calls: "all" }, error: undefined } });
});

test("a call has no such option, so there it is a misplaced variable", async () => {
  await expect(client.request(log, { operationName: "Admin" })).rejects.toThrow(/among the call's options/);
});
