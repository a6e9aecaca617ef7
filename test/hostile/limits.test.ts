import { gqlQuery } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import { expect, test } from "vitest";
import { node } from "../support/generate.js";

test("cycles, deep nesting, doubling and oversized text are refused under a 256 MB heap", {
  timeout: 300_000,
}, async () => {
  const { status, stdout, stderr } = await node("--max-old-space-size=256", "test/support/oversized.mjs");
  const lines = stdout.trim().split("\n");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(lines.length).toBeGreaterThan(60);
  expect(lines.filter((line) => !line.startsWith("LIMIT_EXCEEDED"))).toEqual([]);
});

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
