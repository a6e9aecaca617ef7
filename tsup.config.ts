import { defineConfig } from "tsup";

/**
 * Property names that only internal objects have. A user's minifier cannot know that it may shorten
 * them, so the build does. Never list a name that users, servers or the platform read or write.
 */
const INTERNAL = `
  argument binder check configured definition end field first inner invented isSorted isStale item key label
  level lookups numbers parent place rank scope signature slots source spent spread start step suffix token
  used variable variants walk written
`
  .trim()
  .split(/\s+/);

export default defineConfig([
  {
    entry: {
      index: "src/index.ts",
      client: "src/client/index.ts",
      convert: "src/convert/index.ts",
      "gql-query-builder": "src/compat/index.ts",
      schema: "src/schema/index.ts",
    },
    format: ["esm", "cjs"],
    target: "es2022",
    dts: true,
    esbuildOptions(options) {
      options.mangleProps = new RegExp(`^(${INTERNAL.join("|")})$`);
    },
    clean: ["!cli/**"],
  },
  { entry: { main: "src/cli/main.ts" }, outDir: "dist/cli", format: "esm", target: "node20", clean: true },
]);
