// docs/api.md must list exactly what the built package exports. The compiler reads the declarations, so types count.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { cli, scratch } from "./support/generate.js";
import { languageService } from "./support/typescript.js";

const page = readFileSync("docs/api.md", "utf8");
const sections = new Map(page.split(/^## /m).map((text) => [text.split("\n", 1)[0], text]));

const cellsOf = (line) =>
  line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim());

/** The rows of every table under a heading. A row's `kind` is the title of its table's first column. */
function rowsUnder(heading) {
  const tables = sections.get(heading)?.match(/(^\|.*\n)+/gm) ?? [];
  return tables.flatMap((table) => {
    const [[kind], , ...rows] = table.trim().split("\n").map(cellsOf);
    return rows.map(([code, sentence, link]) => {
      const signature = code.match(/^`([^`]+)`$/)?.[1];
      return { kind, name: signature?.match(/^(?:new )?(\w+)/)?.[1], signature, sentence, link };
    });
  });
}

const isType = (row) => row.kind === "Type";
const isMethod = (row) => row.kind === "Method of a client";
const namesOf = (items) => items.map(({ name }) => name).sort();

/** The items of the list that a pattern captures: `"a, b?"` gives `["a", "b?"]`. */
const listIn = (signature, pattern) => signature.match(pattern)?.[1].split(", ").filter(Boolean);

const generated = `${scratch("api")}/schema.ts`;
await cli("generate", "examples/schema.graphql", "--out", generated);

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.entries(manifest.exports)
  .filter(([path]) => path !== "./package.json")
  .map(([path, { import: target }]) => ({
    heading: `\`${manifest.name}${path.slice(1)}\``,
    declarations: resolve(target.types),
    code: resolve(target.default),
  }));
const modules = [...entries, { heading: "A generated module", declarations: generated, code: generated }];

const program = languageService(modules.map(({ declarations }) => declarations)).getProgram();
const checker = program.getTypeChecker();

function exportsOf(file) {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return new Map(
    symbols.map((symbol) => [
      symbol.name,
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    ]),
  );
}

/** The parameters of each overload, written as on the page: `["text", "options?"]`, or `["text", "...parts"]`. */
function overloadsOf(symbol) {
  const type = checker.getTypeOfSymbol(symbol);
  return [...type.getCallSignatures(), ...type.getConstructSignatures()].map((signature) =>
    checker
      .signatureToSignatureDeclaration(signature, ts.SyntaxKind.CallSignature)
      .parameters.map(
        ({ dotDotDotToken, name, questionToken }) =>
          `${dotDotDotToken ? "..." : ""}${name.text}${questionToken ? "?" : ""}`,
      ),
  );
}

function expectParameters({ signature }, symbol) {
  expect(overloadsOf(symbol), signature).toContainEqual(listIn(signature, /\((.*?)\)/));
  expect(signature).toMatch(symbol.flags & ts.SymbolFlags.Class ? /^new / : /\): \S/);
}

const keysOf = (type) =>
  type.getProperties().map(({ name, flags }) => (flags & ts.SymbolFlags.Optional ? `${name}?` : name));

test("the page has a section for each entry, and no other", () => {
  expect([...sections.keys()].sort()).toEqual(
    ["# API", "Shared types", "The command", ...modules.map(({ heading }) => heading)].sort(),
  );
});

test("each row has a signature, one sentence and a link to a heading of the manual", () => {
  for (const row of [...sections.keys()].slice(1).flatMap(rowsUnder)) {
    const label = JSON.stringify(row);
    expect(row.signature, label).toBeDefined();
    expect(row.sentence, label).toMatch(/^\S+ .*\.$/);
    expect(row.sentence, label).not.toContain(". ");
    expect(row.link, label).toMatch(/^\[[^\]]+\]\([\w./-]+\.md#[\w-]+\)$/);
  }
});

describe.each(modules)("$heading", ({ heading, declarations, code }) => {
  const exported = exportsOf(declarations);
  const shared = sections.get(heading)?.includes("(#shared-types)") ? rowsUnder("Shared types") : [];
  const rows = [...rowsUnder(heading), ...shared].filter((row) => !isMethod(row));
  // A name that is not exported fails the first test alone.
  const known = rows.filter(({ name }) => exported.has(name));

  test("the names on the page are exactly the exports", () => {
    expect(namesOf(rows)).toEqual([...exported.keys()].sort());
  });

  test("a name is listed as a type only if it does not exist at run time", async () => {
    expect(namesOf(rows.filter((row) => !isType(row)))).toEqual(Object.keys(await import(code)).sort());
  });

  test("each function and class has the parameters of one of its signatures", () => {
    for (const row of known.filter((row) => !isType(row))) {
      const symbol = exported.get(row.name);
      if (overloadsOf(symbol).length || row.signature.includes("(")) expectParameters(row, symbol);
    }
  });

  test("each type has as many type parameters as it declares", () => {
    for (const { name, signature } of known.filter(isType)) {
      const [{ typeParameters = [] }] = exported.get(name).declarations;
      expect(listIn(signature, /^\w+<(.*?)>/) ?? [], signature).toHaveLength(typeParameters.length);
    }
  });

  test("an object whose keys are shown has exactly those keys", () => {
    for (const row of known) {
      const keys = listIn(row.signature, /^[^(]*[=:] \{ (.*) \}$/);
      if (!keys) continue;
      const symbol = exported.get(row.name);
      const type = isType(row) ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
      expect(keys.sort(), row.signature).toEqual(keysOf(type).sort());
    }
  });
});

test("the methods on the page are those of a client, with their parameters", () => {
  const { heading, declarations } = entries.find((entry) => entry.heading === "`gql-braid/client`");
  const client = checker.getDeclaredTypeOfSymbol(exportsOf(declarations).get("DocumentClient"));
  const rows = rowsUnder(heading).filter(isMethod);
  expect(namesOf(rows)).toEqual(namesOf(client.getProperties()));
  for (const row of rows) expectParameters(row, client.getProperty(row.name));
});

test("the command and its options are those that --help shows", async () => {
  const { stdout } = await cli("--help");
  const [command, ...options] = rowsUnder("The command").map(({ signature }) => signature);
  const withoutPlaceholders = (usage) => usage.replace(/<.*?>/g, "");
  expect(Object.keys(manifest.bin)).toEqual([command.split(" ")[0]]);
  expect(withoutPlaceholders(command)).toBe(withoutPlaceholders(stdout.match(/^Usage: (.*)/)[1]));
  expect(options).toEqual([...stdout.matchAll(/^ +(-.*?) {2}/gm)].map(([, option]) => option));
});
