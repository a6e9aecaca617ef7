// Calls that a builder with a schema refuses because a server would.
import { loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema, parse, validate } from "graphql";
import { expect, test } from "vitest";

const schema = buildSchema(`enum Order { TITLE } input Draft { title: String!, year: Int }
  type Query { count(order: Order, draft: Draft, price: Float): Int } type Subscription { up: Int, down: Int }`);
const { gqlQuery, gqlSubscription } = loadSchema(introspectionFromSchema(schema));

test.each([
  ["an enum value in quotes", 'count(order: "TITLE")', "INVALID_VALUE", /Order, without quotes/],
  ["text for a Float", 'count(price: "1.5")', "INVALID_VALUE", /Float/],
  ["an input without a required field", "count(draft: {year: 1})", "MISSING_ARGUMENT", /title: String!/],
])("%s is refused", (_, text, code, message) => {
  expect(validate(schema, parse(`{ ${text} }`))).toHaveLength(1);
  expect(() => gqlQuery([text])).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test("a Float takes a whole number too", () => {
  const { query } = gqlQuery(["a: count(price: 1.5)", "b: count(price: 2)"]);
  expect(query).toBe("query { a: count (price: 1.5) b: count (price: 2) }");
  expect(validate(schema, parse(query))).toEqual([]);
});

test("a subscription with two root fields is refused", () => {
  expect(validate(schema, parse("subscription { up down }"))).toHaveLength(1);
  expect(() => gqlSubscription(["up", "down"])).toThrow(/one root field/);
});

test("a kept variable whose type the schema lacks is refused", () => {
  const config = { variables: { order: { type: "Ordre", value: "TITLE" } }, keepVariables: ["order"] };
  expect(() => gqlQuery(["count"], config)).toThrow(
    expect.objectContaining({ code: "UNKNOWN_TYPE", message: expect.stringMatching(/Ordre.*Order/) }),
  );
});
