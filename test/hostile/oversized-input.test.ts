import { fragment, gqlBatch, gqlMutation, gqlQuery } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import { expect, test } from "vitest";
import { gqlQuery as typedQuery } from "../schema/stored/format-1.js";
import { node } from "../support/generate.js";

/** Only the first flag limits the heap. The others spare the collector work while the heap is below that limit. */
const SMALL_HEAP = ["--max-old-space-size=256", "--heap-growing-percent=400", "--single-threaded-gc"];

test("cycles, deep nesting, doubling and oversized text are refused under a 256 MB heap", {
  timeout: 300_000,
}, async () => {
  const { status, stdout, stderr } = await node(...SMALL_HEAP, "test/hostile/oversized.mjs");
  const lines = stdout.trim().split("\n");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(lines.length).toBeGreaterThan(60);
  expect(lines.filter((line) => !line.startsWith("LIMIT_EXCEEDED"))).toEqual([]);
});

test("200,000 roots that share a fragment, and other large input, build under a 256 MB heap", async () =>
  expect(await node(...SMALL_HEAP, "test/hostile/large.mjs")).toEqual({
    status: 0,
    stdout: "200000\n60000\n200000\n",
    stderr: "",
  }));

test("256 levels and a million selections are the most", () => {
  const nested = (levels) => (levels ? { a: [nested(levels - 1)] } : "a");
  expect(gqlQuery(nested(256)).query).toBe(`query { ${"a { ".repeat(256)}a${" }".repeat(257)}`);
  expect(() => gqlQuery(nested(257))).toThrow(/256 levels/);
  expect(gqlQuery({ a: Array(1e6).fill("b") }).query).toHaveLength(2e6 + "query { a { } }".length);
  expect(() => gqlQuery({ a: Array(1e6 + 1).fill("b") })).toThrow(/million/);
});

test("long strings, comments and runs of escapes do not overflow the regex engine", () => {
  const { options } = fromGraphQL(
    `${"#\n".repeat(2e6)}{ a(b: "${"\\n".repeat(2e6)}", c: """${"x".repeat(4e6)}""") }`,
  );
  expect(options[0].args).toEqual({ b: "\n".repeat(2e6), c: "x".repeat(4e6) });
});

test("values that double at each level are compared without being unfolded", () => {
  const doubled = (levels, inner) => (levels ? doubled(levels - 1, [inner, inner]) : inner);
  const payload = gqlQuery(
    [1, 1, 2].map((leaf) => ({ operation: "a", variables: { v: { type: "V", value: doubled(40, leaf) } } })),
  );
  expect(Object.keys(payload.variables)).toEqual(["v", "v_2"]);
});

test("the limit does not depend on which names were built before", () => {
  const unseen = Array.from({ length: 10_000 }, (_, index) => `name${index}`);
  const { query } = gqlQuery([{ a: unseen }, { b: Array(1e6 - 10_002).fill("c") }]);
  expect(query).toContain("name9999 }");
});

test.each([
  ["side by side", (name) => `...${name} ...${name}`],
  ["under two fields", (name) => `a: sequel { ...${name} } b: sequel { ...${name} }`],
  [
    "under repeated fields",
    (name) =>
      `a: sequel { ...${name} } a: sequel { ...${name} } b: sequel { ...${name} } b: sequel { ...${name} }`,
  ],
])("fragments that each spread the next twice, %s, are not unfolded", (_, twice) => {
  const definitions = Array.from(
    { length: 40 },
    (_, index) => `fragment F${index} on Book { ${twice(`F${index + 1}`)} }`,
  );
  const query = `query ($lang: String) { book { ...F0 } } ${definitions.join(" ")} fragment F40 on Book { title (lang: $lang) }`;
  const { options, config } = fromGraphQL(query, { variables: { lang: "fr" } });
  expect(gqlQuery(options, config)).toEqual({ query, variables: { lang: "fr" } });
  expect(typedQuery(options, config).query).toBe(query);
  expect(gqlQuery([...options, ...options], config).query).toContain("book { ...F0 } book { ...F0 } }");
  expect(gqlBatch([{ query }, { query }]).payload.query).toContain("book_2: book { ...F0 } }");
});

test("nor are they at the root, where they may need aliases", () => {
  const doubled = (levels) =>
    levels ? fragment(`F${levels}`, "Q", Array(2).fill(doubled(levels - 1))) : "a";
  const payload = gqlQuery(["a(b: 1)", doubled(40)]);
  expect(payload.query.match(/fragment/g)).toHaveLength(40);
  expect(payload.query).toContain("{ a_2: a a_2: a }");
  expect(gqlBatch([payload, payload]).payload.query).toContain("{ a_2_2: a a_2_2: a }");
});

test("a definition given a thousand times is spread a thousand times", () => {
  const definition = () => ({ name: "F", on: "Book", fields: ["title(lang: $lang)"] });
  const roots = Array.from({ length: 1000 }, (_, index) => ({ [`k${index}: book`]: ["...F"] }));
  for (const fragments of [Array(1000).fill(definition()), Array.from({ length: 1000 }, definition)])
    expect(gqlQuery(roots, { fragments, variables: { lang: "fr" } }).query.match(/fragment/g)).toHaveLength(
      1,
    );
});

test("10,000 roots may share a long string or a long list", () => {
  for (const v of ["x".repeat(2 ** 20), Array(100_000).fill(1)]) {
    const roots = Array.from({ length: 10_000 }, () => ({ operation: "a", variables: { v } }));
    expect(Object.keys(gqlQuery(roots).variables)).toEqual(["v"]);
  }
});

test("nor are fragments unfolded above a spread by name, whose variables still mean what they do there", () => {
  let top = fragment("F0", "Book", ["...Leaf"]);
  for (let level = 1; level < 40; level++) top = fragment(`F${level}`, "Book", [top, { sequel: [top] }]);
  const inLanguage = (lang, fields) => ({
    operation: "Book",
    inlineFragment: true,
    variables: { lang },
    fields,
  });
  const leaf = fragment("Leaf", "Book", ["title(lang: $lang)"]);
  const { query } = gqlQuery([{ a: [inLanguage("fr", [top])] }, { b: [inLanguage("de", [top, leaf])] }]);
  expect(query.match(/fragment/g)).toHaveLength(82);
  expect(query).toContain("fragment Leaf_2 on Book { title (lang: $lang_2) }");
});

test("hundreds of roots may spread one large fragment", () => {
  const large = fragment(
    "Large",
    "Book",
    Array.from({ length: 1000 }, (_, index) => `k${index}: id`),
  );
  const roots = (count, make) => Array.from({ length: count }, (_, id) => make(id));
  const input = { type: "BookInput!", value: { title: "Emma" } };
  for (const [count, payload] of [
    [2000, typedQuery(roots(2000, (id) => ({ [`b${id}: book`]: [large] })))],
    [600, typedQuery(roots(600, (id) => ({ operation: "book", variables: { id }, fields: ["id", large] })))],
    [2000, gqlMutation(roots(2000, () => ({ operation: "save", variables: { input }, fields: [large] })))],
  ])
    expect(payload.query.match(/\.\.\.Large/g)).toHaveLength(count);
});

test("the cache of names does not keep the texts that they were cut from", async () => {
  const { stdout, stderr } = await node("--expose-gc", "test/hostile/cut-names.mjs");
  expect(stderr).toBe("");
  expect(Number.parseFloat(stdout)).toBeLessThan(5);
});
