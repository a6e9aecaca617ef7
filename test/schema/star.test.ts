import * as plain from "gql-braid";
import { loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema, parse, validate } from "graphql";
import { describe, expect, test } from "vitest";
import { expectPayload, expectRefusal, schema } from "../support/shop.js";

const { fragment, gqlPrepare, param } = plain;
const loaded = loadSchema(introspectionFromSchema(schema));
const BOOK = "id isbn meta order tags title year";

describe.each([
  ["a loaded schema", loaded],
  ["a stored module of format 1", await import("./stored/format-1.js")],
  ["a stored module of format 2", await import("./stored/format-2.js")],
  ["a stored module of format 3", await import("./stored/format-3.js")],
])('"*" with %s', (_, { gqlQuery, gqlMutation }) => {
  test.each([
    [{ books: ["*"] }, `books { ${BOOK} }`],
    [
      { books: ["*", { year: false }, { shop: ["*"] }] },
      "books { id isbn meta order tags title shop { city id } }",
    ],
    [
      { books: [{ id: false, isbn: null, meta: undefined, shop: false }, "*"] },
      "books { order tags title year }",
    ],
    [{ shops: ["*", "*", "id"] }, "shops { city id }"],
    [{ shops: ["*", "town: city"] }, "shops { city id town: city }"],
    [{ shops: ["*", "city: id"] }, "shops { id city: id }"],
    [{ shops: ["*", { "town: city": false, "... on Book": false }] }, "shops { city id }"],
    [{ book: ['title(lang: "fr")', "*"] }, 'book { title (lang: "fr") id isbn meta order tags year }'],
    [{ operation: "shops { id }", fields: ["*"] }, "shops { id city }"],
    [{ search: ["*"] }, "search { __typename }"],
    [
      { search: ["__typename", "*", { "... on Shop": ["*"] }] },
      "search { __typename ... on Shop { city id } }",
    ],
    [{ listBooks: ["*", { nodes: ["id"] }] }, "listBooks { __typename nodes { id } }"],
    [{ "node(id: 1)": ["*"] }, "node (id: 1) { id }"],
    [{ shops: [{ "...": ["*"] }] }, "shops { ... { city id } }"],
  ])("expands %j", (options, text) => expectPayload(gqlQuery(options), `query { ${text} }`));

  test("expands in named fragments, and in mutations", () => {
    const fragments = [{ name: "B", on: "Book", fields: ["*"] }];
    expectPayload(
      gqlQuery({ search: [fragment("S", "Shop", ["*", { id: false }]), "...B"] }, { fragments }),
      `query { search { ...S ...B } } fragment B on Book { ${BOOK} } fragment S on Shop { city }`,
    );
    expectPayload(gqlMutation({ rename: [{ shop: ["*"] }] }), "mutation { rename { shop { city id } } }");
  });

  test("gives roots a key each where an expanded field conflicts", () =>
    expectPayload(
      gqlQuery([{ shops: ["*"] }, { shops: ["city: id"] }]),
      "query { shops { city id } shops_2: shops { city: id } }",
    ));

  test("works in a prepared payload", () => {
    const shop = gqlPrepare(gqlQuery({ operation: "shop", variables: { id: param() }, fields: ["*"] }));
    expectPayload(shop({ id: 1 }), "query ($id: ID!) { shop (id: $id) { city id } }", { id: 1 });
  });

  test.each([
    [{ books: ["*", { yaer: false }] }, "UNKNOWN_FIELD", "books[1].yaer", /Did you mean "year"/],
    [{ boks: ["*"] }, "UNKNOWN_FIELD", "boks", /Did you mean "books?"/],
    [{ search: [{ "... on Bok": ["*"] }] }, "UNKNOWN_TYPE", 'search[0]["... on Bok"]', /"Book"/],
    [{ books: [{ year: ["*"] }] }, "UNKNOWN_FIELD", "books[0].year[0]", /leaf/],
    [{ books: [{ order: ["*"] }] }, "UNKNOWN_FIELD", "books[0].order[0]", /leaf/],
    [{ shops: ["*", { id: false, city: false }] }, "INVALID_INPUT", "shops[0]", /leaves out every field/],
    [{ __schema: ["*"] }, "SYNTAX_ERROR", "__schema[0]", /introspection/],
    [{ books: ["shop { * }"] }, "SYNTAX_ERROR", "books[0]", /stands alone in a list/],
    ["*", "SYNTAX_ERROR", "", /below the root/],
    [["count", "*"], "SYNTAX_ERROR", "[1]", /at the root/],
    [{ "... on Query": ["*"] }, "SYNTAX_ERROR", '["... on Query"][0]', /at the root/],
  ])(
    "refuses %j",
    (options, code, path, message) => void expectRefusal(() => gqlQuery(options), code, path, message),
  );

  test("leaves out a key that a fragment gives arguments", () => {
    const options = { books: ["*", fragment("F", "Book", ['title(lang: "fr")'])] };
    expect(gqlQuery(options)).toEqual(gqlQuery({ books: [...options.books, { title: false }] }));
    expect(gqlQuery({ books: [...options.books, { title: false }] }).query).toContain("tags year ...F");
  });

  test("never runs every mutation, even through a fragment", () =>
    void expectRefusal(
      () => gqlMutation([fragment("All", "Mutation", ["*"])]),
      "SYNTAX_ERROR",
      "[0].fields[0]",
      /at the root/,
    ));

  test("is refused under strict", () =>
    void expectRefusal(
      () => gqlQuery({ books: ["*"] }, { strict: true }),
      "INVALID_NAME",
      "books[0]",
      /strict/,
    ));

  test("reaches an adapter as it was written", () => {
    class Own {
      constructor(options) {
        this.queryBuilder = () => options;
      }
    }
    const fields = ["*", { own: false }, { "... on Shop": ["*"] }];
    expect(gqlQuery({ operation: "shop", variables: { id: 1 }, fields }, null, Own)).toEqual({
      operation: "shop",
      variables: { id: { value: 1, type: "ID!" } },
      fields,
    });
  });
});

