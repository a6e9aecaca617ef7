// The direct path must give what the pipeline gives. A default adapter always runs the pipeline.
import {
  DefaultMutationAdapter,
  DefaultQueryAdapter,
  DefaultSubscriptionAdapter,
  enumValue,
  fragment,
  GqlBuildError,
  gqlMutation,
  gqlQuery,
  gqlSubscription,
  param,
  variable,
} from "gql-braid";
import { expect, test } from "vitest";
import { seeded } from "../support/resolvers.mjs";

const BUILDERS = {
  query: [gqlQuery, DefaultQueryAdapter],
  mutation: [gqlMutation, DefaultMutationAdapter],
  subscription: [gqlSubscription, DefaultSubscriptionAdapter],
};

class WithGetter {
  operation = "book";
  get args() {
    return { id: 1 };
  }
}
class Described {
  type = "ID";
  value = 1;
}
const inheriting = (parent, own) => Object.assign(Object.create(parent), own);
const nested = (levels, wrap, inner) => (levels ? wrap(nested(levels - 1, wrap, inner)) : inner);

const LONG = "n".repeat(64);
const ODD_NAMES = [
  "",
  "1a",
  "a b",
  "a: b",
  "a:a",
  "*",
  "on",
  "fields",
  "operation",
  "__proto__",
  "toString",
  LONG,
];
const SCALARS = [0, -0, -1, 1.5, 2 ** 31, "", "0", "x", true, false, undefined];
const ODD_VALUES = [
  ...[null, [], {}, [1, null], [1, "x"], new Date(0), new Date(Number.NaN), Number.NaN, 1n, () => 1],
  ...[{ year: 1 }, { year: Number.NaN }, { name: "x" }, { value: 1, year: 1 }, new Described(), new Map()],
  ...[
    enumValue("A"),
    variable("a", 1),
    param("Int"),
    inheriting({ value: 1 }),
    inheriting({ list: true }, { value: 1 }),
  ],
];
const ODD_TYPES = ["[ID!]!", "[ ID ]", "Int = 1", "Int!!", "", null, 5, `${LONG}n`];
const ODD_VARIABLES = [
  null,
  false,
  0,
  "",
  "ab",
  [],
  [1],
  {},
  new Map([["a", 1]]),
  inheriting({ a: 1 }, { b: 2 }),
];
const ODD_FIELDS = [undefined, null, false, 0, "", "id", true, {}, [], [false], Array(2)];
const ODD_ENTRIES = [
  ...[false, null, undefined, 0, 5, true, {}, [], ["id"], new Date(0), "a { b }", "...F", "a(b: $c)"],
  ...[
    { operation: undefined },
    { operation: null },
    { operation: ["id"] },
    { operation: [] },
    { a: ["b"], c: ["d"] },
  ],
  ...[new WithGetter(), inheriting({ a: ["b"] }), fragment("F", "T", ["id"]), enumValue(["id"])],
];
const ODD_KEYS = [
  ...[{ args: { a: 1 } }, { args: 0 }, { args: undefined }, { directives: { live: true } }, { feilds: [] }],
  ...[{ inlineFragment: true }, { fragment: true }, { fragment: false }, { namedFragment: true }],
];
const ODD_CONFIGS = [
  ...[{ pretty: true }, { strict: true }, { directives: { live: true } }, { keepVariables: ["a"] }],
  ...[
    { variables: 5 },
    { fragments: 5 },
    { operationName: "a b" },
    { operationName: "a: b" },
    { operationName: 5 },
  ],
];

/** Plain input in which each part is, at the given odds, something odd instead: wrong, or only unusual. */
function randomCall(random, odds) {
  const chance = (share) => random() < share;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const some = (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make);
  const orOdd = (odd, usual) => (chance(odds) ? pick(odd) : usual);
  const name = () => orOdd(ODD_NAMES, `n${Math.floor(random() * (chance(odds * 5) ? 2 : 500))}`);

  function value() {
    if (chance(0.5)) return orOdd(ODD_VALUES, pick(SCALARS));
    const type = chance(0.6) && orOdd(ODD_TYPES, pick(["ID", "ID!", "[ID]"]));
    return {
      value: orOdd(ODD_VALUES, pick(type === false ? SCALARS : [...SCALARS, null, [1], { a: [{ b: 1 }] }])),
      ...(type !== false && { type }),
      ...(chance(0.3) && { required: pick([true, false, 1, null]) }),
      ...(chance(0.3) && { name: orOdd([null, undefined, 5], name()) }),
      ...(chance(0.15) &&
        pick([{ list: true }, { list: [true] }, { default: 1 }, { directives: { a: true } }])),
    };
  }

  function entry(depth) {
    const fields = () =>
      orOdd(ODD_FIELDS, depth < 3 ? some(3, () => orOdd(ODD_ENTRIES, entry(depth + 1))) : []);
    if (chance(depth ? 0.6 : 0.1)) return chance(0.2) ? `${name()}: ${name()}` : name();
    if (chance(0.2)) return { [name()]: fields() };
    if (chance(0.7)) return options(fields);
    const underName = () =>
      orOdd(ODD_ENTRIES, pick([() => false, fields, ...Array(4).fill(() => options(fields, odds))])());
    return Object.fromEntries(some(3, () => [name(), underName()]));
  }

  function options(fields, aliasOdds = 0.3) {
    const variableName = () => (chance(0.3) ? pick(["id", "id", "id", "id_2", "id_3", "id_2_2"]) : name());
    const aliased = { name: name(), alias: orOdd([null, undefined, 5], name()), ...orOdd([{ as: "a" }], {}) };
    return {
      operation: chance(aliasOdds) ? aliased : name(),
      ...(chance(0.7) && {
        variables: orOdd(ODD_VARIABLES, Object.fromEntries(some(3, () => [variableName(), value()]))),
      }),
      ...(chance(0.8) && { fields: fields() }),
      ...orOdd(ODD_KEYS, {}),
    };
  }

  const root = () => orOdd(ODD_ENTRIES, entry(0));
  return {
    kind: pick(Object.keys(BUILDERS)),
    options: chance(0.5) ? root() : some(chance(0.02) ? 40 : 3, root),
    config: orOdd(
      ODD_CONFIGS,
      chance(0.5) ? { operationName: pick(["Op", ""]), includeOperationName: chance(0.5) } : {},
    ),
  };
}

