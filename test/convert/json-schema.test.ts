import { gqlQuery } from "gql-braid";
import { fieldsFromJsonSchema } from "gql-braid/convert";
import { expect, test } from "vitest";
import { z } from "zod";
import { expectPayload, expectRefusal } from "../support/shop.js";

const Shop = z.object({ city: z.string() }).meta({ id: "a/Shop" });
const Book = z.object({
  id: z.string(),
  get sequel() {
    return Book.nullable();
  },
  shop: Shop,
});

test.each([{}, { reused: "ref" }, { target: "draft-7" }, { target: "openapi-3.0" }])(
  "follows objects, arrays, nullable unions and references with %j",
  (options) => {
    const model = z.object({
      id: z.union([z.string(), z.number()]),
      tags: z.array(z.string().nullable()),
      meta: z.json(),
      shop: Shop.nullish(),
      operation: z.array(Shop).nullable(),
    });
    const fields = fieldsFromJsonSchema(z.toJSONSchema(model, options));
    expectPayload(
      gqlQuery({ operation: "books", fields }),
      "query { books { id tags meta shop { city } operation { city } } }",
    );
  },
);

test("joins an intersection, and takes a record for a leaf", () => {
  const model = z.intersection(
    z.object({ id: z.string() }),
    z.object({ id: z.string(), meta: z.record(z.string(), z.number()) }),
  );
  expect(fieldsFromJsonSchema(z.toJSONSchema(z.array(model)))).toEqual(["id", "meta"]);
});

test("a union of objects needs __typename", () => {
  const hit = (name, shape) => z.object({ __typename: z.literal(name), ...shape });
  const fields = fieldsFromJsonSchema(
    z.toJSONSchema(
      z.discriminatedUnion("__typename", [hit("Book", { year: z.number() }), hit("Shop", Shop.shape)]),
    ),
  );
  expectPayload(
    gqlQuery({ search: fields }),
    "query { search { ... on Book { __typename year } ... on Shop { __typename city } } }",
  );
  expectRefusal(
    () => fieldsFromJsonSchema(z.toJSONSchema(z.object({ hit: z.union([Shop, z.string()]) }))),
    "CANNOT_CONVERT",
    "properties.hit",
  );
});

test("a recursive model needs a depth, which cuts nothing else", () => {
  const schema = z.toJSONSchema(Book);
  expectRefusal(() => fieldsFromJsonSchema(schema), "CANNOT_CONVERT", "properties.sequel.anyOf[0]", /depth/);
  expect(fieldsFromJsonSchema(schema, 1)).toEqual(["id", { shop: ["city"] }]);
  expectPayload(
    gqlQuery({ books: fieldsFromJsonSchema(schema, { depth: 2 }) }),
    "query { books { id sequel { id shop { city } } shop { city } } }",
  );
});

test.each([
  [{ type: "string" }, "INVALID_INPUT", ""],
  [{ properties: { "a b": {} } }, "INVALID_NAME", 'properties["a b"]'],
  [{ properties: { a: { $ref: "other.json#/a" } } }, "CANNOT_CONVERT", 'properties.a["$ref"]'],
  [{ properties: { a: { $ref: "#/constructor" } } }, "CANNOT_CONVERT", 'properties.a["$ref"]'],
])("refuses %j", (schema, code, path) => void expectRefusal(() => fieldsFromJsonSchema(schema), code, path));
