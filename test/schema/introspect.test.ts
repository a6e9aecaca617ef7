import { createClient, GqlRequestError, introspect } from "gql-braid/client";
import { loadSchema } from "gql-braid/schema";
import {
  buildClientSchema,
  GraphQLError,
  lexicographicSortSchema,
  NoSchemaIntrospectionCustomRule,
  printSchema,
} from "graphql";
import { expect, test } from "vitest";
import { failure, reply, serve, serveYoga } from "../support/servers.js";
import { schema } from "../support/shop.js";

const withRule = (rule) => serveYoga([{ onValidate: ({ addValidationRule }) => addValidationRule(rule) }]);
const print = (each) => printSchema(lexicographicSortSchema(each));

test("introspect gives the whole schema as plain JSON, which loads and builds a query that runs", async () => {
  const { url, requests } = await serveYoga();
  const client = createClient({ url });
  const result = await introspect(client, { headers: { "x-team": "1" } });
  expect(requests).toMatchObject([{ headers: { "x-team": "1" } }]);
  expect(print(buildClientSchema(result))).toBe(print(schema));
  const { gqlQuery } = loadSchema(JSON.parse(JSON.stringify(result)));
  const payload = gqlQuery({ operation: "echo", variables: { value: { a: 1 } } });
  expect(await client.request(payload)).toEqual({ echo: { a: 1 } });
});

test("a server that lacks the newer parts of introspection is asked for less, apart from other calls", async () => {
  const { url, requests } = await withRule((context) => ({
    Field({ name }) {
      if (/^(isOneOf|isRepeatable)$/.test(name.value))
        context.reportError(new GraphQLError(`Cannot query field "${name.value}".`));
    },
  }));
  const client = createClient({ url, batch: true });
  const [result, other] = await Promise.all([
    introspect(client),
    client.request({ query: "{ echo(value: 1) }" }),
  ]);
  expect([loadSchema(result).has("Query.books(first:)"), other]).toEqual([true, { echo: 1 }]);
  expect(requests).toHaveLength(3);
});

test("a server that turns introspection off is quoted, with the remedy", async () => {
  const { url } = await withRule(NoSchemaIntrospectionCustomRule);
  const error = await failure(introspect(createClient({ url })));
  expect(error).toBeInstanceOf(GqlRequestError);
  expect(error.code).toBe("GRAPHQL_ERROR");
  expect(error.message).toMatch(
    /refused introspection: .*has been disabled.*use a saved introspection result/,
  );
});

test.each([
  [200, { data: { __schema: null } }, "GRAPHQL_ERROR", /no types.*saved introspection result/],
  [200, { data: { __schema: { types: [] } } }, "GRAPHQL_ERROR", /no types.*saved introspection result/],
  [401, { errors: [{ message: "No token." }] }, "GRAPHQL_ERROR", /401: No token\..*client's headers/],
  [404, "<html>", "HTTP_ERROR", /cannot be introspected: .*404/],
])("an answer of %i with %j is explained after one request", async (status, body, code, message) => {
  const { url, requests } = await serve((_, response) => reply(response, status, body));
  const error = await failure(introspect(createClient({ url })));
  expect([error.code, requests.length]).toEqual([code, 1]);
  expect(error.message).toMatch(message);
});

test("a signal ends it", async () => {
  const { url, requests } = await serveYoga();
  const error = await failure(introspect(createClient({ url }), { signal: AbortSignal.abort() }));
  expect([error.code, requests.length]).toEqual(["ABORTED", 0]);
});

test("a URL in place of a client is refused", () =>
  expect(introspect("/graphql")).rejects.toThrow(/createClient\(\{ url \}\)/));
