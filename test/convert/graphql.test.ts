import { enumValue, gqlPayload, rawValue, variable } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import { expect, test } from "vitest";
import { expectMeaning, expectPayload, expectRefusal } from "../support/shop.js";

const text = `query Shelf($first: Int = 2, $lang: String) {
  mine: books(first: $first, where: { order: YEAR }, price: 1.0) {
    id
    shop { city }
    ...Title @include(if: true)
  }
}

fragment Title on Book { title(lang: $lang) }
fragment Unused on Book { id }`;

test("text becomes options that can be read and edited", () => {
  const request = fromGraphQL(text, { variables: { lang: "fr", undeclared: 1 } });
  expect(request).toStrictEqual({
    kind: "query",
    options: [
      {
        operation: { name: "books", alias: "mine" },
        args: { first: variable("first"), where: { order: enumValue("YEAR") }, price: rawValue("1.0") },
        fields: [
          "id",
          { shop: ["city"] },
          { operation: "Title", namedFragment: true, directives: { include: { if: true } } },
        ],
      },
    ],
    config: {
      operationName: "Shelf",
      variables: { first: { type: "Int", default: 2 }, lang: { type: "String", value: "fr" } },
      fragments: [
        { name: "Title", on: "Book", fields: [{ operation: "title", args: { lang: variable("lang") } }] },
      ],
    },
  });
  request.options[0].fields[0] = "year";
  expectMeaning(
    gqlPayload(request),
    '{ mine: books(first: 2, where: {order: YEAR}, price: 1) { year shop { city } title(lang: "fr") } }',
  );
});

test.each([
  ["a byte-order mark", `\ufeff${text}`],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["tabs and commas", text.replaceAll("  ", "\t").replaceAll("\n", ",\n")],
  ["comments", text.replaceAll("\n", ' # "{\n')],
  [
    "descriptions",
    `"""About""" ${text.replace("$lang: S", '"The language" $lang: S').replace("fragment", '"Its title" fragment')}`,
  ],
])("%s change nothing", (_, saved) => expect(fromGraphQL(saved)).toStrictEqual(fromGraphQL(text)));

test("numbers keep their digits, and strings their value", () => {
  const payload = gqlPayload(
    fromGraphQL(
      '{ echo(value: [9007199254740993, 1.50, 1E3, -0, "\\u{1F600}", """\r\n  a\r\n\r\n    "b\r\n"""]) }',
    ),
  );
  expectPayload(payload, 'query { echo (value: [9007199254740993, 1.50, 1E3, -0, "😀", "a\\n\\n  \\"b"]) }');
});

test.each([
  "mutation { restock(id: 1) rename { id } restock(id: 1) rename { year } }",
  "mutation { restock @skip(if: true) rename { id } restock }",
  "mutation { ...F restock ...F } fragment F on Mutation { restock }",
  "{ search { ... on Book { a: __typename } } search @include(if: true) { ... on Shop { a: city } } }",
])("a root written twice is still one field: %s", (source) =>
  expectMeaning(gqlPayload(fromGraphQL(source)), source),
);

test("a syntax error gives its line, column and what was expected", () => {
  const error = expectRefusal(
    () => fromGraphQL("\ufeff{\r\n\tbook(id 1)\r\n}"),
    "SYNTAX_ERROR",
    "",
    'expected ":", found "1" at line 2, column 10',
  );
  expect(error).toMatchObject({ line: 2, column: 10 });
  expect(expectRefusal(() => fromGraphQL("\ufeff{ ? }"), "SYNTAX_ERROR", "").column).toBe(3);
});

test("one of several operations is picked by name, and the error lists them", () => {
  const several = "query A { count } mutation B { restock }";
  expectPayload(gqlPayload(fromGraphQL(several, { operationName: "B" })), "mutation B { restock }");
  expectRefusal(() => fromGraphQL(several), "UNKNOWN_OPERATION", "", '"A", "B"');
  expectRefusal(() => fromGraphQL(several, { operationName: "C" }), "UNKNOWN_OPERATION", "", '"A", "B"');
  expectRefusal(() => fromGraphQL("fragment F on T { a }"), "UNKNOWN_OPERATION", "", "no operation");
  expectRefusal(() => fromGraphQL("{ a(b: 1, b: 2) }"), "DUPLICATE_NAME", "");
});
