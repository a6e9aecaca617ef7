import { availableParallelism } from "node:os";
import { configDefaults, defineConfig } from "vitest/config";
import { ENTRIES } from "./tsup.config.js";

const inProject = (path: string): string => new URL(path, import.meta.url).pathname;

/** Coverage is of the source, so `npm run coverage` maps each entry of the package to its file in src/. */
const SOURCE_ALIASES = Object.entries(ENTRIES).map(([name, file]) => ({
  find: new RegExp(name === "index" ? "^gql-braid$" : `^gql-braid/${name}$`),
  replacement: inProject(file),
}));

export default defineConfig(({ mode }) => ({
  server: { watch: { ignored: [inProject("dist/**"), inProject(".tmp/**")] } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/build.ts"],
    // No test imports src/ itself, so watch mode must be told that a change there matters.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, inProject("src/**")],
    // Vitest leaves one core idle by default, which on two cores runs the files one at a time.
    maxWorkers: availableParallelism(),
    testTimeout: mode === "coverage" ? 300_000 : 60_000,
    hookTimeout: 60_000,
    // Tests import the built package by name. It and graphql load as Node loads them, so there is one copy of each.
    server: { deps: { external: [/\/dist\//] } },
    alias: [
      { find: /^graphql$/, replacement: inProject("node_modules/graphql/index.js") },
      ...(mode === "coverage" ? SOURCE_ALIASES : []),
    ],
    coverage: {
      provider: "v8",
      include: ["src/**"],
      // The command runs in processes of its own, which the provider does not see.
      exclude: ["src/cli/**", "src/**/types/**"],
      reporter: [["text", { skipFull: true, maxCols: 160 }], "html", "json"],
      reportsDirectory: ".tmp/coverage",
    },
  },
}));
