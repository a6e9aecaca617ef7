import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { buildSchema, graphqlSync, introspectionFromSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/generate.js";
import { languageService, problemsIn } from "../support/typescript.js";

const WHOLE = `interface Node { id: ID } interface Named { name: String }
type User implements Node & Named { id: ID, name: String }
type Query { me: User, count: Int }`;
const [TYPES, QUERY] = WHOLE.split(/(?=type Query)/);

const [CATALOG, LOANS, SUPERGRAPH] = ["catalog", "loans", "supergraph"].map((name) =>
  readFileSync(`test/cli/federation/${name}.graphql`, "utf8"),
);
const LIBRARY = `scalar Isbn interface Work { id: ID!, isbn: Isbn } enum Binding { CLOTH PAPER }
type Book implements Work { id: ID!, isbn: Isbn, binding: Binding, loans: [Loan!] } type Loan { id: ID!, book: Book }
input BookBy @oneOf { id: ID, isbn: Isbn } union Found = Book
type Query { book(by: BookBy!): Book, search: [Found], loan(id: ID!): Loan }`;
const INACCESSIBLE = /^gql-braid: warning: .*@inaccessible.*"\*".*router's URL.*\n$/;

describe.each(["graphql", "graphql17"])("with %s installed", (name) => {
  const folder = scratch(`schemas-${name}`);
  cpSync("dist/cli", `${folder}/cli`, { recursive: true });
  mkdirSync(`${folder}/cli/node_modules`);
  symlinkSync(resolve("node_modules", name), `${folder}/cli/node_modules/graphql`);
  let runs = 0;

  function generate(files, sources = Object.keys(files), input = "") {
    const cwd = `${folder}/${runs++}`;
    for (const [path, text] of Object.entries({ ".keep": "", ...files })) {
      mkdirSync(dirname(`${cwd}/${path}`), { recursive: true });
      writeFileSync(`${cwd}/${path}`, text);
    }
    const args = [`${folder}/cli/main.js`, "generate", ...sources, "--out", "schema.ts"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, input, encoding: "utf8" });
    expect(status, stderr).toBe(0);
    return { path: `${cwd}/schema.ts`, text: readFileSync(`${cwd}/schema.ts`, "utf8"), stderr };
  }

  const modules = new Map();
  /** The module of a schema in one plain file. */
  function moduleOf(sdl) {
    if (!modules.has(sdl)) modules.set(sdl, generate({ "a.graphql": sdl }).text);
    return modules.get(sdl);
  }

  const parts = {
    "s/types.graphqls": `${TYPES} type Query { me: User }`,
    "s/deep/count.gql": "type Query { count: Int, me: User }",
    "s/operation.graphql": "{ count }",
    "s/note.graphql": "# Nothing yet.",
  };
  const old = introspectionFromSchema(buildSchema(WHOLE));
  for (const directive of old.__schema.directives)
    Object.assign(directive, { locations: undefined, onField: true });

  test.each([
    ["several files that each declare Query", parts],
    ["a folder", parts, ["s"]],
    ["a glob", parts, ["s/**/*.{graphqls,gql}"]],
    ["standard input", {}, ["-"], WHOLE],
    [
      "an extension with no base",
      {
        "a.graphql": `extend schema @link(url: "x") directive @key(fields: _FieldSet!) on OBJECT ${TYPES} extend ${QUERY}`,
      },
    ],
    ["interfaces split by a comma", { "a.graphql": WHOLE.replace(" & ", ", ") }],
    ["interfaces split by a space", { "a.graphql": WHOLE.replace(" & ", " ") }],
    ["an empty type that is extended", { "a.graphql": `${TYPES} type Query {} extend ${QUERY}` }],
    ["introspection without locations", { "a.json": JSON.stringify(old) }],
  ])("%s gives the module of the whole schema", (_, ...args) => {
    const { text, stderr } = generate(...args);
    expect({ text, stderr }).toEqual({ text: moduleOf(WHOLE), stderr: "" });
  });

  test.each([
    ["two subgraphs that share an entity", { "a.graphql": CATALOG, "b.graphql": LOANS }],
    [
      "subgraphs that repeat each other's links, types and keys",
      { "a.graphql": CATALOG, "b.graphql": `${CATALOG} ${LOANS.replaceAll("extend ", "")}` },
    ],
  ])("%s give the module of the joined schema, with no warning", (_, files) => {
    const { text, stderr } = generate(files);
    expect({ text, stderr }).toEqual({ text: moduleOf(LIBRARY), stderr: "" });
  });

  test("a supergraph gives a module whose query runs, and one line about @inaccessible", async () => {
    const { path, stderr } = generate({ "a.graphql": SUPERGRAPH });
    expect(stderr).toMatch(INACCESSIBLE);
    const { gqlQuery } = await import(path);
    const { query } = gqlQuery({ "book(id: 1)": ["*", { loans: ["id"] }] });
    expect(query).toBe("query { book (id: 1) { binding id shelf loans { id } } }");
    const book = { binding: "CLOTH", id: "1", shelf: 4, loans: [{ id: "2" }] };
    const result = graphqlSync({ schema: buildSchema(SUPERGRAPH), source: query, rootValue: { book } });
    expect(result).toEqual({ data: { book } });
  });

  test.each([
    ["with a namespace", "extend type Query { a: Int @federation__inaccessible }"],
    ["on the second copy of a field", "type Query { count: Int @inaccessible }"],
    [
      "under the name that a subgraph imports it by",
      'enum E { A @hidden } extend schema @link(url: "x", import: [{ name: "@inaccessible", as: "@hidden" }])',
    ],
    [
      "under the name that a supergraph links it by",
      'extend schema @link(url: "https://specs.apollo.dev/inaccessible/v0.2", as: "hidden") scalar S @hidden',
    ],
  ])("@inaccessible is noticed %s", (_, sdl) => {
    expect(generate({ "a.graphql": WHOLE, "b.graphql": sdl }).stderr).toMatch(INACCESSIBLE);
  });

  test.each([
    [
      "no Query",
      'type User @key(fields: "id") { id: ID } extend type Mutation { me: User }',
      /warning: Query root type/,
      "gqlMutation",
    ],
    [
      "a type that bends its interface",
      "interface N { id: ID!, n: Int } type A implements N { id: String } type Query { me: A }",
      /warning: a.graphql:1:\d+: .*N\.id/,
      "gqlQuery",
    ],
    [
      "a deprecated implementation",
      "interface N { id: ID } type A implements N { id: ID @deprecated } type Query { me: A }",
      name === "graphql" ? /^$/ : /warning/,
      "gqlQuery",
    ],
  ])("%s is taken, and gives a module that works", async (_, text, warning, builder) => {
    const { path, stderr } = generate({ "a.graphql": text });
    expect(stderr).toMatch(warning);
    expect(problemsIn(languageService([path]), path)).toEqual([]);
    expect((await import(path))[builder]({ me: ["id"] }).query).toContain("{ me { id } }");
  });
});
