// One small schema on Yoga, Apollo Server and Mercurius, each with its CSRF check on where it has one.
import { json } from "node:stream/consumers";
import { ApolloServer, HeaderMap } from "@apollo/server";
import {
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import Fastify from "fastify";
import { GraphQLError } from "graphql";
import { processRequest } from "graphql-upload-minimal";
import { createSchema, createYoga } from "graphql-yoga";
import mercurius from "mercurius";
import mercuriusUpload from "mercurius-upload";
import { onTestFinished } from "vitest";
import { serve } from "./servers.js";

async function textOf(upload) {
  const file = await (upload.promise ?? upload);
  const content = file.text ? await file.text() : Buffer.concat(await file.createReadStream().toArray());
  return `${file.filename ?? file.name}: ${content}`;
}

export const library = (onWrite = () => 0) =>
  createSchema({
    typeDefs: `scalar Upload
      type Book { id: Int }
      type Query { book(id: Int): Book, secret: Int!, flaky: Int }
      type Mutation { read(file: Upload!): String, write: Int }`,
    resolvers: {
      Query: {
        book(_, { id }) {
          // As a gateway does when it rethrows the error of the server behind it.
          if (id < 0) throw new GraphQLError(`No book ${id}.`, { path: ["book"] });
          return id ? { id } : null;
        },
        secret() {
          throw new GraphQLError("Forbidden.", { extensions: { http: { status: 403 } } });
        },
        flaky() {
          throw new GraphQLError("Flaky.");
        },
      },
      Mutation: { read: (_, { file }) => textOf(file), write: onWrite },
    },
  });

export function yoga(options = {}) {
  const handle = createYoga({ schema: library(), logging: false, ...options });
  return serve((request, response) => handle(request, response));
}

export async function apollo(options = {}) {
  const server = new ApolloServer({
    schema: library(),
    ...options,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [ApolloServerPluginUsageReportingDisabled(), ApolloServerPluginSchemaReportingDisabled()],
  });
  await server.start();
  onTestFinished(() => server.stop());
  return serve(async (request, response) => {
    const { method, url } = request;
    const read = request.headers["content-type"]?.startsWith("multipart") ? processRequest : json;
    const body = method === "POST" ? await read(request, response) : undefined;
    const answer = await server.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method,
        headers: new HeaderMap(Object.entries(request.headers)),
        search: new URL(url, "http://localhost").search,
        body,
      },
      context: async () => ({}),
    });
    response.writeHead(answer.status ?? 200, Object.fromEntries(answer.headers)).end(answer.body.string);
  });
}

async function fastify() {
  const app = Fastify({ forceCloseConnections: true });
  const requests = [];
  app.addHook("onRequest", async (request) => void requests.push(request));
  await app.register(mercuriusUpload);
  await app.register(mercurius, {
    schema: library(),
    csrfPrevention: true,
    errorFormatter(result, context) {
      const formatted = mercurius.defaultErrorFormatter(result, context);
      return { ...formatted, statusCode: result.errors[0].extensions?.http?.status ?? formatted.statusCode };
    },
  });
  const address = await app.listen({ port: 0, host: "127.0.0.1" });
  onTestFinished(() => app.close());
  return { url: `${address}/graphql`, requests };
}

export const realServers = Object.entries({ Yoga: yoga, "Apollo Server": apollo, Mercurius: fastify });
