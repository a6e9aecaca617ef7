import fc from "fast-check";
import {
  enumValue,
  fragment,
  GqlBuildError,
  gqlBatch,
  gqlPayload,
  gqlQuery,
  rawValue,
  variable,
} from "gql-braid";
import {
  EnumType,
  fieldsFromJsonSchema,
  fromGotql,
  fromGraphQL,
  fromJson,
  fromStruct,
  toJson,
} from "gql-braid/convert";
import { query, toGraphQLLiteral } from "gql-braid/gql-query-builder";
import { parse, parseType, parseValue, print } from "graphql";
import { afterEach, expect, test } from "vitest";
import { gqlQuery as schemaQuery } from "../schema/stored/format-1.js";
import { meaningOf } from "../support/meaning.mjs";

const PIECES = [
  "a",
  "B",
  "_",
  "1",
  "on",
  "true",
  "null",
  "__proto__",
  "constructor",
  "toString",
  " ",
  "\n",
  "\r",
  ",",
  ":",
  "{",
  "}",
  "(",
  ")",
  "[",
  "]",
  "!",
  "=",
  "$",
  "@",
  "#",
  '"',
  '"""',
  "\\",
  "...",
  "$&",
  "é",
  "\ud800",
  "\ufeff",
  "\0",
  "\u2028",
];
const awkward = fc.oneof(
  fc.constantFrom(...PIECES),
  fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join("")),
);
const isName = (text) => /^[_A-Za-z][_A-Za-z0-9]*$/.test(text);
const prototypes = () => [Object.prototype, Array.prototype, Function.prototype].map(Reflect.ownKeys);
const before = prototypes();
afterEach(() => expect(prototypes()).toEqual(before));

function orRefusal(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof GqlBuildError) return undefined;
    throw error;
  }
}

/** Each gives the text that is intended, as graphql-js reads the piece alone, or throws if none is. */
const name = (text) =>
  isName(text) ? text : expect.unreachable(`${JSON.stringify(text)} passed for a name`);
