import { execFileSync } from "node:child_process";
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

/** The compiler as an editor runs it, over files that are on disk. */
export function languageService(files, options = OPTIONS) {
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => files,
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) =>
      ts.sys.fileExists(file) ? ts.ScriptSnapshot.fromString(readChecked(file)) : undefined,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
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
