import DataLoader from "dataloader";
import { createSchema } from "graphql-yoga";
import { addEntry, lookupAll, serve } from "./database.mjs";

/** One loader for each request, as its README advises. One missing id fails the statement, and so every key. */
const loaders = new WeakMap<object, DataLoader<number, unknown>>();

function load(id: number, context: object): Promise<unknown> {
  const loader = loaders.get(context) ?? new DataLoader(lookupAll);
  loaders.set(context, loader);
  return loader.load(id);
}

serve(
  createSchema({
    typeDefs: `type Item { name: String }
      type Query { lookup(id: Int!): Item }
      type Mutation { addEntry(n: Int!): Int }`,
    resolvers: {
      Query: { lookup: (_, { id }, context) => load(id, context) },
      Mutation: { addEntry: (_, { n }) => addEntry(n) },
    },
  }),
);
