import { gqlPayload } from "gql-braid";
import { fromStruct } from "gql-braid/convert";
import { test } from "vitest";
import { expectMeaning, expectPayload, expectRefusal } from "../support/shop.js";

test("a whole document converts", () => {
  const search = {
    "@args": { text: "$text" },
    "@fields": [
      "...Place",
      { "... on Book": { "@fields": [{ title: { "@alias": "t", "@directives": { "@include": "$on" } } }] } },
    ],
  };
  const struct = {
    "@queries": [
      {
        "@operation_name": "Find",
        "@args": { $text: "String", $on: { "Boolean!": "true" }, $first: { Int: 3 } },
        "@query": [{ search }, "count"],
      },
    ],
    "@fragments": [
      {
        Shop: {
          "@fragment_name": "Place",
          "@fields": [{ books: { "@args": { first: "$first" }, "@fields": ["id"] } }],
        },
      },
    ],
    "@variables": { text: "Bath" },
  };
  expectPayload(
    gqlPayload(fromStruct(struct)),
    "query Find ($first: Int = 3, $on: Boolean! = true, $text: String) { search (text: $text) { ...Place ... on Book { t: title @include(if: $on) } } count } fragment Place on Shop { books (first: $first) { id } }",
    { first: undefined, on: undefined, text: "Bath" },
  );
});

test.each([
  ["WORD", "WORD"],
  ["null", "null"],
  ["1.50", "1.50"],
  [7, "7"],
  ['"quoted \\" text"', '"quoted \\" text"'],
  ["two words", '"two words"'],
  ["a-b", '"a-b"'],
  ["007", '"007"'],
  ["$5", '"$5"'],
  ["", '""'],
  ['"a" and "b"', '"\\"a\\" and \\"b\\""'],
  [{ a: ["B", "c d"] }, '{a: [B, "c d"]}'],
])("the argument %j is %s", (value, text) =>
  expectPayload(
    gqlPayload(fromStruct([{ echo: { "@args": { value } } }])),
    `query { echo (value: ${text}) }`,
  ),
);

test("a mutation written twice runs once, as it does from Python", () => {
  const restock = { restock: { "@args": { id: 1 } } };
  expectMeaning(
    gqlPayload(fromStruct({ "@mutations": [{ "@query": [restock, restock] }] })),
    "mutation { restock(id: 1) }",
  );
  expectPayload(
    gqlPayload(fromStruct({ "@mutations": [{ "@query": restock }] })),
    "mutation { restock (id: 1) }",
  );
});

test.each([
  ["a misspelt @fields", { a: { "@feilds": [] } }, "INVALID_INPUT", 'a["@feilds"]'],
  [
    "a variable declared in a field's @args",
    { a: { "@args": { $b: { Int: 1 } } } },
    "INVALID_NAME",
    'a["@args"]["$b"]',
  ],
  ["two queries", { "@queries": [{ "@query": "a" }, { "@query": "b" }] }, "CANNOT_CONVERT", '["@queries"]'],
  [
    "a query beside a mutation",
    { "@queries": [{ "@query": "a" }], "@mutations": [{ "@query": "b" }] },
    "INVALID_INPUT",
    '["@queries"]',
  ],
  [
    "an operation's argument with no dollar sign",
    { "@queries": [{ "@query": "a", "@args": { b: "Int" } }] },
    "INVALID_INPUT",
    '["@queries"][0]["@args"].b',
  ],
])("refuses %s", (_, struct, code, path) => void expectRefusal(() => fromStruct(struct), code, path));
