// Runs a release's tests, from that release's folder. Its own config might build its source over today's dist/.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: process.cwd(),
  test: {
    include: JSON.parse(process.env.TEST_FILES ?? "[]"),
    maxWorkers: availableParallelism(),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // The built package and graphql load as Node loads them, so there is one copy of each.
    server: { deps: { external: [/\/dist\//] } },
    alias: [{ find: /^graphql$/, replacement: resolve("node_modules/graphql/index.js") }],
  },
});
