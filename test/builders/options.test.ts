import {
  enumValue,
  fragment,
  gqlMutation,
  gqlPayload,
  gqlQuery,
  gqlSubscription,
  rawValue,
  types,
  variable,
} from "gql-braid";
import { describe, expect, test } from "vitest";
import { expectMeaning, expectPayload, expectRefusal, run } from "../support/shop.js";

const inBooks = (fields, config?) => gqlQuery({ operation: "books", fields }, config);

describe("entries", () => {
  test.each([
    ["names", ["id", "year"], "id year"],
    ["keys, several to an object", [{ shop: ["id"], year: [] }], "shop { id } year"],
    [
      "fields that share a name with an option",
      [{ operation: ["id"] }, { fields: ["id"] }],
      "operation { id } fields { id }",
    ],
    [
      "text",
      ["id\n year, # why", 'title(lang: "a  b")', "shop{city}"],
      'id year title (lang: "a  b") shop { city }',
    ],
    [
      "text as a key",
      [{ "seller: shop @cached": ["id"] }, { "... on Book": ["id"] }],
      "seller: shop @cached { id } ... on Book { id }",
    ],
    [
      "options with only an operation",
      [{ operation: "id" }, { operation: { name: "year", alias: "y" } }],
      "id y: year",
    ],
    [
      "options whose text has fields of its own",
      [{ operation: "shop { id }", fields: ["city"] }],
      "shop { id city }",
    ],
    [
      "both spellings of an inline fragment",
      ["inlineFragment", "fragment"].map((key) => ({
        operation: "Book",
        [key]: true,
        variables: [],
        fields: ["id"],
      })),
      "... on Book { id } ... on Book { id }",
    ],
    ["switched-off entries", [false, "id", null, undefined, "", { shop: false }], "id"],
    [
      "hints",
      [{ id: types.string, tags: types.list(types.string), shop: types.optional(["id"]) }],
      "id tags shop { id }",
    ],
  ])("take %s", (_, fields, text) => expectPayload(inBooks(fields), `query { books { ${text} } }`));

  test("a union hint selects __typename and one fragment for each type", () => {
    const payload = gqlQuery({ search: types.list(types.union({ Book: ["year"], Shop: [] })) });
    expectPayload(payload, "query { search { __typename ... on Book { year } } }");
  });

  test("the root list takes every kind of entry", () => {
    expectPayload(
      gqlQuery(["count", false, { books: ["id"] }, "book { id }"]),
      "query { count books { id } book { id } }",
    );
  });

  test.each([
    ["id } count { id", 1, 4],
    ["shop { id", 1, 10],
    ['id\r\n  title(lang: "x)', 2, 15],
  ])("text cannot reach outside its place: %j", (text, line, column) => {
    expect(expectRefusal(() => inBooks(["id", text]), "SYNTAX_ERROR", "fields[1]")).toMatchObject({
      line,
      column,
    });
  });

  test("a comment ends with its entry", () =>
    expectPayload(inBooks(["id #", "year"]), "query { books { id year } }"));
});

