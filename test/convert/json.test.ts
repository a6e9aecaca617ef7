import { build } from "esbuild";
import fc from "fast-check";
import { gqlPayload, gqlQuery } from "gql-braid";
import { EnumType, fromGraphQL, fromJson, toJson, VariableType } from "gql-braid/convert";
import { graphQlQueryToJson } from "graphql-query-to-json";
import * as peer from "json-to-graphql-query";
import { describe, expect, test } from "vitest";
import { meaningOf } from "../support/meaning.mjs";
import { expectMeaning, expectPayload, expectRefusal } from "../support/shop.js";

const key = fc.constantFrom("a", "b", "c", "fields", "operation", "skipMe");
const some = (value) => fc.dictionary(key, value, { maxKeys: 3, noNullPrototype: true });
const scalar = fc.oneof(
  fc.integer(),
  fc.constantFrom(0.5, true, false),
  fc.string({ unit: "grapheme", maxLength: 4 }),
);

describe("fromJson", () => {
  const { node } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      scalar,
      fc.constantFrom(null, new peer.EnumType("ON"), new peer.VariableType("v")),
      fc.array(tie("value"), { maxLength: 2 }),
      some(tie("value")),
    ),
    field: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(true, false, 0, "sample", undefined, ["sample"], []),
      tie("node"),
      tie("node").map((item) => [1, item]),
    ),
    node: fc
      .tuple(
        some(tie("field")),
        fc.record(
          {
            __args: some(tie("value")),
            __aliasFor: key,
            __directives: fc.constantFrom(
              { client: true },
              { include: { if: new peer.VariableType("v") }, live: {} },
            ),
            __all_on: fc.constant(["F"]),
            __on: some(fc.boolean()).chain((fields) =>
              fc.constantFrom({ __typeName: "T", ...fields }, [
                { __typeName: "T", ...fields },
                { __typeName: "U", z: true },
              ]),
            ),
          },
          { requiredKeys: [] },
        ),
      )
      .map(([fields, keys]) => ({ ...fields, ...keys })),
  }));

  test("agrees in meaning with json-to-graphql-query", () => {
    const property = fc.property(
      some(node),
      fc.constantFrom("query", "mutation"),
      fc.boolean(),
      (roots, kind, includeFalsyKeys) => {
        const object = {
          [kind]: { __name: "N", __variables: { v: "[Int!] = [1]" }, always: true, ...roots },
        };
        const options = { includeFalsyKeys, ignoreFields: ["skipMe"] };
        expect(meaningOf(gqlPayload(fromJson(object, options)).query)).toEqual(
          meaningOf(peer.jsonToGraphQLQuery(object, options)),
        );
      },
    );
    fc.assert(property, { seed: 5, numRuns: 400 });
  });

  test("carries over what that package loses or garbles", () => {
    const books = {
      __args: { since: new Date(0), first: undefined, order: new EnumType("YEAR") },
      __directives: { tag: { name: "two words" }, cached: false },
      id: true,
      year: null,
      __on: { __typeName: "Book", __directives: { skip: { if: "$off" } }, isbn: true },
    };
    expectPayload(
      gqlPayload(
        fromJson(
          { query: { __variables: { off: "Boolean!" }, __directives: { cached: true }, books } },
          { variables: { off: true } },
        ),
      ),
      'query ($off: Boolean!) @cached { books (since: "1970-01-01T00:00:00.000Z", order: YEAR) @tag(name: "two words") { id ... on Book @skip(if: $off) { isbn } } }',
      { off: true },
    );
  });

  class Renamed {
    value = "ON";
  }
  test.each([
    ["a top-level key that is no kind of operation", { books: { id: true } }, "INVALID_INPUT", "books"],
    [
      "a query and a mutation in one object",
      { query: { a: true }, mutation: { a: true } },
      "INVALID_INPUT",
      "",
    ],
    ["a query whose fields are all false", { query: { a: { b: false } } }, "INVALID_INPUT", "query"],
    ["the key __alias", { query: { a: { __alias: "b", c: true } } }, "CANNOT_CONVERT", "query.a.__alias"],
    ["__args on the operation", { query: { __args: { a: 1 }, b: true } }, "CANNOT_CONVERT", "query.__args"],
    [
      "__variables on a field",
      { query: { a: { __variables: { b: "Int" } } } },
      "CANNOT_CONVERT",
      "query.a.__variables",
    ],
    [
      "__on with no __typeName",
      { query: { a: { __on: { b: true } } } },
      "INVALID_NAME",
      "query.a.__on.__typeName",
    ],
    [
      "an EnumType of two words",
      { query: { a: { __args: { b: [new EnumType("x y")] } } } },
      "INVALID_NAME",
      "query.a.__args.b[0]",
    ],
    [
      "an instance of an unknown class that could be an EnumType",
      { query: { a: { __args: { b: new Renamed() } } } },
      "CANNOT_CONVERT",
      "query.a.__args.b",
    ],
    [
      "NaN as an argument",
      { query: { a: { __args: { b: Number.NaN } } } },
      "INVALID_VALUE",
      "query.a.__args.b",
    ],
    [
      "a variable type with a syntax error",
      { query: { __variables: { a: "Int)" }, b: { __args: { a: new VariableType("a") } } } },
      "SYNTAX_ERROR",
      "query.__variables.a",
    ],
  ])("refuses %s", (_, object, code, path) => void expectRefusal(() => fromJson(object), code, path));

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
});

