import { ref } from "@vue/reactivity";
import axios from "axios";
import { gqlBatch, gqlQuery } from "gql-braid";
import { executeSync, parse } from "graphql";
import { createYoga } from "graphql-yoga";
import { describe, expect, test } from "vitest";
import { compareBatch } from "../support/batches.mjs";
import { serve } from "../support/servers.js";
import { expectPayload, expectRefusal, run, schema } from "../support/shop.js";

const bodies = (...queries) => queries.map((query) => ({ query }));
const book = (id) => ({
  query: "query Book($id: Int) { book(id: $id) { ...F } } fragment F on Book { id }",
  variables: { id },
});

describe("merging", () => {
  test("renames only what collides, and shares what is equal", () => {
    const payloads = [
      book(1),
      book(2),
      book(1),
      gqlQuery("count"),
      {
        query: "query ($id_2: ID!) { book_2: shop(id: $id_2) { ...F } } fragment F on Shop { id }",
        variables: { id_2: "s" },
      },
    ];
    expectPayload(
      gqlBatch(payloads, { operationName: "All" }).payload,
      "query All ($id: Int, $id_3: Int, $id_2: ID!) { book (id: $id) { ...F } book_3: book (id: $id_3) { ...F } book_4: book (id: $id) { ...F } count book_2: shop (id: $id_2) { ...F_2 } } fragment F on Book { id } fragment F_2 on Shop { id }",
      { id: 1, id_3: 2, id_2: "s" },
    );
    expect(compareBatch(schema, payloads)).toBe("clean");
  });

  test("follows nested root fragments", () => {
    const query = (id) =>
      `{ count ...A ... @include(if: true) { ...B } } fragment A on Query @cached { ... on Query { ...B } } fragment B on Query { book(id: ${id}) { id } }`;
    expect(compareBatch(schema, bodies(query(1), query(2), query(1)))).toBe("clean");
  });

  test("an absent value stays absent, so that its default applies", () => {
    const query = "query ($id: Int = 4) { book(id: $id) { id } }";
    const payloads = [{ query, variables: { id: 1 } }, { query }, { query, variables: { id: null } }];
    expect(gqlBatch(payloads).payload.variables).toStrictEqual({ id: 1, id_3: null });
    expect(compareBatch(schema, payloads)).toBe("clean");
  });

  test("takes the operation that operationName picks", () => {
    const query = "query A { count } mutation B { restock } query C { book { id } }";
    expect(
      compareBatch(
        schema,
        ["A", "C"].map((operationName) => ({ query, operationName })),
      ),
    ).toBe("clean");
  });

  test("mutations run in order, and a field written twice in one payload runs once", () => {
    const payloads = bodies(
      "mutation { restock(id: 1) rename { id } restock(id: 1) }",
      "mutation { restock(id: 1) }",
    );
    expectPayload(
      gqlBatch(payloads).payload,
      "mutation { restock (id: 1) rename { id } restock (id: 1) restock_2: restock (id: 1) }",
    );
    expect(compareBatch(schema, payloads)).toBe("clean");
  });

  test("keeps equal operation directives", () => {
    const payloads = bodies(
      'query @cached(ttl: 1, scope: "a") { count }',
      'query @cached(scope: "a" ttl: 1) { count }',
    );
    expectPayload(gqlBatch(payloads).payload, 'query @cached(ttl: 1, scope: "a") { count count_2: count }');
  });

  test("keeps extensions that are equal, and takes empty ones for absent", () => {
    const merged = (...all) =>
      gqlBatch(all.map((extensions) => ({ query: "{ count }", extensions }))).payload;
    expectPayload(merged(undefined, null, {}), "query { count count_2: count count_3: count }");
    expect(merged({ a: 1, b: [2] }, { b: [2], a: 1 }).extensions).toEqual({ a: 1, b: [2] });
  });

  test("reads variables as JSON would send them", () => {
    class Variables {
      #id = 2;
      toJSON() {
        return { id: this.#id };
      }
    }
    const payloads = [new Variables(), ref({ id: 3 })].map((variables) => ({ ...book(0), variables }));
    expect(gqlBatch(payloads).payload.variables).toEqual({ id: 2, id_2: 3 });
  });

  test("a lone payload passes through untouched", () => {
    const { payload, split } = gqlBatch([book(1)]);
    const response = { errors: [{ message: "m", locations: [{ line: 1, column: 2 }] }] };
    expect(payload).toStrictEqual(book(1));
    expect(split(response)).toStrictEqual([response]);
  });

  const cached = (ttl) => ({ query: "query ($ttl: Int) @cached(ttl: $ttl) { count }", variables: { ttl } });
  test.each([
    ["an empty list", [], "INVALID_INPUT", ""],
    ["null in place of a payload", [book(1), null], "INVALID_INPUT", "[1]"],
    [
      "a payload with the id of a stored query",
      [book(1), { ...book(2), id: "stored" }],
      "INVALID_INPUT",
      "[1].id",
    ],
    [
      "extensions that only one payload has",
      [book(1), { ...book(2), extensions: { a: 1 } }],
      "CANNOT_BATCH",
      "[1].extensions",
    ],
    [
      "extensions that differ",
      [1, 2].map((a) => ({ ...book(1), extensions: { a } })),
      "CANNOT_BATCH",
      "[1].extensions",
    ],
    [
      "persisted queries",
      [1, 2].map((id) => ({ ...book(id), extensions: { persistedQuery: {} } })),
      "CANNOT_BATCH",
      "[0].extensions",
    ],
    [
      "variables given as JSON text",
      [book(1), { ...book(2), variables: "{}" }],
      "INVALID_INPUT",
      "[1].variables",
    ],
    ["a subscription", bodies("subscription { countdown }"), "CANNOT_BATCH", "[0]"],
    ["a query beside a mutation", bodies("{ count }", "mutation { restock }"), "CANNOT_BATCH", "[1]"],
    [
      "an operation directive whose variable has different values",
      [cached(1), cached(2)],
      "CANNOT_BATCH",
      "[1]",
    ],
    ["an operation directive that only one payload has", [cached(1), book(1)], "CANNOT_BATCH", "[1]"],
    ["a query with a syntax error", bodies("{ count }", "{ count"), "SYNTAX_ERROR", "[1].query"],
    [
      "a document with two operations and no operationName",
      bodies("{ count }", "query A { count } query B { count }"),
      "UNKNOWN_OPERATION",
      "[1].operationName",
    ],
    [
      "a variable that only another payload declares",
      [book(1), { query: "{ book(id: $id) { id } }" }],
      "UNKNOWN_VARIABLE",
      "[1]",
    ],
    ["a spread of an unknown fragment", [book(1), { query: "{ book { ...F } }" }], "UNKNOWN_FRAGMENT", "[1]"],
    [
      "a fragment that spreads itself",
      bodies("{ count }", "{ ...F } fragment F on Query { ...F }"),
      "FRAGMENT_CYCLE",
      "[1]",
    ],
  ])("refuses %s", (_, payloads, code, path) => void expectRefusal(() => gqlBatch(payloads), code, path));
});

describe("split", () => {
  const { split } = gqlBatch(bodies("{ a }", "{ a b }", "{ c }"));
  const codes = (results) =>
    results.map(({ errors }) => errors.map((error) => error.extensions?.code ?? error.message));

  test("restores keys and paths, drops locations, keeps other keys, and gives extensions to all", () => {
    const extensions = { cost: 3 };
    const errors = [
      { message: "m", path: ["a_2", 0, "x"], locations: [{ line: 1, column: 9 }], type: "NOT_FOUND" },
    ];
    expect(split({ data: { a: 1, a_2: null, b: 2 }, errors, extensions })).toStrictEqual([
      { data: { a: 1 }, extensions },
      {
        data: { a: null, b: 2 },
        errors: [{ message: "m", path: ["a", 0, "x"], type: "NOT_FOUND" }],
        extensions,
      },
      { data: {}, extensions },
    ]);
  });

  test.each([[undefined], [null], [[]], [["query Batch", "a"]], [[0]], ["a"], [["constructor"]]])(
    "an error with the path %j goes to all",
    (path) => {
      const errors = [{ message: "m", path }];
      expect(split({ data: { a: 1 }, errors }).map((result) => result.errors)).toEqual([
        errors,
        errors,
        errors,
      ]);
      expect(split({ errors })).toEqual([{ errors }, { errors }, { errors }]);
    },
  );

  test("a failed non-null root tells every bystander, also from a server called in process", () => {
    const batch = gqlBatch(bodies("{ count }", "{ broken }", "{ count }"));
    const results = batch.split(executeSync({ schema, document: parse(batch.payload.query) }));
    expect(codes(results)).toEqual([["BATCH_ABORTED"], ["It broke."], ["BATCH_ABORTED"]]);
    expect(results.map(({ data }) => data)).toEqual([null, null, null]);
  });

  test("when several queries failed, any may be a bystander, so all are told", () => {
    const errors = ["a", "c"].map((key) => ({ message: key, path: [key] }));
    expect(codes(split({ data: null, errors }))).toEqual([
      ["a", "BATCH_ABORTED"],
      ["BATCH_ABORTED"],
      ["c", "BATCH_ABORTED"],
    ]);
    expect(codes(split({ data: null }))).toEqual([["BATCH_ABORTED"], ["BATCH_ABORTED"], ["BATCH_ABORTED"]]);
  });

  test("a bystanding mutation is told that it may or may not have run", () => {
    const payloads = bodies("mutation { restock }", "mutation { broken }", "mutation { restock }");
    const batch = gqlBatch(payloads);
    expect(batch.split(run(batch.payload))[0].errors[0].message).toMatch(/may or may not have run/);
    expect(compareBatch(schema, payloads)).toBe("aborted");
  });

  test.each([
    ["null data and no path", { data: null, errors: [{ message: "Uniqueness violation" }] }],
    [
      "no data and a path only in extensions",
      { errors: [{ message: "Uniqueness violation", extensions: { path: "$.selectionSet.save" } }] },
    ],
  ])("after a rollback with %s, no mutation takes the error for its own alone", (_, response) => {
    const results = gqlBatch(bodies("mutation { a }", "mutation { b }")).split(response);
    expect(codes(results)).toEqual([1, 2].map(() => ["Uniqueness violation", "BATCH_ABORTED"]));
  });

  const told = (results) => results.map(({ errors }) => errors?.length ?? 0);
  const three = gqlBatch(bodies("{ a { x } }", "{ a { x } }", "{ b: a { x } }"));
  const [whole, holed] = [{ x: 1 }, { x: null }];

  test.each([
    [
      "an error at a root with no nulls while an alias of its field is null",
      { a: whole, a_2: null, b: whole },
      [["a"]],
      [1, 1, 0],
    ],
    [
      "an error at a root with no nulls while an alias of its field holds a null",
      { a: whole, a_2: whole, b: holed },
      [["a"]],
      [1, 0, 1],
    ],
    [
      "an error at a null root while its renamed copy is null too",
      { a: null, a_2: null, b: whole },
      [["a"]],
      [1, 0, 0],
    ],
    [
      "an error at a null root while a user's alias of its field is null too",
      { a: null, a_2: whole, b: null },
      [["a"]],
      [1, 0, 0],
    ],
    [
      "an error at a null subfield that is null in the renamed copy too",
      { a: holed, a_2: holed, b: whole },
      [["a", "x"]],
      [1, 0, 0],
    ],
    [
      "an error at a null root while its renamed copy holds a null",
      { a: null, a_2: holed, b: whole },
      [["a"]],
      [1, 0, 0],
    ],
    ["an error at each of two null roots", { a: null, a_2: null, b: whole }, [["a"], ["a_2"]], [1, 1, 0]],
    [
      "an error at the renamed root while all roots are null",
      { a: null, a_2: null, b: null },
      [["a_2"]],
      [0, 1, 0],
    ],
  ])("with %s, errors go to each who may be affected", (_, data, paths, counts) => {
    expect(told(three.split({ data, errors: paths.map((path) => ({ message: "m", path })) }))).toEqual(
      counts,
    );
  });

  test("a path that could be a namesake's names no culprit for lost data", () => {
    const results = three.split({ data: null, errors: [{ message: "m", path: ["a"] }] });
    expect(codes(results)).toEqual([["m", "BATCH_ABORTED"], ["BATCH_ABORTED"], ["BATCH_ABORTED"]]);
  });

  test("a value is withheld when the server ignored the alias, but not when a directive left it out", () => {
    const second = (on) => ({
      query: "query ($on: Boolean!) { ... @include(if: $on) { a } }",
      variables: { on },
    });
    const results = (on) =>
      gqlBatch([{ query: "{ a }" }, second(on), { query: "{ c }" }]).split({ data: { a: 2, c: 3 } });
    expect(results(true).map(({ data }) => data)).toEqual([null, null, { c: 3 }]);
    expect(codes(results(true).slice(0, 2))).toEqual([["BATCH_ABORTED"], ["BATCH_ABORTED"]]);
    expect(results(false)).toEqual([{ data: { a: 2 } }, { data: {} }, { data: { c: 3 } }]);
  });

  test("no two results share an error or their extensions", () => {
    const [first, second] = split({
      errors: [{ message: "m", extensions: { a: [] } }],
      extensions: { cost: {} },
    });
    expect(first.errors[0].extensions.a).not.toBe(second.errors[0].extensions.a);
    expect(first.extensions.cost).not.toBe(second.extensions.cost);
  });

  test("__proto__ is an ordinary key", () => {
    const [, { data }] = gqlBatch(bodies("{ __proto__: a }", "{ __proto__: a }")).split(
      JSON.parse('{"data": {"__proto__": 1, "__proto___2": {"x": 1}}}'),
    );
    expect(JSON.stringify(data)).toBe('{"__proto__":{"x":1}}');
    expect(data.x).toBeUndefined();
  });

  test.each([
    [null, ""],
    ["<html>", ""],
    [{}, ""],
    [{ data: [] }, "data"],
    [{ errors: "no" }, "errors"],
  ])("refuses %j", (response, path) => {
    expectRefusal(() => split(response), "INVALID_INPUT", path);
  });
});

describe("split given something other than the body", () => {
  test.each([
    ["two payloads", [book(1), book(2)]],
    ["a lone payload", [book(1)]],
    ["a lone payload with a root named data", bodies("{ data: count }")],
    ["two payloads, one with a root named data", bodies("{ data: count }", "{ count }")],
  ])("refuses the whole response of axios to %s, and takes its data", async (_, payloads) => {
    const { payload, split } = gqlBatch(payloads);
    const { url } = await serve(createYoga({ schema, logging: false }));
    const response = await axios.post(url, payload, { proxy: false });
    expectRefusal(() => split(response), "INVALID_INPUT", "", /axios.*response\.data/);
    expect(split(response.data).map(({ data }) => data)).toEqual(payloads.map((each) => run(each).data));
  });

  test.each([
    [{ errors: [] }, ""],
    [{ status: 200, data: { data: { a: 1 } } }, "data"],
    [{ data: { message: "Unauthorized" } }, "data"],
    [{ status: 400, config: {}, data: { errors: [{ message: "m" }] } }, ""],
  ])("refuses %j", (response, path) => {
    expectRefusal(() => gqlBatch(bodies("{ a }", "{ b }")).split(response), "INVALID_INPUT", path);
  });

  test("takes a result that a client has added to, and a batch whose roots are all skipped", () => {
    const skipped = { query: "{ a @skip(if: true) }" };
    const { split } = gqlBatch([skipped, { query: "{ data { data } }" }]);
    const data = { data: { data: 1 } };
    expect(split({ data, status: 200, headers: new Headers() })).toEqual([{ data: {} }, { data }]);
    expect(gqlBatch(bodies("{ a }")).split({ data: { a: 1 }, status: 200, config: {} })[0].data).toEqual({
      a: 1,
    });
    for (const empty of [{}, { __typename: "Query" }])
      expect(gqlBatch([skipped, skipped]).split({ data: empty })).toEqual([{ data: {} }, { data: {} }]);
  });
});

describe("named payloads", () => {
  test("are merged as a list is, and each result comes under its name", () => {
    const { payload, split } = gqlBatch({ first: book(1), query: book(2) });
    expect(payload).toStrictEqual(gqlBatch([book(1), book(2)]).payload);
    expect(split(run(payload))).toEqual({ first: run(book(1)), query: run(book(2)) });
  });

  test("a lone one passes through", () => {
    const { payload, split } = gqlBatch({ only: book(1) });
    expect(payload).toStrictEqual(book(1));
    expect(split(run(payload))).toEqual({ only: run(book(1)) });
  });

  test.each([
    ["an empty object", {}, "INVALID_INPUT", ""],
    ["a bare payload", book(1), "INVALID_INPUT", ""],
    ["an undefined payload", { a: book(1), b: undefined }, "INVALID_INPUT", "b"],
    ["a query with a syntax error", { a: book(1), b: { query: "{" } }, "SYNTAX_ERROR", "b.query"],
    ["a mutation beside a query", { a: book(1), b: { query: "mutation { restock }" } }, "CANNOT_BATCH", "b"],
    ["a spread of an unknown fragment", { a: book(1), b: { query: "{ ...F }" } }, "UNKNOWN_FRAGMENT", "b"],
    [
      "extensions that only one payload has",
      { a: book(1), b: { ...book(2), extensions: { c: 1 } } },
      "CANNOT_BATCH",
      "b.extensions",
    ],
  ])("the refusal of %s names the place", (_, payloads, code, path) => {
    expectRefusal(() => gqlBatch(payloads), code, path);
  });
});
