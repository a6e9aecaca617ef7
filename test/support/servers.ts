import { once } from "node:events";
import { createServer } from "node:http";
import { createYoga } from "graphql-yoga";
import { expect, onTestFinished } from "vitest";
import { schema } from "./shop.js";

/** Serves `handler` on a free loopback port until the test ends. It also gets the request's number, from 1. */
export async function serve(handler) {
  const requests = [];
  const server = createServer((request, response) => handler(request, response, requests.push(request)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { server, requests, url: `http://127.0.0.1:${server.address().port}/graphql` };
}

export async function serveYoga(plugins = []) {
  const yoga = createYoga({ schema, plugins, logging: false });
  return serve((request, response) => yoga(request, response));
}

export function reply(response, status, body, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers });
  response.end(typeof body === "string" ? body : JSON.stringify(body));
}

/** The error that a call must end in. */
export const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );
