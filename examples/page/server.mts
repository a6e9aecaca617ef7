// A Yoga server on loopback, whose tokens expire and whose ads are down.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { GraphQLError } from "graphql";
import { createSchema, createYoga } from "graphql-yoga";

interface Store {
  readonly url: string;
  /** Returns a token that is good until `expireToken` is called. */
  signIn(): string;
  expireToken(): void;
  stop(): void;
}

const schema = createSchema({
  typeDefs:
    "type Book { title: String! } type Query { me: String!, book(id: Int): Book, ad: String!, sold: Int! }",
  resolvers: {
    Query: {
      me: () => "Ann",
      book: () => ({ title: "Emma" }),
      // The field is non-null, so its failure costs every part of a shared request its data.
      ad: () => new GraphQLError("The ad service is down."),
      sold: () => 12,
    },
  },
});

export async function startStore(): Promise<Store> {
  let version = 1;
  const signIn = (): string => `Bearer token-${version}`;
  function context({ request }: { request: Request }): object {
    if (request.headers.get("authorization") === signIn()) return {};
    throw new GraphQLError("jwt expired", { extensions: { http: { status: 401 } } });
  }
  const server = createServer(createYoga({ schema, context, logging: false })).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    signIn,
    expireToken: () => void version++,
    stop: () => server.close().closeAllConnections(),
  };
}
