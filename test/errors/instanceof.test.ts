import { createRequire } from "node:module";
import { GqlBuildError } from "gql-braid";
import { expect, test } from "vitest";

const cjs = createRequire(import.meta.url)("gql-braid");
const details = { code: "INVALID_INPUT", path: "" };

class Mine extends GqlBuildError {}
class Renamed extends GqlBuildError {
  name = "Renamed";
}

test("an error is an instance of a subclass only if that subclass made it", () => {
  expect(new GqlBuildError("a", details) instanceof Mine).toBe(false);
  expect(new Renamed("a", details) instanceof Mine).toBe(false);
  expect(new Mine("a", details) instanceof Mine).toBe(true);
  expect(new (class extends Mine {})("a", details) instanceof Mine).toBe(true);
});

test("a subclass with its own name is still a GqlBuildError, to both builds", () => {
  const error = new Renamed("a", details);
  expect([Renamed, GqlBuildError, cjs.GqlBuildError].map((Class) => error instanceof Class)).toEqual([
    true,
    true,
    true,
  ]);
});

test("an older copy's error, which has only the name, is a GqlBuildError", () => {
  const older = Object.assign(new Error("a"), { name: "GqlBuildError" });
  expect([older instanceof GqlBuildError, older instanceof Mine]).toEqual([true, false]);
});

test.each([null, undefined, "GqlBuildError", 1, new Error("a")])("%s is no instance", (value) => {
  expect([value instanceof GqlBuildError, value instanceof Mine]).toEqual([false, false]);
});
