import { fragment, gqlMutation, gqlQuery } from "gql-braid";
import { expect, test } from "vitest";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

const onBook = (name, fields) => ({ name, on: "Book", fields });

test("config fragments are printed in the config's order, and only if something spreads them", () => {
  const fragments = [
    onBook("A", ["id"]),
    onBook("Unused", ["...A", { operation: "title", variables: { lang: "x" } }]),
    onBook("B", ["year", "...A"]),
  ];
  expectPayload(
    gqlQuery({ books: ["...B"] }, { fragments }),
    "query { books { ...B } } fragment A on Book { id } fragment B on Book { year ...A }",
  );
});

test("equal fragments print once, and a different one is renamed", () => {
  const card = (lang) => fragment("Card", "Book", [{ operation: "title", variables: { lang } }]);
  expectPayload(
    gqlQuery([{ "a: book": [card("fr")] }, { "b: book": [card("de")] }, { "c: book": [card("fr")] }]),
    "query ($lang: String, $lang_2: String) { a: book { ...Card } b: book { ...Card_2 } c: book { ...Card } } fragment Card on Book { title (lang: $lang) } fragment Card_2 on Book { title (lang: $lang_2) }",
    { lang: "fr", lang_2: "de" },
    '{ a: book { title(lang: "fr") } b: book { title(lang: "de") } c: book { title(lang: "fr") } }',
  );
});

test("a renamed fragment skips names written later, even those of unknown spreads", () => {
  const { query } = gqlQuery([
    { a: [fragment("F", "T", ["x"])] },
    { b: [fragment("F", "T", ["y"])] },
    { c: ["...F_2", fragment("F_3", "T", ["z"])] },
  ]);
  expect(query).toBe(
    "query { a { ...F } b { ...F_4 } c { ...F_2 ...F_3 } } fragment F on T { x } fragment F_4 on T { y } fragment F_3 on T { z }",
  );
});

test("$name in a fragment means what it means where the fragment is spread", () => {
  const shop = (alias, first) => ({
    operation: `${alias}: shops`,
    variables: { first },
    fields: ["...Stock"],
  });
  const payload = gqlQuery([shop("a", 1), shop("b", 2)], {
    fragments: [{ name: "Stock", on: "Shop", fields: ["books(first: $first) { id }"] }],
  });
  expectPayload(
    payload,
    "query ($first: Int, $first_2: Int) { a: shops (first: $first) { ...Stock } b: shops (first: $first_2) { ...Stock_2 } } fragment Stock on Shop { books (first: $first) { id } } fragment Stock_2 on Shop { books (first: $first_2) { id } }",
    { first: 1, first_2: 2 },
    "{ a: shops(first: 1) { books(first: 1) { id } } b: shops(first: 2) { books(first: 2) { id } } }",
  );
});

test("a spread by name finds a fragment() that stands later", () => {
  expectPayload(
    gqlQuery([{ book: ["...F"] }, { books: [fragment("F", "Book", ["id"])] }]),
    "query { book { ...F } books { ...F } } fragment F on Book { id }",
  );
});

test("a spread by name means the config's fragment, even beside a fragment() of that name", () => {
  const payload = gqlQuery([{ books: [fragment("F", "Book", ["id"])] }, { book: ["...F"] }], {
    fragments: [onBook("F", ["year"])],
  });
  expectPayload(
    payload,
    "query { books { ...F } book { ...F_2 } } fragment F_2 on Book { year } fragment F on Book { id }",
  );
});

test("an unknown spread stays, for the caller to define", () => {
  const { query } = gqlQuery({ books: ["...Mine"] });
  expectPayload(
    { query: `${query} fragment Mine on Book { id }`, variables: {} },
    "query { books { ...Mine } } fragment Mine on Book { id }",
  );
});

