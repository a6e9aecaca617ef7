// A subclass may have a method of its own named like a private method of gql-payload's adapters. These subclasses
// have not called that method when the payload is built, so no watch on calls could tell them from a dead override.
import { DefaultQueryAdapter, gqlQuery } from "gql-braid";
import { expect, test } from "vitest";
import { expectPayload } from "../support/shop.js";

class SignsLists extends DefaultQueryAdapter {
  operationTemplate(query) {
    return `# signed\n${query}`;
  }
  queriesBuilder(options) {
    const payload = super.queriesBuilder(options);
    return { ...payload, query: this.operationTemplate(payload.query) };
  }
}

test.each([
  ["its own method", SignsLists],
  ["a method that it inherits from another subclass", class extends SignsLists {}],
])("a subclass may call %s for only some inputs", (_, Adapter) => {
  expectPayload(gqlQuery("count", null, Adapter), "query { count }");
  expectPayload(gqlQuery(["count"], null, Adapter), "# signed\nquery { count }");
});

test("a subclass that overrides no builder may call its own method after the build", () => {
  class Described extends DefaultQueryAdapter {
    queryDataType() {
      return "Int";
    }
    describe() {
      return `gives ${this.queryDataType()}`;
    }
  }
  const adapter = new Described("count");
  expectPayload(adapter.queryBuilder(), "query { count }");
  expect(adapter.describe()).toBe("gives Int");
});

test("a subclass that overrides a hook may keep a method that nothing calls", () => {
  class Moved extends DefaultQueryAdapter {
    operationTemplate() {}
    rootOptions(options) {
      return options;
    }
  }
  expectPayload(gqlQuery("count", null, Moved), "query { count }");
});

test("a subclass may call its own method through brackets", () => {
  class Signed extends DefaultQueryAdapter {
    operationTemplate(query) {
      return `# signed\n${query}`;
    }
    queryBuilder() {
      const payload = super.queryBuilder();
      // biome-ignore lint/complexity/useLiteralKeys: TypeScript users reach a private method so.
      return { ...payload, query: this["operationTemplate"](payload.query) };
    }
  }
  expectPayload(gqlQuery("count", null, Signed), "# signed\nquery { count }");
});