describe("inline arguments", () => {
  test.each([
    [
      "an object with null, undefined and a list",
      { a: null, b: undefined, c: [1, -1.5, true] },
      "{a: null, c: [1, -1.5, true]}",
      { a: null, c: [1, -1.5, true] },
    ],
    ["a string with escapes and an emoji", '"\\\n\u0000😀', '"\\"\\\\\\n\\u0000😀"', '"\\\n\u0000😀'],
    ["a date", new Date(0), '"1970-01-01T00:00:00.000Z"', "1970-01-01T00:00:00.000Z"],
    ["a bigint of more than 64 bits", 2n ** 64n, "18446744073709551616", 2 ** 64],
    ["a number with an exponent", 1e21, "1e+21", 1e21],
    ["a list of an enumValue and a rawValue", [enumValue("ON"), rawValue(" 1.0 ")], "[ON, 1.0]", ["ON", 1]],
    [
      "an object that looks like a descriptor",
      { value: 1, type: "Int" },
      '{value: 1, type: "Int"}',
      { value: 1, type: "Int" },
    ],
    [
      "an object with the keys __proto__ and constructor",
      JSON.parse('{"__proto__": 1, "constructor": 2}'),
      "{__proto__: 1, constructor: 2}",
      JSON.parse('{"__proto__": 1, "constructor": 2}'),
    ],
  ])("reach the server as they were meant: %s", (_, value, text, received) => {
    const payload = gqlQuery({ operation: "echo", args: { value } });
    expectPayload(payload, `query { echo (value: ${text}) }`);
    expect(JSON.stringify(run(payload).data.echo)).toBe(JSON.stringify(received));
  });

  test("join those from text and from variables", () => {
    const payload = gqlQuery({
      operation: "books(first: 2)",
      args: { where: { year: variable("y", 1999), order: enumValue("nullable") } },
      variables: { sold: true },
      fields: ["id"],
    });
    expectPayload(
      payload,
      "query ($sold: Boolean, $y: Int) { books (first: 2, where: {year: $y, order: nullable}, sold: $sold) { id } }",
      { sold: true, y: 1999 },
    );
  });

  test.each([
    ["NaN", Number.NaN],
    ["Infinity", Infinity],
    ["an invalid date", new Date("never")],
    ["a lone surrogate", "\ud800"],
    ["a Map", new Map([[1, 2]])],
    ["a function", () => 1],
    ["a symbol", Symbol("s")],
    ["a Blob", new Blob([])],
    ["undefined in a list", undefined],
    ["a fragment()", fragment("F", "T", ["a"])],
  ])(
    "refuse %s, which has no literal",
    (_, value) =>
      void expectRefusal(
        () => gqlQuery({ operation: "echo", args: { value: { list: [value] } } }),
        "INVALID_VALUE",
        "args.value.list[0]",
      ),
  );
});

test("directives go on fields, spreads, variables, definitions and the operation", () => {
  const payload = gqlQuery(
    {
      operation: "books",
      variables: { first: { value: 1, directives: { cached: true } } },
      directives: [{ tag: { name: "a" }, cached: false }, { tag: { name: "b" } }],
      fields: [
        "id",
        {
          operation: "F",
          namedFragment: true,
          directives: { skip: { if: variable("off", { value: true, required: true }) } },
        },
      ],
    },
    {
      directives: { cached: { ttl: 5 } },
      fragments: [{ name: "F", on: "Book", fields: ["year"], directives: { cached: {} } }],
    },
  );
  expectPayload(
    payload,
    'query ($off: Boolean!, $first: Int @cached) @cached(ttl: 5) { books (first: $first) @tag(name: "a") @tag(name: "b") { id ...F @skip(if: $off) } } fragment F on Book @cached { year }',
    { off: true, first: 1 },
  );
});

describe("config", () => {
  test("pretty puts one selection on each line", () => {
    const payload = gqlQuery(
      [
        {
          operation: "book",
          variables: { id: 1 },
          fields: [{ shop: ["id"] }, fragment("F", "Book", [{ sequel: ["id"] }])],
        },
        "count",
      ],
      { pretty: true, operationName: "Q" },
    );
    const text =
      "query Q ($id: Int) {\n  book (id: $id) {\n    shop {\n      id\n    }\n    ...F\n  }\n  count\n}\n\nfragment F on Book {\n  sequel {\n    id\n  }\n}";
    expectPayload(payload, text, { id: 1 });
  });

  test("includeOperationName adds the key only to a named operation", () => {
    expect(gqlQuery("count", { operationName: "Q", includeOperationName: true })).toStrictEqual({
      query: "query Q { count }",
      variables: {},
      operationName: "Q",
    });
    expectPayload(gqlQuery("count", { includeOperationName: true }), "query { count }");
  });

  test.each([
    ["a selection written as text", ["shop { id }"], "fields[0]"],
    ["an alias written as text", ["a: id"], "fields[0]"],
    ["an alias written in a key", [{ "a: shop": ["id"] }], 'fields[0]["a: shop"]'],
    ["arguments written in an operation's name", [{ operation: "title(lang: null)" }], "fields[0].operation"],
  ])("strict refuses %s, even if that text was built before", (_, fields, path) => {
    expectMeaning(inBooks(fields), inBooks(fields, { pretty: true }));
    expectRefusal(() => inBooks(fields, { strict: true }), "INVALID_NAME", path, /config\.strict/);
  });

  test("strict takes names at any depth", () =>
    expectPayload(
      inBooks(["id", { shop: ["city"] }], { strict: true }),
      "query { books { id shop { city } } }",
    ));
});