const string = (text) => print({ kind: "StringValue", value: text });
function selections(text) {
  const { definitions } = parse(`{ first ${text}\n}`);
  expect(definitions).toHaveLength(1);
  return definitions[0].selectionSet.selections.slice(1).map(print).join(" ");
}
function declaration(text) {
  const [type, ...rest] = text
    .replace(/#[^\n\r]*/g, (comment) => (text.includes('"') ? comment : ""))
    .split("=");
  return print(parseType(type)) + (rest.length ? ` = ${print(parseValue(rest.join("=")))}` : "");
}

const field = (options, config?) => gqlQuery([{ operation: "f", ...options }, "last"], config);
const converted = (request) => gqlPayload(request);

test.each([
  ["a name", (t) => field({ operation: { name: t, alias: "k" } }), (t) => `{ k: ${name(t)} last }`],
  ["an alias", (t) => field({ operation: { name: "f", alias: t } }), (t) => `{ ${name(t)}: f last }`],
  [
    "a variable's name",
    (t) => field({ variables: { [t]: 1 } }),
    (t) => `query ($${name(t)}: Int) { f(${t}: $${t}) last }`,
  ],
  [
    "a variable()'s name",
    (t) => field({ args: { a: variable(t, 1) } }),
    (t) => `query ($${name(t)}: Int) { f(a: $${t}) last }`,
  ],
  [
    "a type",
    (t) => field({ variables: { v: { type: t } } }),
    (t) => `query ($v: ${declaration(t)}) { f(v: $v) last }`,
  ],
  [
    "an argument's name and a key",
    (t) => field({ args: { [t]: { [t]: 1 } } }),
    (t) => `{ f(${name(t)}: {${t}: 1}) last }`,
  ],
  ["a string", (t) => field({ args: { a: [t] } }), (t) => `{ f(a: [${string(t)}]) last }`],
  [
    "a default",
    (t) => field({ variables: { v: { default: t } } }),
    (t) => `query ($v: String = ${string(t)}) { f(v: $v) last }`,
  ],
  [
    "an enum value",
    (t) => field({ args: { a: enumValue(t) } }),
    (t) => `{ f(a: ${print({ kind: "EnumValue", value: name(/^(true|null)$/.test(t) ? "" : t) })}) last }`,
  ],
  [
    "a raw value",
    (t) => field({ args: { a: rawValue(t) } }),
    (t) => `{ f(a: ${print(parseValue(t))}) last }`,
  ],
  ["a directive", (t) => field({ directives: { [t]: true } }), (t) => `{ f @${name(t)} last }`],
  [
    "a fragment's name and type",
    (t) => field({ fields: [fragment(t, t, ["x"])] }),
    (t) => `{ f { ...${name(t)} } last } fragment ${t} on ${t} { x }`,
  ],
  [
    "a type condition",
    (t) => field({ operation: t, inlineFragment: true, fields: ["x"] }),
    (t) => `{ ... on ${name(t)} { x } last }`,
  ],
  ["an operation's name", (t) => field({}, { operationName: t }), (t) => `query ${t && name(t)} { f last }`],
  ["selection text", (t) => field({ fields: ["x", t, "y"] }), (t) => `{ f { x ${selections(t)} y } last }`],
  [
    "a strict field",
    (t) => field({ fields: ["x", t] }, { strict: true }),
    (t) => `{ f { x ${t && name(t)} } last }`,
  ],
  [
    "fromJson's strings and keys",
    (t) => converted(fromJson({ query: { f: { __args: { [t]: t } } } })),
    (t) => `{ f(${name(t)}: ${string(t)}) }`,
  ],
  [
    "fromJson's directives",
    (t) => converted(fromJson({ query: { f: { __directives: { d: { a: t } } } } })),
    (t) => `{ f @d(a: ${string(t)}) }`,
  ],
  [
    "fromJson's aliases and enums",
    (t) => converted(fromJson({ query: { [t]: { __aliasFor: "f", __args: { a: new EnumType(t) } } } })),
    (t) => `{ ${name(t)}: f(a: ${t}) }`,
  ],
  [
    "fromGotql's strings",
    (t) => converted(fromGotql({ operation: { name: "f", args: { a: t } } })),
    (t) => `{ f(a: ${string(t)}) }`,
  ],
  [
    "fromStruct's strings",
    (t) => converted(fromStruct({ f: { "@args": { a: `${t} x` } } })),
    (t) => `{ f(a: ${string(`${t} x`)}) }`,
  ],
  [
    "a JSON Schema's property",
    (t) => field({ fields: fieldsFromJsonSchema({ properties: { [t]: { properties: { [t]: {} } } } }) }),
    (t) => `{ f { ${name(t)} { ${t} } } last }`,
  ],
  [
    "toJson's keys",
    (t) => converted(fromJson(toJson(field({ args: { [t]: { [t]: t } } })))),
    (t) => `{ f(${name(t)}: {${t}: ${string(t)}}) last }`,
  ],
])("awkward text as %s is refused, or means exactly itself", (_, build, intended) => {
  let built = 0;
  const property = fc.property(awkward, (text) => {
    const payload = orRefusal(() => build(text));
    if (!payload) return;
    built++;
    expect(meaningOf(payload.query)).toEqual(meaningOf(intended(text)));
  });
  fc.assert(property, { seed: 9, numRuns: 400 });
  expect(built).toBeGreaterThan(10);
});

const KEYS =
  "operation fields variables args directives name alias on type value list default fragment namedFragment fragments query kind options config __args __on __all_on __variables __directives __aliasFor @fields @args @queries @query @fragments properties items anyOf allOf $ref data errors path books id __proto__".split(
    " ",
  );
const leaf = fc.oneof(
  fc.constantFrom("query", "books", "id", "#", "...F", "$id", "{ a }"),
  awkward,
  fc.constantFrom(
    null,
    undefined,
    true,
    false,
    0,
    1,
    Number.NaN,
    1n,
    Symbol("s"),
    () => 1,
    new Date(0),
    new Map(),
    Object.create(null),
    enumValue(1),
    rawValue(null),
    variable("id"),
    fragment("F", "Book", ["id"]),
  ),
);
const { junk } = fc.letrec((tie) => ({
  junk: fc.oneof(
    { maxDepth: 4 },
    leaf,
    fc.array(tie("junk"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie("junk"), { maxKeys: 2 }),
  ),
}));

/** Puts junk in place of one value of a good input, so that it gets past the outer checks. */
function replaced(value, steps, by) {
  const keys = value && typeof value === "object" ? Object.keys(value) : [];
  if (!steps.length || !keys.length) return by;
  const key = keys[steps[0] % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: replaced(value[key], steps.slice(1), by),
  });
}

const options = [
  {
    operation: { name: "books", alias: "b" },
    variables: { first: { value: 1, type: "Int", list: false, name: "first", default: 1, directives: {} } },
    args: { where: { year: variable("y", 1) }, order: enumValue("YEAR") },
    directives: [{ skip: { if: rawValue("true") } }],
    fields: [
      "...F",
      { shop: ["id"] },
      fragment("G", "Book", ["id"]),
      { operation: "Book", fragment: true, fields: ["id"] },
    ],
  },
];
const config = {
  operationName: "Q",
  variables: { v: 1 },
  directives: { cached: true },
  strict: false,
  fragments: [{ name: "F", on: "Book", fields: ["id"] }],
};
const body = { query: "query Q($id: Int) { a(id: $id) }", variables: { id: 1 }, operationName: "Q" };

test.each([
  ["gqlQuery", gqlQuery, [options, config, null]],
  ["gqlPayload", gqlPayload, [{ kind: "query", options, config }]],
  ["a generated builder", schemaQuery, [options, config]],
  ["gql-query-builder's query", query, [options, null, config]],
  ["toGraphQLLiteral", toGraphQLLiteral, [{ a: [1] }]],
  ["gqlBatch", gqlBatch, [[body, body], { operationName: "Q" }]],
  [
    "split",
    gqlBatch([body, body]).split,
    [{ data: { a: 1 }, errors: [{ message: "m", path: ["a_2"] }], extensions: {} }],
  ],
  ["fromGraphQL", fromGraphQL, [body.query, { variables: body.variables, operationName: "Q" }]],
  [
    "a document",
    (query) => gqlBatch([{ query }]),
    [
      parse(
        'query Q($v: [Int!] = [1] @d) { k: a(b: {c: [$v, "s", 1.5, E]}) { ...F ... on T @d { e } } } fragment F on T { e }',
        { noLocation: true },
      ),
    ],
  ],
  ["toJson", toJson, [body]],
  [
    "fromJson",
    fromJson,
    [
      {
        query: {
          __name: "Q",
          __variables: { v: "Int" },
          a: {
            __args: { b: [1] },
            __aliasFor: "c",
            __directives: { d: { e: 1 } },
            __all_on: ["F"],
            __on: [{ __typeName: "T", f: true }],
          },
        },
      },
      { ignoreFields: ["x"], variables: { v: 1 } },
    ],
  ],
  [
    "fromGotql",
    fromGotql,
    [
      {
        name: "Q",
        operation: {
          name: "a",
          alias: "b",
          args: { c: { value: "D", escape: false } },
          fields: ["e", { f: { args: {}, fields: ["g"] } }],
        },
        variables: { v: { type: "Int", value: 1 } },
        fragments: ["fragment F on T { a }"],
      },
      "query",
    ],
  ],
  [
    "fromStruct",
    fromStruct,
    [
      {
        "@mutations": [
          {
            "@operation_name": "Q",
            "@args": { $v: { Int: 1 } },
            "@query": [
              { a: { "@alias": "b", "@args": { c: 1 }, "@directives": { "@skip": "$v" }, "@fields": ["d"] } },
            ],
          },
        ],
        "@fragments": [{ T: { "@fragment_name": "F", "@fields": ["a"] } }],
        "@variables": { v: 1 },
      },
    ],
  ],
  [
    "fieldsFromJsonSchema",
    fieldsFromJsonSchema,
    [
      {
        properties: {
          a: { anyOf: [{ $ref: "#" }, { type: "null" }] },
          b: { items: { allOf: [{ properties: { c: {} } }] } },
        },
      },
      { depth: 2 },
    ],
  ],
])("%s meets junk at any place with a GqlBuildError, or with valid GraphQL", (_, action, good) => {
  expect(action(...good)).toBeTruthy();
  const property = fc.property(
    fc.array(fc.nat(), { minLength: 1, maxLength: 12, size: "max" }),
    junk,
    (steps, by) => {
      const result = orRefusal(() => action(...replaced(good, steps, by)));
      const text = (result?.kind ? orRefusal(() => gqlPayload(result)) : (result?.payload ?? result))?.query;
      if (typeof text === "string") parse(text);
    },
  );
  fc.assert(property, { seed: 10, numRuns: 1500 });
});
