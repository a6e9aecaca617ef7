import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

const importsOf = (file) =>
  ts
    .preProcessFile(readFileSync(`src/types/${file}`, "utf8"))
    .importedFiles.map(({ fileName }) => fileName.replace(/^\.\/(.*)\.js$/, "$1.ts"));

/** Each chain of imports that starts with `chain` and comes back to one of its own files. */
const cyclesFrom = (chain) =>
  importsOf(chain.at(-1)).flatMap((file) =>
    chain.includes(file) ? [[...chain, file].join(" > ")] : cyclesFrom([...chain, file]),
  );

test("the files of src/types import each other in no cycle", () => {
  expect(readdirSync("src/types").flatMap((file) => cyclesFrom([file]))).toEqual([]);
});
