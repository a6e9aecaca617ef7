// Bundles the built package for a browser, and fails if the three builders are above their size limit.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const LIMIT = 16_700;

const BUILDERS = 'export { gqlQuery, gqlMutation, gqlSubscription } from "gql-braid";';
const CLIENT = 'export { createClient } from "gql-braid/client";';

/** Prints the size of a bundle, and returns its gzipped bytes. */
async function measure(name: string, source: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    logLevel: "error",
  });
  const [{ contents }] = outputFiles;
  const size = gzipSync(contents, { level: 9 }).length;
  console.log(`${name}: ${contents.length} bytes minified, ${size} gzipped`);
  return size;
}

const size = await measure("three builders", BUILDERS);
await measure("the client", CLIENT);
await measure("both", BUILDERS + CLIENT);
if (size > LIMIT) {
  console.error(`The three builders are above their limit of ${LIMIT} bytes.`);
  process.exitCode = 1;
}
