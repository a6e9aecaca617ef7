import { loadSchema, toInput } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema } from "graphql";
import { expect, test } from "vitest";
import { expectRefusal } from "../../support/shop.js";

const sdl = "input BookInput { title: String, sequel: BookInput } type Query { check(book: BookInput): Int }";
const schema = loadSchema(introspectionFromSchema(buildSchema(sdl)));

class Model {
  dataValues = { title: "Emma" };

  get title() {
    return this.dataValues.title;
  }
}

test("toInput refuses a model whose data is behind getters, and does not give an empty input", () => {
  expectRefusal(() => toInput(schema, "BookInput", new Model()), "INVALID_VALUE", "", /plain object/);
  const nested = { sequel: new Model() };
  expectRefusal(() => toInput(schema, "BookInput", nested), "INVALID_VALUE", "sequel", /plain object/);
});

test("toInput takes an instance with fields of its own, and a plain record with nothing to send", () => {
  class Book {
    id = 1;
    title = "Emma";
  }
  expect(toInput(schema, "BookInput", new Book())).toEqual({ title: "Emma" });
  expect(toInput(schema, "BookInput", { id: 1 })).toEqual({});
});
