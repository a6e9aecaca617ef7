import { gqlQuery } from "gql-braid";
import { fieldsFromPaths } from "gql-braid/convert";
import { expect, test } from "vitest";
import { expectPayload, expectRefusal } from "../support/shop.js";

test("paths become nested fields, in the order of their first mention", () =>
  expect(fieldsFromPaths(["shop.id", "id", "shop.books.year", "shop.city", "id"])).toEqual([
    { shop: ["id", { books: ["year"] }, "city"] },
    "id",
  ]));

test.each([
  [["id", "shop.city"], "id shop { city }"],
  [["operation.id", "fields.city"], "operation { id } fields { city }"],
  [["shop", "shop.city", "shop"], "shop { city }"],
  [["__typename", "sequel.sequel.year"], "__typename sequel { sequel { year } }"],
])("%j builds a query that runs, also under strict", (paths, text) => {
  for (const strict of [false, true])
    expectPayload(gqlQuery({ books: fieldsFromPaths(paths) }, { strict }), `query { books { ${text} } }`);
});

test("words of options and of JavaScript are ordinary names, at the root too", () =>
  expect(gqlQuery(fieldsFromPaths(["fields.a", "operation.name", "__proto__.constructor.b"])).query).toBe(
    "query { fields { a } operation { name } __proto__ { constructor { b } } }",
  ));

test.each(
  [
    "",
    ".",
    "id.",
    ".id",
    "a..b",
    "*",
    "shop.*",
    "a b",
    "a\n",
    "a: b",
    "a(b: 1)",
    "a @skip",
    "...F",
    "a[0]",
    "a.0",
    "é",
    1,
    null,
    false,
    ["id"],
  ].map((path) => [path]),
)(
  "%j is refused",
  (path) => void expectRefusal(() => fieldsFromPaths(["id", path]), "INVALID_NAME", "[1]", /joined by dots/),
);

test("one path in place of a list is refused, and so is a path that is too deep", () => {
  expectRefusal(() => fieldsFromPaths("id"), "INVALID_INPUT", "", /a list/);
  expectRefusal(() => fieldsFromPaths([`${"a.".repeat(300)}a`]), "LIMIT_EXCEEDED", "[0]");
});
