// `split` on responses that an HTTP library has changed, and on responses that are large.
import { gqlBatch } from "gql-braid";
import { describe, expect, test } from "vitest";
import { node } from "../support/generate.js";
import { expectRefusal } from "../support/shop.js";

const splitOf = (...queries) => gqlBatch(queries.map((query) => ({ query }))).split;
const dataIn = (results) => results.map(({ data }) => data);

describe("after an HTTP library changed the case of the keys", () => {
  test.each([
    ["all_books", "allBooks", "allBooks2"],
    ["allBooks", "all_books", "all_books_2"],
    ["all_books", "AllBooks", "AllBooks2"],
    ["allBooks", "all-books", "all-books-2"],
    ["books", "books", "books2"],
    ["top_10", "top10", "top102"],
  ])("a payload that asks for %s gets %s, alone or merged", (asked, changed, changedAlias) => {
    const query = `{ ${asked} }`;
    expect(splitOf(query)({ data: { [changed]: 1 } })).toEqual([{ data: { [changed]: 1 } }]);
    expect(
      splitOf(query, query, "{ count }")({ data: { [changed]: 1, [changedAlias]: 2, count: 3 } }),
    ).toEqual([{ data: { [changed]: 1 } }, { data: { [changed]: 2 } }, { data: { count: 3 } }]);
  });

  test("a changed __typename is no stray field", () => {
    const data = { typename: "Query" };
    expect(splitOf("{ a @skip(if: true) }")({ data })).toEqual([{ data }]);
  });

  test("a key that could answer two payloads goes to neither", () => {
    const results = splitOf("{ all_books }", "{ All_Books }")({ data: { allBooks: 1 } });
    expect(dataIn(results)).toEqual([{}, {}]);
  });

  test("keys that differ only in case keep their own values beside a skipped root", () => {
    const results = splitOf("{ a_b }", "{ aB }", "{ AB @skip(if: true) }")({ data: { a_b: 1, aB: 2 } });
    expect(dataIn(results)).toEqual([{ a_b: 1 }, { aB: 2 }, {}]);
  });

  test("the whole response of axios is still refused", () => {
    const response = { status: 200, config: {}, data: { data: { allBooks: 1 } } };
    expectRefusal(() => splitOf("{ all_books }")(response), "INVALID_INPUT", "", /axios/);
  });
});

test.each([
  [
    "500 payloads with 200 kB of extensions",
    500,
    "{ data, extensions: { spans } }",
    "extensions.spans",
    5000,
  ],
  ["5,000 payloads with an error for each that has no path", 5000, "{ data, errors }", "errors", 5000],
  ["5,000 payloads with such errors and no data", 5000, "{ data: null, errors }", "errors", 5001],
])("%s are split in a 64 MB heap", async (_, count, response, list, length) => {
  const script = `
    import { gqlBatch } from "gql-braid";
    const times = (length, make) => Array.from({ length }, (_, index) => make(index));
    const { split } = gqlBatch(times(${count}, (index) => ({ query: "{ a" + index + " }" })));
    const data = Object.fromEntries(times(${count}, (index) => ["a" + index, null]));
    const spans = times(5000, (index) => ({ path: ["a", index], start: index, ms: 1 }));
    const errors = times(${count}, (index) => ({ message: "No " + index, extensions: { code: "NO" } }));
    console.log(split(${response}).filter((result) => result.${list}.length === ${length}).length);`;
  expect(await node("--max-old-space-size=64", "--input-type=module", "-e", script)).toMatchObject({
    stdout: `${count}\n`,
  });
});
