// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it there.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const root = mkdtempSync(join(tmpdir(), "gql-braid-"));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] }).trim();

const USE = `import { gqlBatch, gqlPayload, type ResultOf } from "gql-braid";
import { createClient } from "gql-braid/client";
import { fromGraphQL } from "gql-braid/convert";
import { query } from "gql-braid/gql-query-builder";
import { gqlQuery } from "./schema.EXTENSION";

export const book = gqlQuery({ operation: "book", variables: { id: 1 }, fields: ["title"] });
export const data: ResultOf<typeof book> = { book: { title: "Emma" } };
export const client = createClient({ url: "/graphql" });
console.log(gqlBatch([book, query({ operation: "count" }), gqlPayload(fromGraphQL("{ count }"))]).payload.query);
`;

function check(name, source) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", source, "graphql@16");
  for (const format of ["m", "c"]) {
    run(
      folder,
      "npx",
      "--no",
      "gql-braid",
      "generate",
      resolve("examples/schema.graphql"),
      "--out",
      `schema.${format}ts`,
    );
    writeFileSync(join(folder, `use.${format}ts`), USE.replace("EXTENSION", `${format}js`));
    run(
      folder,
      resolve("node_modules/.bin/tsc"),
      `use.${format}ts`,
      "--strict",
      "--declaration",
      "--module",
      "node16",
      "--target",
      "es2022",
    );
    assert.equal(
      run(folder, process.execPath, `use.${format}js`),
      "query ($id: Int) { book (id: $id) { title } count count_2: count }",
    );
  }
  console.log(`installed from ${name}: the command, the types, ESM and CJS work`);
}

try {
  const tarball = run(".", "npm", "pack", "--silent", "--pack-destination", root).split("\n").pop();
  check("tarball", join(root, tarball));
  check("git", `git+${pathToFileURL(resolve("."))}`);
} finally {
  rmSync(root, { recursive: true, force: true });
}
