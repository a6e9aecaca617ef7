// Generates, from each release's declarations, a program that reads every export and writes every exported type by
// hand. Each line that compiles against the release must compile against today's build.
// Usage: tsx scripts/release/types.mts
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { EXCUSED_TYPES, report } from "./excuses.mjs";
import { builtRelease, entriesOf, RELEASES, WORK } from "./releases.mjs";
import { type Key, TypeWriter } from "./type-text.mjs";

/** One line of the program. Its name, such as "write Progress", follows the release in an excuse. */
interface Use {
  readonly name: string;
  readonly code: string;
}

/** An export as a type. `text` is how the program names it, such as `bulk.Outcome<{ id: string }>`. */
interface Subject {
  readonly name: string;
  readonly text: string;
  readonly type: ts.Type;
}

/** Many programs are compiled with `exactOptionalPropertyTypes`, since `tsc --init` sets it, and many without. */
const SETTINGS: readonly ts.CompilerOptions[] = [{}, { exactOptionalPropertyTypes: true }];

const identifierOf = (entry: string): string => entry.replaceAll("-", "_");
const parsed = new Map<string, ts.SourceFile | undefined>();

/** The declarations of one build, against which lines of code are compiled. */
class Declarations {
  readonly #folder: string;
  readonly entries: readonly string[];

  constructor(folder: string) {
    this.#folder = folder;
    this.entries = entriesOf(folder);
  }

  #pathOf(entry: string): string {
    if (this.#folder === ".") return resolve(`dist/${entry}.js`);
    const source = { index: "", "gql-query-builder": "compat" }[entry] ?? entry;
    return resolve(this.#folder, "types", source, "index.js");
  }

  /** The first line of the file imports each entry under its name, and `lines` follow. */
  compile(
    lines: readonly string[],
    settings: ts.CompilerOptions = {},
  ): { program: ts.Program; file: ts.SourceFile } {
    const imports = this.entries.map(
      (entry) => `import * as ${identifierOf(entry)} from ${JSON.stringify(this.#pathOf(entry))};`,
    );
    const path = resolve(WORK, "uses.mts");
    mkdirSync(WORK, { recursive: true });
    writeFileSync(path, [`${imports.join(" ")} declare function given<T>(): T;`, ...lines].join("\n"));
    const options = {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
      ...settings,
    };
    const host = ts.createCompilerHost(options);
    const parse = host.getSourceFile;
    host.getSourceFile = (name, ...rest) => {
      if (name === path || !parsed.has(name)) parsed.set(name, parse(name, ...rest));
      return parsed.get(name);
    };
    const program = ts.createProgram([path], options, host);
    return { program, file: program.getSourceFile(path) as ts.SourceFile };
  }

  /** The compiler's message for each use that it refuses, by the use's code. */
  refusals(uses: readonly Use[], settings: ts.CompilerOptions): Map<string, string> {
    const { program, file } = this.compile(
      uses.map(({ code }) => `{ ${code} }`),
      settings,
    );
    const [broken] = program.getSyntacticDiagnostics(file);
    if (broken)
      throw new Error(`${WORK}/uses.mts was generated with a syntax error at character ${broken.start}.`);
    return new Map(
      program.getSemanticDiagnostics(file).map(({ start = 0, messageText }) => {
        const { line } = file.getLineAndCharacterOfPosition(start);
        const message = ts.flattenDiagnosticMessageText(messageText, "\n");
        if (!line) throw new Error(message);
        return [
          uses[line - 1].code,
          message
            .split("\n")
            .slice(0, 3)
            .map((each) => each.slice(0, 200))
            .join("\n    "),
        ];
      }),
    );
  }
}

/** Each export of each entry, with a name such as `bulk.Progress`. A type may be exported by several entries. */
function exportsOf(program: ts.Program, file: ts.SourceFile): [ts.Symbol, string][] {
  const checker = program.getTypeChecker();
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
    const entry = ((importClause as ts.ImportClause).namedBindings as ts.NamespaceImport).name.text;
    return checker
      .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier) as ts.Symbol)
      .map((symbol): [ts.Symbol, string] => [
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
        `${entry}.${symbol.name}`,
      ]);
  });
}

function writerFor(program: ts.Program, file: ts.SourceFile): TypeWriter {
  return new TypeWriter(program, new Map(exportsOf(program, file).reverse()));
}

