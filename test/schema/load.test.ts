import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { GqlBuildError } from "gql-braid";
import { loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema, parse } from "graphql";
import { describe, expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { randomInput, tracker, trackerPath } from "../support/random-options.mjs";
import { seeded } from "../support/resolvers.mjs";
import { expectPayload, expectRefusal, schema, typeDefs } from "../support/shop.js";

const introspection = introspectionFromSchema(schema);
const copy = () => JSON.parse(JSON.stringify(introspection));
const typeIn = (result, name) => result.__schema.types.find((type) => type.name === name);

describe("a loaded schema and a generated module", async () => {
  const out = `${scratch("load")}/schema.ts`;
  await cli("generate", trackerPath, "--out", out);
  const generated = await import(out);
  const loaded = loadSchema(introspectionFromSchema(tracker));

  function outcome(builders, { kind, roots, config }) {
    try {
      return (kind === "query" ? builders.gqlQuery : builders.gqlMutation)(roots, config);
    } catch (error) {
      if (!(error instanceof GqlBuildError)) throw error;
      return error.message;
    }
  }

  test("give the same payload or the same error for random options", () => {
    let built = 0;
    for (let seed = 0; seed < 1000; seed++) {
      const input = randomInput(seeded(seed), { isTyped: true, isWild: seed % 2 === 0 });
      const expected = outcome(generated, input);
      expect(outcome(loaded, input), `seed ${seed}`).toStrictEqual(expected);
      if (expected.query) built++;
    }
    expect(built).toBeGreaterThan(400);
  });

  test("suggest the same name, also where several are equally near", () => {
    const types = readFileSync(trackerPath, "utf8").match(/(?<=^(type|interface) )\w+/gm);
    const texts = ["q", "qq", "ix", "qqqq", "titel", "Directives"].flatMap((name) => [
      `... on ${name} { id }`,
      `search(${name}: 1) { __typename }`,
      `search(filter: { ${name}: 1 }) { __typename }`,
      `search(filter: { state: ${name} }) { __typename }`,
      ...types.map((type) => `... on ${type} { ${name} }`),
    ]);
    let suggested = 0;
    for (const roots of texts) {
      const expected = outcome(generated, { kind: "query", roots });
      expect(expected).toMatch(/Did you mean "(?!__)|Look up the name/);
      expect(outcome(loaded, { kind: "query", roots })).toBe(expected);
      if (expected.includes("Did you mean")) suggested++;
    }
    expect(suggested).toBeGreaterThan(5);
  });
});

test.each([
  ["the data", introspection],
  ["the whole answer", { data: introspection, extensions: {} }],
  ["an answer with an empty list of errors", { data: introspection, errors: [] }],
  ["an answer with null for errors", { data: introspection, errors: null }],
])("loadSchema takes %s, in the ESM and the CJS build", (_, input) => {
  for (const load of [loadSchema, createRequire(import.meta.url)("gql-braid/schema").loadSchema])
    expectPayload(
      load(input).gqlQuery({ operation: "shop", variables: { id: 1 }, fields: ["city"] }),
      "query ($id: ID!) { shop (id: $id) { city } }",
      { id: 1 },
    );
});

test("the result of an old server loads, with flags for locations and null for empty lists", () => {
  const old = copy();
  old.__schema.directives = [
    { name: "live", args: null, onOperation: true, onFragment: false, onField: false },
  ];
  typeIn(old, "Query").interfaces = null;
  typeIn(old, "Query").fields.find(({ name }) => name === "count").args = null;
  const { gqlQuery } = loadSchema(old);
  expect(gqlQuery("count", { directives: { live: true } }).query).toBe("query @live { count }");
  expectRefusal(() => gqlQuery("count @live"), "INVALID_INPUT", "live", /FIELD/);
  expectPayload(
    gqlQuery("node(id: 1) { ... on Book @skip(if: $off) { id } }", { variables: { off: false } }),
    "query ($off: Boolean!) { node (id: 1) { ... on Book @skip(if: $off) { id } } }",
    { off: false },
  );
});

test.each([
  ["SDL", typeDefs, "", /SDL.*introspectionFromSchema/],
  ["parsed SDL", parse(typeDefs), "", /SDL.*introspectionFromSchema/],
  ["a GraphQLSchema", buildSchema(typeDefs), "", /GraphQLSchema.*introspectionFromSchema\(schema\)/],
  ["JSON text", JSON.stringify(introspection, null, 2), "", /JSON\.parse/],
  ["a URL", "https://example.com/graphql", "", /URL.*introspect\(createClient/],
  ["a promise", Promise.resolve(introspection), "", /Await/],
  ["nothing", undefined, "", /no __schema.*introspect\(client\)/],
  ["other data", { data: { books: [] } }, "", /no __schema/],
  ["errors", { errors: [{ message: "Introspection is off." }] }, "errors", /"Introspection is off\.".*saved/],
  ["errors beside data", { data: introspection, errors: [{ message: "Boom" }] }, "errors", /"Boom"/],
  ["errors as text", { errors: "bad token" }, "errors", /"bad token"/],
  ["a null schema", { data: { __schema: null } }, "data.__schema", /turns introspection off/],
  ["an empty schema", { __schema: { types: [] } }, "__schema", /turns introspection off/],
])(
  "loadSchema refuses %s, with the cause and the remedy",
  (_, input, path, message) => void expectRefusal(() => loadSchema(input), "INVALID_INPUT", path, message),
);

test.each([
  ["lacks its fields", (book) => delete book.fields, "fields"],
  ["lacks its kind", (book) => delete book.kind, "kind"],
  ["has a type that is cut off", (book) => delete book.fields[0].type.ofType, "fields[0].type.ofType"],
  ["has text for a name", (book) => Object.assign(book.fields[0], { name: "id } x {" }), "fields[0].name"],
])("a type that %s is refused when it is first used, and the other types work", (_, damage, path) => {
  const result = copy();
  const book = typeIn(result, "Book");
  damage(book);
  const { gqlQuery } = loadSchema(result);
  expectPayload(gqlQuery({ shops: ["city"] }), "query { shops { city } }");
  const at = `__schema.types[${result.__schema.types.indexOf(book)}].${path}`;
  expectRefusal(() => gqlQuery({ books: ["id"] }), "INVALID_INPUT", at, /whole introspection result/);
});

describe("has", () => {
  const { has, gqlQuery } = loadSchema(introspection);

  test.each(
    "Book Hit JSON Book.year Book.isbn Node.id Query.books(first:) Order.YEAR BookInput.title @cached @cached(ttl:) @include(if:)".split(
      " ",
    ),
  )("finds %s", (coordinate) => expect(has(coordinate)).toBe(true));

  test.each(
    "book Bok Bok.id Book.pages Book.constructor Book.year(first:) Book.pages(first:) Query.books(last:) Order.year Hit.id JSON.id __Directives toString @live @cached(for:)".split(
      " ",
    ),
  )("does not find %s", (coordinate) => expect(has(coordinate)).toBe(false));

  test.each([
    "",
    "Book.",
    "Book.shop.city",
    " Book",
    "Query.books(first)",
    "Book(first:)",
    "Book\n",
    1,
    undefined,
  ])(
    "refuses %j, which is no coordinate",
    (coordinate) => void expectRefusal(() => has(coordinate), "INVALID_NAME", "", /such as "Book"/),
  );

  test("lets a query follow the server's version", () =>
    expectPayload(
      gqlQuery({ books: ["id", has("Book.year") && "year", has("Book.pages") && "pages"] }),
      "query { books { id year } }",
    ));
});
