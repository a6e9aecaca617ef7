import { fragment, gqlMutation, gqlQuery } from "gql-braid";
import { describe, expect, test } from "vitest";
import { gqlQuery as typedQuery } from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

describe("query roots with one key", () => {
  test.each([
    [
      "equal arguments",
      ["book(id: 1) { id }", "book(id: 1) { year }"],
      "book (id: 1) { id } book (id: 1) { year }",
    ],
    [
      "arguments in another order",
      [
        "books(first: 1, where: {year: 1, shop: 2}) { id }",
        "books(where: {shop: 2, year: 1}, first: 1) { id }",
      ],
      "books (first: 1, where: {year: 1, shop: 2}) { id } books (where: {shop: 2, year: 1}, first: 1) { id }",
    ],
    [
      "different arguments",
      ["book(id: 1) { id }", "book(id: 2) { id }"],
      "book (id: 1) { id } book_2: book (id: 2) { id }",
    ],
    ["one alias on two fields", ["a: count", "a: book { id }"], "a: count a_2: book { id }"],
    [
      "a conflict far down",
      ["book { shop { books(first: 1) { id } } }", "book { shop { books(first: 2) { id } } }"],
      "book { shop { books (first: 1) { id } } } book_2: book { shop { books (first: 2) { id } } }",
    ],
    [
      "a conflict with the second of three",
      ["book { id }", "book { a: year }", "book { a: isbn }", "book { isbn }"],
      "book { id } book { a: year } book_2: book { a: isbn } book { isbn }",
    ],
    [
      "a conflict across type conditions",
      ["book { a: year }", "book { ... on Node { a: id } }"],
      "book { a: year } book_2: book { ... on Node { a: id } }",
    ],
    [
      "a root that disagrees only with itself",
      [
        "search { ... on Book { a: isbn } ... on Book { id } ... on Shop { b: city } }",
        "search { __typename }",
      ],
      "search { ... on Book { a: isbn } ... on Book { id } ... on Shop { b: city } } search { __typename }",
    ],
    [
      "a written name in the way",
      ["book(id: 1) { id }", "book(id: 2) { id }", "book_2: count"],
      "book (id: 1) { id } book_3: book (id: 2) { id } book_2: count",
    ],
    [
      "a conflict inside a root fragment",
      ["book(id: 1) { id }", "... on Query { count book(id: 2) { id } }"],
      "book (id: 1) { id } ... on Query { count book_2: book (id: 2) { id } }",
    ],
  ])("with %s", (_, roots, text) => expectPayload(gqlQuery(roots), `query { ${text} }`));

  test("within one root, a key has one fate", () => {
    const parts = "search { ... on Book { n: __typename } } search { ... on Shop { n: city } }";
    expect(Object.keys(run(gqlQuery([`... { ${parts} }`, "count"])).data)).toEqual(["search", "count"]);
    expectPayload(
      gqlQuery(["book { a: year }", "... { book { id } book { a: isbn } }"]),
      "query { book { a: year } ... { book_2: book { id } book_2: book { a: isbn } } }",
    );
  });

  test("a named fragment that must change is copied", () => {
    const second = fragment("Second", "Query", ["book(id: 2) { id }"]);
    expectPayload(
      gqlQuery(["book(id: 1) { id }", second]),
      "query { book (id: 1) { id } ...Second_2 } fragment Second_2 on Query { book_2: book (id: 2) { id } }",
    );
  });
});

describe("mutation roots", () => {
  test.each([
    [
      "a repeat runs again",
      ["restock(id: 1)", "restock(id: 1)", "restock(id: 1)"],
      ["restock", "restock_2", "restock_3"],
      3,
    ],
    ["a repeat with no arguments runs again", ["restock", "restock"], ["restock", "restock_2"], 2],
    ["a namespace stays", ["admin { purge }", "admin { audit(id: 1) }"], ["admin"], 3],
    [
      "a namespace with the same selection runs again",
      ["admin { purge }", "admin { audit }", "admin { audit }"],
      ["admin", "admin_2"],
      5,
    ],
    [
      "a repeat that adds no field runs again",
      ["rename { id year }", "rename { year id }"],
      ["rename", "rename_2"],
      2,
    ],
    [
      "one that selects less runs again",
      ["rename { shop { id city } }", "rename { ... on Book { shop { id } } }"],
      ["rename", "rename_2"],
      2,
    ],
    [
      "one that repeats a field with arguments runs again",
      ["admin { audit(id: 1) }", "admin { audit(id: 1) purge }"],
      ["admin", "admin_2"],
      5,
    ],
    [
      "one that conflicts with a later part of a fragment runs again",
      ["... { admin { purge } admin { audit(id: 1) } }", "admin { audit(id: 2) }"],
      ["admin", "admin_2"],
      5,
    ],
    [
      "a namespace that conflicts runs again",
      ["admin { audit(id: 1) }", "admin { audit(id: 2) }"],
      ["admin", "admin_2"],
      4,
    ],
    [
      "a fragment spread twice runs twice",
      [1, 2].map(() => fragment("F", "Mutation", ["restock(id: 1)"])),
      ["restock", "restock_2"],
      2,
    ],
    [
      "a repeat inside one fragment runs once",
      ["rename { id }", "... { restock restock }"],
      ["rename", "restock"],
      2,
    ],
  ])("%s", (_, roots, keys, calls) => {
    const log = [];
    expect(Object.keys(run(gqlMutation(roots), { log }).data)).toEqual(keys);
    expect(log).toHaveLength(calls);
  });

  test("a namespace does not jump ahead of the mutation between", () => {
    const payload = gqlMutation(["admin { purge }", "restock", "admin { audit }"]);
    expectPayload(payload, "mutation { admin { purge } restock admin_2: admin { audit } }");
    const log = [];
    run(payload, { log });
    expect(log).toEqual(["admin{}", "purge{}", "restock{}", "admin{}", "audit{}"]);
  });
});

