// Feeds oversized input to every entry, and prints how each ended. Run it under a small heap.
import { fragment, gqlBatch, gqlQuery } from "gql-braid";
import {
  fieldsFromJsonSchema,
  fieldsFromPaths,
  fromGotql,
  fromGraphQL,
  fromJson,
  fromStruct,
  toJson,
} from "gql-braid/convert";
import { query } from "gql-braid/gql-query-builder";
import { createBuilders, loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema } from "graphql";

const MB = 2 ** 20;
// type Q { a(v: V): Q, b(v: V): Q } scalar V
const packed = {
  format: 1,
  roots: { query: "Q" },
  types: " Q V",
  members: "2,=",
  fields: " a b",
  results: "0 0",
  args: "v:1 v:1",
};
const typed = createBuilders(packed).gqlQuery;

const leaves = Array.from({ length: 20 }, (_, index) => `f${index}: Int`);
const wide = loadSchema(introspectionFromSchema(buildSchema(`type Query { a: Query ${leaves} }`))).gqlQuery;

function nest(levels, wrap, innermost) {
  let value = innermost;
  for (let level = 0; level < levels; level++) value = wrap(value, level);
  return value;
}

/** `wrap(a, b)` puts two values one level down. */
function shapes(wrap, innermost) {
  const cycle = () => {
    const node = Array.isArray(innermost) ? [] : {};
    return Object.assign(node, wrap(node, node));
  };
  return {
    "a cycle": cycle,
    "50,000 levels": () => nest(50_000, (inner) => wrap(inner, innermost), innermost),
    "40 doublings": () => nest(40, (inner) => wrap(inner, inner), innermost),
  };
}

const keys = shapes((a, b) => [{ a }, { b }], ["__typename"]);
const options = shapes(
  (a, b) => [a, b].map((fields, index) => ({ operation: "ab"[index], variables: { v: index }, fields })),
  ["__typename"],
);
const data = shapes((a, b) => ({ a, b }), { c: 1 });
const inputs = [
  ["keys", keys, gqlQuery],
  ["options", options, gqlQuery],
  ["options for a generated builder", options, typed],
  ["options for gql-query-builder", options, query],
  ["a literal", data, (v) => gqlQuery({ operation: "a", args: { v } })],
  ["a list", shapes((a, b) => [a, b], []), (v) => gqlQuery({ operation: "a", args: { v } })],
  ["a literal for a generated builder", data, (v) => typed({ operation: "a", args: { v } })],
  ["directives", shapes((a, b) => [a, b], []), (directives) => gqlQuery({ operation: "a", directives })],
  ["fromJson", data, (object) => fromJson({ query: object })],
  ["fromJson's arguments", data, (__args) => fromJson({ query: { a: { __args } } })],
  [
    "fromGotql",
    shapes((a, b) => ({ fields: [{ a }, { b }] }), {}),
    ({ fields }) => fromGotql({ operation: { name: "a", fields } }),
  ],
  ["fromStruct", shapes((a, b) => ({ "@fields": [{ a }, { b }] }), {}), (a) => fromStruct({ a })],
  [
    "a JSON Schema",
    shapes((a, b) => ({ properties: { a, b } }), {}),
    (schema) => fieldsFromJsonSchema(schema, 1000),
  ],
];

const texts = {
  "17 MB of text": () => `{ a #${"x".repeat(17 * MB)}\n}`,
  "15 MB of fields": () => `{ ${"a ".repeat(7.5 * MB)}}`,
  "15 MB of sets": () => `{ ${"a{a}".repeat(3.75 * MB)}}`,
  "15 MB of values": () => `{ a(v: [${"[]".repeat(7.5 * MB)}]) }`,
  "15 MB of directives": () => `{ a ${"@a".repeat(7.5 * MB)}}`,
  "50,000 braces": () => "{a".repeat(50_000),
  "50,000 brackets": () => `{ a(v: ${"[".repeat(50_000)}`,
};
const doubled = `{ ...F40 } fragment F0 on Q { a } ${nest(40, (text, level) => `${text} fragment F${level + 1} on Q { ...F${level} ...F${level} }`, "")}`;
const chain = `{ ...F50000 } fragment F0 on Q { a } ${nest(50_000, (text, level) => `${text} fragment F${level + 1} on Q { ...F${level} }`, "")}`;
const same = (count, item) => Array(count).fill(item);

