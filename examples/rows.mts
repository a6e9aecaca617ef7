// A table that pages by offset, as Hasura's do. A tenth of its rows have 45 parts, and the others 4.
import type { GraphQLSchema } from "graphql";
import { createSchema } from "graphql-yoga";

interface Window {
  limit?: number | null;
  offset?: number | null;
}

function idsIn(count: number, { limit, offset }: Window): { id: number }[] {
  const first = offset ?? 0;
  return Array.from({ length: Math.min(limit ?? count, count - first) }, (_, index) => ({
    id: first + index,
  }));
}

export function rowSchema(count: number): GraphQLSchema {
  return createSchema({
    typeDefs: `
      type Part { id: Int! }
      type Row { id: Int!, parts(limit: Int, offset: Int): [Part!]! }
      type Query { rows(limit: Int, offset: Int): [Row!]!, row(id: Int!): Row }`,
    resolvers: {
      Query: { rows: (_, args) => idsIn(count, args), row: (_, { id }) => ({ id }) },
      Row: { parts: ({ id }, args) => idsIn(id % 10 ? 4 : 45, args) },
    },
  });
}
