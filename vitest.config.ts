import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { configDefaults, defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { ENTRIES } from "./tsup.config.js";

const inProject = (path: string): string => new URL(path, import.meta.url).pathname;

/** Coverage is of the source, so `npm run coverage` maps each entry of the package to its file in src/. */
const SOURCE_ALIASES = Object.entries(ENTRIES).map(([name, file]) => ({
  find: new RegExp(name === "index" ? "^gql-braid$" : `^gql-braid/${name}$`),
  replacement: inProject(file),
}));

/** Property tests take long, and so do files that start processes or the compiler. */
const isSlow = ({ moduleId }: TestSpecification): boolean =>
  moduleId.includes(".property.") || readFileSync(moduleId, "utf8").includes("support/generate.js");

/** With no record of an earlier run, vitest starts the largest files first, and a short but slow one would end alone. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => Number(isSlow(b)) - Number(isSlow(a)));
  }
}

export default defineConfig(({ mode }) => ({
  server: { watch: { ignored: [inProject("dist/**"), inProject(".tmp/**")] } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/build.ts"],
    // No test imports src/ itself, so watch mode must be told that a change there matters.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, inProject("src/**")],
    // Vitest leaves one core idle by default. We add a worker instead, which runs while another waits for a timer.
    maxWorkers: availableParallelism() + 1,
    // A worker keeps its modules from file to file, since loading and warming up graphql, the servers and the compiler
    // costs more than most files' tests. So a test must undo whatever it changes in a global or a shared module.
    isolate: false,
    // Tests make much short-lived data, which a larger young generation collects less often.
    execArgv: ["--max-semi-space-size=64"],
    // Where this is set, each process that a test starts first parses all root certificates. No test uses TLS.
    env: { NODE_EXTRA_CA_CERTS: "" },
    sequence: { sequencer: SlowFirst },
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
