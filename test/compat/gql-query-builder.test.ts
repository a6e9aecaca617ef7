import { inspect } from "node:util";
import dayjs from "dayjs";
import fc from "fast-check";
import { DefaultQueryAdapter, gqlQuery, variable } from "gql-braid";
import ours, { adapters, mutation, query, rawGraphQL, toGraphQLLiteral } from "gql-braid/gql-query-builder";
import peer from "gql-query-builder";
import { expect, test } from "vitest";
import { meaningOf } from "../support/meaning.mjs";
import { expectPayload, expectRefusal } from "../support/shop.js";

function expectAgreement(mine, theirs) {
  expect(meaningOf(mine.query)).toEqual(meaningOf(theirs.query));
  expect(mine.variables).toStrictEqual(theirs.variables);
}

const value = fc.constantFrom(
  1,
  1.5,
  "x",
  true,
  undefined,
  [],
  { value: 2, required: true },
  { value: [1], list: [true] },
  { value: { a: 1 }, type: "JSON" },
  { value: ["a"], type: "ID", list: true, required: true },
);
const { root } = fc.letrec((tie) => ({
  fields: fc.array(
    fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("id", "n: name"),
      tie("fields").map((fields) => ({ inner: fields })),
      tie("fields").map((fields) => ({ operation: "T", fragment: true, fields })),
      tie("root"),
    ),
    { minLength: 1, maxLength: 3 },
  ),
  root: fc.record(
    { operation: fc.constant("field"), variables: fc.array(value, { maxLength: 2 }), fields: tie("fields") },
    { noNullPrototype: true },
  ),
}));

/** Keeps all names apart, since that package is wrong when they collide. */
function numbered(entry, next) {
  if (Array.isArray(entry)) return entry.map((item) => numbered(item, next));
  if (typeof entry === "string") return entry;
  if (entry.inner) return { inner: numbered(entry.inner, next) };
  if (entry.fragment) return { ...entry, fields: numbered(entry.fields, next) };
  const variables = Object.fromEntries(entry.variables.map((item) => [`v${next()}`, item]));
  return {
    operation: { name: "field", alias: `k${next()}` },
    variables,
    fields: numbered(entry.fields, next),
  };
}

