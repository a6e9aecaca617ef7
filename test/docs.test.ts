// Every `ts` block in the manual is compiled and run. A `text` block right after one is what it must print.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { startShop } from "../examples/server.mjs";
import { cli, node, scratch } from "./support/generate.js";
import { languageService, problemsIn } from "./support/typescript.js";

const folder = scratch("docs");
const shop = await startShop();
afterAll(shop.stop);

function write(name, code) {
  writeFileSync(`${folder}/${name}.ts`, code);
  writeFileSync(`${folder}/${name}.js`, transformSync(code, { loader: "ts" }).code);
}

await cli("generate", "examples/schema.graphql", "--out", `${folder}/schema.ts`);
write("schema", readFileSync(`${folder}/schema.ts`, "utf8"));

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].map((page) => [
  page,
  readFileSync(page, "utf8"),
]);
const examples = pages.flatMap(([page, text]) =>
  [...text.matchAll(/^```ts\n([^`]*(?:`(?!``)[^`]*)*)```\n(?:\n```text\n(.*?)```)?/gms)].map(
    ([, code, output = ""], index) => {
      const name = `${page.replace(/\W/g, "-")}-${index + 1}`;
      write(name, code.replaceAll("http://localhost:4000/graphql", shop.url));
      return [name, output];
    },
  ),
);
const service = languageService(examples.map(([name]) => `${folder}/${name}.ts`));

test.each(examples)("%s compiles, and prints what the page shows", async (name, stdout) => {
  expect(problemsIn(service, `${folder}/${name}.ts`)).toEqual([]);
  expect(await node(`${folder}/${name}.js`)).toEqual({ status: 0, stdout, stderr: "" });
});

test("no example is passed over, and every link leads to a file", () => {
  expect(examples).toHaveLength(
    pages.flatMap(([, text]) => text.match(/```(ts|js|typescript|javascript)\b/g) ?? []).length,
  );
  for (const [page, text] of pages) {
    for (const [, target] of text.matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g))
      expect(existsSync(join(dirname(page), target)), target).toBe(true);
  }
});

test("the manual lists every error code", () => {
  for (const [source, page] of [
    ["src/errors/error.ts", "docs/errors.md"],
    ["src/client/error.ts", "docs/client.md"],
  ]) {
    const codes = [...readFileSync(source, "utf8").matchAll(/\| "([A-Z_]+)"/g)].map(([, code]) => code);
    expect([...readFileSync(page, "utf8").matchAll(/^\| `([A-Z_]+)` +\|/gm)].map(([, code]) => code)).toEqual(
      codes,
    );
  }
});
