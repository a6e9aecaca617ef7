import {
  DefaultAppSyncMutationAdapter,
  DefaultAppSyncQueryAdapter,
  DefaultMutationAdapter,
  DefaultQueryAdapter,
  DefaultSubscriptionAdapter,
  fragment,
  gqlMutation,
  gqlQuery,
  gqlSubscription,
} from "gql-braid";
import { describe, expect, test } from "vitest";
import { gqlQuery as typedQuery } from "../schema/stored/format-3.js";
import { expectMeaning, expectPayload, expectRefusal } from "../support/shop.js";

const book = (id) => ({ operation: "book", variables: { id }, fields: [fragment("F", "Book", ["id"])] });

test.each([
  ["query", gqlQuery, DefaultQueryAdapter],
  ["mutation", gqlMutation, DefaultMutationAdapter],
  ["subscription", gqlSubscription, DefaultSubscriptionAdapter],
])("the default %s adapter builds what its function builds", (_, build, Adapter) => {
  for (const config of [
    null,
    { pretty: true, operationName: "Q", includeOperationName: true, directives: { cached: true } },
  ]) {
    for (const options of [book(1), [book(1), book(2)]])
      expect(build(options, config, Adapter)).toStrictEqual(build(options, config));
  }
});

test("the wrapper hook gets printed parts, keeps the registry, and has the last word on the name", () => {
  let seen: unknown;
  class Named extends DefaultQueryAdapter {
    operationWrapperTemplate(parts) {
      seen = parts;
      return super.operationWrapperTemplate({ ...parts, name: "Mine" });
    }
  }
  const payload = gqlQuery(
    [book(1), book(2)],
    { includeOperationName: true, directives: { cached: true } },
    Named,
  );
  const selections = "book (id: $id) { ...F } book_2: book (id: $id_2) { ...F }";
  expect(seen).toEqual({
    kind: "query",
    name: "",
    declarations: "($id: Int, $id_2: Int)",
    directives: "@cached",
    selections,
  });
  expect(payload.query).toBe(
    `query Mine ($id: Int, $id_2: Int) @cached { ${selections} } fragment F on Book { id }`,
  );
  expect(payload.operationName).toBe("Mine");
  expectMeaning(payload, "{ book(id: 1) { id } book_2: book(id: 2) { id } }");
});

test("the root hook sees every root as options, however it was written", () => {
  class Limited extends DefaultQueryAdapter {
    rootOptions(options) {
      return { ...options, args: { first: this.config.limit } };
    }
  }
  const payload = gqlQuery(
    [{ operation: "books", fields: ["id"] }, false, { shops: ["id"] }, "a: books { id }"],
    { limit: 3 },
    Limited,
  );
  expectPayload(
    payload,
    "query { books (first: 3) { id } shops (first: 3) { id } a: books (first: 3) { id } }",
  );
});

test("a class of the user's own gets the untouched input, and its result is returned as it is", () => {
  class Own {
    constructor(...given) {
      this.given = given;
    }
  }
  for (const [build, one, many] of [
    [gqlQuery, "queryBuilder", "queriesBuilder"],
    [gqlMutation, "mutationBuilder", "mutationsBuilder"],
    [gqlSubscription, "subscriptionBuilder", "subscriptionsBuilder"],
  ]) {
    for (const [options, method] of [
      [{ anything: 1 }, one],
      [[{ anything: 1 }], many],
    ]) {
      expectRefusal(() => build(options, null, Own), "INVALID_INPUT", "", method);
      class Complete extends Own {
        [method](...args) {
          return [...this.given, ...args];
        }
      }
      const [given, config, ...args] = build(options, null, Complete);
      expect(given).toBe(options);
      expect([config, args]).toEqual([null, method === many ? [options] : []]);
    }
  }
  for (const notAClass of [{}, () => ({}), "Adapter"])
    expectRefusal(() => gqlQuery("a", null, notAClass), "INVALID_INPUT", "", /adapter class/);
});

test("the AppSync adapters name the operation, wrap lists, and keep variables apart", () => {
  const list = (first) => ({ operation: "listBooks", variables: { first }, fields: ["id"] });
  expectPayload(
    gqlQuery([list(1), list(2)], null, DefaultAppSyncQueryAdapter),
    "query ListBooks ($first: Int, $first_2: Int) { listBooks (first: $first) { nodes { id } } listBooks_2: listBooks (first: $first_2) { nodes { id } } }",
    { first: 1, first_2: 2 },
  );
  class Amplify extends DefaultAppSyncQueryAdapter {
    listField = "items";
  }
  expectPayload(
    gqlQuery(list(1), { operationName: "Mine" }, Amplify),
    "query Mine ($first: Int) { listBooks (first: $first) { items { id } } }",
    { first: 1 },
  );
  expectPayload(
    gqlMutation({ operation: "restock" }, null, DefaultAppSyncMutationAdapter),
    "mutation Restock { restock }",
  );
});

test("an anonymous operation has no operationName, however it is laid out", () => {
  const config = { pretty: true, includeOperationName: true };
  class Commented extends DefaultQueryAdapter {
    operationWrapperTemplate(parts) {
      return `# query Other\n${super.operationWrapperTemplate(parts)}`;
    }
  }
  for (const Adapter of [DefaultQueryAdapter, Commented]) {
    expect(gqlQuery(["count", "flaky", "query"], config, Adapter)).not.toHaveProperty("operationName");
    expect(gqlQuery("count", { ...config, operationName: "Q" }, Adapter).operationName).toBe("Q");
  }
});

