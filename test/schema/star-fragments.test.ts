import { fragment } from "gql-braid";
import { loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema } from "graphql";
import { expect, test } from "vitest";
import { execute, withResolvers } from "../support/resolvers.mjs";

const schema = withResolvers(
  buildSchema(`
    interface Titled { title(lang: String): String }
    type Book implements Titled { id: ID, title(lang: String): String }
    type Film implements Titled { id: ID, title(lang: String): String }
    type Query { book: Book, titled: Titled }`),
);
const { gqlQuery } = loadSchema(introspectionFromSchema(schema));
const french = 'title(lang: "fr")';
const fragments = [`fragment C on Book { ${french} }`];

function expectQuery(options, start) {
  const payload = gqlQuery(options, { fragments });
  expect(payload.query.split(" fragment ")[0]).toBe(`query { ${start} }`);
  expect(execute(schema, payload).errors).toBeUndefined();
}

test.each([
  ["a fragment()", fragment("T", "Book", [french]), "...T"],
  ["a fragment of the config", "...C", "...C"],
  ["a fragment on an interface", fragment("T", "Titled", [french]), "...T"],
  ["a fragment inside a fragment", fragment("T", "Book", [{ "...": ["...C"] }]), "...T"],
  ["an inline fragment", { "... on Book": [french] }, '... on Book { title (lang: "fr") }'],
  ["a fragment that gives the key to another field", { "...": ["title: id"] }, "... { title: id }"],
])('"*" leaves a key to %s', (_, entry, text) => expectQuery({ book: ["*", entry] }, `book { id ${text} }`));

test.each([
  ["selects the same field", fragment("T", "Book", ["title"]), "...T"],
  ["gives the field an alias", fragment("T", "Book", [`fr: ${french}`]), "...T"],
  ["applies to another type", fragment("T", "Titled", [{ "... on Film": [french] }]), "...T"],
])('"*" keeps a key beside a fragment that %s', (_, entry, text) =>
  expectQuery({ book: ["*", entry] }, `book { id title ${text} }`),
);

test('"*" on an interface still conflicts with a fragment on one of its types, as the others would lose the field', () =>
  expect(() => gqlQuery({ titled: ["*", "...C"] }, { fragments })).toThrow(
    expect.objectContaining({ code: "FIELD_CONFLICT" }),
  ));

test('a fragment that spreads itself beside "*" is refused', () =>
  expect(() => gqlQuery({ book: ["*", "...A"] }, { fragments: ["fragment A on Book { ...A }"] })).toThrow(
    expect.objectContaining({ code: "FRAGMENT_CYCLE" }),
  ));