test.each([
  [
    "a cycle of two fragments in the config",
    ["...A"],
    [onBook("A", ["...B"]), onBook("B", [{ sequel: ["...A"] }])],
    "FRAGMENT_CYCLE",
    "config.fragments[0]",
  ],
  [
    "a fragment() that spreads itself",
    [fragment("A", "Book", ["...A"])],
    [],
    "FRAGMENT_CYCLE",
    "books[0].fields[0]",
  ],
  [
    "a spread of a name that the config defines twice",
    ["...A"],
    [onBook("A", ["id"]), onBook("A", ["year"])],
    "DUPLICATE_NAME",
    "books[0]",
  ],
  [
    "a spread of a name that two fragment() calls define",
    [fragment("A", "Book", ["id"]), fragment("A", "Book", ["year"]), "...A"],
    [],
    "DUPLICATE_NAME",
    "books[2]",
  ],
  [
    "a fragment with a number among its fields",
    ["...A"],
    [onBook("A", ["id", 5])],
    "INVALID_INPUT",
    "config.fragments[0].fields[1]",
  ],
  ["a fragment with no fields", ["...A"], [onBook("A", [])], "INVALID_INPUT", "config.fragments[0]"],
  [
    "a fragment with the reserved name 'on'",
    ["id"],
    [onBook("on", ["id"])],
    "INVALID_NAME",
    "config.fragments[0].name",
  ],
  ["null in place of a fragment", ["id"], [null], "INVALID_INPUT", "config.fragments[0]"],
])("%s is refused", (_, books, fragments, code, path) => {
  expectRefusal(() => gqlQuery({ books }, { fragments }), code, path);
});

test("config fragments may be text, several to a string, and follow renamed variables", () => {
  const fragments = [
    "fragment Stock on Shop { books(first: $first) { ...Card } } fragment Unused on Book { id }",
    new String("fragment Card on Book @cached { id }"),
  ];
  const shop = (first) => ({ operation: "shops", variables: { first }, fields: ["...Stock"] });
  expectPayload(
    gqlQuery([shop(1), shop(2)], { fragments }),
    "query ($first: Int, $first_2: Int) { shops (first: $first) { ...Stock } shops_2: shops (first: $first_2) { ...Stock_2 } } fragment Stock on Shop { books (first: $first) { ...Card } } fragment Stock_2 on Shop { books (first: $first_2) { ...Card } } fragment Card on Book @cached { id }",
    { first: 1, first_2: 2 },
  );
});

test.each([
  ["{ id }", "SYNTAX_ERROR"],
  ["fragment A on Book { ...A }", "FRAGMENT_CYCLE"],
  ["fragment A on Book { a: id a: year }", "FIELD_CONFLICT"],
  ["fragment A on Book { title(lang: $lang) }", "UNKNOWN_VARIABLE"],
])(
  "the text %j is refused",
  (text, code) =>
    void expectRefusal(
      () => gqlQuery({ books: ["...A"] }, { fragments: [text] }),
      code,
      "config.fragments[0]",
    ),
);

const booksOf = (where) => ({
  shop: [{ operation: "books", variables: { where: { type: "Where", value: where } }, fields: ["id"] }],
});

test("a spread by name may mean equal fragments of several writes, though each has its own object", () => {
  const card = () => fragment("F", "Book", [booksOf({ year: 1 })]);
  expectPayload(
    gqlMutation(
      [{ rename: [card()] }, { rename: [card()] }, { rename: ["...F"] }].map(({ rename }, id) => ({
        operation: "rename",
        args: { id },
        fields: rename,
      })),
    ),
    "mutation ($where: Where, $where_2: Where) { rename (id: 0) { ...F } rename_2: rename (id: 1) { ...F_2 } rename_3: rename (id: 2) { ...F } } fragment F on Book { shop { books (where: $where) { id } } } fragment F_2 on Book { shop { books (where: $where_2) { id } } }",
    { where: { year: 1 }, where_2: { year: 1 } },
  );
});

test("or equal definitions in the config whose objects are written in another order", () => {
  const fragments = [
    { year: 1, title: "a" },
    { title: "a", year: 1 },
  ].map((where) => ({ name: "F", on: "Book", fields: [booksOf(where)] }));
  const payload = gqlQuery({ book: ["...F"] }, { fragments });
  expect(payload.query).toBe(
    "query ($where: Where) { book { ...F } } fragment F on Book { shop { books (where: $where) { id } } }",
  );
  expect(run(payload).errors).toBeUndefined();
});
