import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { useAPQ } from "@graphql-yoga/plugin-apq";
import { GraphQLDateTime } from "graphql-scalars";
import { useServer } from "graphql-ws/use/ws";
import { createSchema, createYoga } from "graphql-yoga";
import { WebSocketServer } from "ws";
import { pageOf } from "./issues.mjs";

const shop = { __typename: "Shop", id: "1", city: "Bath" };
const books = [
  { __typename: "Book", id: 1, title: "Emma", year: 1815, shop },
  { __typename: "Book", id: 2, title: "Dracula", year: 1897, shop },
];

const reviews = Array.from({ length: 250 }, (_, id) => ({ id, stars: 1 + (id % 5) }));
const sales = Array.from({ length: 1000 }, (_, id) => ({ id, price: 5 + (id % 3) }));

/** Starts a small bookshop on loopback. Port 0 is any that is free. */
export async function startShop(port = 0): Promise<{ url: string; stop(): void }> {
  const stock = new Map<number, number>();
  const readings = [
    { id: "1", at: new Date("2030-06-01T18:00Z"), status: "PLANNED", shop },
    { id: "2", at: new Date("2020-03-07T17:30Z"), status: "HELD", shop },
  ];
  const schema = createSchema({
    typeDefs: readFileSync(new URL("schema.graphql", import.meta.url), "utf8"),
    resolvers: {
      DateTime: GraphQLDateTime,
      Query: {
        book: (_, { id }) => books.find((book) => book.id === id),
        books: (_, { first, where }) =>
          books.filter(({ year }) => year === (where?.year ?? year)).slice(0, first),
        search: (_, { text }) =>
          [...books, shop].filter((hit) => ("title" in hit ? hit.title : hit.city).includes(text)),
        count: () => books.length,
        shop: (_, { id }) => (id === shop.id ? shop : null),
        reviews: (_, args) => pageOf(reviews, args),
        sales: (_, { limit = 100, offset = 0 }) => sales.slice(offset, offset + limit),
        readings: (_, { since }) => readings.filter(({ at }) => !since || at >= since),
      },
      Subscription: {
        reviewAdded: {
          async *subscribe(_, { first }) {
            for (const review of reviews.slice(0, first)) yield { reviewAdded: review };
          },
        },
      },
      Mutation: {
        restock: (_, { id }) => stock.set(id, (stock.get(id) ?? 0) + 1).get(id),
        // The bookshop has one shop, so a reading cannot move.
        saveReading: (_, { id, input }) => Object.assign(readings[id - 1], input, { shop }),
      },
    },
  });
  const server = createServer(createYoga({ schema, plugins: [useAPQ()], logging: false })).listen(
    port,
    "127.0.0.1",
  );
  useServer({ schema }, new WebSocketServer({ server }));
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    stop: () => server.close().closeAllConnections(),
  };
}
