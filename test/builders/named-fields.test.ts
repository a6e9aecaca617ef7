import {
  DefaultAppSyncQueryAdapter,
  DefaultQueryAdapter,
  fragment,
  gqlBatch,
  gqlMutation,
  gqlPrepare,
  gqlQuery,
  gqlSubscription,
  param,
} from "gql-braid";
import { query } from "gql-braid/gql-query-builder";
import { describe, expect, test } from "vitest";
import * as typed from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

const book = (id, fields = ["title"]) => ({ operation: "book", variables: { id }, fields });
const restock = (id) => ({ operation: "restock", variables: { id } });

describe.each([
  ["with no schema", { gqlQuery, gqlMutation, gqlSubscription }],
  ["with a schema", typed],
])("{ name: options }, %s", (_, { gqlQuery, gqlMutation, gqlSubscription }) => {
  test("gives each root its own key and value, even where two are equal", () => {
    const payload = gqlQuery({ mine: book(2), yours: book(2), theirs: book(3), none: false });
    expectPayload(
      payload,
      "query ($id: Int, $id_2: Int) { mine: book (id: $id) { title } yours: book (id: $id) { title } theirs: book (id: $id_2) { title } }",
      { id: 2, id_2: 3 },
    );
    const [two, three] = [2, 3].map((id) => run(gqlQuery(book(id))).data.book);
    expect(run(payload).data).toEqual({ mine: two, yours: two, theirs: three });
  });

  test("prints no alias for the field's own name", () =>
    expectPayload(gqlQuery({ count: { operation: "count" } }), "query { count }"));

  test("stands in a list, beside { name: fields }, and at any depth", () => {
    const title = (lang) => ({ operation: "title", variables: { lang } });
    expectPayload(
      gqlQuery(["count", { a: book(1, [{ fr: title("fr"), de: title("de") }]), shops: ["id"] }]),
      "query ($lang: String, $lang_2: String, $id: Int) { count a: book (id: $id) { fr: title (lang: $lang) de: title (lang: $lang_2) } shops { id } }",
      { id: 1, lang: "fr", lang_2: "de" },
    );
  });

  test("takes text, or an object, as the operation", () =>
    expectPayload(
      gqlQuery({ a: { operation: "book(id: 1) { id }" }, b: { operation: { name: "count" } } }),
      "query { a: book (id: 1) { id } b: count }",
    ));

  test("looks for a $name in its own root first", () => {
    const part = (lang) => ({
      operation: "book",
      fields: [{ operation: "title", variables: { lang } }, "t: title(lang: $lang)"],
    });
    const { a, b } = run(gqlQuery({ a: part("fr"), b: part("de") })).data;
    expect([a.t, b.t]).toEqual([a.title, b.title]);
    expect(a.t).not.toBe(b.t);
  });

  test("makes an unnamed root give way, whether that stands before or after", () => {
    expectPayload(
      gqlQuery(["book(id: 1) { id }", { book: { operation: "book(id: 2) { id }" } }, "book(id: 3) { id }"]),
      "query { book_2: book (id: 1) { id } book (id: 2) { id } book_3: book (id: 3) { id } }",
    );
    expectPayload(
      gqlQuery(["count", { count: { operation: "book { id }" } }]),
      "query { count_2: count count: book { id } }",
    );
  });

  test("keeps its key inside a fragment at the root", () => {
    const named = fragment("F", "Query", [{ book: { operation: "book(id: 2) { id }" } }]);
    expectPayload(
      gqlQuery(["book(id: 1) { id }", named]),
      "query { book_2: book (id: 1) { id } ...F } fragment F on Query { book (id: 2) { id } }",
    );
    expectPayload(
      gqlQuery([fragment("G", "Query", ["book(id: 1) { id }"]), { book: { operation: "book { id }" } }]),
      "query { ...G_2 book { id } } fragment G_2 on Query { book_2: book (id: 1) { id } }",
    );
  });

  test("is never the name that another root is given", () =>
    expectPayload(
      gqlQuery(["book(id: 1) { id }", "book(id: 2) { id }", { book_2: { operation: "count" } }]),
      "query { book (id: 1) { id } book_3: book (id: 2) { id } book_2: count }",
    ));

  test("shares its key with fields that can be merged", () =>
    expectPayload(
      gqlQuery([book(1, ["id"]), { book: book(1) }, { book: book(1, ["year"]) }]),
      "query ($id: Int) { book (id: $id) { id } book (id: $id) { title } book (id: $id) { year } }",
      { id: 1 },
    ));

  test.each([
    ["other values", [{ a: book(1) }, { a: book(2) }], "[1].a.operation"],
    ["other fields", [{ a: book(1) }, { a: { operation: "count" } }], "[1].a.operation"],
  ])("refuses two roots under one name that have %s", (_, roots, path) => {
    expectRefusal(() => gqlQuery(roots), "FIELD_CONFLICT", path, /"a"/);
  });

  test("refuses two roots under one name whose subfields conflict", () =>
    expect(() => gqlQuery([{ a: book(1) }, { a: book(1, ['title(lang: "fr")']) }])).toThrow(
      expect.objectContaining({ code: "FIELD_CONFLICT" }),
    ));

  test("refuses two fields under one name below the root", () =>
    void expectRefusal(
      () => gqlQuery({ book: [{ a: { operation: "id" } }, { a: { operation: "year" } }] }),
      "FIELD_CONFLICT",
      "book",
    ));

  test("runs mutations in the order of the keys, equal ones too", () => {
    const payload = gqlMutation([restock(3), { z: restock(2), restock: restock(1), a: restock(2) }]);
    const context = { log: [] };
    expect(Object.keys(run(payload, context).data)).toEqual(["restock_2", "z", "restock", "a"]);
    expect(context.log).toEqual([3, 2, 1, 2].map((id) => `restock{"id":${id}}`));
  });

  test("refuses two mutations under one name, even equal ones, which would run once", () => {
    const write = { a: restock(1) };
    const inFragment = fragment("F", "Mutation", [write]);
    for (const roots of [[write, write], [inFragment, inFragment], { "...": [write, write] }])
      expect(() => gqlMutation(roots)).toThrow(expect.objectContaining({ code: "FIELD_CONFLICT" }));
  });

  test("names a subscription's root", () =>
    expect(gqlSubscription({ left: { operation: "countdown", variables: { from: 3 } } })).toEqual({
      query: "subscription ($from: Int) { left: countdown (from: $from) }",
      variables: { from: 3 },
    }));

  test("takes params", () => {
    const prepared = gqlPrepare(gqlQuery({ fixed: book(1), chosen: book(param("Int")) }));
    expectPayload(
      prepared({ id: 2 }),
      "query ($id_2: Int, $id: Int) { fixed: book (id: $id_2) { title } chosen: book (id: $id) { title } }",
      { id: 2, id_2: 1 },
    );
  });

  test("keeps its key through a batch", () => {
    const payloads = [1, 2].map((id) => gqlQuery({ mine: book(id) }));
    const { payload, split } = gqlBatch(payloads);
    expect(split(run(payload))).toEqual(payloads.map((each) => run(each)));
  });

  const REFUSED = [
    ["an alias in text", { a: { operation: "b: count" } }, "INVALID_INPUT", /no alias/],
    [
      "an alias in an object",
      { a: { operation: { name: "count", alias: "b" } } },
      "INVALID_INPUT",
      /no alias/,
    ],
    [
      "an inline fragment",
      { a: { operation: "Query", inlineFragment: true, fields: ["count"] } },
      "INVALID_INPUT",
      /in a list/,
    ],
    ["a fragment as text", { a: { operation: "... { count }" } }, "INVALID_INPUT", /in a list/],
    ["a spread", { a: { operation: "F", namedFragment: true } }, "INVALID_INPUT", /in a list/],
    ["a fragment()", { a: fragment("F", "Query", ["count"]) }, "INVALID_INPUT", /a list/],
    ["options with no operation", { a: { fields: ["id"] } }, "INVALID_INPUT", /options with an operation/],
  ];
  test.each(REFUSED)("refuses %s", (_, options, code, message) => {
    expectRefusal(() => gqlQuery(options), code, "a", message);
  });

  test.each(["a b", "a: b", "a(id: 1) #", "1"])("refuses the name %j", (name) =>
    expect(() => gqlQuery({ [name]: book(1) })).toThrow(expect.objectContaining({ code: "INVALID_NAME" })),
  );

  test("reports a fault inside the options under the name", () =>
    void expectRefusal(() => gqlQuery({ mine: { ...book(1), feilds: [] } }), "INVALID_INPUT", "mine.feilds"));

  test("leaves the keys operation and fields their meaning", () => {
    expectRefusal(() => gqlQuery({ operation: book(1) }), "INVALID_INPUT", "operation.operation");
    expectRefusal(() => gqlQuery({ fields: book(1) }), "INVALID_INPUT", "operation");
  });

  describe("under an adapter", () => {
    const seen = [];
    class Watching extends DefaultQueryAdapter {
      rootOptions(options) {
        seen.push(options.operation);
        return options;
      }
    }

    test("reaches rootOptions as options with an alias, and still keeps its key", () => {
      seen.length = 0;
      const roots = ["book(id: 1) { id }", { book: book(2), b: { operation: "book(id: 3) { id }" } }];
      expect(gqlQuery(roots, null, Watching)).toEqual(gqlQuery(roots));
      expect(seen).toEqual(["book(id: 1) { id }", { name: "book", alias: "book" }, "b: book(id: 3) { id }"]);
    });

    test("gets the alias that rootOptions gives it", () => {
      class Prefixing extends DefaultQueryAdapter {
        rootOptions = (options) => ({
          ...options,
          operation: { ...options.operation, alias: `my_${options.operation.alias}` },
        });
      }
      expectPayload(gqlQuery({ a: { operation: "count" } }, null, Prefixing), "query { my_a: count }");
    });

    test.each(REFUSED.slice(0, 5))("still refuses %s", (_, options, code, message) => {
      expectRefusal(() => gqlQuery(options, null, Watching), code, "a", message);
    });

    test("reaches any other adapter as it was written", () => {
      class Own {
        constructor(options) {
          this.queryBuilder = () => options;
        }
      }
      const options = { mine: { operation: "book", fields: ["id"], cache: 5 } };
      expect(gqlQuery(options, null, Own)).toEqual(options);
    });
  });
});

test("a schema types the variables of a named root for an adapter, beside keys of the adapter's own", () => {
  class Own {
    constructor(options) {
      this.queryBuilder = () => options.mine.variables;
    }
  }
  const options = { mine: { operation: "shop", variables: { id: 1 }, fields: ["id"], cache: 5 } };
  expect(typed.gqlQuery(options, null, Own)).toEqual({ id: { type: "ID!", value: 1 } });
});

test("a schema reports a wrong field under the name", () =>
  void expectRefusal(() => typed.gqlQuery({ mine: book(1, ["titel"]) }), "UNKNOWN_FIELD", "mine.fields[0]"));

test("the AppSync adapter wraps the fields of a named root", () =>
  expectPayload(
    gqlQuery({ all: { operation: "listBooks", fields: ["id"] } }, null, DefaultAppSyncQueryAdapter),
    "query ListBooks { all: listBooks { nodes { id } } }",
  ));

test("gql-query-builder's functions take named roots", () =>
  expect(query({ a: book(1), b: book(2) })).toEqual(gqlQuery({ a: book(1), b: book(2) })));
