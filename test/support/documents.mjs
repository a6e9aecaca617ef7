// Random GraphQL documents, and the check that our parser and graphql-js agree on them.
import assert from "node:assert/strict";
import { GqlBuildError, gqlBatch, gqlPayload } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import * as graphql from "graphql";
import { meaningOf } from "./meaning.mjs";

const NAMES = [
  "a",
  "b",
  "id",
  "on",
  "on_sale",
  "query",
  "fragment",
  "true",
  "null",
  "nullable",
  "_",
  "e1",
  "__proto__",
  "constructor",
  "operation",
  "fields",
  "value",
];
const NUMBERS = [
  "0",
  "-0",
  "7",
  "-12",
  "1.0",
  "1.50",
  "1e3",
  "1E+3",
  "-0.1e-7",
  "1e999",
  "9007199254740993",
  "123456789012345678901234567890",
];
const IN_STRING = [
  "x",
  " ",
  "é",
  "😀",
  "\t",
  "#",
  "$a",
  "{",
  "'",
  '\\"',
  "\\\\",
  "\\/",
  "\\n",
  "\\u0041",
  "\\u00e9",
  "\\u{1F600}",
  "\\u{00041}",
  "\\u{10FFFF}",
  "\\uD83D\\uDE00",
  "\\u{d7ff}",
  "\u0000",
  "\u2028",
];
const IN_BLOCK = [
  "x",
  " ",
  "  ",
  "\t",
  "\n",
  "\r\n",
  "\r",
  "\n  ",
  '\\"""',
  '"x',
  "\\n",
  "\\ ",
  "#",
  "😀",
  "\u00a0",
];
const GAPS = [" ", " ", " ", "\n", "\r\n", "\r", "\t", ",", " , ", "\ufeff", ' # a "comment" {\n'];
const DAMAGE = [
  ...'{}()[]:$@!=|&.#,"\\-+eE0 1uUnN\n\r\t',
  "...",
  '"""',
  "\\u",
  "\\u{",
  "D800",
  "DC00",
  "110000",
  "on",
  "\ud83d",
  "\u00a0",
  "\u0007",
  "é",
  "type A",
  "00",
];

export function randomDocument(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const chance = (odds, make) => (random() < odds ? make() : []);
  const some = (least, most, make) =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, (_, index) => make(index));
  const name = () => pick(NAMES);
  const string = () =>
    random() < 0.6
      ? `"${some(0, 4, () => pick(IN_STRING)).join("")}"`
      : `"""${some(0, 7, () => pick(IN_BLOCK)).join("")}"""`;
  const pairs = (least, depth, isConstant) =>
    [...new Set(some(least, 3, name))].map((key) => [key, ":", value(depth, isConstant)]);
  function value(depth, isConstant) {
    const makers = [
      name,
      string,
      () => pick(NUMBERS),
      () => (isConstant ? "false" : ["$", `v${pick([0, 1])}`]),
    ];
    if (depth)
      makers.push(
        () => ["[", some(0, 2, () => value(depth - 1, isConstant)), "]"],
        () => ["{", pairs(0, depth - 1, isConstant), "}"],
      );
    return pick(makers)();
  }
  const args = (isConstant) => chance(0.35, () => ["(", pairs(1, 2, isConstant), ")"]);
  const directives = (isConstant) => chance(0.2, () => some(1, 2, () => ["@", name(), args(isConstant)]));
  const type = () => [random() < 0.3 ? ["[", type(), "]"] : name(), chance(0.4, () => "!")];
  let aliases = 0;
  function selection(depth, spreads) {
    const odds = random();
    if (odds < 0.12) return ["...", pick(spreads), directives()];
    if (odds < 0.25 && depth)
      return ["...", chance(0.7, () => ["on", name()]), directives(), set(depth - 1, spreads)];
    return [
      chance(0.5, () => [`k${aliases++}`, ":"]),
      name(),
      args(),
      directives(),
      chance(depth ? 0.4 : 0, () => set(depth - 1, spreads)),
    ];
  }
  const set = (depth, spreads) => ["{", some(1, 3, () => selection(depth, spreads)), "}"];
  const description = () => chance(0.15, string);
  const variable = (index) => [
    description(),
    "$",
    `v${index}`,
    ":",
    type(),
    chance(0.3, () => ["=", value(2, true)]),
    directives(true),
  ];
  const head = [
    description(),
    pick(["query", "mutation", "subscription"]),
    chance(0.5, name),
    "(",
    some(2, 3, variable),
    ")",
    directives(),
  ];
  const fragment = (title, spreads) => [
    description(),
    "fragment",
    title,
    "on",
    name(),
    directives(),
    set(1, spreads),
  ];
  const definitions = [
    [chance(0.9, () => head), set(3, ["F", "on_sale"])],
    fragment("F", ["on_sale"]),
    chance(0.8, () => fragment("on_sale", ["G"])),
  ];
  if (random() < 0.3) definitions.reverse();
  const tokens = definitions.flat(Infinity);
  return tokens
    .map((token, index) =>
      /[\w"]$/.test(token) && /^[\w".-]/.test(tokens[index + 1] ?? "")
        ? token + pick(GAPS)
        : token + chance(0.5, () => pick(GAPS)),
    )
    .join("");
}

