import { fragment, gqlMutation, gqlQuery } from "gql-braid";
import { parse } from "graphql";
import { describe, expect, test } from "vitest";
import * as typed from "../schema/stored/format-3.js";

const card = (fields) => fragment("Card", "Book", fields);
const row = (fields) => fragment("Row", "Book", fields);
const BOTH = /Give one an alias\. One is in the fragment "Card"\. One is in the fragment "Row"\.$/;

describe.each([
  ["with no schema", { gqlQuery, gqlMutation }],
  ["with a schema", typed],
])("a conflict, %s,", (_, { gqlQuery, gqlMutation }) => {
  test.each([
    ["in their own fields", [card(["title"]), row(['title(lang: "fr")'])]],
    [
      "in subfields",
      [card([{ sequel: [{ sequel: ["title"] }] }]), row(['sequel { ... { sequel { title(lang: "fr") } } }'])],
    ],
    [
      "that are spread in subfields",
      [{ sequel: [card(["title"])] }, { sequel: [row(['title(lang: "fr")'])] }],
    ],
    ["that others spread", [fragment("A", "Book", [card(["title"])]), row(['title(lang: "fr")'])]],
    ["beside a third that agrees", [card(["title"]), fragment("A", "Book", ["title"]), row(["title: isbn"])]],
  ])("names both of two fragments %s", (_, fields) => expect(() => gqlQuery({ book: fields })).toThrow(BOTH));

  test("names the fragments that give two roots one name", () => {
    const roots = (on, operation) =>
      ["Card", "Row"].map((name, id) =>
        fragment(name, on, [{ a: { operation, args: { id }, fields: ["id"] } }]),
      );
    expect(() => gqlQuery(roots("Query", "book"))).toThrow(BOTH);
    expect(() => gqlMutation(roots("Mutation", "rename"))).toThrow(BOTH);
  });

  test("gives the places of two fragments with one name", () => {
    const fragments = [
      "fragment F on Book { id }",
      "fragment F on Book { id }",
      parse("fragment F on Book { year }"),
    ];
    expect(() => gqlQuery({ book: ["...F"] }, { fragments })).toThrow(
      "Rename a fragment. One is at config.fragments[0]. One is at config.fragments[2].",
    );
  });
});

test("with a schema, a conflict names the one fragment that conflicts with a field beside it", () =>
  expect(() => typed.gqlQuery({ book: ["title", row(['title(lang: "fr")'])] })).toThrow(
    /alias\. One is in the fragment "Row"\.$/,
  ));
