import { defineConfig } from "tsup";

export default defineConfig([
  {
    entry: {
      index: "src/index.ts",
      client: "src/client/index.ts",
      bulk: "src/bulk/index.ts",
      convert: "src/convert/index.ts",
      document: "src/document/index.ts",
      "gql-query-builder": "src/compat/index.ts",
      schema: "src/schema/index.ts",
    },
    format: ["esm", "cjs"],
    target: "es2022",
    dts: true,
    clean: ["!cli/**"],
  },
  { entry: { main: "src/cli/main.ts" }, outDir: "dist/cli", format: "esm", target: "node20", clean: true },
]);
