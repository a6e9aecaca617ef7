import { gqlPayload } from "gql-braid";
import { fromGotql, fromGraphQL, fromJson, fromStruct } from "gql-braid/convert";
import { test } from "vitest";
import { expectPayload } from "../support/shop.js";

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
