import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { GqlBuildError } from "gql-braid";
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { expect } from "vitest";
import { execute, withResolvers } from "./resolvers.mjs";

export const typeDefs = readFileSync(new URL("schema.graphql", import.meta.url), "utf8");

function broken() {
  throw new GraphQLError("It broke.");
}

export const digest = (bytes) => createHash("sha256").update(new Uint8Array(bytes)).digest("hex");

export const schema = withResolvers(
  createSchema({
    typeDefs,
    resolvers: {
      Query: {
        echo: (_, { value }) => value,
        broken,
        flaky: broken,
        slow: (_, { ms }) => setTimeout(ms, ms),
        header: (_, { name }, { request }) => request.headers.get(name),
      },
      Mutation: {
        broken,
        upload: (_, { files }) =>
          Promise.all(
            files.map(async (file) => `${file.name} ${file.type} ${digest(await file.arrayBuffer())}`),
          ),
      },
      Subscription: {
        countdown: {
          async *subscribe(_, { from }) {
            for (let left = from; left > 0; left--) yield left;
          },
          resolve: (left) => left,
        },
      },
    },
  }),
);

export const run = (payload, context?) =>
  execute(schema, typeof payload === "string" ? { query: payload } : payload, context);

/** The payload gives the same data, and calls the same mutations in the same order, as the text. */
export function expectMeaning(payload, sameAs) {
  const [ours, theirs] = [{ log: [] }, { log: [] }];
  const result = run(payload, ours);
  expect(result.errors).toBeUndefined();
  expect(result).toEqual(run(sameAs, theirs));
  expect(ours.log).toEqual(theirs.log);
}

/** Asserts the exact payload, then validates and executes it. */
export function expectPayload(payload, query, variables = {}, sameAs?) {
  expect(payload).toStrictEqual({ query, variables });
  if (sameAs) expectMeaning(payload, sameAs);
  else expect(run(payload).errors).toBeUndefined();
}

export function expectRefusal(build, code, path, message?) {
  let error: unknown;
  try {
    build();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(GqlBuildError);
  expect({ code: error.code, path: error.path }).toEqual({ code, path });
  if (message) expect(error.message).toMatch(message);
  return error;
}
