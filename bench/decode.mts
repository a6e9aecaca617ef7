// Times `decode` on 10,000 rows with one Date among ten fields, beside the work that no decoding can avoid.
import assert from "node:assert/strict";
import { decode, loadSchema, withScalars } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema } from "graphql";
import { compare, duration, header, row } from "./measure.mjs";

const SDL = `
  scalar DateTime
  type Query { sales: [Sale!]! }
  type Sale {
    id: ID!, at: DateTime!, title: String!, buyer: String!, city: String!
    count: Int!, price: Float!, tax: Float!, isPaid: Boolean!, note: String
  }`;

const parseValue = (text: string): Date => new Date(text);
const schema = withScalars(loadSchema(introspectionFromSchema(buildSchema(SDL))), {
  DateTime: { parseValue },
});
const payload = schema.gqlQuery({ sales: ["*"] });

const sales = Array.from({ length: 10_000 }, (_, index) => ({
  at: new Date(1.7e12 + index * 61_000).toISOString(),
  buyer: `buyer${index}@example.com`,
  city: ["Bath", "York", "Leeds"][index % 3],
  count: 1 + (index % 4),
  id: `${index}`,
  isPaid: index % 7 > 0,
  note: index % 5 ? null : "A gift",
  price: 5.25 + (index % 40),
  tax: 0.2,
  title: `Book ${index % 500}`,
}));
const answer = JSON.stringify({ data: { sales } });
const { data } = JSON.parse(answer);
assert.deepEqual(decode(schema, payload, data), {
  sales: sales.map((sale) => ({ ...sale, at: parseValue(sale.at) })),
});

const { ours, parsing, calls } = await compare({
  ours: () => decode(schema, payload, data),
  parsing: () => JSON.parse(answer),
  calls: () => sales.map(({ at }) => parseValue(at)),
});
header("10,000 rows", "decode", "JSON.parse", "The calls of parseValue", "decode against the two");
row(
  "one Date among ten fields",
  duration(ours),
  duration(parsing),
  duration(calls),
  (ours / (parsing + calls)).toFixed(2),
);
