import { DefaultQueryAdapter, gqlPrepare, gqlQuery, param, variable } from "gql-braid";
import { query } from "gql-braid/gql-query-builder";
import { describe, expect, test } from "vitest";
import * as typed from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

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

describe.each([
  ["no adapter", undefined],
  ["a default adapter", DefaultQueryAdapter],
])("descriptors: false, with a schema and %s", (_, Adapter) => {
  test("sends JSON that looks like a descriptor as the value of its own argument", () => {
    const payload = typed.gqlQuery(books({ since: chosen }), off, Adapter);
    expect(payload).toEqual({
      query: "query ($since: String) { books (since: $since) { id } }",
      variables: { since: chosen },
    });
    expect(run(payload).errors[0].message).toMatch(/String cannot represent/);
  });

  test.each([{ type: "JSON", value: 1 }, { value: 1 }, chosen])("sends %j whole to a JSON scalar", (value) =>
    expect(run(typed.gqlQuery({ operation: "echo", variables: { value } }, off, Adapter)).data).toEqual({
      echo: value,
    }),
  );

  test("types an input object that has a field called value", () =>
    expectPayload(
      typed.gqlQuery(
        { operation: "shops", variables: { setting: { value: "a" } }, fields: ["id"] },
        off,
        Adapter,
      ),
      "query ($setting: Setting) { shops (setting: $setting) { id } }",
      { setting: { value: "a" } },
    ));

  test("does not let JSON name the argument for an unknown key", () =>
    void expectRefusal(
      () => typed.gqlQuery(books({ text: chosen }), off, Adapter),
      "UNKNOWN_ARGUMENT",
      "variables.text",
    ));
});

test.each(["false", 0])("descriptors: %j is refused, as it would guard nothing", (descriptors) => {
  expectRefusal(() => gqlQuery("count", { descriptors }), "INVALID_INPUT", "config.descriptors");
});
