import { runInNewContext } from "node:vm";
import { enumValue, gqlMutation, gqlQuery, variable } from "gql-braid";
import { describe, expect, test } from "vitest";
import { expectMeaning, expectPayload, expectRefusal } from "../support/shop.js";

const books = (variables) => gqlQuery({ operation: "books", variables, fields: ["id"] });

describe("types", () => {
  test.each([
    ["since", "x", "String"],
    ["since", new Date(0), "String"],
    ["since", undefined, "String"],
    ["sold", false, "Boolean"],
    ["first", -(2 ** 31), "Int"],
    ["price", 2 ** 31, "Float"],
    ["price", 0.5, "Float"],
    ["tags", ["a", new Date(0)], "[String!]"],
    ["ids", [1, null], "[Int]"],
    ["prices", [1, 1.5, 2], "[Float!]"],
  ])("a bare %s of %j is %s, and is passed by reference", (key, value, type) => {
    const payload = books({ [key]: value });
    expectPayload(payload, `query ($${key}: ${type}) { books (${key}: $${key}) { id } }`, { [key]: value });
    expect(payload.variables[key]).toBe(value);
  });

  test.each([
    ["ids", { value: [1], list: true }, "[Int]"],
    ["ids", { value: [1], required: true }, "[Int!]!"],
    ["ids", { value: [1], type: "Int!", list: [true], required: true }, "[Int!]!"],
    ["ids", { value: [1], type: " [ Int ! ] ! ", required: true }, "[Int!]!"],
    ["tags", { value: [], list: true }, "[String]"],
    ["first", { value: null, type: "Int" }, "Int"],
    ["first", { default: 5 }, "Int = 5"],
    ["orders", { type: "Order = YEAR", list: [true], required: true }, "[Order!]! = YEAR"],
    ["where", { type: "Where", default: { order: enumValue("YEAR") } }, "Where = {order: YEAR}"],
    ["first", runInNewContext("({ value: 1 })"), "Int"],
  ])("the descriptor for %s %j is %s", (key, descriptor, type) => {
    expectPayload(
      books({ [key]: descriptor }),
      `query ($${key}: ${type}) { books (${key}: $${key}) { id } }`,
      { [key]: descriptor.value },
    );
  });

  test("null, [] and {} are written inline, where they fit any type", () => {
    expectPayload(
      books({ first: null, ids: [], where: {}, x: { name: "order", value: null } }),
      "query { books (first: null, ids: [], where: {}, order: null) { id } }",
    );
  });

  test.each([
    [{ year: 1 }, "INVALID_VARIABLE", ""],
    [{ name: "Emma" }, "INVALID_VARIABLE", ""],
    [{ value: 1, year: 1 }, "INVALID_VARIABLE", ""],
    [[{ year: 1 }], "INVALID_VARIABLE", ""],
    [[1, "a"], "INVALID_VARIABLE", ""],
    [[[1]], "INVALID_VARIABLE", ""],
    [1n, "INVALID_VARIABLE", ""],
    [new File([], "a"), "INVALID_VARIABLE", ""],
    [{ value: null, default: null }, "INVALID_VARIABLE", ""],
    [Number.NaN, "INVALID_VALUE", ""],
    [[Infinity], "INVALID_VALUE", ""],
    [{ type: "Float", value: -Infinity }, "INVALID_VALUE", ""],
    [new Date("never"), "INVALID_VALUE", ""],
    [{ type: "Order", value: enumValue("YEAR") }, "INVALID_VALUE", ""],
    [{ type: "Int", default: variable("other") }, "INVALID_VALUE", ".default"],
    [{ type: "Int = $other" }, "SYNTAX_ERROR", ".type"],
    [{ type: "Int) { a } #" }, "SYNTAX_ERROR", ".type"],
    [{ type: 5 }, "INVALID_INPUT", ".type"],
    [{ type: "Int = 1", default: 2 }, "INVALID_INPUT", ""],
    [{ value: 1, list: "yes" }, "INVALID_INPUT", ".list"],
    [{ value: 1, name: "a b" }, "INVALID_NAME", ".name"],
  ])(
    "what would need a guess is refused (%#)",
    (x, code, path) => void expectRefusal(() => books({ x }), code, `variables.x${path}`),
  );
});

