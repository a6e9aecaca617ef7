import {
  DefaultAppSyncQueryAdapter,
  DefaultQueryAdapter,
  fragment,
  gqlBatch,
  gqlMutation,
  gqlQuery,
} from "gql-braid";
import { describe, expect, test, vi } from "vitest";
import * as typed from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

const nameOperation = ({ kind, roots }) => `${kind}_${roots.join("_")}`;

describe.each([
  ["with no schema", gqlQuery],
  ["with a schema", typed.gqlQuery],
  ["under a default adapter", (options, config) => gqlQuery(options, config, DefaultQueryAdapter)],
])("nameOperation, %s", (_, build) => {
  test("gets the names of the root fields in order, and not their keys", () => {
    const roots = [{ a: { operation: "count" } }, fragment("F", "Query", ["shops { id }"]), "count"];
    expectPayload(
      build(roots, { nameOperation }),
      "query query_count_shops_count { a: count ...F count } fragment F on Query { shops { id } }",
    );
  });

  test("gives the name that includeOperationName adds", () =>
    expect(build("count", { nameOperation, includeOperationName: true })).toEqual({
      query: "query query_count { count }",
      variables: {},
      operationName: "query_count",
    }));

  test("is not called beside operationName", () => {
    const spy = vi.fn();
    expectPayload(
      build(["count", "a: count"], { operationName: "A", nameOperation: spy }),
      "query A { count a: count }",
    );
    expect(spy).not.toHaveBeenCalled();
  });

  test('leaves the operation without a name by giving ""', () =>
    expectPayload(build("count", { nameOperation: () => "" }), "query { count }"));

  test.each(["a b", undefined, 5])("may not give %j", (name) => {
    expectRefusal(
      () => build("count", { nameOperation: () => name }),
      "INVALID_NAME",
      "config.nameOperation",
    );
  });
});

test("nameOperation gets the kind, and no name for a spread that is defined elsewhere", () =>
  expect(gqlMutation(["restock", "...Later"], { nameOperation }).query).toBe(
    "mutation mutation_restock { restock ...Later }",
  ));

test("nameOperation goes before the AppSync adapter's own name", () =>
  expectPayload(
    gqlQuery("count", { nameOperation }, DefaultAppSyncQueryAdapter),
    "query query_count { count }",
  ));

test("a nameOperation that is no function is refused, unless an adapter may read it", () => {
  const config = { nameOperation: "Mine" };
  expectRefusal(() => gqlQuery("count", config), "INVALID_INPUT", "config.nameOperation", /operationName/);
  expectRefusal(() => gqlBatch([{ query: "{ count }" }], config), "INVALID_INPUT", "config.nameOperation");
  expectPayload(gqlQuery("count", config, DefaultQueryAdapter), "query { count }");
});

test("in a batch, nameOperation also gets the names of the payloads that have one", () => {
  const payloads = [
    { query: "query A { count }" },
    { query: "{ shops { id } }" },
    { query: "query B { count }" },
  ];
  const spy = vi.fn(({ names }) => names.join("_"));
  const { payload } = gqlBatch(payloads, { nameOperation: spy, includeOperationName: true });
  expect(spy.mock.calls).toEqual([
    [{ kind: "query", roots: ["count", "shops", "count"], names: ["A", "B"] }],
  ]);
  expect(payload).toEqual({
    query: "query A_B { count shops { id } count_2: count }",
    variables: {},
    operationName: "A_B",
  });
  expect(run(payload).errors).toBeUndefined();
  expect(gqlBatch(payloads, { nameOperation: spy, operationName: "C" }).payload.query).toMatch(/^query C /);
});
