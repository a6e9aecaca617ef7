// Generated builders beside genql. Usage: tsx bench/schema.mts <corpus folder> [subfolder, default github]

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import {
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLObjectType,
  getNamedType,
  getOperationAST,
  Kind,
  type OperationDefinitionNode,
  parse,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";
import ts from "typescript";
import { type Body, bareOptions, type Corpus, readCorpus } from "../test/support/corpus.mjs";
import { seeded } from "../test/support/resolvers.mjs";
import { header, row } from "./measure.mjs";

const FOLDER = ".tmp/bench";
const [corpus, wanted = "github"] = process.argv.slice(2);
const { schema, schemaPath, operations } = readCorpus(corpus).find(({ name }) => name === wanted) as Corpus;
const random = seeded(wanted);
const payloads = operations.slice(0, 50).map(({ payload }) => payload(random));

type GenqlSelection = { [key: string]: unknown };

/** The same operation in genql's form. That has no aliases or named fragments, so aliases go and fragments are spelt out. */
function genqlCall({ query, variables }: Body): string {
  const document = parse(query);
  const fragments = document.definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);

  function selectField(node: FieldNode, type: GraphQLNamedType, earlier: unknown): unknown {
    const field = "getFields" in type ? (type as GraphQLObjectType).getFields()[node.name.value] : undefined;
    const args = (node.arguments ?? []).map(({ name, value }) => {
      const given = valueFromASTUntyped(value, variables);
      const isList = `${field?.args.find((each) => each.name === name.value)?.type}`.startsWith("[");
      return [name.value, isList && given !== undefined ? [given].flat() : given];
    });
    const inner = node.selectionSet && field && select(node.selectionSet, getNamedType(field.type), earlier);
    return args.length ? { ...inner, __args: Object.fromEntries(args) } : (inner ?? true);
  }

  function select(set: SelectionSetNode, type: GraphQLNamedType, earlier: unknown = {}): GenqlSelection {
    const into = earlier as GenqlSelection;
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) {
        into[node.name.value] = selectField(node, type, into[node.name.value]);
        continue;
      }
      const [body] =
        node.kind === Kind.INLINE_FRAGMENT
          ? [node]
          : fragments.filter(({ name }) => name.value === node.name.value);
      const on = schema.getType(body.typeCondition?.name.value ?? type.name) ?? type;
      const isInterface = "getInterfaces" in type && type.getInterfaces().some((each) => each === on);
      if (on === type || isInterface) select(body.selectionSet, type, into);
      else into[`on_${on}`] = select(body.selectionSet, on, into[`on_${on}`]);
    }
    return into;
  }

  const { operation, selectionSet } = getOperationAST(document) as OperationDefinitionNode;
  return `client.${operation}(${JSON.stringify(select(selectionSet, schema.getRootType(operation) as GraphQLNamedType))})`;
}

const median = (times: number[]): number => times.sort((a, b) => a - b)[times.length >> 1];

/** The time to complete at `|` after each of 15 edits, in a file whose imports the editor has loaded. */
function completion(name: string, text: string, expected: string): string {
  const file = resolve(`${FOLDER}/${name}-editing.ts`);
  const versions = Array.from({ length: 15 }, (_, edit) => `${text.replace("|", "")}\n// ${edit}`);
  let version = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({
      strict: true,
      skipLibCheck: true,
      module: ts.ModuleKind.Preserve,
      target: ts.ScriptTarget.ES2022,
      types: ["node"],
    }),
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => `${path === file ? version : 0}`,
    getScriptSnapshot: (path) =>
      ts.ScriptSnapshot.fromString(path === file ? versions[version] : (ts.sys.readFile(path) ?? "")),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const taken = versions.map((_, edit) => {
    version = edit;
    const started = performance.now();
    const found = service.getCompletionsAtPosition(file, text.indexOf("|"), {});
    assert.ok(found?.entries.some((entry) => entry.name === expected));
    return performance.now() - started;
  });
  return `${median(taken).toFixed(0)} ms`;
}

function seconds(...args: string[]): string {
  const times = [1, 2, 3, 4, 5].map(() => {
    const started = performance.now();
    execFileSync(process.execPath, args, { encoding: "utf8" });
    return performance.now() - started;
  });
  return `${(median(times) / 1000).toFixed(2)} s`;
}

function typeCheck(name: string, imports: string, calls: string[]): string {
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

const gzipped = (text: string): string => `${(gzipSync(text, { level: 9 }).length / 1000).toFixed(1)} kB`;
const minified = (file: string): string =>
  transformSync(readFileSync(file, "utf8"), { loader: "ts", minify: true }).code;

mkdirSync(FOLDER, { recursive: true });
header(
  wanted,
  "Generate",
  `tsc, ${payloads.length} operations`,
  "Completion",
  "Run-time table, minified and gzipped",
);
row(
  "gql-braid",
  seconds("dist/cli/main.js", "generate", schemaPath, "--out", `${FOLDER}/schema.ts`),
  typeCheck(
    "braid",
    'import { variable } from "gql-braid";\nimport { createClient } from "gql-braid/client";\nimport { gqlMutation, gqlQuery } from "./schema";\nconst client = createClient({ url: "/" });',
    payloads.map((payload) => `client.request(${bareOptions(payload)})`),
  ),
  completion(
    "braid",
    'import { gqlQuery } from "./schema";\ngqlQuery({ viewer: [{ operation: "repositories", variables: { first: 5 }, fields: [{ nodes: ["name", "|"] }] }] });',
    "url",
  ),
  gzipped(minified(`${FOLDER}/schema.ts`)),
);
row(
  "genql",
  seconds("node_modules/.bin/genql", "--schema", schemaPath, "--output", `${FOLDER}/genql`),
  typeCheck(
    "genql-calls",
    'import { createClient } from "./genql";\nconst client = createClient({ url: "/" });',
    payloads.map(genqlCall),
  ),
  completion(
    "genql",
    'import { createClient } from "./genql";\ncreateClient().query({ viewer: { repositories: { __args: { first: 5 }, nodes: { name: true, | } } } });',
    "url",
  ),
  gzipped(minified(`${FOLDER}/genql/types.ts`)),
);
