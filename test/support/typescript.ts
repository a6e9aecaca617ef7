import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";

const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  declaration: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: ["node"],
};

/** Generated modules ask not to be checked, which is safe only while tests do check them. */
const readChecked = (file) => ts.sys.readFile(file).replace("// @ts-nocheck\n", "");

/** Services with like options share their parsed files, of which the types of the DOM and of Node are the largest. */
const parsedFiles = ts.createDocumentRegistry(true);

/** The compiler as an editor runs it, over files that are on disk. */
export function languageService(files, options = OPTIONS) {
  const host = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => files,
    // A service reads the disk once. Without this it would look at every file again before each answer.
    getProjectVersion: () => "1",
    getScriptVersion: (file) => `${statSync(file, { throwIfNoEntry: false })?.mtimeMs}`,
    getScriptSnapshot: (file) =>
      ts.sys.fileExists(file) ? ts.ScriptSnapshot.fromString(readChecked(file)) : undefined,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  };
  return ts.createLanguageService(host, parsedFiles);
}

/** The options that `tsc --init` writes in a folder. */
export function initialOptions(folder) {
  execFileSync(resolve("node_modules/.bin/tsc"), ["--init"], { cwd: folder });
  const { config } = ts.readConfigFile(`${folder}/tsconfig.json`, ts.sys.readFile);
  return ts.convertCompilerOptionsFromJson(config.compilerOptions, folder).options;
}

export function problemsIn(service, file) {
  return [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)].map(
    ({ file: source, start, length, messageText }) => ({
      line: source.getLineAndCharacterOfPosition(start).line + 1,
      at: source.text.slice(start, start + length),
      message: ts.flattenDiagnosticMessageText(messageText, "\n").slice(0, 400),
    }),
  );
}
