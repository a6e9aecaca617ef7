// A calendar with custom scalars: its schema as a generated module and as a loaded one, and a Yoga server for it.
import { readFileSync } from "node:fs";
import { createClient } from "gql-braid/client";
import { loadSchema, withScalars } from "gql-braid/schema";
import { introspectionFromSchema } from "graphql";
import { GraphQLBigInt, GraphQLDateTime, GraphQLJSON } from "graphql-scalars";
import { createSchema, createYoga } from "graphql-yoga";
import { expect } from "vitest";
import { cli, scratch } from "../../support/generate.js";
import { serve } from "../../support/servers.js";
import scalars from "./scalars.js";

export const SOURCE = "test/schema/values/calendar.graphql";
export const SCALARS = "test/schema/values/scalars.ts";

export const noon = (day) => new Date(Date.UTC(2024, 5, day, 12));
/** Midnight by the local clock, as a date picker gives. */
export const june = (day) => new Date(2024, 5, day);

const venue = { __typename: "Venue", id: "v", code: "V", at: noon(9), opened: "2024-06-09", spot: [1, 2] };
const events = [1, 2, 3].map((day) => ({
  __typename: "Event",
  id: `${day}`,
  title: `Day ${day}`,
  code: day,
  status: "HELD",
  at: noon(day),
  slots: [[noon(day), null], null, []],
  views: 2n ** 60n,
  meta: { at: "text", __typename: "kept" },
  venue: day === 3 ? null : venue,
  host: { name: "Ann", born: "2024-06-01" },
  broken: () => Promise.reject(new Error("Broken.")),
}));

export const executable = createSchema({
  typeDefs: readFileSync(SOURCE, "utf8"),
  resolvers: {
    DateTime: GraphQLDateTime,
    BigInt: GraphQLBigInt,
    JSON: GraphQLJSON,
    Query: {
      event: (_, { id }) => events.find((event) => event.id === id),
      events(_, { first, after = "0" }) {
        const end = Number(after) + Math.min(first, 2);
        return {
          nodes: events.slice(Number(after), end),
          pageInfo: { hasNextPage: end < 3, endCursor: `${end}` },
        };
      },
      search: () => [events[0], venue],
      nodes: () => [events[0], venue],
      echo: (_, args) => args,
    },
    Mutation: { save: (_, { input }) => ({ ...events[0], ...input, venue }) },
    Subscription: {
      held: {
        async *subscribe(_, { since }) {
          for (const held of events) if (held.at >= since) yield { held };
        },
      },
    },
  },
});

export const loaded = loadSchema(introspectionFromSchema(executable));

/** The calendar with its scalars, in both forms. `name` is a folder of the calling test file's own. */
export async function bothSchemas(name) {
  const out = `${scratch(name)}/schema.ts`;
  expect(await cli("generate", SOURCE, "--scalars", SCALARS, "--out", out)).toMatchObject({
    status: 0,
    stderr: "",
  });
  return [
    ["a generated module", await import(out)],
    ["a loaded schema", withScalars(loaded, scalars)],
  ];
}

export async function serveCalendar() {
  const yoga = createYoga({ schema: executable, logging: false });
  const { url } = await serve((request, response) => yoga(request, response));
  return { url, client: createClient({ url }) };
}
