import { readFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

/** The source of each entry of the package. */
export const ENTRIES: Record<string, string> = {
  index: "src/index.ts",
  client: "src/client/index.ts",
  bulk: "src/bulk-entry.ts",
  convert: "src/convert/index.ts",
  document: "src/document/index.ts",
  "gql-query-builder": "src/compat/index.ts",
  schema: "src/schema/index.ts",
};

/** Under the `browser` condition, as in Jest with jsdom, ofetch can only be imported. So the CJS build holds a copy. */
const COPIED: readonly string[] = ["ofetch", "destr", "ufo"];

async function writeLicences(): Promise<void> {
  const licences = COPIED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  writeFileSync("dist/client.cjs.LICENSE.txt", licences.join("\n"));
}

export default defineConfig(({ dts = true }) => [
  {
    entry: ENTRIES,
    format: ["esm", "cjs"],
    target: "es2022",
    dts,
    // A quick build with `--no-dts` keeps the last declarations, which editors and `npm run typecheck` read.
    clean: dts ? ["!cli/**"] : ["!cli/**", "!*.d.ts", "!*.d.cts"],
    noExternal: ["ofetch"],
    esbuildOptions(options, { format }) {
      if (format === "esm") options.external = ["ofetch"];
      else options.conditions = ["browser"];
    },
    onSuccess: writeLicences,
  },
  { entry: { main: "src/cli/main.ts" }, outDir: "dist/cli", format: "esm", target: "node20", clean: true },
]);
