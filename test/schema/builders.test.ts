import { fragment, rawValue, variable } from "gql-braid";
import { createBuilders, loadSchema } from "gql-braid/schema";
import { introspectionFromSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { expectPayload, expectRefusal, schema } from "../support/shop.js";
import { gqlSubscription as typedSubscription } from "./stored/format-3.js";

const out = `${scratch("builders")}/schema.ts`;
await cli("generate", "test/support/schema.graphql", "--out", out);

describe.each([
  ["a module generated now", await import(out)],
  ["a loaded schema", loadSchema(introspectionFromSchema(schema))],
  ["a stored module of format 1", await import("./stored/format-1.js")],
  ["a stored module of format 2", await import("./stored/format-2.js")],
  ["a stored module of format 3", await import("./stored/format-3.js")],
  ["a stored module of format 4", await import("./stored/format-4.js")],
])("%s", (_, { gqlQuery, gqlMutation, gqlSubscription }) => {
  test("declares exact types for bare values at any depth, and inside fragments", () => {
    const stock = fragment("Stock", "Shop", [
      { operation: "books", variables: { where: { year: 1 } }, fields: ["...Title"] },
    ]);
    const payload = gqlQuery(
      [
        { operation: "node", variables: { id: 7 }, fields: [stock] },
        { operation: "books", variables: { orders: ["YEAR"], first: null, ids: [] }, fields: ["id"] },
        { operation: "book", variables: { id: 7 }, fields: ["id"] },
      ],
      {
        fragments: [
          { name: "Title", on: "Book", fields: [{ operation: "title", variables: { lang: undefined } }] },
        ],
      },
    );
    expectPayload(
      payload,
      "query ($lang: String, $where: Where, $id: ID!, $orders: [Order!], $first: Int, $ids: [Int], $id_2: Int) { node (id: $id) { ...Stock } books (orders: $orders, first: $first, ids: $ids) { id } book (id: $id_2) { id } } fragment Title on Book { title (lang: $lang) } fragment Stock on Shop { books (where: $where) { ...Title } }",
      { lang: undefined, where: { year: 1 }, id: 7, orders: ["YEAR"], first: null, ids: [], id_2: 7 },
    );
    expectPayload(
      gqlMutation({ operation: "save", variables: { input: { title: "x" } }, fields: ["id"] }),
      "mutation ($input: BookInput!) { save (input: $input) { id } }",
      { input: { title: "x" } },
    );
    expect(gqlSubscription({ operation: "countdown", variables: { from: 1 } }).query).toBe(
      "subscription ($from: Int) { countdown (from: $from) }",
    );
  });

  test.each([
    [
      "shops",
      { setting: { type: "Setting", value: "x" } },
      "$setting: Setting",
      { setting: { type: "Setting", value: "x" } },
    ],
    [
      "shops",
      { setting: { value: { value: "x" }, required: true } },
      "$setting: Setting!",
      { setting: { value: "x" } },
    ],
    ["shops", { first: 2 }, "$first: Int!", { first: 2 }],
    ["shops", { first: undefined }, "$first: Int", { first: undefined }],
    ["shop", { id: { value: 1, type: "ID" } }, "$id: ID!", { id: 1 }],
    ["shop", { mine: { name: "id", value: 1 } }, "$mine: ID!", { mine: 1 }],
    ["books", { order: { default: "YEAR" } }, "$order: Order = YEAR", { order: undefined }],
    [
      "books",
      { where: { type: "Where = {year: 1}", value: { year: 2 } } },
      "$where: Where = {year: 1}",
      { where: { year: 2 } },
    ],
    ["echo", { value: { type: "a", value: 1 } }, "$value: JSON", { value: { type: "a", value: 1 } }],
    ["echo", { value: { type: "JSON", value: 1 } }, "$value: JSON", { value: 1 }],
  ])("tells data from a descriptor for %s %j", (operation, variables, declaration, values) => {
    const [[key, given]] = Object.entries(variables);
    const fields = operation === "echo" ? [] : ["id"];
    const text = `query (${declaration}) { ${operation} (${given?.name ?? key}: $${key})${fields.length ? " { id }" : ""} }`;
    expectPayload(gqlQuery({ operation, variables, fields }), text, values);
  });

  test("types variables wherever args, directives and text use them, and writes enums bare", () => {
    const payload = gqlQuery(
      {
        operation: "books(ids: [$n])",
        args: {
          order: "YEAR",
          where: { and: [{ order: "TITLE", title: "TITLE", shop: variable("shop", 5) }] },
          prices: rawValue("[$price]"),
        },
        variables: { n: 1 },
        directives: { include: { if: variable("on", true) } },
        fields: ["id @skip(if: $off)"],
      },
      { variables: { off: false, price: 1, unused: { a: 1 } } },
    );
    expectPayload(
      payload,
      'query ($off: Boolean!, $n: Int, $shop: ID, $price: Float, $on: Boolean!) { books (ids: [$n], order: YEAR, where: {and: [{order: TITLE, title: "TITLE", shop: $shop}]}, prices: [$price]) @include(if: $on) { id @skip(if: $off) } }',
      { off: false, n: 1, shop: 5, price: 1, on: true },
    );
  });

  test("lets introspection through", () =>
    expectPayload(
      gqlQuery(["__typename", "__schema { types { name } }"]),
      "query { __typename __schema { types { name } } }",
    ));

  test.each([
    [{ operation: "bok" }, "UNKNOWN_FIELD", "operation", 'Query has no field "bok". Did you mean "book"?'],
    [{ books: ["id", "titel"] }, "UNKNOWN_FIELD", "books[1]", '"title"'],
    [{ books: ["shop { ctiy }"] }, "UNKNOWN_FIELD", "books[0]", '"city"'],
    [{ books: [{ year: ["id"] }] }, "UNKNOWN_FIELD", "books[0].year[0]", /leaf/],
    [{ books: [fragment("F", "Book", ["yaer"])] }, "UNKNOWN_FIELD", "books[0].fields[0]", '"year"'],
    [{ search: [{ "... on Bok": ["id"] }] }, "UNKNOWN_TYPE", 'search[0]["... on Bok"]', '"Book"'],
    [
      { operation: "books", variables: { frist: 1 } },
      "UNKNOWN_ARGUMENT",
      "variables.frist",
      'Query.books has no argument "frist". Did you mean "first"?',
    ],
    [{ operation: "books", args: { where: { yeer: 1 } } }, "UNKNOWN_ARGUMENT", "args.where.yeer", '"year"'],
    [{ operation: "books(prise: 1)" }, "UNKNOWN_ARGUMENT", "operation.prise", '"price"'],
    [{ shop: ["id"] }, "MISSING_ARGUMENT", "shop", "id: ID!"],
    [
      { operation: "shop", variables: { id: { type: "Int", value: 1 } } },
      "INVALID_VARIABLE",
      "variables.id",
      "ID!",
    ],
    [{ operation: "books", feilds: [] }, "INVALID_INPUT", "feilds", /fields/],
  ])(
    "refuses %j, and suggests the nearest name",
    (options, code, path, message) => void expectRefusal(() => gqlQuery(options), code, path, message),
  );
});

test("a module of a format that this version does not know is refused when it loads", () => {
  for (const format of [5, 0, 1.5, "2", undefined])
    expectRefusal(() => createBuilders({ format }), "SCHEMA_FORMAT", "format", /Update gql-braid/);
});

test.each(["__typename", "kind: __typename", { "... on Subscription": ["__typename"] }])(
  "a subscription to introspection is refused: %j",
  (options) => void expectRefusal(() => typedSubscription(options), "INVALID_INPUT", "", /introspection/),
);
