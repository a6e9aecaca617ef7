// `GqlRequestError` itself: what `instanceof` says of it, and what it holds.
import { createRequire } from "node:module";
import { GqlBuildError } from "gql-braid";
import { GqlRequestError } from "gql-braid/client";
import { describe, expect, test } from "vitest";

describe("instanceof", () => {
  const cjs = createRequire(import.meta.url)("gql-braid/client");
  class Mine extends GqlRequestError {}
  class Renamed extends GqlRequestError {
    name = "Renamed";
  }
  const classesOf = (error) =>
    Object.entries({ GqlRequestError, cjs: cjs.GqlRequestError, Mine, Renamed, GqlBuildError })
      .filter(([, Class]) => error instanceof Class)
      .map(([name]) => name);

  test.each([
    ["a plain error", new GqlRequestError("TIMEOUT", "a"), []],
    ["an error of the CJS build", new cjs.GqlRequestError("TIMEOUT", "a"), []],
    ["an older copy's error", Object.assign(new Error("a"), { name: "GqlRequestError" }), []],
    ["a subclass's error", new Mine("TIMEOUT", "a"), ["Mine"]],
    ["a subclass's error with its own name", new Renamed("TIMEOUT", "a"), ["Renamed"]],
  ])("takes %s for a GqlRequestError in both builds, and for its own subclass only", (_, error, own) => {
    expect(classesOf(error)).toEqual(["GqlRequestError", "cjs", ...own]);
  });

  test.each([null, undefined, "GqlRequestError", new Error("a")])("takes %s for none", (value) => {
    expect(classesOf(value)).toEqual([]);
  });
});
