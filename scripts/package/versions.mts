// Installs the package beside the oldest and the newest TypeScript and graphql that it supports, and uses it there.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { createProject, pack, run } from "./projects.mjs";

/** The first pair is what the README promises. Raise the second when a new major version comes out. */
const VERSIONS: readonly (readonly string[])[] = [
  ["typescript@5.4", "graphql@15"],
  ["typescript@7", "graphql@17"],
];

/** The tests of types that import no other package. */
const FIXTURES: readonly string[] = [
  "adapters",
  "bulk",
  "everyday",
  "named",
  "released",
  "results",
  "schema-results",
  "schema-star",
  "with-config",
  "wrappers",
];

const USE = `import { toDocument } from "gql-braid/document";
import { loadSchema } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema, print } from "graphql";
import { gqlQuery } from "./schema.js";

const loaded = loadSchema(introspectionFromSchema(buildSchema("type Query { a(n: Int!): Int }")));
console.log(print(toDocument(gqlQuery({ operation: "book", variables: { id: 1 }, fields: ["id"] }))).replace(/\\s+/g, " ").trim());
console.log(loaded.gqlQuery({ operation: "a", variables: { n: 1 } }).query);
`;

const CONFIG = {
  compilerOptions: {
    strict: true,
    declaration: true,
    module: "nodenext",
    target: "es2022",
    types: [],
    outDir: "out",
  },
  files: ["use", ...FIXTURES].map((name) => `${name}.ts`),
};

const tarball = await pack(".");
for (const versions of VERSIONS) {
  const folder = createProject({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify(CONFIG),
    "use.ts": USE,
  });
  cpSync("test/types/fixtures", folder, { recursive: true });
  await run(folder, "npm", "install", "--no-audit", "--no-fund", tarball, ...versions);
  const bin = (name: string): string => join(folder, "node_modules/.bin", name);
  await run(
    folder,
    bin("gql-braid"),
    "generate",
    resolve("test/support/schema.graphql"),
    "--out",
    "schema.ts",
  );
  await run(folder, bin("tsc"));
  assert.equal(
    await run(folder, process.execPath, "out/use.js"),
    "query ($id: Int) { book(id: $id) { id } }\nquery ($n: Int!) { a (n: $n) }",
  );
  console.log(`with ${versions.join(" and ")}: the command, the types and toDocument work`);
}