test("gqlPayload takes the kind as data, and each kind has its builder", () => {
  const options = { operation: "restock", variables: { id: 1 } };
  expectPayload(
    gqlPayload({ kind: "mutation", options, config: null }),
    "mutation ($id: Int) { restock (id: $id) }",
    { id: 1 },
  );
  expect(gqlMutation(options)).toStrictEqual(gqlPayload({ kind: "mutation", options }));
  expect(gqlSubscription(["a", "b"]).query).toBe("subscription { a b }");
});

test("inputs are never changed, and a change between calls is seen", () => {
  const options = {
    operation: "book",
    variables: { id: { value: 1 } },
    fields: ["id", fragment("F", "Book", ["year"])],
  };
  const before = JSON.stringify(options);
  gqlQuery([options, { ...options, variables: { id: 2 } }]);
  expect(JSON.stringify(options)).toBe(before);
  options.variables.id.value = 3;
  options.fields[1].fields.push("isbn");
  expectPayload(
    gqlQuery(options),
    "query ($id: Int) { book (id: $id) { id ...F } } fragment F on Book { year isbn }",
    { id: 3 },
  );
});

test.each([
  ["undefined options", () => gqlQuery(undefined), "INVALID_INPUT", ""],
  ["a list of roots that holds only false", () => gqlQuery([false]), "INVALID_INPUT", ""],
  ["options with no operation", () => gqlQuery({ fields: ["id"] }), "INVALID_INPUT", "operation"],
  ["a misspelt option", () => gqlQuery({ operation: "a", feilds: ["id"] }), "INVALID_INPUT", "feilds"],
  ["fields given as a string", () => gqlQuery({ operation: "a", fields: "id" }), "INVALID_INPUT", "fields"],
  ["an operation of two words", () => gqlQuery({ operation: "a b" }), "SYNTAX_ERROR", "operation"],
  [
    "an alias that is a digit",
    () => gqlQuery({ operation: { name: "a", alias: "1" } }),
    "INVALID_NAME",
    "operation.alias",
  ],
  [
    "variables given as a Map",
    () => gqlQuery({ operation: "a", variables: new Map([["id", 1]]) }),
    "INVALID_INPUT",
    "variables",
  ],
  [
    "variables given as a list",
    () => gqlQuery({ operation: "a", variables: [1] }),
    "INVALID_INPUT",
    "variables",
  ],
  [
    "an argument name with a hyphen",
    () => gqlQuery({ operation: "a", args: { "b-c": 1 } }),
    "INVALID_NAME",
    'args["b-c"]',
  ],
  [
    "an enumValue named true",
    () => gqlQuery({ operation: "a", args: { b: enumValue("true") } }),
    "INVALID_NAME",
    "args.b",
  ],
  [
    "a rawValue that reaches outside its argument",
    () => gqlQuery({ operation: "a", args: { b: rawValue("1) { c } d(e: 1") } }),
    "SYNTAX_ERROR",
    "args.b",
  ],
  [
    "one argument in both the operation's text and variables",
    () => gqlQuery({ operation: "a(id: 1)", variables: { id: 2 } }),
    "DUPLICATE_NAME",
    "",
  ],
  [
    "one argument in both args and variables",
    () => gqlQuery({ operation: "a", args: { id: 1 }, variables: { id: 2 } }),
    "DUPLICATE_NAME",
    "",
  ],
  [
    "two variables for one argument",
    () => gqlQuery({ operation: "a", variables: { id: 1, b: { name: "id", value: 2 } } }),
    "DUPLICATE_NAME",
    "variables",
  ],
  [
    "a directive whose arguments are a string",
    () => gqlQuery({ operation: "a", directives: { skip: "yes" } }),
    "INVALID_INPUT",
    "directives.skip",
  ],
  ["a number as a field", () => inBooks([1]), "INVALID_INPUT", "fields[0]"],
  ["a list as a field", () => inBooks([["id"]]), "INVALID_INPUT", "fields[0]"],
  ["true in place of a field's subfields", () => inBooks([{ id: true }]), "INVALID_INPUT", "fields[0].id"],
  ["an enumValue as a field", () => inBooks([enumValue("A")]), "INVALID_NAME", "fields[0].name"],
  [
    "an inline fragment that selects nothing",
    () => inBooks([{ "... on Book": [false] }]),
    "INVALID_INPUT",
    'fields[0]["... on Book"]',
  ],
  [
    "a namedFragment with fields",
    () => inBooks([{ operation: "F", namedFragment: true, fields: ["id"] }]),
    "INVALID_INPUT",
    "fields[0]",
  ],
  [
    "a fragment that is both named and inline",
    () => inBooks([{ operation: "F", namedFragment: true, inlineFragment: true, fields: ["id"] }]),
    "INVALID_INPUT",
    "fields[0]",
  ],
  [
    "an inline fragment with args",
    () => inBooks([{ operation: "Book", fragment: true, args: { a: 1 }, fields: ["id"] }]),
    "INVALID_INPUT",
    "fields[0]",
  ],
  [
    "an operationName of two words",
    () => gqlQuery("a", { operationName: "a b" }),
    "INVALID_NAME",
    "config.operationName",
  ],
  ["a misspelt config key", () => gqlQuery("a", { fragment: [] }), "INVALID_INPUT", "config.fragment"],
  ["a class as the config", () => gqlQuery("a", class {}), "INVALID_INPUT", "config"],
  [
    "a kind with a capital letter",
    () => gqlPayload({ kind: "Query", options: "a" }),
    "INVALID_INPUT",
    "kind",
  ],
])(
  "bad input is refused with its code and path: %s",
  (_, build, code, path) => void expectRefusal(build, code, path),
);

