import { expect, test } from "vitest";
import { compareParsers, damaged, randomDocument } from "../support/documents.mjs";
import { seeded } from "../support/resolvers.mjs";

test("generated and damaged documents are accepted or refused as graphql-js does, and mean the same", () => {
  const tally = { same: 0, invalid: 0, refused: 0 };
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    const text = randomDocument(random);
    for (const variant of [text, damaged(text, random)]) tally[compareParsers(variant)]++;
  }
  expect(tally.same).toBeGreaterThan(500);
  expect(tally.refused).toBeGreaterThan(200);
});

const inValue = (value) => `{ a(b: ${value}) }`;

test.each([
  "{ ...on_sale } fragment on_sale on T { a }",
  "{ on: on ... on on { on } }",
  '"about" query ("about" $a: Int) { a(b: $ a) ...F } """about""" fragment F on T { a }',
  ...[
    "nullable",
    "[1-2]",
    "-0",
    '""',
    '""""""',
    '"""\r\n  a\r\n\r\n   b\r\n"""',
    '"""\\""""""',
    '"\\u{0010FFFF}"',
    '"\\ud83d\\uDE00"',
    '["" ""]',
  ].map(inValue),
])("both accept %j", (text) => expect(compareParsers(text)).toBe("same"));

test.each([
  ...[
    "",
    "{}",
    "{ a() }",
    "query () { a }",
    '"about" { a }',
    "{ a } type T { a: Int }",
    "{ a } fragment on on T { a }",
    "query ($a: Int = $b) { a }",
    "{ .. a }",
    "{ a } # \ud800",
  ],
  ...[
    "01",
    "1.",
    ".5",
    "1a",
    "[1e]",
    "[1.2.3]",
    "- 1",
    "[0x1]",
    '"\n"',
    '"""',
    '"\\',
    '"\\x"',
    '"\\N"',
    '"\\U0041"',
    '"\\u{}"',
    '"\\u{110000}"',
    '"\\u{D800}"',
    '"\\u{00dfff}"',
    '"\\ud800"',
    '"\\uD83 \\uDE00"',
    '"\\uD83D\\uDE0x"',
    '"\\udc00\\ud800"',
    '"\\ud83d\\UDE00"',
    '"\\ud83d\\u{DE00}"',
    '"\\u{000000041}"',
  ].map(inValue),
])("both refuse %j", (text) => expect(compareParsers(text)).toBe("refused"));

test("an escape in braces is judged by its own digits, whatever follows it", () => {
  for (const digits of [
    "d",
    "df",
    "dff",
    "d7ff",
    "d800",
    "dfff",
    "e000",
    "dffff",
    "0dfff",
    "10ffff",
    "110000",
  ]) {
    const point = Number.parseInt(digits, 16);
    const isCharacter = point < 0xd800 || (point > 0xdfff && point <= 0x10ffff);
    for (const after of ["", "}", "x}", "xx}"]) {
      expect(compareParsers(inValue(`"\\u{${digits}}${after}"`))).toBe(isCharacter ? "same" : "refused");
    }
  }
});
