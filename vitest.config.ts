import { configDefaults, defineConfig } from "vitest/config";

const inProject = (path: string): string => new URL(path, import.meta.url).pathname;

export default defineConfig({
  server: { watch: { ignored: [inProject("dist/**"), inProject(".tmp/**")] } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/build.ts"],
    // No test imports src/ itself, so watch mode must be told that a change there matters.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, inProject("src/**")],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Tests import the built package by name. It and graphql load as Node loads them, so there is one copy of each.
    server: { deps: { external: [/\/dist\//] } },
    alias: [{ find: /^graphql$/, replacement: inProject("node_modules/graphql/index.js") }],
  },
});