test("a message names the function and the place, gives the remedy, and holds no value", () => {
  const error = expectRefusal(
    () =>
      gqlMutation([
        "a",
        {
          operation: "b",
          fields: ["c", "d", { operation: "e", variables: { input: { password: "hunter2" } } }],
        },
      ]),
    "INVALID_VARIABLE",
    "[1].fields[2].variables.input",
  );
  expect(error.message).toBe(
    'gqlMutation options[1].fields[2].variables.input: its GraphQL type cannot be inferred. Write { type: "<its type>", value }, or pass it in args.',
  );
  expect(expectRefusal(() => gqlQuery('a(b: 1 "hunter2")'), "SYNTAX_ERROR", "").message).not.toContain(
    "hunter2",
  );
});

test("text that was once read as a field with an alias is still not a name", () => {
  gqlQuery("a: count");
  for (const [options, path] of [
    [{ operation: { name: "a: count" } }, "operation.name"],
    [{ operation: "book", args: { "a: count": 1 } }, 'args["a: count"]'],
    [{ operation: "book", variables: { id: { name: "a: count", value: 1 } } }, "variables.id.name"],
  ])
    expectRefusal(() => gqlQuery(options), "INVALID_NAME", path);
});

test("more names than are ever cached all come out right", () => {
  const roots = Array.from({ length: 5000 }, (_, index) => `c${index}: count`);
  expectPayload(gqlQuery(roots), `query { ${roots.join(" ")} }`);
});
