// A selection set is at the root because of where it stands, whatever its text.
import { gqlPrepare, gqlQuery, param } from "gql-braid";
import { expect, test } from "vitest";
import { gqlQuery as typedQuery } from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

const TWO_BOOKS = "... on Query { book(id: 1) { id } } ... on Query { book(id: 2) { id } }";

const bookAlone = (id) => run(gqlQuery(`book(id: ${id}) { id year }`)).data.book;

test("a nested conflict is refused, even if a root fragment has the same text", () => {
  const options = [`viewer { ${TWO_BOOKS} }`, `... on Query { ${TWO_BOOKS} }`];
  expectRefusal(() => gqlQuery(options), "FIELD_CONFLICT", "[0]");
});

test("a root fragment that the config defines twice still gets aliases", () => {
  const definition = `fragment F on Query { ${TWO_BOOKS} }`;
  expectPayload(
    gqlQuery(["count", "...F"], { fragments: [definition, definition] }),
    "query { count ...F_2 } fragment F_2 on Query { ... on Query { book (id: 1) { id } } ... on Query { book_2: book (id: 2) { id } } }",
    {},
  );
});

test('root fragments get aliases when their fields hold "*"', () => {
  const books = [1, 2].map((id) => ({ "...": [{ operation: "book", variables: { id }, fields: ["*"] }] }));
  const { data } = run(typedQuery(["count", { "...": books }]));
  expect(data).toMatchObject({ book: bookAlone(1), book_2: bookAlone(2) });
});

test("with a schema, roots that take the same param share a response key", () => {
  const book = (field) => ({ operation: "book", variables: { id: param() }, fields: [field] });
  const payload = gqlPrepare(typedQuery([book("id"), book("year")]))({ id: 1 });
  expect(run(payload).data).toEqual({ book: bookAlone(1) });
});
