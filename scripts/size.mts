// Bundles the three builders for a browser from the built package, and fails above the size limit.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const LIMIT = 13_500;

const { outputFiles } = await build({
  stdin: { contents: 'export { gqlQuery, gqlMutation, gqlSubscription } from "gql-braid";', resolveDir: "." },
  bundle: true,
  minify: true,
  format: "esm",
  platform: "browser",
  write: false,
  logLevel: "error",
});
const [{ contents }] = outputFiles;
const size = gzipSync(contents, { level: 9 }).length;
console.log(`three builders: ${contents.length} bytes minified, ${size} gzipped (limit ${LIMIT})`);
if (size > LIMIT) process.exitCode = 1;
