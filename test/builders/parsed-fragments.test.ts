import { gql } from "@urql/core";
import { DefaultQueryAdapter, gqlQuery } from "gql-braid";
import { parse } from "graphql";
import { describe, expect, test } from "vitest";
import * as typed from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal } from "../support/shop.js";

const place = gql`fragment Place on Shop { city }`;
const card = gql`fragment Card on Book { title(lang: $lang) shop { ...Place } } ${place}`;
const book = (fields) => ({ operation: "book", variables: { id: 1 }, fields });

describe.each([
  ["with no schema", gqlQuery],
  ["with a schema", typed.gqlQuery],
  ["with a schema and an adapter", (options, config) => typed.gqlQuery(options, config, DefaultQueryAdapter)],
])("documents in config.fragments, %s", (_, build) => {
  test("give every definition that is spread, and resolve its variables", () =>
    expectPayload(
      build(book(["...Card"]), { fragments: [card], variables: { lang: "fr" } }),
      "query ($lang: String, $id: Int) { book (id: $id) { ...Card } } fragment Card on Book { title (lang: $lang) shop { ...Place } } fragment Place on Shop { city }",
      { id: 1, lang: "fr" },
    ));

  test("count equal definitions once, whatever their form", () => {
    const generated = JSON.parse(
      JSON.stringify(parse("fragment Place on Shop { city }", { noLocation: true })),
    );
    const fragments = [
      place,
      card,
      generated,
      "fragment Place on Shop{city}",
      { name: "Place", on: "Shop", fields: ["city"] },
    ];
    expectPayload(
      build({ shops: ["...Place"] }, { fragments }),
      "query { shops { ...Place } } fragment Place on Shop { city }",
    );
  });

  test("keep values, aliases, directives and inline fragments", () => {
    const text = String.raw`fragment F on Query @cached(ttl: 1) { a: echo (value: {a: [1, -1.5e3, null, true, YEAR, "\"\n"], b: {}, c: []}) @tag(name: "x") ... on Query { count } ... @skip(if: false) { b: count } }`;
    expectPayload(build("...F", { fragments: [parse(text)] }), `query { ...F } ${text}`);
  });

  test("may be empty", () =>
    expectPayload(build("count", { fragments: [{ kind: "Document", definitions: [] }] }), "query { count }"));
});

test("a document's nodes count, and not the text that it was parsed from", () => {
  const document = parse("fragment F on Shop { city }");
  document.definitions[0].selectionSet.selections[0].name.value = "id";
  expect(gqlQuery({ shops: ["...F"] }, { fragments: [document] }).query).toContain("{ id }");
});

test("a name in a document cannot hold other text", () => {
  const document = parse("fragment F on Shop { city }");
  document.definitions[0].selectionSet.selections[0].name.value = "id city";
  expect(() => gqlQuery({ shops: ["...F"] }, { fragments: [document] })).toThrow(
    expect.objectContaining({ code: "INVALID_NAME" }),
  );
});

test("an operation in a document is refused", () =>
  void expectRefusal(
    () => gqlQuery("count", { fragments: [parse("fragment F on Shop { id } query { count }")] }),
    "INVALID_INPUT",
    "config.fragments[0].definitions[1]",
    /a fragment/,
  ));

test("a schema checks a document's fields", () =>
  expect(() =>
    typed.gqlQuery({ shops: ["...F"] }, { fragments: [parse("fragment F on Shop { cty }")] }),
  ).toThrow(/config\.fragments\[0\].*Did you mean "city"/));
