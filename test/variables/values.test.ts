import dayjs from "dayjs";
import { gqlBatch, gqlMutation, gqlPrepare, gqlQuery, param, variable } from "gql-braid";
import { describe, expect, test } from "vitest";
import { gqlQuery as typedQuery } from "../schema/stored/format-3.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";

const echo = (value) => ({ operation: "echo", variables: { value: { type: "JSON", value } } });

class Instant {
  toJSON() {
    return "2020-01-01T00:00Z";
  }
  valueOf() {
    throw new TypeError("Use compare().");
  }
}

test.each([
  ["whose valueOf throws", new Instant(), "2020-01-01T00:00Z"],
  ["that is NaN as a number", { toJSON: () => "NaN", valueOf: () => Number.NaN }, "NaN"],
])("a value with a JSON form %s is sent in that form", (_, value, sent) => {
  const prepared = gqlPrepare(gqlQuery({ operation: "echo", variables: { value: param("JSON") } }));
  for (const payload of [gqlQuery(echo([value])), typedQuery(echo([value])), prepared({ value: [value] })])
    expect(run(payload).data).toEqual({ echo: [sent] });
});

test.each([
  ["NaN beside a key named pipe", { pipe: "|", n: Number.NaN }, /"n" in its value is NaN/],
  ["an invalid Day.js date beside a key named pipe", { pipe: null, day: dayjs("never") }, /an invalid date/],
  ["a param", { id: param("Int") }, /a param. Write that object in args, with variable\("name", param\(\)\)/],
])("what is inside a value is checked: %s is refused", (_, value, message) => {
  expectRefusal(() => gqlQuery(echo(value)), "INVALID_VALUE", "variables.value", message);
});

test("a param inside an object works as that message says", () => {
  const prepared = gqlPrepare(
    gqlQuery({ operation: "echo", args: { value: { id: variable("id", param("Int")) } } }),
  );
  expect(run(prepared({ id: 3 })).data).toEqual({ echo: { id: 3 } });
});

test.each([
  ["an empty list and a list with a hole", [], Array(1)],
  ["lists of one hole and of two", Array(1), Array(2)],
  ["an empty list and a list with a hole, inside objects", { list: [] }, { list: Array(1) }],
  ["equal lists, one with its own toJSON", [1], Object.assign([1], { toJSON: () => [2] })],
])("lists that JSON writes differently stay apart: %s", (_, first, second) => {
  const { data } = run(gqlQuery([echo(first), echo(second)]));
  expect(data).toEqual(JSON.parse(JSON.stringify({ echo: first, echo_2: second })));
});

test("a name in keepVariables stays with the config's value", () => {
  const config = { variables: { id: 2 }, keepVariables: ["id"] };
  for (const build of [gqlQuery, typedQuery]) {
    const { query, variables } = build(
      [{ operation: "book", variables: { id: 1 }, fields: ["id"] }, "...Mine"],
      config,
    );
    expect(query).toBe("query ($id_2: Int, $id: Int) { book (id: $id_2) { id } ...Mine }");
    const payload = { query: `${query} fragment Mine on Query { mine: book(id: $id) { id } }`, variables };
    expect(run(payload).data.mine).toEqual(run("{ book(id: 2) { id } }").data.book);
  }
});

describe("writes that hold equal objects", () => {
  test("can be batched under one directive", () => {
    const write = (id, more = "") => ({
      query: `mutation ($ttl: Int, $by: JSON) @cached(ttl: $ttl) @audit(by: $by) { restock(id: ${id}) ${more} }`,
      variables: { ttl: 1, by: { user: 1 } },
    });
    expect(gqlBatch([write(1), write(2), write(3, "log(by: $by)")]).payload).toEqual({
      query:
        "mutation ($ttl: Int, $by: JSON, $by_2: JSON) @cached(ttl: $ttl) @audit(by: $by) { restock (id: 1) restock_2: restock (id: 2) restock_3: restock (id: 3) log (by: $by_2) }",
      variables: { ttl: 1, by: { user: 1 }, by_2: { user: 1 } },
    });
    const other = { ...write(2), variables: { ttl: 1, by: { user: 2 } } };
    expectRefusal(() => gqlBatch([write(1), other]), "CANNOT_BATCH", "[1]");
  });

  test("share one from config.variables", () => {
    const config = { variables: { input: { type: "BookInput!", value: { title: "Emma" } } } };
    expectPayload(
      gqlMutation(Array(2).fill("save(input: $input) { id }"), config),
      "mutation ($input: BookInput!) { save (input: $input) { id } save_2: save (input: $input) { id } }",
      { input: { title: "Emma" } },
    );
  });
});

test.each([[null], [[]], [{}], [{ value: null }]])("a kept variable that is %j needs a type", (lang) => {
  const config = { variables: { lang }, keepVariables: ["lang"] };
  for (const fields of [["...C"], [{ operation: "title", variables: { lang: "fr" } }, "...C"]])
    expectRefusal(
      () => gqlQuery({ books: fields }, config),
      "INVALID_VARIABLE",
      "config.variables.lang",
      /type/,
    );
});

test("a kept null is declared if it has a type, and another variable of its name may be a bare null", () => {
  const config = { variables: { lang: { type: "String", value: null } }, keepVariables: ["lang"] };
  const { query, variables } = gqlQuery(
    { books: [{ operation: "a: title", variables: { lang: null } }, "...C"] },
    config,
  );
  expect(query).toBe("query ($lang: String) { books { a: title (lang: null) ...C } }");
  expect(
    run({ query: `${query} fragment C on Book { title(lang: $lang) }`, variables }).errors,
  ).toBeUndefined();
});

test("a generated builder gives a kept null the type of its use", () => {
  const config = { variables: { lang: null }, keepVariables: ["lang"] };
  expectPayload(
    typedQuery({ books: ["title(lang: $lang)"] }, config),
    "query ($lang: String) { books { title (lang: $lang) } }",
    { lang: null },
  );
  expectRefusal(() => typedQuery({ books: ["...C"] }, config), "INVALID_VARIABLE", "config.variables.lang");
});