describe("one name, used twice", () => {
  const file = new File([], "a");
  const json = (value) => ({ type: "JSON", value });
  const names = (a, b) =>
    Object.keys(
      gqlQuery([a, b].map((value, index) => ({ operation: `k${index}: echo`, variables: { value } })))
        .variables,
    );

  test.each([
    [1, { value: 1, type: "Int" }],
    [undefined, undefined],
    [new Date(5), new Date(5)],
    [json({ a: [1, { b: 2 }], c: file }), json({ c: file, a: [1, { b: 2 }] })],
  ])("is shared when all is equal (%#)", (a, b) => expect(names(a, b)).toEqual(["value"]));

  test.each([
    [1, 2],
    [1, { value: 1, required: true }],
    [
      { value: 1, default: 2 },
      { value: 1, default: 3 },
    ],
    ["a", undefined],
    [json(null), json(undefined)],
    [json(1), json("1")],
    [json([]), json({})],
    [json([]), json("[")],
    [json(new Date(5)), json("5")],
    [json({ a: 1 }), json({ a: 1, b: 2 })],
    [json(file), json(new File([], "a"))],
    [json(new Map([[1, 2]])), json(new Map([[1, 3]]))],
  ])("is renamed when anything differs (%#)", (a, b) => expect(names(a, b)).toEqual(["value", "value_2"]));

  test("a third use shares with whichever it equals, and new names skip those written later", () => {
    const restock = (variables) => ({ operation: "restock", variables });
    expectPayload(
      gqlMutation([
        restock({ id: 1 }),
        restock({ id: 2 }),
        restock({ id_2: { name: "id", value: 3 } }),
        restock({ id: 2 }),
      ]),
      "mutation ($id: Int, $id_3: Int, $id_2: Int) { restock (id: $id) restock_2: restock (id: $id_3) restock_3: restock (id: $id_2) restock_4: restock (id: $id_3) }",
      { id: 1, id_3: 2, id_2: 3 },
    );
  });

  test("a parent keeps its name, and is declared after its child", () => {
    expectPayload(
      gqlQuery({
        operation: "shops",
        variables: { first: 2 },
        fields: [{ operation: "books", variables: { first: 9 }, fields: ["id"] }],
      }),
      "query ($first_2: Int, $first: Int) { shops (first: $first) { books (first: $first_2) { id } } }",
      { first: 2, first_2: 9 },
      "{ shops(first: 2) { books(first: 9) { id } } }",
    );
  });

  test("variable() with undefined declares its own, and does not borrow", () => {
    const payload = gqlQuery([
      { operation: "a: books", variables: { since: "x" }, fields: ["id"] },
      { operation: "books", args: { since: variable("since", undefined) }, fields: ["id"] },
    ]);
    expectMeaning(payload, '{ a: books(since: "x") { id } books { id } }');
  });

  test.each(["__proto__", "constructor", "toString"])("%s is an ordinary name", (name) => {
    const payload = gqlQuery(
      [1, 2].map((value) => ({
        operation: `k${value}: book`,
        variables: { [name]: { name: "id", value } },
        fields: ["id"],
      })),
    );
    expect(JSON.stringify(payload.variables)).toBe(`{"${name}":1,"${name}_2":2}`);
    expectMeaning(payload, "{ k1: book(id: 1) { id } k2: book(id: 2) { id } }");
  });
});

describe("$name in text", () => {
  const inner = "books(first: $first) { id }";

  test("means the nearest enclosing entry, and follows its rename", () => {
    const payload = gqlQuery(
      [1, 2].map((first) => ({ operation: `k${first}: shops`, variables: { first }, fields: [inner] })),
      { variables: { first: 9 } },
    );
    expectMeaning(
      payload,
      "{ k1: shops(first: 1) { books(first: 1) { id } } k2: shops(first: 2) { books(first: 2) { id } } }",
    );
  });

  test("then the config's, of which the unused are left out", () => {
    expectPayload(
      gqlQuery(inner, { variables: { first: 9, unused: 1 } }),
      "query ($first: Int) { books (first: $first) { id } }",
      { first: 9 },
    );
  });

  test.each([3, null])("then the payload's only one, even a later %j", (first) => {
    expectMeaning(
      gqlQuery([`a: ${inner}`, { operation: "books", variables: { first }, fields: ["id"] }]),
      `{ a: books(first: ${first}) { id } books(first: ${first}) { id } }`,
    );
  });

  test("is refused when there is none, or more than one", () => {
    const other = (first) => ({ operation: "shops", variables: { first }, fields: ["id"] });
    expectRefusal(() => gqlQuery([inner]), "UNKNOWN_VARIABLE", "[0]", /unknown/);
    expectRefusal(() => gqlQuery([other(1), inner, other(2)]), "UNKNOWN_VARIABLE", "[1]", /ambiguous/);
    expectRefusal(() => gqlQuery([other(1), inner, other(null)]), "UNKNOWN_VARIABLE", "[1]", /ambiguous/);
    expectRefusal(
      () => gqlQuery(inner, { variables: { first: { a: 1 } } }),
      "INVALID_VARIABLE",
      "config.variables.first",
    );
  });

  test("is not passed a second time by the field whose text or args use it", () => {
    const text = "query ($y: Int, $first: Int) { books (where: {year: $y}, first: $first) { id } }";
    const options = { variables: { y: 1999, first: 2 }, fields: ["id"] };
    expectPayload(gqlQuery({ operation: "books(where: {year: $y})", ...options }), text, options.variables);
    expectPayload(
      gqlQuery({ operation: "books", args: { where: { year: variable("y") } }, ...options }),
      text,
      options.variables,
    );
  });

  test("is only text inside a string", () =>
    expectPayload(gqlQuery('echo(value: "$x")'), 'query { echo (value: "$x") }'));
});