export function damaged(text, random) {
  let result = text;
  for (let edits = 1 + Math.floor(random() * 2); edits > 0; edits--) {
    const at = Math.floor(random() * result.length);
    const insert = random() < 0.7 ? DAMAGE[Math.floor(random() * DAMAGE.length)] : "";
    result = result.slice(0, at) + insert + result.slice(at + Math.floor(random() * 3));
  }
  return result;
}

const ANY_SCHEMA = graphql.buildSchema("type Query { unused: Int }");

/** What we refuse in a document that parses must be invalid against any schema, by graphql-js's own rules. */
const RULES = {
  DUPLICATE_NAME: [
    graphql.UniqueArgumentNamesRule,
    graphql.UniqueInputFieldNamesRule,
    graphql.UniqueVariableNamesRule,
    graphql.UniqueFragmentNamesRule,
  ],
  UNKNOWN_VARIABLE: [graphql.NoUndefinedVariablesRule],
  UNKNOWN_FRAGMENT: [graphql.KnownFragmentNamesRule],
  FRAGMENT_CYCLE: [graphql.NoFragmentCyclesRule],
  FIELD_CONFLICT: [graphql.OverlappingFieldsCanBeMergedRule],
};

function attempt(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

function agrees(document, text, { value, error }) {
  if (!error) {
    assert.deepEqual(meaningOf(value.query), meaningOf(text));
    return true;
  }
  const operations = document.definitions.filter((definition) => definition.operation);
  if (error.code === "UNKNOWN_OPERATION") assert.notEqual(operations.length, 1);
  else if (error.code === "CANNOT_BATCH") assert.equal(operations[0].operation, "subscription");
  else
    assert.ok(RULES[error.code] && graphql.validate(ANY_SCHEMA, document, RULES[error.code]).length, error);
  return false;
}

/** Throws on any disagreement. Returns "refused", "invalid" or "same". */
export function compareParsers(text) {
  const document = attempt(() => graphql.parse(text)).value;
  const converted = attempt(() => gqlPayload(fromGraphQL(text)));
  if (!document?.definitions.every(graphql.isExecutableDefinitionNode)) {
    assert.ok(converted.error instanceof GqlBuildError, "graphql-js refuses this, and we do not");
    assert.match(converted.error.code, /SYNTAX_ERROR|DUPLICATE_NAME/);
    return "refused";
  }
  const operationName = graphql.getOperationAST(document)?.name?.value;
  agrees(
    document,
    text,
    attempt(() => gqlBatch([{ query: text }], { operationName }).payload),
  );
  agrees(
    document,
    text,
    attempt(() => gqlBatch([{ query: document }], { operationName }).payload),
  );
  return agrees(document, text, converted) ? "same" : "invalid";
}
