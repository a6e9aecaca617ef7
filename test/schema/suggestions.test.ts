import { expect, test } from "vitest";
import { gqlQuery } from "./stored/format-3.js";

test.each([
  ["titel", 'Did you mean "title"?'],
  ["Title", 'Did you mean "title"?'],
  ["di", 'Did you mean "id"?'],
  ["sequels", 'Did you mean "sequel"?'],
  ["publisherAddress", "Look up the name in the schema."],
  ["author", "Look up the name in the schema."],
])("the unknown field %s gets the advice: %s", (name, advice) =>
  expect(() => gqlQuery({ book: [name] })).toThrow(`Book has no field "${name}". ${advice}`),
);

test("a name where the schema has none is to be removed", () =>
  expect(() => gqlQuery("count(a: 1)")).toThrow('has no argument "a". Remove it.'));
