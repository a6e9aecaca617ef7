import { DefaultQueryAdapter, fragment, withConfig } from "gql-braid";
import { expect, test } from "vitest";
import { gqlQuery } from "../schema/stored/format-3.js";
import { expectRefusal, run } from "../support/shop.js";

class House extends DefaultQueryAdapter {
  static keepsResult = true;
  rootOptions(options) {
    return { ...options };
  }
}

const all = ["*"];
const card = fragment("Card", "Book", ["*", { meta: false }]);
const title = { operation: "title", variables: { lang: "fr" } };

test.each([
  ["in a root", { books: ["*"] }],
  ["beside a field with variables", { operation: "books", args: { order: "YEAR" }, fields: ["*", title] }],
  ["twice in one list", { books: ["*", title, "*"] }],
  ["in one list that stands under two types", { books: all, shops: all }],
  ["under a name, and below it", { mine: { operation: "book", fields: ["*", { shop: all }] } }],
  ["in a fragment() that is used twice", { book: [card], books: [card] }],
  ["in an inline fragment", { search: [{ "... on Shop": all }] }],
  ["in the config's fragments", { shops: ["...F"] }, { fragments: [{ name: "F", on: "Shop", fields: all }] }],
])('an adapter with keepsResult builds "*" %s as the builder does', (_, options, config) => {
  const payload = gqlQuery(options, config, House);
  expect(payload).toEqual(gqlQuery(options, config));
  expect(run(payload).errors).toBeUndefined();
  expect(all).toEqual(["*"]);
});

test('an adapter that extends none of ours gets "*" as plain names', () => {
  class Own {
    static keepsResult = true;
    constructor(options) {
      this.queryBuilder = () => options.fields;
    }
  }
  expect(gqlQuery({ operation: "shops", fields: ["__typename", "*"] }, null, Own)).toEqual([
    "__typename",
    "city",
    "id",
  ]);
});

test('the adapter of withConfig gets "*" expanded', () =>
  expect(withConfig(gqlQuery, {}, House)({ shops: all }).query).toBe("query { shops { city id } }"));

test('"*" is still refused at the root, and below an unknown field', () => {
  expectRefusal(() => gqlQuery(["*"], null, House), "SYNTAX_ERROR", "[0]", /at the root/);
  expectRefusal(() => gqlQuery({ boks: all }, null, House), "UNKNOWN_FIELD", "boks");
});

test('without keepsResult, the error about "*" names the flag', () =>
  expect(() => gqlQuery({ books: all }, null, DefaultQueryAdapter)).toThrow(/keepsResult/));
