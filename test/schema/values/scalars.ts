// The file that the tests give to `generate --scalars` and to `withScalars`.
import { GraphQLBigInt, GraphQLDateTime, GraphQLJSON } from "graphql-scalars";

/** A class that GraphQL cannot write, as a decimal library has. */
export class Money {
  constructor(readonly cents: number) {}
}

export default {
  DateTime: GraphQLDateTime,
  BigInt: GraphQLBigInt,
  JSON: GraphQLJSON,
  Day: {
    parseValue: (text: string) => new Date(`${text}T00:00`),
    serialize: (day: Date | string) => (typeof day === "string" ? `${day}!` : day.toLocaleDateString("sv")),
  },
  Point: {
    parseValue: ([x, y]: [number, number]) => ({ x, y }),
    serialize: ({ x, y }: { x: number; y: number }) => [x, y],
  },
  Money: { serialize: (money: Money) => (money.cents / 100).toFixed(2) },
};
