// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it there as a newcomer would.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createProject, pack, run } from "./projects.mjs";

const TSC = resolve("node_modules/.bin/tsc");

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

/** Each exports what one entry gives, and imports no other, so that the compiler must name every type from that entry. */
const EXPORTS: Readonly<Record<string, string>> = {
  core: `import * as braid from "gql-braid";
    export const payload = braid.gqlQuery({ operation: "a", variables: { id: braid.param<number>("Int!") }, fields: ["b"] });
    export const all = [braid.gqlPrepare(payload), braid.gqlBatch([payload]), braid.types.list(["a"]), braid.fragment("F", "T", ["a"])] as const;
    export const generic = <const F extends readonly string[]>(fields: F) => braid.gqlMutation({ operation: "a", fields });
    export const { gqlQuery, gqlPayload, gqlBatch, gqlPrepare, variable, enumValue, rawValue, param, fragment, types } = braid;`,
  client: `import { createClient } from "gql-braid/client";
    export const client = createClient({ url: "/" });
    export const { request, raw } = client;
    export const results = [client.request({ query: "" }), client.raw({ query: "" })] as const;`,
  bulk: `import * as bulk from "gql-braid/bulk";
    export const outcomes = bulk.requestAll(null!, [{ query: "" }]);
    export const errors = outcomes.then(([{ error }]) => error);
    export const { requestAll, requestEach, paginate, pages } = bulk;`,
  convert: `import * as convert from "gql-braid/convert";
    export const { kind, options, config } = convert.fromGraphQL("{ a }");
    export const { fromGraphQL, fromJson, fromGotql, fromStruct, toJson, fieldsFromJsonSchema, literal } = convert;`,
  document: `import { toDocument } from "gql-braid/document";
    export const [document, again] = [toDocument({ query: "{ a }" }), toDocument];`,
  compat: `import gql, { query, rawGraphQL } from "gql-braid/gql-query-builder";
    export const all = [gql, query({ operation: "a" }), rawGraphQL("A"), new gql.adapters.DefaultAppSyncQueryAdapter("a")] as const;`,
  generated: `import { fragment, gqlQuery, type Selection } from "./schema.js";
    export const card = fragment("Card", "Book", ["id"]);
    export const payload = gqlQuery({ operation: "books", variables: { where: { order: "YEAR" } }, fields: [card] });
    export const generic = <const F extends Selection<"Book">>(fields: F) => gqlQuery({ operation: "book", fields });`,
  released: `import { gqlQuery } from "./format-1.js";
    export const payload = gqlQuery({ operation: "book", fields: ["id"] });`,
};

async function install(source: string): Promise<string> {
  const folder = createProject({ "package.json": '{ "type": "module" }' });
  await run(folder, "npm", "install", "--no-audit", "--no-fund", source, "graphql@16");
  return folder;
}

function generate(folder: string, out: string): Promise<string> {
  return run(
    folder,
    "npx",
    "--no",
    "gql-braid",
    "generate",
    resolve("examples/schema.graphql"),
    "--out",
    out,
  );
}

async function checkFormats(folder: string): Promise<void> {
  for (const format of ["m", "c"]) {
    await generate(folder, `schema.${format}ts`);
    createProject({ [`use.${format}ts`]: USE.replace("EXTENSION", `${format}js`) }, folder);
    await run(
      folder,
      TSC,
      `use.${format}ts`,
      "--strict",
      "--declaration",
      "--module",
      "node16",
      "--target",
      "es2022",
    );
    const printed = await run(folder, process.execPath, `use.${format}js`);
    assert.equal(printed, "query ($id: Int) { book (id: $id) { title } count count_2: count }");
  }
}

async function checkDeclarations(folder: string): Promise<void> {
  await generate(folder, "schema.ts");
  await run(folder, TSC, "--init");
  cpSync("test/schema/stored/format-1.ts", join(folder, "format-1.ts"));
  for (const [name, text] of Object.entries(EXPORTS)) {
    const configs = [{}, { module: "esnext", moduleResolution: "bundler" }].map((compilerOptions, index) => [
      `${name}-${index}.json`,
      JSON.stringify({
        extends: "./tsconfig.json",
        compilerOptions: { ...compilerOptions, outDir: `out-${index}` },
        files: [`${name}.ts`],
      }),
    ]);
    createProject({ [`${name}.ts`]: text, ...Object.fromEntries(configs) }, folder);
    await Promise.all(configs.map(([config]) => run(folder, TSC, "-p", config)));
  }
  assert.match(readFileSync(join(folder, "out-0/generated.d.ts"), "utf8"), /import\("gql-braid\/schema"\)/);
}

const fromTarball = await install(await pack("."));
await checkFormats(fromTarball);
await checkDeclarations(fromTarball);
console.log("installed from a tarball: the command, ESM and CJS work, and every entry's types can be named");
await checkFormats(await install(`git+${pathToFileURL(resolve("."))}`));
console.log("installed from git: the command, the types, ESM and CJS work");
