import { DefaultQueryAdapter, gqlMutation, gqlQuery, withConfig } from "gql-braid";
import { paginate } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { loadSchema } from "gql-braid/schema";
import { introspectionFromSchema } from "graphql";
import { describe, expect, test } from "vitest";
import * as generated from "./schema/stored/format-3.js";
import { expectPayload, expectRefusal, run, schema } from "./support/shop.js";

const loaded = loadSchema(introspectionFromSchema(schema));

class Cached extends DefaultQueryAdapter {
  static keepsResult = true;
  operationWrapperTemplate(parts) {
    return super.operationWrapperTemplate({ ...parts, directives: `@cached(ttl: ${this.config.ttl})` });
  }
}

describe.each([
  ["a plain builder", gqlQuery],
  ["a generated builder", generated.gqlQuery],
  ["a loaded builder", loaded.gqlQuery],
])("withConfig, on %s", (_, builder) => {
  test("gives each call the defaults, which a call's own keys replace", () => {
    const query = withConfig(builder, { operationName: "A", directives: { cached: { ttl: 1 } } });
    expectPayload(query("count"), "query A @cached(ttl: 1) { count }");
    expectPayload(query("count", { operationName: "B", directives: {} }), "query B { count }");
    expectPayload(query("count", null), "query A @cached(ttl: 1) { count }");
  });

  test("keeps a default where the call's key is undefined", () =>
    expect(() => withConfig(builder, { strict: true })("a: count", { strict: undefined })).toThrow(/strict/));

  test("joins fragments and keepVariables, and merges variables", () => {
    const query = withConfig(builder, {
      fragments: ["fragment A on Book { title(lang: $lang) }"],
      variables: { lang: "en", a: 1 },
      keepVariables: ["a"],
    });
    const config = {
      fragments: ["fragment B on Book { id }"],
      variables: { lang: "fr", b: 2 },
      keepVariables: ["b"],
    };
    expect(query({ book: ["...A", "...B"] }, config)).toEqual({
      query:
        "query ($lang: String, $a: Int, $b: Int) { book { ...A ...B } } fragment A on Book { title (lang: $lang) } fragment B on Book { id }",
      variables: { lang: "fr", a: 1, b: 2 },
    });
    expect(query({ book: ["...A"] }, { variables: null }).variables).toEqual({ lang: "en", a: 1 });
  });

  test("can be applied again", () =>
    expectPayload(
      withConfig(withConfig(builder, { operationName: "A", ttl: 1 }, Cached), { ttl: 2 })("count"),
      "query A @cached(ttl: 2) { count }",
    ));

  test("uses its adapter unless the call has one", () => {
    const query = withConfig(builder, { ttl: 5 }, Cached);
    expectPayload(query("count"), "query @cached(ttl: 5) { count }");
    expectPayload(query("count", null, DefaultQueryAdapter), "query { count }");
  });
});

test("withConfig keeps the kind of operation", () =>
  expectPayload(withConfig(gqlMutation, { operationName: "A" })("restock"), "mutation A { restock }"));

test("an adapter that edits its config does not change the defaults of the next call", () => {
  class Counting extends DefaultQueryAdapter {
    static keepsResult = true;
    constructor(options, config) {
      config.operationName += "x";
      super(options, config);
    }
  }
  const query = withConfig(gqlQuery, { operationName: "A" }, Counting);
  expect([query("count").query, query("count").query]).toEqual(Array(2).fill("query Ax { count }"));
});

test("paginate finds the schema in a builder from withConfig", async () => {
  const client = createClient({
    url: "http://localhost/",
    fetch: async (_, { body }) => Response.json(run(JSON.parse(body))),
  });
  const query = withConfig(loaded.gqlQuery, { operationName: "Shops" });
  const payload = query({ shops: ["id"] });
  expect(await paginate(client, payload, { schema: { ...loaded, gqlQuery: query } })).toEqual(
    run(payload).data,
  );
});

test.each([
  ["an adapter that may change keys", () => withConfig(gqlQuery, {}, DefaultQueryAdapter), "", /keepsResult/],
  ["a builder that is no function", () => withConfig({}, {}), "", /such as gqlQuery/],
  ["defaults that are no object", () => withConfig(gqlQuery, Cached), "", /an object/],
  [
    "default fragments that are no list",
    () => withConfig(gqlQuery, { fragments: "fragment" }),
    "fragments",
    /a list/,
  ],
  [
    "a call's fragments that are no list",
    () => withConfig(gqlQuery, {})("a", { fragments: "f" }),
    "config.fragments",
    /a list/,
  ],
  [
    "variables in a Map",
    () => withConfig(gqlQuery, {})("a", { variables: new Map([["a", 1]]) }),
    "config.variables",
    /an object/,
  ],
  ["an unknown key", () => withConfig(gqlQuery, { prety: true })("a"), "config.prety", /pretty/],
  ["an adapter as the config", () => withConfig(gqlQuery, {})("a", Cached), "config", /comes third/],
])("withConfig refuses %s", (_, build, path, message) => {
  expectRefusal(build, "INVALID_INPUT", path, message);
});
