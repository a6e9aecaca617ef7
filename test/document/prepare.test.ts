import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { Client, fetchExchange } from "@urql/core";
import { gqlBatch, gqlMutation, gqlPrepare, gqlQuery, param, variable } from "gql-braid";
import { createClient } from "gql-braid/client";
import { toDocument } from "gql-braid/document";
import { executeSync, parse, print } from "graphql";
import { request } from "graphql-request";
import { expect, test } from "vitest";
import { gqlQuery as typedQuery } from "../schema/stored/format-1.js";
import { compareBatch } from "../support/batches.mjs";
import { failure, serveYoga } from "../support/servers.js";
import { expectPayload, expectRefusal, run, schema } from "../support/shop.js";

const book = (id, operation = "book") => ({ operation, variables: { id }, fields: ["title"] });
const bookById = gqlPrepare(gqlQuery(book(param("Int!"))));

test("a prepared operation fills in its params beside fixed values, anew at each call", () => {
  const prepared = gqlPrepare(
    gqlQuery(
      {
        operation: "books",
        variables: { first: 2, n: { name: "price", value: param("Float"), default: 1 } },
        args: { where: { year: variable("year", param("Int!")) } },
        fields: ["title(lang: $lang)"],
      },
      { variables: { lang: param("String") } },
    ),
  );
  const query =
    "query ($lang: String, $first: Int, $n: Float = 1, $year: Int!) { books (where: {year: $year}, first: $first, price: $n) { title (lang: $lang) } }";
  expectPayload(prepared({ year: 1, n: 2, lang: "fr" }), query, { first: 2, n: 2, year: 1, lang: "fr" });
  expectPayload(prepared({ year: 3 }), query, { first: 2, year: 3 });
});

test("params of one name are one variable, which keeps its name and takes the stricter type", () => {
  expectPayload(
    gqlPrepare(gqlQuery([book(7), book(param("Int"), "a: book"), book(param("Int!"), "b: book")]))({ id: 1 }),
    "query ($id_2: Int, $id: Int!) { book (id: $id_2) { title } a: book (id: $id) { title } b: book (id: $id) { title } }",
    { id: 1, id_2: 7 },
  );
  const ids = (type) => ({ operation: "books", variables: { ids: param(type) }, fields: ["id"] });
  expect(gqlQuery([ids("[Int!]"), ids("[Int]!")]).query).toContain("($ids: [Int!]!)");
  const save = () => ({ operation: "save", variables: { input: param("BookInput!") }, fields: ["id"] });
  expect(Object.keys(gqlMutation([save(), save()]).variables)).toEqual(["input"]);
});

test("with a schema, a param takes its type from where it is used", () => {
  const roots = [
    { operation: "shop", variables: { id: param() }, fields: ["id"] },
    { operation: "shops", variables: { first: param() }, fields: ["id"] },
    { operation: "echo", variables: { json: { name: "value", value: param() } } },
  ];
  expectPayload(
    gqlPrepare(typedQuery(roots))({ id: 1 }),
    "query ($id: ID!, $first: Int, $json: JSON) { shop (id: $id) { id } shops (first: $first) { id } echo (value: $json) }",
    { id: 1 },
  );
});

test.each([
  ["a param with no type", () => gqlQuery(book(param())), "INVALID_INPUT", "variables.id", /param\("Int!"\)/],
  [
    "one param with two types",
    () => gqlQuery([book(param("Int")), book(param("ID"))]),
    "INVALID_VARIABLE",
    "[1].variables.id",
    /"Int" and as "ID"/,
  ],
  [
    "one param with two defaults",
    () => gqlQuery([book(param("Int")), book(param("Int = 1"))]),
    "INVALID_VARIABLE",
    "[1].variables.id",
    /Rename/,
  ],
  [
    "a bare param in args",
    () => gqlQuery({ operation: "book", args: { id: param("Int") } }),
    "INVALID_VALUE",
    "args.id",
    /param/,
  ],
  [
    "a param inside a value",
    () => gqlQuery(book({ type: "Where", value: { year: param("Int") } })),
    "INVALID_VALUE",
    "variables.id",
    /param/,
  ],
  [
    "JSON of a payload that holds a param",
    () => JSON.stringify(gqlQuery(book(param("Int")))),
    "INVALID_VARIABLE",
    "variables.id",
    /"id" has no value.*gqlPrepare/,
  ],
  [
    "a batch of a payload that holds a param",
    () => gqlBatch([bookById({ id: 1 }), gqlQuery(book(param("Int")))]),
    "INVALID_VARIABLE",
    "[1].variables.id",
    /"id"/,
  ],
  ["a call with no values", () => bookById(), "INVALID_VARIABLE", "id", /required/],
  ["null for a required param", () => bookById({ id: null }), "INVALID_VARIABLE", "id", /required/],
  ["a misspelt param", () => bookById({ id: 1, di: 2 }), "UNKNOWN_VARIABLE", "di", /It takes: id/],
  ["NaN for a param", () => bookById({ id: Number.NaN }), "INVALID_VALUE", "id", /NaN/],
  ["values that are no object", () => bookById(1), "INVALID_INPUT", "", /object/],
  [
    "a document with a fixed value",
    () => toDocument(gqlPrepare(gqlQuery(book(1)))),
    "INVALID_VARIABLE",
    "variables.id",
    /Make it a param/,
  ],
  ["a document from malformed text", () => toDocument({ query: "{" }), "SYNTAX_ERROR", "query", /line 1/],
])(
  "%s is refused with its remedy",
  (_, call, code, path, message) => void expectRefusal(call, code, path, message),
);

