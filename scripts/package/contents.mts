// Checks that the package holds what a user needs, and nothing else.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { run } from "./projects.mjs";

const NEEDED =
  /^(package\.json|README\.md|LICENSE|docs\/\w+\.md|dist\/[\w/.-]+\.(c?js|d\.c?ts|LICENSE\.txt))$/;

const printed = await run(".", "npm", "pack", "--dry-run", "--json", "--ignore-scripts");
const [{ files, size }]: [{ files: { path: string }[]; size: number }] = JSON.parse(
  printed.slice(printed.indexOf("[\n")),
);
const paths = files.map(({ path }) => path);
assert.deepEqual(
  paths.filter((path) => !NEEDED.test(path)),
  [],
);
assert.deepEqual(
  readdirSync("docs").filter((name) => !paths.includes(`docs/${name}`)),
  ["development.md"],
);
console.log(`The package has ${paths.length} files, and is ${Math.round(size / 1000)} kB packed.`);
