// Compiles typed.ts beside a module with `--scalars`, with the tests' options and as `tsc --init` sets up.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, scratch } from "../../support/generate.js";
import { initialOptions, languageService, problemsIn } from "../../support/typescript.js";
import { SCALARS, SOURCE } from "./calendar.js";

const folder = scratch("values-types");
for (const path of [
  SCALARS,
  "test/schema/values/typed.ts",
  "test/types/fixtures/expect.ts",
  "test/schema/stored/format-3.ts",
])
  cpSync(path, `${folder}/${path.split("/").pop()}`);
await cli(
  "generate",
  SOURCE,
  "--scalars",
  `${folder}/scalars.ts`,
  "--scalar",
  "Money=string",
  "--out",
  `${folder}/schema.ts`,
);

test.each([
  ["strict", undefined],
  ["tsc --init", initialOptions(folder)],
])("scalars, decode, toInput, getType and allFields have exact types under %s", (_, options) => {
  const files = [`${folder}/schema.ts`, `${folder}/typed.ts`];
  const service = languageService(files, options);
  expect(files.flatMap((file) => problemsIn(service, file))).toEqual([]);
  const emitted = files.flatMap((file) => service.getEmitOutput(file, true).diagnostics);
  expect(emitted.map(({ messageText }) => messageText)).toEqual([]);
});
