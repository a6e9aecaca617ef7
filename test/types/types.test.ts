import { cpSync, readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { languageService, problemsIn } from "../support/typescript.js";

/** Without Node's types, which no fixture needs and which take the compiler seconds to load. */
const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: [],
  declaration: true,
};

const folder = scratch("types");
const read = (name) => readFileSync(`${folder}/${name}`, "utf8");
const write = (name, text) => writeFileSync(`${folder}/${name}`, text);
const IMPORTS =
  'import * as plain from "gql-braid"; import { enumValue, fragment, variable } from "gql-braid"; import { field, fragment as checked, gqlMutation, gqlQuery } from "./schema.js";\n';

cpSync("test/types/fixtures", folder, { recursive: true });
cpSync("test/schema/stored", folder, { recursive: true });
await Promise.all([
  cli("generate", "test/support/schema.graphql", "--out", `${folder}/schema.ts`),
  cli("generate", `${folder}/arguments.graphql`, "--out", `${folder}/arguments.ts`),
]);
write("moved-user.ts", read("gql-payload-user.ts").replace('"gql-payload"', '"gql-braid"'));

// « and » mark where the compiler must point.
const mistakes = read("mistakes.txt").trim().split("\n");
write("mistakes.ts", IMPORTS + mistakes.join("\n").replace(/[«»]/g, ""));

// | is the cursor.
const completions = [
  ['gqlQuery({ operation: "|" })', ["book", "shops", "count"]],
  ['gqlQuery({ operation: "book", fields: ["id", "|"] })', ["title", "year", "__typename"]],
  ['gqlQuery({ operation: "book", fields: [{ shop: ["ci|"] }] })', ["city"]],
  ['gqlQuery({ operation: "book", fields: [{ | }] })', ["shop", "sequel"]],
  ['gqlQuery({ operation: "books", fields: ["id"], variables: { | } })', ["first", "where"]],
  ['gqlQuery({ operation: "books", fields: ["id"], variables: { order: "|" } })', ["YEAR", "TITLE"]],
  ["gqlQuery({ op| })", ["operation", "book"]],
  ['gqlQuery({ operation: "book", fields: ["id", { sh| }] })', ["shop", "operation"]],
  ['gqlQuery({ operation: "shop", variables: { i| } })', ["id"]],
  ['gqlQuery({ operation: "books", args: { where: { ye| } } })', ["year"]],
  ['gqlQuery({ mine: { operation: "|" } })', ["book", "shops", "count"]],
  ['gqlQuery({ mine: { operation: "book", fields: ["id", "|"] } })', ["title", "year"]],
  ['gqlQuery({ book: [{ all: { operation: "title", variables: { | } } }] })', ["lang"]],
  ["gqlQuery({ mine: { op| } })", ["operation"]],
  ['field("|")', ["Query", "Book"]],
  ['field("Book", { operation: "|" })', ["title", "shop"]],
  ['field("Query", { operation: "book", fields: ["|"] })', ["title", "year"]],
  ['plain.gqlQuery(["count"], { | })', ["fragments", "descriptors", "nameOperation"]],
  ['checked("F", "Book", ["|"])', ["title", "year"]],
];
completions.forEach(([code], index) => void write(`complete-${index}.ts`, IMPORTS + code.replace("|", "")));

const compiling = Object.entries({
  // This one must come first, since the compiler keeps what it works out.
  "lone-wrapper": "a wrapper of a generated builder compiles as the first line of a program",
  results: "results have the selected keys, and the types of their hints",
  schema: "a generated module is sound TypeScript",
  "schema-results": "results have the schema's types",
  "schema-star": 'the result of "*" is exact',
  "star-arguments": 'the result of "*" lacks the fields that need an argument, also through a type parameter',
  everyday: "shared selections and generic helpers keep exact results",
  named: "each named field has its own key and type",
  config: "a config and an adapter change a call's types as they change the call",
  "with-config": "withConfig keeps its builder's type",
  prepared: "a prepared operation takes the values of its params",
  adapters: "adapters can extend ours, or be written by hand",
  bulk: "jobs and crawls keep their payloads' results",
  released: "programs for earlier releases compile",
  wrappers: "wrappers of overloaded functions compile",
  "gql-payload-user": "a program for gql-payload compiles with gql-payload",
  "moved-user": "that program compiles with only its import changed",
});
for (const format of [1, 2, 3]) {
  compiling.push([`format-${format}`, `a stored module of format ${format} is sound TypeScript`]);
  // Format 1 has no `fragment` and no `Selection`, which everyday.ts imports.
  const rerun = ["schema-results", "schema-star", format > 1 && "everyday"];
  for (const [name, title] of compiling.filter(([name]) => rerun.includes(name))) {
    write(`${name}-${format}.ts`, read(`${name}.ts`).replace("./schema.js", `./format-${format}.js`));
    compiling.push([`${name}-${format}`, `${title}, with a stored module of format ${format}`]);
  }
}

const service = languageService(
  [...compiling.map(([name]) => name), "mistakes", ...completions.map((_, index) => `complete-${index}`)].map(
    (name) => `${folder}/${name}.ts`,
  ),
  OPTIONS,
);

for (const [name, title] of compiling)
  test(title, () => expect(problemsIn(service, `${folder}/${name}.ts`)).toEqual([]));

test.each(mistakes.map((code, index) => [code, index + 2]))("the compiler points at %s", (code, line) => {
  const problems = problemsIn(service, `${folder}/mistakes.ts`).filter((problem) => problem.line === line);
  expect(problems).toMatchObject([{ at: /«(.*)»/.exec(code)[1] }]);
});

test.each(completions.map((each, index) => [...each, index]))(
  "an editor completes %s",
  (code, names, index) => {
    const found = service.getCompletionsAtPosition(
      `${folder}/complete-${index}.ts`,
      IMPORTS.length + code.indexOf("|"),
      {},
    );
    expect(found?.entries.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
    expect(found?.entries.map(({ name }) => name)).not.toContain("charAt");
  },
);

test.each(["everyday", "named", "released"])(
  "the declarations of %s.ts are short, and name only exported types",
  (name) => {
    const [{ text }] = service.getEmitOutput(`${folder}/${name}.ts`, true).outputFiles;
    expect(text).not.toMatch(/dist\/\w+-/);
    expect(text.length).toBeLessThan(10_000);
  },
);

test("descriptions and deprecations reach the result", () => {
  const [file, text] = [`${folder}/everyday.ts`, read("everyday.ts")];
  const hover = (name) =>
    service.getQuickInfoAtPosition(
      file,
      text.indexOf(`documented.book?.${name}`) + "documented.book?.".length,
    );
  expect(hover("title").documentation[0].text).toContain("Shown on the cover.");
  expect(hover("isbn").tags).toMatchObject([{ name: "deprecated" }]);
});
