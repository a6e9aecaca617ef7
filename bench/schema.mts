// Loading a schema beside graphql-js, and generated builders beside genql.
// Usage: tsx bench/schema.mts <corpus folder> [subfolder, default github]

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { variable } from "gql-braid";
import { loadSchema } from "gql-braid/schema";
import {
  buildClientSchema,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLObjectType,
  getNamedType,
  getOperationAST,
  introspectionFromSchema,
  Kind,
  type OperationDefinitionNode,
  parse,
  type SelectionSetNode,
  validateSchema,
  valueFromASTUntyped,
} from "graphql";
import ts from "typescript";
import { type Body, bareOptions, type Corpus, readCorpus } from "../test/support/corpus.mjs";
import { seeded } from "../test/support/resolvers.mjs";
import { consume, duration, header, row } from "./measure.mjs";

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

type Task = () => unknown;

/** The two median times, and their ratio. The tasks take turns, so that a slow spell of the machine falls on both. */
function compareTimes(rounds: number, ...tasks: [ours: Task, theirs: Task]): string[] {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const started = performance.now();
      task();
      times[index].push(performance.now() - started);
    }
  }
  const [ours, theirs] = times.map((each) => each.sort((a, b) => a - b)[rounds >> 1]);
  return [duration(ours * 1e6), duration(theirs * 1e6), `${(ours / theirs).toFixed(2)}×`];
}

const texts = new Map<string, string>();

/** An editor does not read its other files again after an edit. */
function readOnce(path: string): string {
  const text = texts.get(path) ?? ts.sys.readFile(path) ?? "";
  texts.set(path, text);
  return text;
}

/** Edits a file, and completes at its `|`. */
function completion(name: string, text: string, expected: string): Task {
  const file = resolve(`${FOLDER}/${name}-editing.ts`);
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
      ts.ScriptSnapshot.fromString(
        path === file ? `${text.replace("|", "")}\n// ${version}` : readOnce(path),
      ),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return () => {
    version++;
    const found = service.getCompletionsAtPosition(file, text.indexOf("|"), {});
    assert.ok(found?.entries.some((entry) => entry.name === expected));
  };
}

function command(...args: string[]): Task {
  return () => execFileSync(process.execPath, args, { encoding: "utf8" });
}

function typeCheck(name: string, imports: string, calls: string[]): Task {
  const file = `${FOLDER}/${name}.ts`;
  writeFileSync(
    file,
    `${imports}\n${calls.map((call, index) => `export const r${index} = ${call};\n`).join("")}`,
  );
  const flags = "--noEmit --strict --skipLibCheck --module preserve --target es2022 --types node";
  return command("node_modules/typescript/bin/tsc", file, ...flags.split(" "));
}

function tableSize(file: string): number {
  const { code } = transformSync(readFileSync(file, "utf8"), { loader: "ts", minify: true });
  return gzipSync(code, { level: 9 }).length;
}

/** Loads the schema afresh for each operation in turn, and builds that operation. Neither side parses JSON. */
function compareLoading(): string[] {
  const introspection = JSON.parse(JSON.stringify(introspectionFromSchema(schema)));
  const builds = payloads.map(
    (payload) => new Function("{ gqlQuery, gqlMutation }", "variable", `return ${bareOptions(payload)};`),
  );
  let round = 0;
  return compareTimes(
    2 * builds.length + 1,
    () => consume(builds[round++ % builds.length](loadSchema(introspection), variable).query),
    () => assert.deepEqual(validateSchema(buildClientSchema(introspection)), []),
  );
}

header(wanted, "gql-braid", "graphql-js", "Against graphql-js");
row("loading the introspection, and building one query", ...compareLoading());

mkdirSync(FOLDER, { recursive: true });
header(wanted, "gql-braid", "genql", "Against genql");
row(
  "generating",
  ...compareTimes(
    5,
    command("dist/cli/main.js", "generate", schemaPath, "--out", `${FOLDER}/schema.ts`),
    command("node_modules/.bin/genql", "--schema", schemaPath, "--output", `${FOLDER}/genql`),
  ),
);
for (const some of [payloads.slice(0, 10), payloads]) {
  const ours = typeCheck(
    "braid",
    'import { variable } from "gql-braid";\nimport { createClient } from "gql-braid/client";\nimport { gqlMutation, gqlQuery } from "./schema";\nconst client = createClient({ url: "/" });',
    some.map((payload) => `client.request(${bareOptions(payload)})`),
  );
  const theirs = typeCheck(
    "genql-calls",
    'import { createClient } from "./genql";\nconst client = createClient({ url: "/" });',
    some.map(genqlCall),
  );
  row(`tsc, ${some.length} operations`, ...compareTimes(15, ours, theirs));
}
row(
  "completion",
  ...compareTimes(
    31,
    completion(
      "braid",
      'import { gqlQuery } from "./schema";\ngqlQuery({ viewer: [{ operation: "repositories", variables: { first: 5 }, fields: [{ nodes: ["name", "|"] }] }] });',
      "url",
    ),
    completion(
      "genql",
      'import { createClient } from "./genql";\ncreateClient().query({ viewer: { repositories: { __args: { first: 5 }, nodes: { name: true, | } } } });',
      "url",
    ),
  ),
);
const sizes = [`${FOLDER}/schema.ts`, `${FOLDER}/genql/types.ts`].map(tableSize);
row(
  "run-time table, minified and gzipped",
  ...sizes.map((size) => `${(size / 1000).toFixed(1)} kB`),
  `${(sizes[0] / sizes[1]).toFixed(2)}×`,
);
