import { runInNewContext } from "node:vm";
import { enumValue, fragment, gqlBatch, gqlMutation, gqlQuery, variable } from "gql-braid";
import { describe, expect, test } from "vitest";
import { expectMeaning, expectPayload, expectRefusal, run } from "../support/shop.js";

const books = (variables) => gqlQuery({ operation: "books", variables, fields: ["id"] });

describe("types", () => {
  test.each([
    ["a string", "since", "x", "String"],
    ["a date", "since", new Date(0), "String"],
    ["undefined", "since", undefined, "String"],
    ["a boolean", "sold", false, "Boolean"],
    ["the lowest 32-bit integer", "first", -(2 ** 31), "Int"],
    ["an integer beyond 32 bits", "price", 2 ** 31, "Float"],
    ["a fraction", "price", 0.5, "Float"],
    ["a list of a string and a date", "tags", ["a", new Date(0)], "[String!]"],
    ["a list of an integer and null", "ids", [1, null], "[Int]"],
    ["a list of integers and a fraction", "prices", [1, 1.5, 2], "[Float!]"],
  ])("with no descriptor, %s gets its type and is passed by reference", (_, key, value, type) => {
    const payload = books({ [key]: value });
    expectPayload(payload, `query ($${key}: ${type}) { books (${key}: $${key}) { id } }`, { [key]: value });
    expect(payload.variables[key]).toBe(value);
  });

  test.each([
    ["with list: true", "ids", { value: [1], list: true }, "[Int]"],
    ["with a required list as its value", "ids", { value: [1], required: true }, "[Int!]!"],
    [
      "with a non-null item type, list: [true] and required",
      "ids",
      { value: [1], type: "Int!", list: [true], required: true },
      "[Int!]!",
    ],
    [
      "with a required list type that has spaces in it",
      "ids",
      { value: [1], type: " [ Int ! ] ! ", required: true },
      "[Int!]!",
    ],
    ["with an empty list and list: true", "tags", { value: [], list: true }, "[String]"],
    ["with null and a type", "first", { value: null, type: "Int" }, "Int"],
    ["with only a default", "first", { default: 5 }, "Int = 5"],
    [
      "with a default in its type, list: [true] and required",
      "orders",
      { type: "Order = YEAR", list: [true], required: true },
      "[Order!]! = YEAR",
    ],
    [
      "with an enumValue inside its default",
      "where",
      { type: "Where", default: { order: enumValue("YEAR") } },
      "Where = {order: YEAR}",
    ],
    ["from another realm", "first", runInNewContext("({ value: 1 })"), "Int"],
  ])("a descriptor %s declares the right type", (_, key, descriptor, type) => {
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
    ["an object with no type", { year: 1 }, "INVALID_VARIABLE", ""],
    ["an object whose only key is name", { name: "Emma" }, "INVALID_VARIABLE", ""],
    ["an object with value beside an unknown key", { value: 1, year: 1 }, "INVALID_VARIABLE", ""],
    ["a list of objects", [{ year: 1 }], "INVALID_VARIABLE", ""],
    ["a list of a number and a string", [1, "a"], "INVALID_VARIABLE", ""],
    ["a list of lists", [[1]], "INVALID_VARIABLE", ""],
    ["a bigint", 1n, "INVALID_VARIABLE", ""],
    ["a file", new File([], "a"), "INVALID_VARIABLE", ""],
    ["a null value with a null default", { value: null, default: null }, "INVALID_VARIABLE", ""],
    ["NaN", Number.NaN, "INVALID_VALUE", ""],
    ["Infinity in a list", [Infinity], "INVALID_VALUE", ""],
    ["-Infinity as a Float", { type: "Float", value: -Infinity }, "INVALID_VALUE", ""],
    ["an invalid date", new Date("never"), "INVALID_VALUE", ""],
    ["an enumValue as the value", { type: "Order", value: enumValue("YEAR") }, "INVALID_VALUE", ""],
    ["a variable() as the default", { type: "Int", default: variable("other") }, "INVALID_VALUE", ".default"],
    ["a variable as the default in the type's text", { type: "Int = $other" }, "SYNTAX_ERROR", ".type"],
    ["a type that reaches outside its declaration", { type: "Int) { a } #" }, "SYNTAX_ERROR", ".type"],
    ["a number as the type", { type: 5 }, "INVALID_INPUT", ".type"],
    ["a default in both the type and the descriptor", { type: "Int = 1", default: 2 }, "INVALID_INPUT", ""],
    ["a string as the list flag", { value: 1, list: "yes" }, "INVALID_INPUT", ".list"],
    ["a name of two words", { value: 1, name: "a b" }, "INVALID_NAME", ".name"],
  ])(
    "what would need a guess is refused: %s",
    (_, x, code, path) => void expectRefusal(() => books({ x }), code, `variables.x${path}`),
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
    ["a bare value and its descriptor", 1, { value: 1, type: "Int" }],
    ["two undefined values", undefined, undefined],
    ["equal dates", new Date(5), new Date(5)],
    [
      "equal nested objects that hold the same file",
      json({ a: [1, { b: 2 }], c: file }),
      json({ a: [1, { b: 2 }], c: file }),
    ],
  ])("is shared by %s", (_, a, b) => expect(names(a, b)).toEqual(["value"]));

  test.each([
    ["different numbers", 1, 2],
    ["an optional and a required type", 1, { value: 1, required: true }],
    ["different defaults", { value: 1, default: 2 }, { value: 1, default: 3 }],
    ["a string and undefined", "a", undefined],
    ["null and undefined", json(null), json(undefined)],
    ["a number and its digits as a string", json(1), json("1")],
    ["an empty list and an empty object", json([]), json({})],
    ["an empty list and an opening bracket as a string", json([]), json("[")],
    ["a date and its milliseconds as a string", json(new Date(5)), json("5")],
    ["objects of which one has an extra key", json({ a: 1 }), json({ a: 1, b: 2 })],
    ["objects with their keys in different orders", json({ a: 1, b: 2 }), json({ b: 2, a: 1 })],
    ["lists of objects with their keys in different orders", json([{ a: 1, b: 2 }]), json([{ b: 2, a: 1 }])],
    [
      "equal dates with different JSON forms",
      new Date(5),
      Object.assign(new Date(5), { toJSON: () => "1970-01-01T01:00:00.005+01:00" }),
    ],
    [
      "long strings that differ in one middle character",
      "a".repeat(20_000),
      `${"a".repeat(10_000)}b${"a".repeat(9999)}`,
    ],
    ["two files that look alike", json(file), json(new File([], "a"))],
    ["Maps with different values", json(new Map([[1, 2]])), json(new Map([[1, 3]]))],
  ])("is renamed for %s", (_, a, b) => expect(names(a, b)).toEqual(["value", "value_2"]));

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

  test("then the root's own, also from a fragment", () => {
    const stock = fragment("Stock", "Shop", [inner]);
    const root = (first) => ({
      operation: `k${first}: shops`,
      args: { first: variable("first", first) },
      fields: [stock],
    });
    expectMeaning(
      gqlQuery([root(1), root(2)]),
      "{ k1: shops(first: 1) { books(first: 1) { id } } k2: shops(first: 2) { books(first: 2) { id } } }",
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

describe("values that GraphQL may take for equal, but that are sent differently", () => {
  const [first, second] = [
    { year: 1, title: "x" },
    { title: "x", year: 1 },
  ];
  const where = (operation, value, fields = ["id"]) => ({
    operation,
    variables: { where: { type: "Where", value } },
    fields,
  });

  test("each reach the server in their own order", () => {
    const echo = (value, index) => ({
      operation: `k${index}: echo`,
      variables: { value: { type: "JSON", value } },
    });
    expect(JSON.stringify(run(gqlQuery([first, second].map(echo))).data)).toBe(
      JSON.stringify({ k0: first, k1: second }),
    );
  });

  test("share a variable where their fields share a key", () => {
    const payload = gqlQuery([
      where("books", first),
      where("books", second, ["year"]),
      where("b: books", second),
    ]);
    expectPayload(
      payload,
      "query ($where: Where, $where_2: Where) { books (where: $where) { id } books (where: $where) { year } b: books (where: $where_2) { id } }",
      { where: first, where_2: second },
    );
    expectPayload(
      gqlQuery({
        shops: [
          fragment("A", "Shop", [where("books", first)]),
          { "... on Node": [{ "... on Shop": [where("books", second)] }] },
        ],
      }),
      "query ($where: Where) { shops { ...A ... on Node { ... on Shop { books (where: $where) { id } } } } } fragment A on Shop { books (where: $where) { id } }",
      { where: first },
    );
  });
});

test("each write gets its own input object, and scalars are still shared", () => {
  const save = {
    operation: "save",
    variables: { input: { type: "BookInput!", value: { title: "x" } } },
    fields: ["id"],
  };
  const restock = { operation: "restock", variables: { id: 1 } };
  const roots = [save, restock, save, restock];
  for (const payload of [gqlMutation(roots), gqlBatch(roots.map((root) => gqlMutation(root))).payload]) {
    expectPayload(
      payload,
      "mutation ($input: BookInput!, $id: Int, $input_2: BookInput!) { save (input: $input) { id } restock (id: $id) save_2: save (input: $input_2) { id } restock_2: restock (id: $id) }",
      { input: { title: "x" }, id: 1, input_2: { title: "x" } },
    );
  }
});

describe("inside a typed value", () => {
  const echo = (value) => gqlQuery({ operation: "echo", variables: { value: { type: "JSON", value } } });
  class Input {
    n = Number.NaN;
  }

  test.each([
    ["NaN", { n: Number.NaN }],
    ["a deeply nested -Infinity", { a: [{ n: -Infinity }] }],
    ["an invalid date", { n: new Date("never") }],
    ["an enumValue", { n: enumValue("A") }],
    ["a variable() in a list of objects", [{ n: variable("v") }]],
    ["NaN in an instance of a class", new Input()],
  ])(
    "what JSON would mangle is refused: %s",
    (_, value) =>
      void expectRefusal(() => echo(value), "INVALID_VALUE", "variables.value", /"n" in its value/),
  );

  test("any size, depth or cycle is let through, as are streams", () => {
    let deep = {};
    for (let level = 0; level < 50_000; level++) deep = { deep };
    const cycle = [];
    cycle.push(cycle);
    for (const value of [deep, cycle, Array(2e6).fill(1), Array(1e9), { file: { pipe() {}, end: Infinity } }])
      expect(echo(value).variables.value).toBe(value);
  });
});

describe("the variables of a fragment", () => {
  const onBook = (fields) => ({
    operation: "Book",
    inlineFragment: true,
    variables: { lang: "fr", id: 9 },
    fields,
  });

  test("are declared only if something uses them, and otherwise take no name", () => {
    expectPayload(
      gqlQuery([
        { search: [onBook(["title(lang: $lang)"])] },
        { operation: "book", variables: { id: 1 }, fields: ["id"] },
      ]),
      "query ($lang: String, $id: Int) { search { ... on Book { title (lang: $lang) } } book (id: $id) { id } }",
      { lang: "fr", id: 1 },
    );
  });

  test("stay for a definition that the caller appends", () => {
    const spread = { operation: "F", namedFragment: true, variables: { lang: "fr" } };
    expect(gqlQuery({ books: [spread] }).query).toBe("query ($lang: String) { books { ...F } }");
    expectPayload(
      gqlQuery({ books: [spread] }, { fragments: [{ name: "F", on: "Book", fields: ["id"] }] }),
      "query { books { ...F } } fragment F on Book { id }",
    );
  });
});

test("a descriptor may be an instance of a class, and a misspelt key in one is named", () => {
  class Described {
    type = "Int";
    value = 1;
  }
  expectPayload(books({ first: new Described() }), "query ($first: Int) { books (first: $first) { id } }", {
    first: 1,
  });
  expectRefusal(
    () => books({ where: { type: "In", require: true } }),
    "INVALID_VARIABLE",
    "variables.where",
    /"require"/,
  );
});
