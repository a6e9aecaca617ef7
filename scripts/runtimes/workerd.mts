// Runs the client on workerd, under incoming requests that overlap.
import assert from "node:assert/strict";
import { build } from "esbuild";
import { fetch, Miniflare, type Request } from "miniflare";
import { startShop } from "../../examples/server.mjs";

const shop = await startShop();
const { outputFiles } = await build({
  entryPoints: ["scripts/runtimes/worker.mts"],
  bundle: true,
  format: "esm",
  conditions: ["workerd"],

  define: { SHOP_URL: JSON.stringify(shop.url) },
  write: false,
  logLevel: "error",
});

let requests = 0;
const worker = new Miniflare({
  modules: true,
  script: outputFiles[0].text,
  compatibilityDate: "2025-01-01",
  // Otherwise Miniflare asks Cloudflare for sample request data.
  cf: false,
  outboundService(request: Request) {
    requests++;
    return fetch(request);
  },
});
const visit = async (path: string): Promise<unknown> =>
  (await worker.dispatchFetch(`http://localhost${path}`)).json();

async function checkVisitors(client: string): Promise<void> {
  requests = 0;
  const visitors = Array.from({ length: 8 }, () => visit(`/${client}?id=1&id=2`));
  assert.deepEqual(await Promise.all(visitors), Array(8).fill(["Emma", "Dracula"]));
  console.log(`workerd, ${client}: 8 overlapping visitors are answered with ${requests} requests`);
}

try {
  for (const client of ["batch", "concurrency"]) {
    await checkVisitors(client);
    assert.equal(requests, 8, "Each visitor's two queries share a request.");
  }
  await checkVisitors("persisted");
  await visit("/batch?id=1&leave");
  await checkVisitors("batch");
} finally {
  await worker.dispose();
  shop.stop();
}