describe("siblings below the root", () => {
  const title = (lang) => ({ operation: "title", variables: { lang } });
  const many = Array.from({ length: 40 }, (_, index) => `k${index}: id`);

  test.each([
    ["different arguments", [title("fr"), title("de")]],
    ["an argument on only one", ["title", title("de")]],
    ["different fields under one alias", ["a: id", "a: year"]],
    ["an alias repeated after many fields", [...many, "k7: year"]],
    ["different arguments below a repeated parent", [{ sequel: [title("fr")] }, { sequel: [title("de")] }]],
    [
      "different arguments in two fragments",
      [fragment("A", "Book", [title("fr")]), fragment("B", "Book", [title("de")])],
    ],
  ])("that disagree ask for an alias: %s", (_, fields) => {
    expectRefusal(() => gqlQuery({ operation: "books", fields }), "FIELD_CONFLICT", "fields", /alias/);
  });

  test("that disagree inside text ask for one too", () => {
    expectRefusal(() => gqlQuery({ books: ["sequel { a: id a: year }"] }), "FIELD_CONFLICT", "books[0]");
  });

  test("may agree, or stand under different types", () => {
    expectPayload(
      gqlQuery({ books: [title("fr"), title("fr")] }),
      "query ($lang: String) { books { title (lang: $lang) title (lang: $lang) } }",
      { lang: "fr" },
    );
    expectPayload(
      gqlQuery({ search: ["... on Book { a: __typename }", "... on Shop { a: city }"] }),
      "query { search { ... on Book { a: __typename } ... on Shop { a: city } } }",
    );
  });
});

test.each([2, 16, 17])("of %i roots, the last is kept apart from the first", (length) => {
  const book = (alias, id, name) => ({
    operation: { name: "book", alias },
    variables: { [name]: { name: "id", value: id } },
    fields: ["id"],
  });
  const others = Array.from({ length: length - 2 }, (_, index) => book(`m${index}`, 1, `m${index}`));
  const payload = gqlQuery([book("b", 1, "id"), ...others, book("b", 2, "id")]);
  expect(payload.query).toContain("b_2: book (id: $id_2) { id } }");
  const alone = (id) => run(gqlQuery(book("b", id, "id"))).data.b;
  expect(run(payload).data).toMatchObject({ b: alone(1), b_2: alone(2) });
});

describe("fields that conflict inside one root fragment", () => {
  const withId = (id) => ({ operation: "book", variables: { id }, fields: ["id"] });
  const IDS = "query ($id: Int, $id_2: Int)";

  test.each([
    [
      "a nested inline fragment with a type",
      [{ "...": [withId(1), { "... on Query": [withId(2)] }] }, "count"],
      `${IDS} { ... { book (id: $id) { id } ... on Query { book_2: book (id: $id_2) { id } } } count }`,
    ],
    [
      "a nested inline fragment with no type",
      [{ "...": [withId(1), { "...": [withId(2)] }] }, "count"],
      `${IDS} { ... { book (id: $id) { id } ... { book_2: book (id: $id_2) { id } } } count }`,
    ],
    [
      "a nested named fragment",
      [{ "... on Query": [withId(1), fragment("F", "Query", [withId(2)])] }, "count"],
      `${IDS} { ... on Query { book (id: $id) { id } ...F_2 } count } fragment F_2 on Query { book_2: book (id: $id_2) { id } }`,
    ],
  ])("get aliases where %s parts them", (_, options, query) => {
    for (const build of [gqlQuery, typedQuery]) expectPayload(build(options), query, { id: 1, id_2: 2 });
  });

  test("are refused in a mutation, where an alias could run a write twice", () => {
    const options = { "...": ["restock(id: 1)", { "... on Mutation": ["restock(id: 2)"] }] };
    expectRefusal(() => gqlMutation([options, "broken"]), "FIELD_CONFLICT", "");
  });
});
