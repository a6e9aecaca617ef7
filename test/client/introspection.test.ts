import { json } from "node:stream/consumers";
import { createClient, GqlRequestError, introspect } from "gql-braid/client";
import { loadSchema } from "gql-braid/schema";
import {
  buildClientSchema,
  buildSchema,
  GraphQLError,
  graphqlSync,
  lexicographicSortSchema,
  NoSchemaIntrospectionCustomRule,
  parse,
  printSchema,
  validate,
} from "graphql";
import { describe, expect, test } from "vitest";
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

const INPUTS = buildSchema(`directive @tag(name: String, label: String @deprecated) repeatable on FIELD
  input Where { id: ID, code: ID @deprecated }
  type Query { count(where: Where, all: Boolean @deprecated): Int }`);

/** How graphql-js and graphql-ruby refuse a field or an argument, and a server that gives no detail. */
const REFUSALS = {
  "graphql-js": (type, field, argument) =>
    argument
      ? `Unknown argument "${argument}" on field "${type}.${field}".`
      : `Cannot query field "${field}" on type "${type}".`,
  "graphql-ruby": (type, field, argument) =>
    argument
      ? `Field '${field}' doesn't accept argument '${argument}'`
      : `Field '${field}' doesn't exist on type '${type}'`,
  "a server that gives no detail": () => "Ongeldige aanvraag",
};

/** Serves `INPUTS`, with an introspection that lacks `isOneOf` and whatever `lacks` matches. */
function serveLacking(lacks, refusal) {
  const rule = (context) => ({
    Field({ name, arguments: args }) {
      const type = context.getParentType().name;
      for (const argument of [undefined, ...args.map((each) => each.name.value)])
        if (name.value === "isOneOf" || lacks.test(`${type}.${name.value}${argument ? `(${argument})` : ""}`))
          context.reportError(new GraphQLError(refusal(type, name.value, argument)));
    },
  });
  return serve(async (request, response) => {
    const { query } = await json(request);
    const errors = validate(INPUTS, parse(query), [rule]);
    reply(response, 200, errors.length ? { errors } : graphqlSync({ schema: INPUTS, source: query }));
  });
}

describe.each(Object.keys(REFUSALS))("with refusals as from %s,", (words) => {
  const DEPRECATED = "{ count(all: true, where: { code: 1 }) }";
  const REPEATED = '{ count @tag(name: "a") @tag(name: "b") }';
  const IN_DIRECTIVE = '{ count @tag(label: "a") }';

  test.each([
    ["isRepeatable", /isRepeatable/, [DEPRECATED, IN_DIRECTIVE]],
    ["deprecated inputs", /(args|inputFields)\(|__InputValue\.(isDep|dep)/, [REPEATED]],
    ["deprecated arguments of directives", /__Directive\.args\(/, [DEPRECATED, REPEATED]],
    [
      "isRepeatable and deprecated arguments of directives",
      /__Directive\.(args\(|isRepeatable)/,
      [DEPRECATED],
    ],
  ])("a server that lacks only %s gives all else, so that valid queries build", async (_, lacks, queries) => {
    const { url, requests } = await serveLacking(lacks, REFUSALS[words]);
    const { gqlQuery } = loadSchema(await introspect(createClient({ url })));
    if (words.startsWith("graphql")) expect(requests.length).toBeLessThanOrEqual(3);
    for (const text of queries) {
      const { query } = gqlQuery([text.slice(1, -1)]);
      expect(graphqlSync({ schema: INPUTS, source: query, rootValue: { count: 1 } })).toEqual({
        data: { count: 1 },
      });
    }
  });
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
  [
    "a null schema",
    200,
    { data: { __schema: null } },
    "GRAPHQL_ERROR",
    /no types.*saved introspection result/,
  ],
  [
    "an empty list of types",
    200,
    { data: { __schema: { types: [] } } },
    "GRAPHQL_ERROR",
    /no types.*saved introspection result/,
  ],
  [
    "a missing token",
    401,
    { errors: [{ message: "No token." }] },
    "GRAPHQL_ERROR",
    /401: No token\..*client's headers/,
  ],
  ["a wrong URL", 404, "<html>", "HTTP_ERROR", /cannot be introspected: .*404/],
])("%s is explained after one request", async (_, status, body, code, message) => {
  const { url, requests } = await serve((_, response) => reply(response, status, body));
  const error = await failure(introspect(createClient({ url })));
  expect([error.code, requests.length]).toEqual([code, 1]);
  expect(error.message).toMatch(message);
});

test("a signal ends an introspection", async () => {
  const { url, requests } = await serveYoga();
  const error = await failure(introspect(createClient({ url }), { signal: AbortSignal.abort() }));
  expect([error.code, requests.length]).toEqual(["ABORTED", 0]);
});

test("a URL in place of a client is refused", () =>
  expect(introspect("/graphql")).rejects.toThrow(/createClient\(\{ url \}\)/));

test.each([
  ["a rate limit", [429, "", { "retry-after": 90 }], /over its rate limit.*Try again in 90 s\./],
  ["a rate limit with no time", [429, ""], /over its rate limit.*Try again later\./],
  ["a limit on depth that no query passes", [400, { errors: [{ message: "Max depth is 2." }] }], /too large/],
])("%s is named as the cause", async (_, answer, cause) => {
  const { url } = await serve((_, response) => reply(response, ...answer));
  expect((await failure(introspect(createClient({ url })))).message).toMatch(cause);
});