test("blank entries are skipped under strict and by the AppSync adapter", () => {
  expectPayload(gqlQuery(["", { books: ["", "id"] }], { strict: true }), "query { books { id } }");
  expectPayload(
    gqlQuery(
      ["", " ", { listBooks: ["", "id"] }, { operation: "count", fields: [""] }],
      null,
      DefaultAppSyncQueryAdapter,
    ),
    "query Count { listBooks { nodes { id } } count }",
  );
});

test.each([
  [
    "passing text to super.operationWrapperTemplate",
    class extends DefaultQueryAdapter {
      operationWrapperTemplate() {
        return super.operationWrapperTemplate("count");
      }
    },
    /takes parts, not text/,
  ],
  [
    "using the argument of operationWrapperTemplate as text",
    class extends DefaultQueryAdapter {
      operationWrapperTemplate(content) {
        return `query { ${content} }`;
      }
    },
    /takes parts, not text/,
  ],
  [
    "overriding operationTemplate",
    class extends DefaultQueryAdapter {
      operationTemplate() {}
    },
    /operationTemplate\(\) would never be called.*rootOptions/,
  ],
  [
    "overriding queryDataArgumentAndTypeMap",
    class extends DefaultQueryAdapter {
      queryDataArgumentAndTypeMap() {}
    },
    /would never be called/,
  ],
])(
  "a subclass that relies on a peer's private methods by %s is refused, with the remedy",
  (_, Adapter, message) =>
    void expectRefusal(() => gqlQuery("count", null, Adapter), "INVALID_INPUT", "", message),
);

test("a subclass may have a method of its own by such a name", () => {
  class Signed extends DefaultQueryAdapter {
    operationTemplate(query) {
      return `# signed\n${query}`;
    }
    queryBuilder() {
      const payload = super.queryBuilder();
      return { ...payload, query: this.operationTemplate(payload.query) };
    }
  }
  expectPayload(gqlQuery("count", null, Signed), "# signed\nquery { count }");
});

test("a variable of a fragment is declared if only the wrapper uses it, and not if nothing does", () => {
  class Cached extends DefaultQueryAdapter {
    operationWrapperTemplate(parts) {
      return super.operationWrapperTemplate({ ...parts, directives: "@cached(ttl: $ttl)" });
    }
  }
  const options = {
    operation: "Query",
    inlineFragment: true,
    variables: { ttl: 5, spare: 1 },
    fields: ["count"],
  };
  expectPayload(
    gqlQuery(options, null, Cached),
    "query ($ttl: Int) @cached(ttl: $ttl) { ... on Query { count } }",
    { ttl: 5 },
  );
});

describe("under a generated builder", () => {
  const shop = { operation: "shop", variables: { id: 1 }, fields: ["id"] };

  class Mending extends DefaultQueryAdapter {
    constructor(options) {
      super(options);
    }
    rootOptions({ operation, variables }) {
      return { operation: operation.name ?? operation, variables, fields: ["id"] };
    }
  }

  test.each([
    ["an invalid operation name", shop, { operationName: "get-shop" }],
    [
      "config entries of the wrong shape",
      shop,
      { directives: "@cached", fragments: { F: "id" }, keepVariables: "id", strict: true },
    ],
    [
      "options of the wrong shape and an unknown key",
      { ...shop, directives: "@cached", fields: "id", mine: 1 },
      null,
    ],
    [
      "an invalid alias in a list of roots",
      [{ ...shop, operation: { name: "shop", alias: "my-shop" } }],
      null,
    ],
  ])("an adapter that mends %s still gets the variables' types", (_, options, config) => {
    expectPayload(typedQuery(options, config, Mending), "query ($id: ID!) { shop (id: $id) { id } }", {
      id: 1,
    });
  });

  test("what an adapter changes is not the caller's, but for keys of its own", () => {
    class Pushing extends DefaultQueryAdapter {
      rootOptions(options) {
        options.fields.push("year");
        options.fields[0].shop.push("city");
        options.args.id = 1;
        this.config.operationName = "Pushed";
        this.config.seen.push(options.operation);
        return options;
      }
    }
    const input = () => [{ operation: "book", args: {}, fields: [{ shop: ["id"] }] }, { seen: [] }];
    const [options, config] = input();
    expectPayload(
      typedQuery(options, config, Pushing),
      "query Pushed { book (id: 1) { shop { id city } year } }",
    );
    expect([options, config]).toEqual([input()[0], { seen: ["book"] }]);
  });
});

test("operationName is read from the wrapper's operation, even after a fragment that it puts first", () => {
  const prefix = "fragment Own on Query { query: count }";
  class Prefixed extends DefaultQueryAdapter {
    operationWrapperTemplate({ selections }) {
      return `${prefix} query Renamed { ${selections} ...Own }`;
    }
  }
  const payload = gqlQuery(["count"], { operationName: "Given", includeOperationName: true }, Prefixed);
  expect(payload.operationName).toBe("Renamed");
  expectMeaning(payload, "{ count query: count }");
});
