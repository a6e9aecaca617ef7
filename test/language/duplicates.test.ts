// A document in which one name has two definitions.
import { gqlBatch } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import { expect, test } from "vitest";
import { expectMeaning } from "../support/shop.js";

const SPREAD = "{ book(id: 1) { ...F } } fragment F on Book { id }";
const duplicate = (message) =>
  expect.objectContaining({ code: "DUPLICATE_NAME", message: expect.stringMatching(message) });

test("two different fragments with one name are refused", () => {
  const query = `${SPREAD} fragment F on Book { year }`;
  expect(() => gqlBatch([{ query }, { query }])).toThrow(duplicate(/different fragments are named "F"/));
  expect(() => fromGraphQL(query)).toThrow(duplicate(/different fragments are named "F"/));
});

test("a fragment that is repeated in another layout is printed once", () => {
  const { payload } = gqlBatch([{ query: `${SPREAD} fragment F on Book {id,}` }, { query: "{ count }" }]);
  expect(payload.query).toBe("query { book (id: 1) { ...F } count } fragment F on Book { id }");
  expectMeaning(payload, "{ book(id: 1) { id } count }");
});

test("an operationName that two operations have is refused", () => {
  const payload = { query: "query A { count } query A { flaky }", operationName: "A" };
  expect(() => gqlBatch([payload, payload])).toThrow(duplicate(/several operations are named "A"/));
});
