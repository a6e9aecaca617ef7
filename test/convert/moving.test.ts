import { build } from "esbuild";
import { gqlPayload } from "gql-braid";
import { fromGotql, fromGraphQL, fromJson, fromStruct, literal } from "gql-braid/convert";
import { test } from "vitest";
import { expectPayload, expectRefusal } from "../support/shop.js";

const variables = { lang: "fr" };

test.each([
  [
    "fromJson",
    fromJson(
      { query: { __variables: { lang: "String" }, books: { __all_on: ["Card"] } } },
      { variables: { ...variables, other: 1 } },
    ),
  ],
  ["fromGraphQL", fromGraphQL("query ($lang: String) { books { ...Card } }", { variables })],
  [
    "fromGotql",
    fromGotql({
      operation: { name: "books", fields: ["...Card"] },
      variables: { lang: { type: "String", value: "fr" } },
    }),
  ],
  [
    "fromStruct",
    fromStruct({
      "@queries": [{ "@args": { $lang: "String" }, "@query": { books: { "@fields": ["...Card"] } } }],
      "@variables": variables,
    }),
  ],
])("%s keeps declared variables for a fragment that the caller appends", (_, request) => {
  const payload = gqlPayload(request);
  const card = " fragment Card on Book { title(lang: $lang) }";
  expectPayload(
    { ...payload, query: payload.query + card },
    `query ($lang: String) { books { ...Card } }${card}`,
    variables,
  );
});

test.each([false, true])(
  "json-to-graphql-query's own classes are known once bundled, with minify: %s",
  async (minify) => {
    const contents = 'export { EnumType, VariableType } from "json-to-graphql-query";';
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: "." },
      bundle: true,
      minify,
      globalName: "peer",
      write: false,
    });
    const { EnumType, VariableType } = new Function(`${outputFiles[0].text}; return peer;`)();
    const __args = { order: new EnumType("YEAR"), first: new VariableType("n") };
    expectPayload(
      gqlPayload(
        fromJson(
          { query: { __variables: { n: "Int" }, books: { __args, id: true } } },
          { variables: { n: 1 } },
        ),
      ),
      "query ($n: Int) { books (order: YEAR, first: $n) { id } }",
      { n: 1 },
    );
  },
);

test("a class of the user's own that looks like one is not taken for it", () => {
  class Currency {
    value = "EUR";
  }
  expectRefusal(
    () => fromJson({ query: { a: { __args: { b: new Currency() } } } }),
    "CANNOT_CONVERT",
    "query.a.__args.b",
  );
});

test("a stray __typeName and an undefined __args are passed over", () => {
  const object = {
    query: {
      __args: undefined,
      books: {
        __typeName: "Book",
        __args: undefined,
        __on: { __typeName: "Book", __args: undefined, id: true },
      },
    },
  };
  expectPayload(gqlPayload(fromJson(object)), "query { books { ... on Book { id } } }");
});

test("literal takes what is not text too", () => {
  const args = { first: literal(null), price: literal(2), sold: literal(true) };
  expectPayload(
    gqlPayload(fromGotql({ operation: { name: "books", args, fields: ["id"] } })),
    "query { books (first: null, price: 2, sold: true) { id } }",
  );
});
