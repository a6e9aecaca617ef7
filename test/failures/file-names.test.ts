// An end user chooses the name of an uploaded file, and a server's error may quote it.
import { createClient } from "gql-braid/client";
import { GraphQLError } from "graphql";
import { createSchema, createYoga } from "graphql-yoga";
import { expect, test } from "vitest";

const yoga = createYoga({
  logging: false,
  schema: createSchema({
    typeDefs: "scalar File type Query { ok: Boolean } type Mutation { save(file: File!): Boolean }",
    resolvers: {
      Mutation: {
        save(_, { file }) {
          throw new GraphQLError(file.size ? `${file.name} is no image.` : "Try again in 2 seconds.");
        },
      },
    },
  }),
});

function upload(file) {
  const client = createClient({ url: "http://localhost/graphql", fetch: yoga.fetch });
  const query = "mutation ($file: File!) { save(file: $file) }";
  return client.request({ query, variables: { file } }).catch((error) => error);
}

test("the name of an uploaded file, quoted in an error, is taken for no rate limit", async () => {
  const name = "secondary rate limit, try again in 9999 minutes.png";
  const { message, reason, retryAfterMs } = await upload(new File(["text"], name));
  expect([message, reason, retryAfterMs]).toEqual([`${name} is no image.`, "rejected", undefined]);
});

test("the server's own words still count beside an upload", async () => {
  expect((await upload(new Blob([]))).retryAfterMs).toBe(2000);
});
