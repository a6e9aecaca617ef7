import { DefaultQueryAdapter, enumValue, fragment, GqlBuildError, variable } from "gql-braid";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { problemsOf } from "../support/merged.mjs";
import { randomInput, tracker, trackerPath } from "../support/random-options.mjs";
import { execute, seeded } from "../support/resolvers.mjs";
import { expectRefusal } from "../support/shop.js";

const out = `${scratch("validity")}/schema.ts`;
await cli("generate", trackerPath, "--out", out);
const { gqlQuery, gqlMutation } = await import(out);

function expectValid(payload, query) {
  expect(payload.query).toBe(query);
  expect(execute(tracker, payload).errors).toBeUndefined();
}

test("whatever a generated builder builds validates", () => {
  const tally = { built: 0, refused: 0 };
  for (let seed = 0; seed < 1500; seed++) {
    const { kind, roots, config } = randomInput(seeded(seed), { isTyped: true, isWild: seed % 2 === 0 });
    try {
      const payload = (kind === "query" ? gqlQuery : gqlMutation)(roots, config);
      // A spread with no definition is for the caller to complete.
      if (!payload.query.includes("...Missing"))
        expect(problemsOf(tracker, payload), `seed ${seed}`).toEqual([]);
      tally.built++;
    } catch (error) {
      if (!(error instanceof GqlBuildError)) throw error;
      tally.refused++;
    }
  }
  expect(tally.built).toBeGreaterThan(700);
  expect(tally.refused).toBeGreaterThan(200);
});

test("a variable in a @oneOf input is not nullable", () =>
  expectValid(
    gqlQuery({ operation: "issue", args: { ref: { number: variable("n", 1) } }, fields: ["id"] }),
    "query ($n: Int!) { issue (ref: {number: $n}) { id } }",
  ));

test("a variable that the operation's text uses at any depth is not an argument", () =>
  expectValid(
    gqlQuery({ operation: "issue { title(lang: $lang) }", variables: { lang: "fr" } }),
    "query ($lang: String) { issue { title (lang: $lang) } }",
  ));

test("a variable with several uses gets the type that fits them all", () =>
  expectValid(
    gqlQuery(["issue(number: $n) { id }", "b: issue(ref: {number: $n}) { id }"], { variables: { n: 1 } }),
    "query ($n: Int!) { issue (number: $n) { id } b: issue (ref: {number: $n}) { id } }",
  ));

test.each(["code", "title", "owner { id }"])("roots whose %s has two types get a key each", (field) => {
  const [issue, pull] = ["Issue", "Pull"].map((type) => `search { ... on ${type} { ${field} } }`);
  expectValid(gqlQuery([issue, pull]), `query { ${issue} search_2: ${pull} }`);
  expectRefusal(
    () => gqlQuery(`search { ... on Issue { ${field} } ... on Pull { ${field} } }`),
    "FIELD_CONFLICT",
    "",
  );
});

const search = (args) => ({ operation: "search", args, fields: ["__typename"] });

test.each([
  ["viewer", "INVALID_INPUT", "", /not a leaf/],
  [{ search: ["... on User { id }"] }, "UNKNOWN_TYPE", "search[0]", /never apply/],
  [search({ first: "1" }), "INVALID_VALUE", "args.first", /wants Int/],
  [search({ filter: { any: [null] } }), "INVALID_VALUE", "args.filter.any[0]", /wants Filter!/],
  [search({ filter: { state: "OPNE" } }), "INVALID_VALUE", "args.filter.state", /"OPEN"/],
  ["issue(ref: {id: 1, number: 1}) { id }", "INVALID_VALUE", "ref", /exactly one/],
  ["count @skip", "MISSING_ARGUMENT", "skip", /if: Boolean!/],
  ["count @cached @cached", "DUPLICATE_NAME", "cached", /twice/],
  ["... @cached { count }", "INVALID_INPUT", "cached", /INLINE_FRAGMENT/],
  [
    { operation: "search(first: $v, filter: $v) { __typename }", variables: { v: 1 } },
    "INVALID_VARIABLE",
    "variables.v",
    /both as Int and as Filter/,
  ],
])(
  "%j is refused",
  (options, code, path, message) => void expectRefusal(() => gqlQuery(options), code, path, message),
);

test("an adapter of the user's own gets a copy with the types filled in, and what it alone understands", () => {
  class Own {
    constructor(...given) {
      this.queriesBuilder = () => given;
    }
  }
  const related = (filter, first) => ({
    operation: "related",
    args: { filter },
    variables: { first },
    fields: ["__typename"],
  });
  const card = fragment("Card", "Issue", [related({ state: "OPEN", year: variable("y", 1) }, 2)]);
  const options = [
    { operation: "issue", variables: { number: 1 }, fields: [card, 5, "title(lang: $mine)"], own: true },
    { "b: issue": [card] },
  ];
  const before = JSON.stringify(options);
  const [given, config] = gqlQuery(options, { own: 1 }, Own);
  const typed = (value) => ({ value, type: "Int" });
  const typedCard = fragment("Card", "Issue", [
    related({ state: enumValue("OPEN"), year: variable("y", typed(1)) }, typed(2)),
  ]);
  expect(given).toEqual([
    { ...options[0], variables: { number: typed(1) }, fields: [typedCard, 5, "title(lang: $mine)"] },
    { "b: issue": [typedCard] },
  ]);
  expect([config, JSON.stringify(options)]).toEqual([{ own: 1 }, before]);
  expectValid(
    gqlQuery(search({ filter: { state: "OPEN" } }), null, DefaultQueryAdapter),
    "query { search (filter: {state: OPEN}) { __typename } }",
  );
});

test("fields that differ in shape are found wherever they meet", () => {
  const [issue, pull] = ["Issue", "Pull"].map((type) => `... on ${type} { code }`);
  const both = fragment("Both", "Hit", [issue, pull]);
  const fragments = [`fragment Both on Hit { ${issue} ${pull} }`];
  for (const [options, config] of [
    [{ search: [issue, pull] }],
    [{ search: [both] }],
    [{ search: ["...Both"] }, { fragments }],
    [{ operation: `search { ${issue} }`, fields: [pull] }],
    [{ "...": [{ search: [issue] }, { search: [pull] }] }],
  ])
    expect(() => gqlQuery(options, config)).toThrow(/different fields are named "code"/);
});