test("the client refuses a payload that still holds a param", async () => {
  const error = await failure(
    createClient({ url: (await serveYoga()).url }).request(gqlQuery(book(param("Int")))),
  );
  expect(error).toMatchObject({
    code: "INVALID_REQUEST",
    message: expect.stringContaining('"id" has no value'),
  });
});

test("a prepared payload batches with others, and with itself", () =>
  expect(compareBatch(schema, [bookById({ id: 1 }), gqlQuery(book(2)), bookById({ id: 3 })])).toBe("clean"));

test("text and documents can be prepared too", () => {
  const query = "query ($id: Int!) { book (id: $id) { title } }";
  for (const source of [query, parse(query)])
    expectPayload(gqlPrepare({ query: source })({ id: 1 }), query, { id: 1 });
});

test("toDocument gives the same document each time", () => {
  expect(print(toDocument(bookById))).toBe(print(parse(bookById({ id: 1 }).query)));
  expect(toDocument(bookById)).toBe(toDocument(bookById));
  expect(toDocument(gqlQuery(book(1)))).toBe(toDocument(gqlQuery(book(2))));
});

test.each([
  ["a plain", bookById],
  ["a generated", gqlPrepare(typedQuery(book(param())))],
])(
  "an operation from %s builder runs through Apollo Client, urql and graphql-request",
  async (_, prepared) => {
    const { url } = await serveYoga();
    const [query, variables] = [toDocument(prepared), { id: 4 }];
    const apollo = new ApolloClient({ link: new HttpLink({ uri: url }), cache: new InMemoryCache() });
    const results = [
      (await apollo.query({ query, variables })).data,
      (await new Client({ url, exchanges: [fetchExchange] }).query(query, variables)).data,
      await request(url, query, variables),
    ];
    expect(results).toMatchObject(results.map(() => run(prepared(variables)).data));
  },
);

test("a param with no value is left out, so that its default applies without JSON in between", () => {
  const prepared = gqlPrepare(gqlQuery({ operation: "echo", variables: { value: param("JSON = 3") } }));
  const { query, variables } = prepared();
  expect(executeSync({ schema, document: parse(query), variableValues: variables }).data).toEqual({
    echo: 3,
  });
});

test("a param that is passed as undefined stays, so that it clears a value in a client that merges variables", () => {
  const variables = { first: param("Int"), where: param("BookWhere") };
  const prepared = gqlPrepare(gqlQuery({ operation: "books", variables, fields: ["id"] }));
  expect(prepared({ first: undefined }).variables).toStrictEqual({ first: undefined });
});

test.each([
  "{ book(id: $id) { id } }",
  "query @cached(ttl: $id) { count }",
  "{ ...F } fragment F on Query { count @include(if: $id) }",
])("text that uses a variable which it does not declare is refused: %s", (query) => {
  expectRefusal(() => gqlPrepare({ query }), "UNKNOWN_VARIABLE", "query", /"\$id" is not declared/);
});

test("a generated builder keeps the ! of a param that only text uses", () => {
  const books = {
    operation: "books(first: $n, ids: $ids)",
    variables: { n: param("Int!"), ids: param("[Int!]") },
    fields: ["id"],
  };
  const prepared = gqlPrepare(typedQuery(books));
  expectPayload(
    prepared({ n: 1 }),
    "query ($n: Int!, $ids: [Int!]) { books (first: $n, ids: $ids) { id } }",
    { n: 1 },
  );
  expectRefusal(() => prepared({}), "INVALID_VARIABLE", "n");
});

test.each([
  ["plain", gqlQuery, param("Int")],
  ["generated", typedQuery, param()],
])(
  "named roots of a %s builder keep their keys in a prepared operation and in its document",
  (_, build, id) => {
    const named = (name) => ({ operation: "book", args: { id: variable(name, id) }, fields: ["id"] });
    const prepared = gqlPrepare(
      build({ mine: named("a"), yours: named("b"), again: named("a"), none: false }),
    );
    const payload = prepared({ a: 1, b: 2 });
    expectPayload(
      payload,
      "query ($a: Int, $b: Int) { mine: book (id: $a) { id } yours: book (id: $b) { id } again: book (id: $a) { id } }",
      { a: 1, b: 2 },
    );
    const { data } = executeSync({
      schema,
      document: toDocument(prepared),
      variableValues: payload.variables,
    });
    expect(Object.keys(data)).toEqual(["mine", "yours", "again"]);
    expect(data).toEqual(run(payload).data);
  },
);

test.each([
  ["bare text", "{ count }", ""],
  ["a list as variables", { query: "{ count }", variables: [] }, "variables"],
])("gqlPrepare refuses %s", (_, payload, path) => {
  expectRefusal(() => gqlPrepare(payload), "INVALID_INPUT", path);
});
