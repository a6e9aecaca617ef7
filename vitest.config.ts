import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Tests import the built package by name. It and graphql load as Node loads them, so there is one copy of each.
    server: { deps: { external: [/\/dist\//] } },
    alias: [
      { find: /^graphql$/, replacement: new URL("node_modules/graphql/index.js", import.meta.url).pathname },
    ],
  },
});
