// Random selections and inputs, on a schema in which every kind of type holds the scalar `Mark`.
import { DefaultQueryAdapter, fragment, gqlPrepare, param, variable } from "gql-braid";
import { decode, loadSchema, withScalars } from "gql-braid/schema";
import {
  buildSchema,
  executeSync,
  getNamedType,
  getNullableType,
  introspectionFromSchema,
  isAbstractType,
  isCompositeType,
  isInputObjectType,
  isListType,
  parse,
  validate,
} from "graphql";
import { expect, test } from "vitest";
import { seeded } from "../../support/resolvers.mjs";

const schema = buildSchema(`
  scalar Mark
  scalar Other
  interface Node { mark: Mark, next: Node }
  union Either = A | B
  type A implements Node { mark: Mark, next: Node, text: String, grid: [[Mark]], eithers: [Either], other: Other }
  type B implements Node { mark: Mark, next: Node, marks: [Mark!]!, rows: [[A!]], text: String }
  input In { mark: Mark, marks: [[Mark]], text: String, other: Other, inner: In, list: [In!] }
  type Query { node: Node, eithers: [Either], a: A, echo(mark: Mark, marks: [[Mark]], in: In, list: [In!]): Other }
`);

const wrapped = withScalars(loadSchema(introspectionFromSchema(schema)), {
  Mark: { parseValue: (json) => ({ parsed: json }), serialize: (value) => `sent(${value})` },
});

function run({ query, variables }, fieldResolver) {
  const document = parse(query);
  expect(validate(schema, document)).toEqual([]);
  const { data, errors } = executeSync({ schema, document, variableValues: variables, fieldResolver });
  expect(errors).toBeUndefined();
  return JSON.parse(JSON.stringify(data));
}

const pick = (random, items) => items[Math.floor(random() * items.length)];
const some = (random, make) => Array.from({ length: Math.floor(random() * 3) }, make);

/** Aliases repeat across levels and types, but fields that could meet under one key are the same field. */
function randomFields(random, type, depth, names = { count: 0 }) {
  const entries = ["__typename"].slice(0, random() < 0.2 ? 1 : 0);
  for (const field of Object.values(type.getFields?.() ?? {})) {
    const named = getNamedType(field.type);
    if (field.args.length || random() < 0.4 || (isCompositeType(named) && !depth)) continue;
    const swapped = { mark: "text", text: "mark" }[field.name] ?? `my_${field.name}`;
    const head = depth % 2 ? `${swapped}: ${field.name}` : field.name;
    entries.push(isCompositeType(named) ? { [head]: randomFields(random, named, depth - 1, names) } : head);
  }
  for (const member of isAbstractType(type) ? schema.getPossibleTypes(type) : []) {
    const fields = randomFields(random, member, depth, names);
    entries.push(
      random() < 0.5 ? { [`... on ${member}`]: fields } : fragment(`F${names.count++}`, member.name, fields),
    );
  }
  return entries.length ? entries : ["__typename"];
}

/** A resolver that draws each value from `seed`, and passes each `Mark` through `finish`. */
function randomResolver(seed, finish) {
  const random = seeded(seed);
  function draw(type) {
    const bare = getNullableType(type);
    if (bare === type && random() < 0.15) return null;
    if (isListType(bare)) return some(random, () => draw(bare.ofType));
    if (isCompositeType(bare)) return { __typename: pick(random, ["A", "B"]) };
    if (bare.name === "String") return "text";
    const json = pick(random, ["text", 0, false, ["list"], { mark: "inside" }]);
    return bare.name === "Mark" ? finish(json) : json;
  }
  return (_source, _args, _context, { returnType }) => draw(returnType);
}

test("decoding an answer gives what graphql-js gives when it parses each scalar as it walks the schema", () => {
  let parsed = 0;
  for (let seed = 1; seed <= 80; seed++) {
    const payload = wrapped.gqlQuery(randomFields(seeded(seed), schema.getQueryType(), 3));
    const answer = run(
      payload,
      randomResolver(seed, (json) => json),
    );
    const before = structuredClone(answer);
    const wanted = run(
      payload,
      randomResolver(seed, (json) => ({ parsed: json })),
    );
    expect(decode(wrapped, payload, answer), `seed ${seed}`).toStrictEqual(wanted);
    expect(answer).toStrictEqual(before);
    parsed += JSON.stringify(wanted).split('"parsed"').length - 1;
  }
  expect(parsed).toBeGreaterThan(100);
});

/** A value for `type`, in which each `Mark` has gone through `finish`. */
function randomInput(random, type, depth, finish) {
  const bare = getNullableType(type);
  if (bare === type && random() < 0.15) return null;
  if (isListType(bare)) return some(random, () => randomInput(random, bare.ofType, depth, finish));
  if (!isInputObjectType(bare)) return (bare.name === "Mark" ? finish : String)(pick(random, ["a", "b", ""]));
  const fields = Object.values(bare.getFields()).filter(() => depth && random() < 0.5);
  return Object.fromEntries(
    fields.map(({ name, type }) => [name, randomInput(random, type, depth - 1, finish)]),
  );
}

const WAYS = {
  variables: (name, value) => ({ variables: { [name]: value } }),
  args: (name, value) => ({ args: { [name]: value } }),
  "variable()": (name, value) => ({ args: { [name]: variable("v", value) } }),
  defaults: (name, value, type) => ({ variables: { [name]: { type: `${type}`, default: value } } }),
  params: (name, _value, _type, key) => ({ args: { [name]: variable(key, param()) } }),
};

test("each value reaches the server serialized exactly once, however it was given", () => {
  const { args } = schema.getQueryType().getFields().echo;
  let serialized = 0;
  for (let seed = 1; seed <= 120; seed++) {
    const random = seeded(seed);
    const [roots, params, wanted] = [{}, {}, {}];
    for (const key of ["x", "y", "z"]) {
      const [{ name, type }, way, valueSeed] = [
        pick(random, args),
        pick(random, Object.keys(WAYS)),
        pick(random, [seed, seed + 1e3]),
      ];
      const value = randomInput(seeded(valueSeed), type, 3, String);
      roots[key] = { operation: "echo", ...WAYS[way](name, value, type, key) };
      if (way === "params") params[key] = value;
      wanted[key] = { [name]: randomInput(seeded(valueSeed), type, 3, (text) => `sent(${text})`) };
    }
    const before = JSON.stringify(params);
    const options = random() < 0.5 ? roots : fragment("Roots", "Query", [roots]);
    const prepared = gqlPrepare(
      wrapped.gqlQuery([options, options], null, random() < 0.5 && DefaultQueryAdapter),
    );
    for (const _ of [1, 2])
      expect(
        run(prepared(params), (_, given) => given),
        `seed ${seed}`,
      ).toStrictEqual(wanted);
    expect(JSON.stringify(params)).toBe(before);
    serialized += JSON.stringify(wanted).split("sent(").length - 1;
  }
  expect(serialized).toBeGreaterThan(200);
});
