import { useRateLimiter } from "@envelop/rate-limiter";
import { createSchema } from "graphql-yoga";
import { addEntry, lookup, serve } from "./database.mjs";

const schema = createSchema({
  typeDefs: `type Item { name: String }
    type Query { lookup(id: Int!): Item }
    type Mutation { addEntry(n: Int!): Int }`,
  resolvers: {
    Query: { lookup: (_, { id }) => lookup(id) },
    Mutation: { addEntry: (_, { n }) => addEntry(n) },
  },
});
// The quota counts each root, refused ones too, and is smaller than a full request.
const configByField = [{ type: "{Query,Mutation}", field: "{lookup,addEntry}", max: 60, window: "250ms" }];
serve(schema, [useRateLimiter({ identifyFn: () => "everyone", configByField })]);
