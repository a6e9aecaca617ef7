import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { languageService, problemsIn } from "../support/typescript.js";

const folder = scratch("types");
const read = (name) => readFileSync(`${folder}/${name}`, "utf8");
const write = (name, text) => writeFileSync(`${folder}/${name}`, text);
const IMPORTS =
  'import * as plain from "gql-braid"; import { enumValue, fragment, variable } from "gql-braid"; import { field, fragment as checked, gqlMutation, gqlQuery } from "./schema.js";\n';

cpSync("test/types/fixtures", folder, { recursive: true });
cpSync("test/schema/stored", folder, { recursive: true });
await cli("generate", "test/support/schema.graphql", "--out", `${folder}/schema.ts`);
write("moved-user.ts", read("gql-payload-user.ts").replace('"gql-payload"', '"gql-braid"'));
for (const format of [1, 2, 3])
  write(`results-${format}.ts`, read("schema-results.ts").replace("./schema.js", `./format-${format}.js`));
for (const format of [2, 3])
  write(`everyday-${format}.ts`, read("everyday.ts").replace("./schema.js", `./format-${format}.js`));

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

const compiling = [
  "results",
  "schema",
  "schema-results",
  "format-1",
  "format-2",
  "format-3",
  "results-1",
  "results-2",
  "results-3",
  "everyday-2",
  "everyday-3",
  "adapters",
  "bulk",
  "released",
  "wrappers",
  "prepared",
  "named",
  "config",
  "with-config",
  "everyday",
  "gql-payload-user",
  "moved-user",
];
const service = languageService(
  [...compiling, "mistakes", ...completions.map((_, index) => `complete-${index}`)].map(
    (name) => `${folder}/${name}.ts`,
  ),
);

test.each(compiling)("%s.ts compiles", (name) =>
  expect(problemsIn(service, `${folder}/${name}.ts`)).toEqual([]),
);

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
