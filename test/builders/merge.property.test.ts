import fc from "fast-check";
import { fragment, gqlMutation, gqlQuery, variable } from "gql-braid";
import { parse } from "graphql";
import { expect, test } from "vitest";
import { compareBatch } from "../support/batches.mjs";
import { run, schema } from "../support/shop.js";

const small = fc.constantFrom(1, 2, 3);
const key = fc.constantFrom("id", "id_2", "first", "lang");
const passed = (name, value) => fc.tuple(key, value).map(([as, given]) => ({ [as]: { name, ...given } }));
const int = (name) =>
  passed(
    name,
    fc.oneof(
      fc.record({ value: small }),
      fc.constant({ value: null }),
      fc.constant({ type: "Int", default: 7 }),
    ),
  );
const where = fc.record({ year: small }).map((value) => ({ type: "Where", value }));
const title = passed("lang", fc.record({ value: fc.constantFrom("fr", "de") })).map((variables) => ({
  operation: "title",
  variables,
}));
const maybeYear = fc.tuple(key, fc.boolean()).map(([name, value]) => ({
  operation: "year",
  directives: { include: { if: variable(name, { value, required: true }) } },
}));
const card = fc
  .tuple(fc.constantFrom("F", "F_2"), title)
  .map(([name, field]) => fragment(name, "Book", [{ ...field, operation: "title" }]));
const shop = int("first").map((variables) => ({ shop: [{ operation: "books", variables, fields: ["id"] }] }));
const bookFields = fc
  .tuple(fc.oneof(title, card, fc.constant("isbn")), fc.option(maybeYear), fc.option(shop))
  .map((fields) => ["id", ...fields]);
const named = (name) => fc.constantFrom(name, `a: ${name}`, `book_2: ${name}`);

const query = fc.oneof(
  fc.record({ operation: named("book"), variables: int("id"), fields: bookFields }),
  fc.record({ operation: named("books"), variables: passed("where", where), fields: bookFields }),
  fc.tuple(key, small, bookFields).map(([name, value, fields]) => ({
    operation: `books(where: {year: $${name}})`,
    variables: { [name]: value },
    fields,
  })),
);
const mutation = fc.oneof(
  fc.record({ operation: named("restock"), variables: int("id") }),
  fc.record({ operation: named("rename"), variables: int("id"), fields: bookFields }),
);

test.each([
  ["queries", gqlQuery, query],
  ["mutations", gqlMutation, mutation],
])("merged %s validate, and each returns what it returns alone", (_, build, operation) => {
  const property = fc.property(fc.array(operation, { minLength: 2, maxLength: 6 }), (operations) => {
    const [log, logAlone] = [[], []];
    const payload = build(operations);
    const { data, errors } = run(payload, { log });
    const roots = parse(payload.query).definitions[0].selectionSet.selections;
    expect(errors).toBeUndefined();
    for (const [index, options] of operations.entries()) {
      const [alone] = Object.values(run(build(options), { log: logAlone }).data);
      expect({ value: data[(roots[index].alias ?? roots[index].name).value] }).toMatchObject({
        value: alone,
      });
    }
    expect(log).toEqual(logAlone);
  });
  fc.assert(property, { seed: 2, numRuns: 250 });
});

test.each([
  ["queries", gqlQuery, query],
  ["mutations", gqlMutation, mutation],
])("batched %s give the data and errors that they give alone", (_, build, operation) => {
  const payloads = fc.array(
    fc.array(operation, { minLength: 1, maxLength: 2 }).map((list) => build(list)),
    { minLength: 2, maxLength: 5 },
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(payloads, (list) => void outcomes.add(compareBatch(schema, list, 15))),
    { seed: 3, numRuns: 150 },
  );
  expect([...outcomes].sort()).toEqual(["clean", "errors"]);
});
