import { rateLimitDirective } from "graphql-rate-limit-directive";
import { createSchema } from "graphql-yoga";
import { addEntry, lookup, serve } from "./database.mjs";

const { rateLimitDirectiveTypeDefs, rateLimitDirectiveTransformer } = rateLimitDirective();
const schema = createSchema({
  typeDefs: `${rateLimitDirectiveTypeDefs}
    type Item { name: String }
    type Query { lookup(id: Int!): Item @rateLimit(limit: 150, duration: 1) }
    type Mutation { addEntry(n: Int!): Int @rateLimit(limit: 150, duration: 1) }`,
  resolvers: {
    Query: { lookup: (_, { id }) => lookup(id) },
    Mutation: { addEntry: (_, { n }) => addEntry(n) },
  },
});
serve(rateLimitDirectiveTransformer(schema));
