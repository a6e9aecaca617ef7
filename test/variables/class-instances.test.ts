import { gqlMutation, gqlQuery } from "gql-braid";
import { describe, expect, test } from "vitest";
import * as typed from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal } from "../support/shop.js";

class Filter {
  #id = 1;
  get id() {
    return this.#id;
  }
}
class Inherited extends Filter {}
class WithField extends Filter {
  year = 1999;
}
class Empty {
  describe() {}
}

describe.each([
  ["with no schema", gqlMutation],
  ["with a schema", typed.gqlMutation],
])("an instance of a class, %s", (_, build) => {
  test.each([
    ["variables", (filter) => build({ operation: "restock", variables: filter })],
    ["args", (filter) => build({ operation: "restock", args: filter })],
    ["directives", (filter) => build({ operation: "restock", directives: filter })],
    ["directives.cached", (filter) => build({ operation: "restock", directives: { cached: filter } })],
    ["config.variables", (filter) => build("restock", { variables: filter })],
    ["[1]", (filter) => build(["restock", filter])],
  ])("is refused at %s if it has only getters, which would be lost", (path, call) => {
    for (const filter of [new Filter(), new Inherited()])
      expectRefusal(() => call(filter), "INVALID_INPUT", path, /getters/);
  });

  test("gives its own fields, and not the getters beside them, as in JSON", () =>
    expectPayload(
      build({ operation: "rename", variables: new WithField(), fields: ["id"] }),
      "mutation ($year: Int) { rename (year: $year) { id } }",
      { year: 1999 },
    ));

  test("counts as empty if it has neither fields nor getters", () => {
    for (const empty of [new Empty(), Object.create(null), {}, []])
      expectPayload(build({ operation: "restock", variables: empty, args: empty }), "mutation { restock }");
  });
});

test("options may be an instance whose keys are getters", () => {
  class Count {
    get operation() {
      return "count";
    }
  }
  expect([gqlQuery(new Count()).query, gqlQuery({ n: new Count() }).query]).toEqual([
    "query { count }",
    "query { n: count }",
  ]);
});
