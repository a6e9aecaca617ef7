import * as braid from "gql-braid";
import * as gqlPayload from "gql-payload";
import { expect, test } from "vitest";

const [ours, peer] = [braid, gqlPayload].map((exports) => ({ ...exports }));

const book = { operation: "book", variables: { id: 7 }, fields: ["id", "title", { shop: ["id", "city"] }] };
const fragments = ["A", "B"].map((name) => ({ name, on: "Book", fields: ["year", { shop: ["id"] }] }));
const nested = {
  operation: "books",
  variables: { inner: { name: "first", type: "Int", value: 2 } },
  fields: ["id"],
};

class Handwritten {
  constructor(options, config) {
    const build = () => ({ query: JSON.stringify([options, config]), variables: {} });
    for (const name of ["query", "queries", "mutation", "mutations", "subscription", "subscriptions"])
      this[`${name}Builder`] = build;
  }
}

const shapes = {
  "fields alone": [{ operation: "books", fields: ["id", "title"] }],
  "inferred types": [
    { operation: "books", variables: { a: 1, b: 1.5, c: "x", d: true, e: undefined }, fields: ["id"] },
  ],
  "deep keys": [{ operation: "books", fields: [{ shop: ["id", { books: ["id"] }], sequel: ["id"] }] }],
  descriptors: [
    {
      operation: "save",
      variables: {
        a: { value: "x" },
        b: { value: "x", required: true },
        c: { value: { d: 1 }, type: "BookInput", required: true },
      },
      fields: ["id"],
    },
  ],
  lists: [
    {
      operation: "books",
      variables: {
        a: { value: [], required: false, type: "String", list: true, name: "tags" },
        b: { value: [1], list: [true] },
        c: { value: [1], list: [false] },
      },
    },
  ],
  "argument names, nested": [
    [{ operation: "shop", fields: [nested], variables: { outer: { name: "id", type: "ID", value: 1 } } }],
  ],
  "an operation name": [book, { operationName: "Named" }],
  "empty fields": [
    [
      { operation: "count" },
      { operation: "total", fields: [] },
      { operation: "books", fields: [{ id: [] }] },
    ],
  ],
  "an alias": [{ ...book, operation: { name: "book", alias: "mine" } }],
  "an inline fragment": [
    { operation: "search", fields: ["id", { operation: "Book", fields: ["year"], inlineFragment: true }] },
  ],
  "named fragments": [
    { operation: "books", fields: ["B", "A"].map((operation) => ({ operation, namedFragment: true })) },
    { fragments },
  ],
  "a list": [[book, { operation: "shops", variables: { first: 2 }, fields: ["id"] }], null],
  "an adapter": [book, null, Handwritten],
  "an adapter and a list": [[book, book], { operationName: "Named" }, Handwritten],
};

test.each(Object.entries(shapes))("%s gives gql-payload's payload", (_, args) => {
  for (const builder of ["gqlQuery", "gqlMutation", "gqlSubscription"])
    expect(ours[builder](...args)).toStrictEqual(peer[builder](...args));
});

test.each([
  ["gqlQuery", "DefaultAppSyncQueryAdapter"],
  ["gqlMutation", "DefaultAppSyncMutationAdapter"],
])("%s with %s gives gql-payload's payload", (builder, adapter) => {
  for (const options of [
    book,
    { ...book, operation: { name: "book", alias: "mine" } },
    [{ operation: "shops", fields: ["id", "city"] }, book],
  ]) {
    expect(ours[builder](options, null, ours[adapter])).toStrictEqual(
      peer[builder](options, null, peer[adapter]),
    );
  }
});
