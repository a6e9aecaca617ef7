import fc from "fast-check";
import { fragment, GqlBuildError, gqlBatch, gqlMutation, gqlPayload, gqlQuery, variable } from "gql-braid";
import { parse } from "graphql";
import { expect, test } from "vitest";
import { compareBatch } from "../support/batches.mjs";
import { assertFaithful, problemsOf } from "../support/merged.mjs";
import { randomInput, tracker } from "../support/random-options.mjs";
import { seeded } from "../support/resolvers.mjs";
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
])("named %s answer under their names as they do alone, among unnamed ones", (_, build, operation) => {
  const names = fc.shuffledSubarray(["a", "book", "books", "book_2", "restock", "rename"], { minLength: 6 });
  const roots = fc.array(fc.tuple(operation, fc.boolean()), { minLength: 2, maxLength: 6 });
  const property = fc.property(names, roots, (keys, list) => {
    const withoutAlias = (options) => ({ ...options, operation: options.operation.replace(/^\w+: /, "") });
    const [log, logAlone] = [[], []];
    const payload = build(
      list.map(([options, isNamed], index) => (isNamed ? { [keys[index]]: withoutAlias(options) } : options)),
    );
    const { data, errors } = run(payload, { log });
    const printed = parse(payload.query).definitions[0].selectionSet.selections;
    expect(errors).toBeUndefined();
    for (const [index, [options, isNamed]] of list.entries()) {
      const [alone] = Object.values(run(build(options), { log: logAlone }).data);
      const key = isNamed ? keys[index] : (printed[index].alias ?? printed[index].name).value;
      expect({ value: data[key] }).toMatchObject({ value: alone });
    }
    expect(log).toEqual(logAlone);
  });
  fc.assert(property, { seed: 4, numRuns: 250 });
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

test("with unions, root fragments, writes and values that are only alike, each root gets what it gets alone", () => {
  const checked = { query: 0, mutation: 0 };
  for (let seed = 0; seed < 600; seed++) {
    const { kind, roots, config } = randomInput(seeded(seed));
    const build = (options) => gqlPayload({ kind, options, config });
    const isSound = (root) => {
      try {
        return !problemsOf(tracker, build(root)).length;
      } catch (error) {
        if (error instanceof GqlBuildError) return false;
        throw error;
      }
    };
    const sound = roots.filter(isSound);
    if (sound.length < 2) continue;
    const lone = sound.map(build);
    assertFaithful(tracker, gqlBatch(lone).payload, lone);
    const merged = build(sound);
    // Without a schema, roots that keep one key share any conflict of types.
    const problems = problemsOf(tracker, merged);
    expect(
      problems.filter((problem) => !problem.includes("conflicting types")),
      `seed ${seed}`,
    ).toEqual([]);
    if (problems.length) continue;
    try {
      assertFaithful(tracker, merged, lone);
    } catch (error) {
      throw new Error(`seed ${seed}: ${merged.query}`, { cause: error });
    }
    checked[kind]++;
  }
  expect(Math.min(checked.query, checked.mutation)).toBeGreaterThan(80);
});