describe("toJson", () => {
  const plain = (value) =>
    JSON.parse(
      JSON.stringify(value, (_, item) =>
        item?.constructor?.name === "EnumType" ? `enum ${item.value}` : item,
      ),
    );
  // That package garbles lists of anything but strings, enums inside objects, an alias on a leaf with
  // arguments, and variables under several inline fragments.
  const value = fc.oneof(
    scalar.map((item) => JSON.stringify(item)),
    fc.constantFrom("$v", "1.0", '["a", "b"]', "{x: 1, y: {z: $v}}"),
  );
  const args = fc
    .option(fc.tuple(value, value), { nil: undefined })
    .map((pair) => (pair ? `(p: ${pair[0]}, q: ${pair[1]})` : ""));
  const { set } = fc.letrec((tie) => ({
    set: fc
      .uniqueArray(fc.tuple(key, tie("rest")), { minLength: 1, maxLength: 3, selector: ([name]) => name })
      .map((fields) => `{ ${fields.map((field) => field.join("")).join(" ")} }`),
    rest: fc.oneof(
      { maxDepth: 3 },
      args,
      fc.constant(": real"),
      fc.tuple(fc.constantFrom("", ": real"), args, tie("set")).map((parts) => parts.join("")),
      tie("set").map((inner) => `{ ... on T ${inner.replaceAll("$v", "1")} ... on U { z } }`),
    ),
  }));

  test("agrees with graphql-query-to-json", () => {
    const property = fc.property(set, (selections) => {
      const [text, variables] = [`query Named($v: JSON) ${selections}`, { v: { list: [1] } }];
      expect(plain(toJson(fromGraphQL(text, { variables })))).toEqual(
        plain(graphQlQueryToJson(text, { variables })),
      );
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  test("keeps directives and named fragments, and fromJson reads it back", () => {
    const query = `query ($on: Boolean = true, $first: Int, $lang: String) @cached {
      books(first: $first, orders: [YEAR], price: 0.12345678901234567890) { ...F ... @include(if: $on) { id } shop { id } shop { city } }
    } fragment F on Book { name: title(lang: $lang) }`;
    const payload = { query, variables: { lang: "fr" } };
    const books = {
      __args: { orders: [new EnumType("YEAR")], price: new EnumType("0.12345678901234567890") },
      id: { __directives: { include: { if: true } } },
      shop: { id: true, city: true },
      __on: { __typeName: "Book", name: { __aliasFor: "title", __args: { lang: "fr" } } },
    };
    expect(toJson(payload)).toStrictEqual({ query: { __directives: { cached: true }, books } });
    expectMeaning(gqlPayload(fromJson(toJson(payload))), payload);
    expect(toJson(gqlQuery({ a: ["...Mine"] }))).toEqual({ query: { a: { __all_on: ["Mine"] } } });
  });

  test.each([
    ["{ a @skip(if: true) a }", "query.a"],
    ["{ a @tag @tag }", "query.a"],
    ["{ __args: a }", "query.__args"],
    ["query ($id: ID!) { a(id: $id) }", "variables.id"],
    ["{ ...F } fragment F on Query @cached { a }", "query"],
    ["query ($id: ID = 1 @cached) { a(id: $id) }", ""],
    ["{ a { ...F @skip(if: true) } }", "query.a"],
  ])("refuses %s", (query, path) => void expectRefusal(() => toJson({ query }), "CANNOT_CONVERT", path));
});
