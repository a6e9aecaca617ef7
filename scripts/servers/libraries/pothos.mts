import SchemaBuilder from "@pothos/core";
import ComplexityPlugin from "@pothos/plugin-complexity";
import { addEntry, lookup, serve } from "./database.mjs";

const builder = new SchemaBuilder({ plugins: [ComplexityPlugin], complexity: { limit: { breadth: 25 } } });
builder.queryType({
  fields: (t) => ({
    lookup: t.string({
      args: { id: t.arg.int({ required: true }) },
      resolve: async (_, { id }) => (await lookup(id)).name,
    }),
  }),
});
builder.mutationType({
  fields: (t) => ({
    addEntry: t.int({ args: { n: t.arg.int({ required: true }) }, resolve: (_, { n }) => addEntry(n) }),
  }),
});
serve(builder.toSchema());
