import { DefaultQueryAdapter, gqlPrepare, gqlQuery, param, variable } from "gql-braid";
import { query } from "gql-braid/gql-query-builder";
import { describe, expect, test } from "vitest";
import { expectPayload, expectRefusal } from "../support/shop.js";

const off = { descriptors: false };
const chosen = JSON.parse('{ "name": "sold", "value": true }');
const books = (variables) => ({ operation: "books", variables, fields: ["id"] });

test("by default, JSON in a variable can choose another argument", () =>
  expect(gqlQuery(books({ since: chosen })).query).toContain("books (sold: $since)"));

describe.each([
  ["the plain builder", (options, config) => gqlQuery(options, config)],
  ["a default adapter", (options, config) => gqlQuery(options, config, DefaultQueryAdapter)],
  ["gql-query-builder's function", (options, config) => query(options, null, config)],
  [
    "gql-query-builder's function with an adapter",
    (options, config) => query(options, DefaultQueryAdapter, config),
  ],
])("descriptors: false, with no schema, in %s", (_, build) => {
  test.each([chosen, { type: "Int", value: 1 }, { value: 1 }, [{ year: 1 }]])(
    "refuses the object %j",
    (since) => {
      expectRefusal(
        () => build(books({ since }), off),
        "INVALID_VARIABLE",
        "variables.since",
        /needs a schema/,
      );
    },
  );

  test("refuses an object in config.variables", () =>
    void expectRefusal(
      () => build("books(since: $a) { id }", { ...off, variables: { a: chosen } }),
      "INVALID_VARIABLE",
      "config.variables.a",
    ));

  test("takes scalars, lists, dates and null as before", () => {
    const options = books({ first: 1, tags: ["a"], since: new Date(0), price: null, sold: undefined });
    expect(build(options, off)).toStrictEqual(build(options, {}));
  });

  test("still takes a type in variable(), which no JSON can be", () =>
    expectPayload(
      build(
        {
          operation: "books",
          args: { where: variable("w", { type: "Where", value: { year: 1 } }) },
          fields: ["id"],
        },
        off,
      ),
      "query ($w: Where) { books (where: $w) { id } }",
      { w: { year: 1 } },
    ));
});

test("descriptors: false takes a param", () =>
  expectPayload(
    gqlPrepare(gqlQuery(books({ first: param("Int") }), off))({ first: 1 }),
    "query ($first: Int) { books (first: $first) { id } }",
    { first: 1 },
  ));