test("an unknown name that is switched off is refused only beside a star", () =>
  expectPayload(
    loaded.gqlQuery({
      shops: ["*", loaded.has("Shop.staff") && { staff: ["*"] }, { books: ["id", { own: false }] }],
    }),
    "query { shops { city id books { id } } }",
  ));

test('"*" passes over fields that need an argument or have subfields, and sorts by code unit', () => {
  const rows = buildSchema(
    "type Query { row: Row, n: Int } type Row { b: [[Int]], Z: Int, a(by: Int! = 1): Int, c(by: Int!): Int, d: __Type, query: Query }",
  );
  const { query } = loadSchema(introspectionFromSchema(rows)).gqlQuery({ row: ["*", { query: ["*"] }] });
  expect(query).toBe("query { row { Z a b query { n } } }");
  expect(validate(rows, parse(query))).toEqual([]);
});

test('"*" keeps a field whose type the introspection result does not list', () => {
  const { __schema } = introspectionFromSchema(schema);
  const types = __schema.types.filter(({ name }) => name !== "Order" && name !== "Int");
  const { gqlQuery } = loadSchema({ __schema: { ...__schema, types } });
  expectPayload(gqlQuery({ books: ["*"] }), `query { books { ${BOOK} } }`);
});

test('a built-in adapter refuses "*", and says so', () =>
  expect(() =>
    loaded.gqlQuery({ operation: "books", fields: ["*"] }, null, plain.DefaultQueryAdapter),
  ).toThrow(/with no adapter/));

test('with no schema, "*" is refused with the remedy', () =>
  void expectRefusal(
    () => plain.gqlQuery({ books: ["*"] }),
    "SYNTAX_ERROR",
    "books[0]",
    /loadSchema or a generated module/,
  ));