test.each(["query", "mutation"])("%s agrees in meaning with gql-query-builder", (kind) => {
  const property = fc.property(fc.oneof(root, fc.array(root, { minLength: 1, maxLength: 3 })), (shape) => {
    let count = 0;
    const options = numbered(shape, () => count++);
    // Version 3 drops the config from a list of mutations.
    const config = kind === "query" ? { operationName: "N" } : undefined;
    expectAgreement(ours[kind](options, null, config), peer[kind](options, null, config));
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

test("subscriptions and the AppSync adapters agree too", () => {
  const options = { operation: "books", variables: { first: 1, sort: [] }, fields: ["id", { shop: ["id"] }] };
  expectAgreement(ours.subscription(options), peer.subscription(options));
  expectAgreement(
    query(options, adapters.DefaultAppSyncQueryAdapter),
    peer.query(options, peer.adapters.DefaultAppSyncQueryAdapter),
  );
  expectAgreement(
    ours.mutation(options, adapters.DefaultAppSyncMutationAdapter),
    peer.mutation(options, peer.adapters.DefaultAppSyncMutationAdapter),
  );
});

test("a bare [] declares a String with no value, in this entry alone", () => {
  const options = { operation: "books", variables: { since: [] }, fields: ["id"] };
  expectPayload(query(options), "query ($since: String) { books (since: $since) { id } }", {
    since: undefined,
  });
  expect(gqlQuery(options).query).toBe("query { books (since: []) { id } }");
  expect(options.variables.since).toEqual([]);
});

test("version 4's defaults, raw values and fragments work", () => {
  const options = {
    operation: "books",
    variables: { order: { type: "Order", value: "TITLE", default: rawGraphQL("YEAR") } },
    fields: ["...F"],
  };
  expectPayload(
    query(options, undefined, { fragments: [{ name: "F", on: "Book", fields: ["id"] }] }),
    "query ($order: Order = YEAR) { books (order: $order) { ...F } } fragment F on Book { id }",
    { order: "TITLE" },
  );
  expect(toGraphQLLiteral({ a: [rawGraphQL("ON"), 'x"', null] })).toBe('{a: [ON, "x\\"", null]}');
  expectRefusal(() => toGraphQLLiteral({ "a b": 1 }), "INVALID_NAME", '["a b"]');
});

test("a user's adapter gets untouched options, and the fragments it spreads are appended", () => {
  const options = { operation: "books", variables: { sort: [] } };
  class Own {
    constructor(given) {
      expect(given).toBe(options);
    }
    queryBuilder = () => ({ query: "query ($lang: String) { books { ...F } }", variables: { lang: "fr" } });
  }
  const fragments = [
    { name: "F", on: "Book", fields: ["title(lang: $lang)"] },
    { name: "Unused", on: "Book", fields: ["id"] },
  ];
  expectPayload(
    query(options, Own, { fragments }),
    "query ($lang: String) { books { ...F } } fragment F on Book { title (lang: $lang) }",
    { lang: "fr" },
  );
});

test("fragments that are appended to an adapter's mutation keep its one variable", () => {
  const text = "mutation ($where: Where) { rename { shop { ...A ...B } } }";
  class Own {
    mutationBuilder() {
      return { query: text, variables: { where: { year: 1 } } };
    }
  }
  const variables = { where: { type: "Where", value: { year: 1 } } };
  const fragments = ["A", "B"].map((name) => ({
    name,
    on: "Shop",
    fields: [{ operation: `${name}: books`, variables, fields: ["id"] }],
  }));
  expectPayload(
    mutation({ operation: "rename" }, Own, { fragments }),
    `${text} fragment A on Shop { A: books (where: $where) { id } } fragment B on Shop { B: books (where: $where) { id } }`,
    { where: { year: 1 } },
  );
});

test.each([
  [
    "NaN and -Infinity inside an object",
    { type: "JSON", value: { year: Number.NaN, more: [{ a: -Infinity, b: 1 }] } },
  ],
  [
    "invalid dates inside an object",
    { type: "JSON", value: { dates: [new Date(Number.NaN), dayjs("no"), new Date(0)] } },
  ],
  ["NaN with a type", { type: "Int", value: Number.NaN }],
  ["NaN in a typed list", { type: "Int", list: true, value: [1, Number.NaN] }],
  ["NaN in a descriptor with no type", { value: Number.NaN }],
  ["a bare NaN", Number.NaN],
  ["a bare Infinity", Infinity],
])(
  "a value that JSON writes as null is sent as gql-query-builder sends it, in this entry alone: %s",
  (_, value) => {
    const options = { operation: "echo", variables: { value } };
    const before = inspect(options, { depth: 9 });
    const theirs = peer.query(options);
    for (const Adapter of [null, DefaultQueryAdapter]) {
      const mine = query(options, Adapter);
      expect(meaningOf(mine.query)).toEqual(meaningOf(theirs.query));
      expect(JSON.stringify(mine.variables)).toBe(JSON.stringify(theirs.variables));
    }
    expect(inspect(options, { depth: 9 })).toBe(before);
    expectRefusal(() => gqlQuery(options), "INVALID_VALUE", "variables.value");
  },
);

test("NaN becomes null wherever a variable is declared, and a file beside it stays itself", () => {
  const blank = { type: "JSON", value: { year: Number.NaN } };
  for (const Adapter of [null, DefaultQueryAdapter])
    expectPayload(
      query([{ operation: "echo", args: { value: variable("a", blank) } }, "b: echo(value: $b)"], Adapter, {
        variables: { b: blank },
      }),
      "query ($a: JSON, $b: JSON) { echo (value: $a) b: echo (value: $b) }",
      { a: { year: null }, b: { year: null } },
    );
  const file = new Blob(["a"]);
  const { variables } = mutation({
    operation: "save",
    variables: { input: { type: "Input", value: { year: Number.NaN, file } } },
  });
  expect(variables.input.file).toBe(file);
});