function outcome(build) {
  try {
    const { variables, ...rest } = build();
    return { ...rest, variables: Object.entries(variables) };
  } catch (error) {
    if (!(error instanceof GqlBuildError)) throw error;
    return { ...error, error: error.message };
  }
}

/** Each path that is tried asks the config for `keepVariables` once, so two reads mean that the direct path gave up. */
function bothWays({ kind = "query", options, config }) {
  const [build, Adapter] = BUILDERS[kind];
  let reads = 0;
  const watched = {
    ...config,
    get keepVariables() {
      reads++;
      return config?.keepVariables;
    },
  };
  const actual = outcome(() => build(options, watched));
  const expected = outcome(() => build(options, config, Adapter));
  return { actual, expected, path: reads === 1 ? "direct" : expected.error ? "refused" : "pipeline" };
}

test("both paths give the same bytes, the same variables in the same order, and the same errors", () => {
  const taken = { direct: 0, pipeline: 0, refused: 0 };
  for (let seed = 0; seed < 12_000; seed++) {
    const { actual, expected, path } = bothWays(randomCall(seeded(seed), [0.005, 0.03, 0.1][seed % 3]));
    expect(actual, `seed ${seed}`).toEqual(expected);
    taken[path]++;
  }
  for (const count of Object.values(taken)) expect(count).toBeGreaterThan(1000);
});

const book = (variables) => ({ operation: "book", variables });

test.each([
  [
    "a root with a variable, nested fields and a false field",
    "direct",
    { operation: "book", variables: { id: 1 }, fields: ["title", false, { shop: ["city"] }] },
  ],
  [
    "an aliased root with a typed variable",
    "direct",
    { operation: "a: books", variables: { where: { type: "Where!", value: { year: 1 } } } },
  ],
  [
    "a list of a bare name and a root whose variable names its argument",
    "direct",
    ["count", { operation: { name: "book", alias: "b" }, variables: { n: { name: "id", value: 1 } } }],
  ],
  [
    "aliased roots whose variable is renamed or shared",
    "direct",
    [1, 2, 1].map((id, index) => ({ operation: `b${index}: book`, variables: { id } })),
  ],
  [
    "named roots beside a false one and a list of fields",
    "direct",
    { a: book({ id: 1 }), b: book({ id: 2 }), c: false, shops: ["id"] },
  ],
  [
    "renamed variables that skip a name written earlier",
    "direct",
    { a: book({ id_2: 1 }), b: book({ id: 2 }), c: book({ id: 3 }) },
  ],
  [
    "one variable name with two types",
    "direct",
    { a: book({ id: 1 }), b: book({ id: { type: "ID", value: 1 } }) },
  ],
  [
    "a variable written later under a name that renaming took",
    "pipeline",
    { a: book({ id: 1 }), b: book({ id: 2 }), c: book({ id_2: 3 }) },
  ],
  ["one variable name with two equal lists", "pipeline", { a: book({ id: [1] }), b: book({ id: [1] }) }],
  ["two roots that need an alias", "pipeline", [book({ id: 1 }), book({ id: 2 })]],
  ["a selection written as text", "pipeline", { book: ["shop { city }"] }],
  ["a star with no schema", "refused", { book: ["*"] }],
])("for %s, the way is %s", (_, path, options) => {
  const ways = bothWays({ options });
  expect(ways).toMatchObject({ path, actual: ways.expected });
});

test("both paths have the same limits on depth", () => {
  const deepDefault = {
    operation: "a",
    variables: { b: { type: "T", default: nested(200, (x) => [x], 1) } },
  };
  for (const [levels, inner] of [
    [256, "id"],
    [56, deepDefault],
  ]) {
    const paths = [levels - 1, levels, levels + 1].map((depth) => {
      const { actual, expected, path } = bothWays({ options: nested(depth, (x) => ({ a: [x] }), inner) });
      expect(actual).toEqual(expected);
      return path;
    });
    expect([paths[0], paths[2]]).toEqual(["direct", "refused"]);
  }
});

test("a plain call is held to the limit on size", () => {
  const leaves = Array.from({ length: 1000 }, (_, index) => `n${index}`);
  const roots = leaves.map((name) => ({ [name]: leaves }));
  expect(() => gqlQuery(roots)).toThrow(expect.objectContaining({ code: "LIMIT_EXCEEDED" }));
});

test("both paths name hundreds of colliding variables alike", () => {
  const paths = [400, 600].map((count) => {
    const roots = Array.from({ length: count }, (_, index) => [`b${index}`, book({ id: index % 550 })]);
    const { actual, expected, path } = bothWays({ options: Object.fromEntries(roots) });
    expect(actual).toEqual(expected);
    return path;
  });
  expect(paths).toEqual(["direct", "pipeline"]);
});