const cases = [
  ...inputs.flatMap(([title, makers, action]) =>
    Object.entries(makers).map(([shape, make]) => [`${shape} of ${title}`, make, action]),
  ),
  ...Object.entries(texts).flatMap(([title, make]) => [
    [`${title} in fields`, make, (text) => gqlQuery([`a ${text}`])],
    [`${title} in fromGraphQL`, make, fromGraphQL],
    [`${title} in gqlBatch`, make, (text) => gqlBatch(same(2, { query: text }))],
  ]),
  ...Object.entries({ "40 doublings": doubled, "50,000 levels": chain }).flatMap(([shape, text]) => [
    [`${shape} of spreads in toJson`, () => ({ query: text }), toJson],
  ]),
  ["50,000 levels of fragments", () => nest(50_000, (inner) => fragment("F", "Q", [inner]), "a"), gqlQuery],
  [
    "50,000 levels of fragments as text",
    () => chain.slice(chain.indexOf("fragment")),
    (text) => gqlQuery("...F50000", { fragments: [text] }),
  ],
  ...Object.entries(
    shapes((a, b) => ({ kind: "Field", name: { value: "a" }, selectionSet: { selections: [a, b] } }), {
      kind: "Field",
      name: { value: "a" },
    }),
  ).map(([shape, make]) => [
    `${shape} of a document`,
    make,
    ({ selectionSet }) =>
      fromGraphQL({
        kind: "Document",
        definitions: [{ kind: "OperationDefinition", operation: "query", selectionSet }],
      }),
  ]),
  ["50,000 levels of spreads in gqlBatch", () => same(2, { query: chain }), gqlBatch],
  [
    "a long fragment with 100,000 meanings",
    () => fragment("F", "Q", [`a(v: $v, w: "${"a".repeat(MB)}")`]),
    (long) =>
      gqlQuery(
        Array.from({ length: 100_000 }, (_, v) => ({ operation: "a", variables: { v }, fields: [long] })),
      ),
  ],
  [
    "50,000 levels in a type",
    () => "[".repeat(50_000),
    (type) => gqlQuery({ operation: "a", variables: { v: { type } } }),
  ],
  [
    "a cycle in values that collide",
    data["a cycle"],
    (value) => gqlQuery(same(2, { operation: "a", variables: { v: { type: "V", value } } })),
  ],
  ["400,000 payloads", () => same(400_000, { query: "{ a }" }), gqlBatch],
  [
    "300,000 payloads with variables",
    () =>
      Array.from({ length: 300_000 }, (_, v) => ({
        query: "query ($v: V) { a(v: $v) { b } }",
        variables: { v },
      })),
    gqlBatch,
  ],
  [
    "200,000 equal roots that share a fragment",
    () => same(200_000, { a: [fragment("F", "Q", ["a"])] }),
    gqlQuery,
  ],
  ["200,000 spreads of a fragment at the root", () => same(200_000, fragment("F", "Q", ["a"])), gqlQuery],
  ['100,000 roots with "*"', () => same(100_000, { a: ["*"] }), wide],
  ["900,000 paths", () => Array.from({ length: 900_000 }, (_, index) => `a${index}.b.c.d`), fieldsFromPaths],
  ["a sparse list of a billion", () => Array(1e9), gqlQuery],
  ["a long name, many times", () => same(100_000, "a".repeat(MB)), gqlQuery],
  [
    "a long alias, many times",
    () => same(100_000, { operation: { name: "a", alias: "a".repeat(MB) } }),
    gqlQuery,
  ],
  [
    "a long string, many times",
    () => same(100_000, "a".repeat(MB)),
    (v) => gqlQuery({ operation: "a", args: { v } }),
  ],
  ["15 MB of lines in a block string", () => `{ a(v: """${"\n".repeat(15 * MB)}""") }`, fromGraphQL],
];

for (const [title, make, action] of cases) {
  const input = make();
  const started = performance.now();
  let outcome = "accepted";
  try {
    action(input);
  } catch (error) {
    outcome = error.code ?? String(error);
  }
  console.log(`${outcome}\t${Math.round(performance.now() - started)} ms\t${title}`);
}
