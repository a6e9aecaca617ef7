// Runs the built package in Chromium against a real server. Set CHROMIUM if the browser is not on PATH.

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { build } from "esbuild";
import { createSchema, createYoga } from "graphql-yoga";
import { chromium } from "playwright-core";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
if (!executablePath) throw new Error("Chromium was not found. Install it, or set CHROMIUM to its path.");

const contents = ["gql-braid", "gql-braid/client", "gql-braid/convert", "gql-braid/schema"]
  .map((entry) => `export * from "${entry}";`)
  .join("");
const { outputFiles, metafile } = await build({
  stdin: { contents, resolveDir: "." },
  bundle: true,
  minify: true,
  globalName: "braid",
  platform: "browser",
  write: false,
  metafile: true,
  logLevel: "error",
});
assert.deepEqual(
  Object.keys(metafile.inputs).filter((input) => input.includes("node_modules/graphql/")),
  [],
);

const schema = createSchema({
  typeDefs: `
    scalar File
    type Shop { id: ID!, city: String, parent: Shop }
    type Query { double(n: Int): Int, never: Int, shop(id: ID!): Shop }
    type Mutation { read(file: File!): String }`,
  resolvers: {
    Query: {
      double: (_, { n }: { n: number }) => n * 2,
      never: () => new Promise(() => {}),
      shop: (_, { id }: { id: string }) => ({ id, city: "Bath", parent: { city: "York" } }),
    },
    Mutation: { read: (_, { file }: { file: File }) => file.text() },
  },
});
const yoga = createYoga({ schema });
let posts = 0;
const server = createServer((request, response) => {
  if (request.method !== "POST")
    return response.setHeader("content-type", "text/html").end("<!doctype html>");
  posts++;
  return yoga(request, response);
});
await once(server.listen(0, "127.0.0.1"), "listening");

declare const braid: typeof import("gql-braid") &
  typeof import("gql-braid/client") &
  typeof import("gql-braid/convert") &
  typeof import("gql-braid/schema");

async function inPage(): Promise<object> {
  const { createClient, gqlMutation, gqlQuery } = braid;
  const client = createClient({ url: "/graphql", batch: true });
  const [first, second, ...others] = [1, 2, 3, 4, 5].map((n) => ({ operation: "double", variables: { n } }));
  const file = { type: "File!", value: new File(["é and 😀"], "note.txt") };
  return {
    merged: await client.request(gqlQuery([first, second])),
    batched: await Promise.all(others.map((options) => client.request(gqlQuery(options)))),
    uploaded: await client.request(gqlMutation({ operation: "read", variables: { file } })),
    stalled: await createClient({ url: "/graphql", timeout: 1000 })
      .request(gqlQuery("never"))
      .catch((error) => error.code),
  };
}

async function withLoadedSchema(): Promise<object> {
  const { createClient, fieldsFromPaths, introspect, loadSchema } = braid;
  const client = createClient({ url: "/graphql" });
  const { gqlQuery, has } = loadSchema(await introspect(client));
  const fields = ["*", has("Shop.owner") && "owner", ...fieldsFromPaths(["parent.city"])];
  return client.request(gqlQuery({ operation: "shop", variables: { id: 1 }, fields }));
}

const browser = await chromium.launch({
  executablePath,
  args: ["--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  await page.addScriptTag({ content: outputFiles[0].text });
  assert.deepEqual(await page.evaluate(inPage), {
    merged: { double: 2, double_2: 4 },
    batched: [{ double: 6 }, { double: 8 }, { double: 10 }],
    uploaded: { read: "é and 😀" },
    stalled: "TIMEOUT",
  });
  assert.equal(posts, 4);
  assert.deepEqual(await page.evaluate(withLoadedSchema), {
    shop: { city: "Bath", id: "1", parent: { city: "York" } },
  });
  console.log(
    `Chromium ${browser.version()}: merging, batching, uploads, the deadline and a loaded schema work`,
  );
} finally {
  await browser.close();
  server.close().closeAllConnections();
}
