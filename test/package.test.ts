import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import * as esm from "gql-braid";
import ts from "typescript";
import { expect, test } from "vitest";
import { expectPayload } from "./support/shop.js";

const require = createRequire(import.meta.url);

test.each(
  Object.entries({
    "gql-braid":
      "DefaultAppSyncMutationAdapter DefaultAppSyncQueryAdapter DefaultMutationAdapter DefaultQueryAdapter DefaultSubscriptionAdapter GqlBuildError enumValue fragment gqlBatch gqlMutation gqlPayload gqlPrepare gqlQuery gqlSubscription param rawValue types variable withConfig",
    "gql-braid/client": "GqlRequestError createClient introspect requestParts",
    "gql-braid/bulk": "pages paginate requestAll requestEach",
    "gql-braid/convert":
      "EnumType VariableType fieldsFromJsonSchema fieldsFromPaths fromGotql fromGraphQL fromJson fromStruct literal toJson",
    "gql-braid/gql-query-builder":
      "DefaultMutationAdapter DefaultQueryAdapter DefaultSubscriptionAdapter adapters default mutation query rawGraphQL subscription toGraphQLLiteral",
    "gql-braid/document": "toDocument",
    "gql-braid/schema": "allFields createBuilders decode getType loadSchema toInput withScalars",
  }),
)("%s exports what it promises, to ESM and CJS", async (entry, names) => {
  for (const exports of [await import(entry), require(entry)])
    expect(Object.keys(exports).sort().join(" ")).toBe(names);
});

test("markers and errors cross between the two builds", () => {
  const cjs = require("gql-braid");
  const options = {
    operation: "books",
    args: { order: cjs.enumValue("YEAR"), first: cjs.variable("n", 1) },
    fields: [cjs.fragment("F", "Book", ["id"])],
  };
  expectPayload(
    esm.gqlQuery(options),
    "query ($n: Int) { books (order: YEAR, first: $n) { ...F } } fragment F on Book { id }",
    { n: 1 },
  );
  expect(() => cjs.gqlQuery([])).toThrow(esm.GqlBuildError);
  expect(new Error("other")).not.toBeInstanceOf(esm.GqlBuildError);
});

async function bundle(contents) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

test("importing only the builders pulls in neither the batch code nor ofetch", async () => {
  const { text, inputs } = await bundle(
    'export { gqlQuery, gqlMutation, gqlSubscription } from "gql-braid";',
  );
  expect(text).not.toMatch(/BATCH|parseDocument|OperationDefinition|gqlPrepare|DefaultAdapter|createTypes/);
  expect(inputs.filter((input) => input.includes("node_modules"))).toEqual([]);
  expect((await bundle('export { gqlBatch } from "gql-braid";')).text).toContain("BATCH_ABORTED");
});

const LAYERS = [
  "types",
  "errors",
  "language",
  "values",
  "variables",
  "builders",
  "adapters",
  "hints.ts",
  "payload.ts",
  "prepare.ts",
  "with-config.ts",
  "batch",
  "index.ts",
  "schema",
  "failures",
  "http",
  "client",
  "bulk",
  "paginate",
  "bulk-entry.ts",
  "convert",
  "compat",
  "document",
  "cli",
];
const PACKAGES = { http: /^ofetch$/, document: /^graphql$/, cli: /^(graphql|tinyglobby|node:.*)$/ };

test("imports run one way, down the layers, and only the edges use packages", () => {
  const layerOf = (path) => relative("src", path).split(/[\\/]/)[0].replace(".js", ".ts");
  const files = readdirSync("src", { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join("src", file));
  for (const file of files) {
    expect(LAYERS).toContain(layerOf(file));
    for (const { fileName: target } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      const allowed =
        target[0] === "."
          ? LAYERS.indexOf(layerOf(join(dirname(file), target))) <= LAYERS.indexOf(layerOf(file))
          : PACKAGES[layerOf(file)]?.test(target);
      expect(allowed, `${file} imports ${target}`).toBe(true);
    }
  }
});
