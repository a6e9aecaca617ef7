import fc from "fast-check";
import gotql from "gotql";
import { gqlPayload } from "gql-braid";
import { fromGotql, literal } from "gql-braid/convert";
import { expect, test } from "vitest";
import { meaningOf } from "../support/meaning.mjs";
import { expectPayload, expectRefusal } from "../support/shop.js";

// Left out, because gotql gets them wrong: numbers outside lists, quotes in strings, literals in lists and empty objects.
const key = fc.constantFrom("a", "b", "operation");
const some = (value) => fc.dictionary(key, value, { minKeys: 1, maxKeys: 2, noNullPrototype: true });
const { operation } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      "two words",
      "$v",
      true,
      null,
      gotql.literal`ON`,
      literal`1.0`,
      { value: "BARE" },
      { value: "$text", escape: true },
      [1, 2.5, "x"],
    ),
    some(tie("value")),
    some(tie("value")).map((item) => [item]),
  ),
  field: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("id", "n: name", gotql.fragment`F`),
    fc.record({ args: some(tie("value")), fields: tie("fields") }, { requiredKeys: ["fields"] }),
  ),
  fields: fc
    .array(tie("field"), { minLength: 1, maxLength: 3 })
    .map((fields) => fields.map((field, index) => (field.fields ? { [`k${index}`]: field } : field))),
  operation: fc.record(
    { name: key, alias: fc.constant("mine"), args: some(tie("value")), fields: tie("fields") },
    { requiredKeys: ["name", "fields"] },
  ),
}));

test("agrees in meaning with gotql", () => {
  const property = fc.property(operation, fc.constantFrom("query", "mutation"), (root, kind) => {
    const object = {
      name: "N",
      operation: root,
      variables: { v: { type: "[ID!]", value: ["1"] } },
      fragments: ["fragment F on T { f(v: $v) }"],
    };
    expect(meaningOf(gqlPayload(fromGotql(object, kind)).query)).toEqual(
      meaningOf(gotql.parser(object, kind)),
    );
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test("numbers stay numbers, strings are escaped, and objects keep all their keys", () => {
  const args = { first: 2, since: 'a "b"', orders: [literal`${"YEAR"}`], tags: ["$tag", "$5"], where: {} };
  const object = {
    operation: {
      name: "books",
      args,
      fields: [{ shop: { fields: ["id"] }, title: { args: { lang: "fr" } } }],
    },
    variables: { tag: { type: "String", value: "t" } },
  };
  expectPayload(
    gqlPayload(fromGotql(object, "query")),
    'query ($tag: String) { books (first: 2, since: "a \\"b\\"", orders: [YEAR], tags: [$tag, "$5"], where: {}) { shop { id } title (lang: "fr") } }',
    { tag: "t" },
  );
  expectPayload(
    gqlPayload(
      fromGotql({
        operation: { name: "shops", args: { setting: { type: "a", value: "b" } }, fields: ["id"] },
      }),
    ),
    'query { shops (setting: {type: "a", value: "b"}) { id } }',
  );
});

test.each([
  ["an object with no operation", {}, "INVALID_INPUT", "operation"],
  [
    "a misspelt key of the operation",
    { operation: { name: "a", field: ["b"] } },
    "INVALID_INPUT",
    "operation.field",
  ],
  [
    "an undeclared variable",
    { operation: { name: "a", args: { b: "$nope" } } },
    "UNKNOWN_VARIABLE",
    "operation.args.b",
  ],
  [
    "a literal that reaches outside its argument",
    { operation: { name: "a", args: { b: literal`1) { c }` } } },
    "SYNTAX_ERROR",
    "operation.args.b",
  ],
  [
    "a nested field given as a list",
    { operation: { name: "a", fields: [{ b: ["c"] }] } },
    "INVALID_INPUT",
    "operation.fields[0].b",
  ],
  [
    "a query among the fragments",
    { operation: { name: "a" }, fragments: ["{ b }"] },
    "CANNOT_CONVERT",
    "fragments[0]",
  ],
])("refuses %s", (_, object, code, path) => void expectRefusal(() => fromGotql(object, "query"), code, path));

test("literal takes what is not text too", () => {
  const args = { first: literal(null), price: literal(2), sold: literal(true) };
  expectPayload(
    gqlPayload(fromGotql({ operation: { name: "books", args, fields: ["id"] } })),
    "query { books (first: null, price: 2, sold: true) { id } }",
  );
});
