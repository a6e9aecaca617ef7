// Generated builders beside genql. Usage: node bench/schema.mjs <corpus folder> [subfolder, default github]
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { getOperationAST, parse, valueFromASTUntyped } from "graphql";
import { bareOptions, readCorpus } from "../test/support/corpus.mjs";
import { seeded } from "../test/support/resolvers.mjs";
import { header, row } from "./measure.mjs";

const FOLDER = ".tmp/bench";
const [corpus, wanted = "github"] = process.argv.slice(2);
const { schema, schemaPath, operations } = readCorpus(corpus).find(({ name }) => name === wanted);
const random = seeded(wanted);
const payloads = operations.slice(0, 50).map(({ payload }) => payload(random));

const namedType = (type) => schema.getType(`${type}`.replace(/\W/g, ""));

/** The same operation in genql's form. That has no aliases or named fragments, so aliases go and fragments are spelt out. */
function genqlSelection({ query, variables }) {
  const document = parse(query);
  function select(set, type, into = {}) {
    for (const node of set.selections) {
      if (node.kind === "Field") {
        const name = node.name.value;
        const field = type.getFields?.()[name];
        const args = node.arguments.map(({ name: key, value }) => {
          const given = valueFromASTUntyped(value, variables);
          const isList = `${field.args.find((each) => each.name === key.value).type}`.startsWith("[");
          return [key.value, isList && given !== undefined ? [given].flat() : given];
        });
        const inner = node.selectionSet ? select(node.selectionSet, namedType(field.type), into[name]) : {};
        into[name] = args.length
          ? { ...inner, __args: Object.fromEntries(args) }
          : node.selectionSet
            ? inner
            : true;
        continue;
      }
      const body = node.selectionSet
        ? node
        : document.definitions.find((each) => each.typeCondition && each.name.value === node.name.value);
      const on = body.typeCondition ? namedType(body.typeCondition.name.value) : type;
      if (on === type || type.getInterfaces?.().includes(on)) select(body.selectionSet, type, into);
      else into[`on_${on}`] = select(body.selectionSet, on, into[`on_${on}`]);
    }
    return into;
  }
  const { operation, selectionSet } = getOperationAST(document);
  return [operation, select(selectionSet, namedType(operation === "query" ? "Query" : "Mutation"))];
}

function seconds(...args) {
  const times = [1, 2, 3, 4, 5].map(() => {
    const started = performance.now();
    execFileSync(process.execPath, args, { encoding: "utf8" });
    return performance.now() - started;
  });
  return `${(times.sort((a, b) => a - b)[2] / 1000).toFixed(2)} s`;
}

function typeCheck(name, imports, calls) {
  const file = `${FOLDER}/${name}.ts`;
  writeFileSync(
    file,
    `${imports}\n${calls.map((call, index) => `export const r${index} = ${call};\n`).join("")}`,
  );
  return seconds(
    "node_modules/typescript/bin/tsc",
    file,
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "preserve",
    "--target",
    "es2022",
    "--types",
    "node",
  );
}

const gzipped = (text) => `${(gzipSync(text, { level: 9 }).length / 1000).toFixed(1)} kB`;
const minified = (file) => transformSync(readFileSync(file, "utf8"), { loader: "ts", minify: true }).code;

mkdirSync(FOLDER, { recursive: true });
header(wanted, "Generate", `tsc, ${payloads.length} operations`, "Run-time table, minified and gzipped");
row(
  "gql-braid",
  seconds("dist/cli/main.js", "generate", schemaPath, "--out", `${FOLDER}/schema.ts`),
  typeCheck(
    "braid",
    'import { variable } from "gql-braid";\nimport { createClient } from "gql-braid/client";\nimport { gqlMutation, gqlQuery } from "./schema";\nconst client = createClient({ url: "/" });',
    payloads.map((payload) => `client.request(${bareOptions(payload)})`),
  ),
  gzipped(minified(`${FOLDER}/schema.ts`)),
);
row(
  "genql",
  seconds("node_modules/.bin/genql", "--schema", schemaPath, "--output", `${FOLDER}/genql`),
  typeCheck(
    "genql-calls",
    'import { createClient } from "./genql";\nconst client = createClient({ url: "/" });',
    payloads
      .map((payload) => genqlSelection(payload))
      .map(([kind, selection]) => `client.${kind}(${JSON.stringify(selection)})`),
  ),
  gzipped(minified(`${FOLDER}/genql/types.ts`)),
);
