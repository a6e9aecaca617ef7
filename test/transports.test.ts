import axios from "axios";
import { gqlQuery, gqlSubscription } from "gql-braid";
import { createClient as createSseClient } from "graphql-sse";
import { createHandler } from "graphql-sse/lib/use/http";
import { createClient as createWsClient } from "graphql-ws";
import { useServer } from "graphql-ws/use/ws";
import { ofetch } from "ofetch";
import { expect, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { serve, serveYoga } from "./support/servers.js";
import { run, schema } from "./support/shop.js";

test.each(
  Object.entries({
    fetch: async (url, payload) =>
      (
        await fetch(url, {
          method: "POST",
          headers: { "content-type": "application/json" },
          body: JSON.stringify(payload),
        })
      ).json(),
    ofetch: (url, body) => ofetch(url, { method: "POST", body }),
    axios: async (url, payload) => (await axios.post(url, payload, { proxy: false })).data,
  }),
)("%s posts a merged payload to Yoga", async (_, post) => {
  const { url } = await serveYoga();
  const payload = gqlQuery(
    [1, 2].map((id) => ({ operation: `b${id}: book`, variables: { id }, fields: ["title"] })),
  );
  expect(await post(url, payload)).toEqual(run("{ b1: book(id: 1) { title } b2: book(id: 2) { title } }"));
});

async function expectCountdown(client) {
  const payload = gqlSubscription({ operation: "countdown", variables: { from: 3 } });
  expect(payload.query).toBe("subscription ($from: Int) { countdown (from: $from) }");
  const events = [];
  for await (const { data } of client.iterate(payload)) events.push(data.countdown);
  await client.dispose();
  expect(events).toEqual([3, 2, 1]);
}

test("graphql-ws receives a subscription's events", async () => {
  const { server, url } = await serveYoga();
  useServer({ schema }, new WebSocketServer({ server }));
  await expectCountdown(createWsClient({ url: url.replace("http", "ws"), webSocketImpl: WebSocket }));
});

test.each([
  ["Yoga", serveYoga],
  ["its own handler", () => serve(createHandler({ schema }))],
])("graphql-sse receives a subscription's events from %s", async (_, start) => {
  await expectCountdown(createSseClient({ url: (await start()).url }));
});
