import { gqlPayload, gqlQuery, withConfig } from "gql-braid";
import { expect, test } from "vitest";
import { expectRefusal } from "../support/shop.js";

test("withConfig refuses gqlPayload, which would drop the defaults", () => {
  expectRefusal(() => withConfig(gqlPayload, { descriptors: false }), "INVALID_INPUT", "", /in the request/);
});

test("withConfig reads a config's inherited keys, as the builder does", () => {
  const config = Object.create({ operationName: "Books" });
  const options = { books: ["id"] };
  expect(gqlQuery(options, config).query).toBe("query Books { books { id } }");
  expect(withConfig(gqlQuery, {})(options, config)).toEqual(gqlQuery(options, config));
  expect(withConfig(gqlQuery, config)(options)).toEqual(gqlQuery(options, config));
});