/** The ways to name each export as a type: with as few arguments as it allows, and with all of them. */
function nameExports(declarations: Declarations): string[] {
  const { program, file } = declarations.compile([]);
  const checker = program.getTypeChecker();
  const writer = writerFor(program, file);
  const sampleFor = ({ constraint }: ts.TypeParameterDeclaration): string =>
    constraint ? writer.write(checker.getTypeFromTypeNode(constraint)) : "{ id: string }";
  return exportsOf(program, file).flatMap(([symbol, name]) => {
    const texts = symbol.flags & ts.SymbolFlags.Value ? [`typeof ${name}`] : [];
    if (!(symbol.flags & ts.SymbolFlags.Type)) return texts;
    const parameters =
      symbol.declarations?.flatMap((each) => (each as ts.InterfaceDeclaration).typeParameters ?? []) ?? [];
    const required = parameters.filter((each) => !each.default);
    const ways = [required.map(sampleFor), parameters.map(sampleFor), required.map(() => "any")];
    return [
      ...texts,
      ...new Set(ways.map((given) => (given.length ? `${name}<${given.join(", ")}>` : name))),
    ];
  });
}

/** Values of a type, as a program writes them: an object has its required keys, and then each optional one too. */
function valuesOf(type: ts.Type, writer: TypeWriter): string[] {
  if (!writer.isRecord(type)) return [`given<${writer.write(type)}>()`];
  const keys = writer.keysOf(type);
  const required = keys.filter(({ isOptional }) => !isOptional);
  const pair = (key: Key, value: ts.Type = key.type): string =>
    `${key.name}: given<${writer.write(value)}>()`;
  const optional = keys
    .filter(({ isOptional }) => isOptional)
    .flatMap((key) => membersOf(key.type).map((member) => [pair(key, member)]));
  return [[], ...optional].map(
    (added) => `{ ${[...required.map((key) => pair(key)), ...added].join(", ")} }`,
  );
}

function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

function readsOf({ name, text, type }: Subject, writer: TypeWriter): Use[] {
  const read = (what: string, as: string, key = ""): Use => ({
    name: `read ${what}`,
    code: `const value: ${as} = given<${text}>()${key};`,
  });
  if (!writer.isRecord(type)) return [read(name, writer.writeOut(type))];
  const keys = writer.keysOf(type);
  const required = keys.filter(({ isOptional }) => !isOptional).map((key) => `${key.name}: unknown`);
  return [
    read(`the required keys of ${name}`, `{ ${required.join("; ")} }`),
    ...keys.map((key) => read(`${name}.${JSON.parse(key.name)}`, writer.write(key.type), `[${key.name}]`)),
  ];
}

function writesOf({ name, text, type }: Subject, writer: TypeWriter): Use[] {
  // Wrappers of functions are written by hand, in test/types.
  if (text.startsWith("typeof ")) return [];
  const values =
    writer.isRecord(type) || type.isUnion()
      ? membersOf(type).flatMap((each) => valuesOf(each, writer))
      : [`given<${writer.writeOut(type)}>()`];
  return values.map((value) => ({ name: `write ${name}`, code: `const value: ${text} = ${value};` }));
}

function listUses(declarations: Declarations): Use[] {
  const texts = nameExports(declarations);
  const { program, file } = declarations.compile(texts.map((text, index) => `type T${index} = ${text};`));
  const writer = writerFor(program, file);
  const seen = new Set<ts.Type>();
  return file.statements.filter(ts.isTypeAliasDeclaration).flatMap((statement, index) => {
    const text = texts[index];
    const name = text.replace(/\w+\./, "").replace(/<.*/, "");
    const subject = { name, text, type: program.getTypeChecker().getTypeFromTypeNode(statement.type) };
    const imported = { name: `import ${name}`, code: `given<${text}>();` };
    // Each entry must keep a type that it exported, but the type's keys need checking only once.
    if (seen.has(subject.type)) return [imported];
    seen.add(subject.type);
    return [imported, ...readsOf(subject, writer), ...writesOf(subject, writer)];
  });
}

const today = new Declarations(".");
const releases = RELEASES.map((release) => {
  const declarations = new Declarations(builtRelease(release));
  return { release, declarations, uses: listUses(declarations) };
});
// Releases share most of their lines, so each is compiled once against today's build.
const distinct = [...new Map(releases.flatMap(({ uses }) => uses.map((use) => [use.code, use]))).values()];
const failures = new Map<string, string>();
for (const settings of SETTINGS) {
  const refusedToday = today.refusals(distinct, settings);
  for (const { release, declarations, uses } of releases) {
    const doubtful = uses.filter(({ code }) => refusedToday.has(code));
    // Some lines never compiled, such as one that writes a marker by hand. No program has those.
    const refusedThen = declarations.refusals(doubtful, settings);
    for (const { name, code } of doubtful)
      if (!refusedThen.has(code))
        failures.set(`${release} ${name}`, `${code.slice(0, 300)}\n    ${refusedToday.get(code)}`);
    if (settings === SETTINGS[0])
      console.log(
        `The types of release ${release}: ${uses.length - doubtful.length} uses compile, and ${refusedThen.size} never did.`,
      );
  }
}
report(
  failures,
  EXCUSED_TYPES.flatMap(({ uses }) => uses),
);
