// Every `ts` or `tsx` block in the manual is compiled, as `tsc --init` sets up, and run.
// A `text` block right after one is what it must print.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { startShop } from "../examples/server.mjs";
import { cli, node, scratch } from "./support/generate.js";
import { initialOptions, languageService, problemsIn } from "./support/typescript.js";

const folder = scratch("docs");

function write(name, code, loader) {
  writeFileSync(`${folder}/${name}.${loader}`, code);
  return `${folder}/${name}.${loader}`;
}

const toJavaScript = (file) =>
  transformSync(readFileSync(file, "utf8"), { loader: extname(file).slice(1), jsx: "automatic" }).code;

await cli("generate", "examples/schema.graphql", "--out", `${folder}/schema.ts`);
write("schema", toJavaScript(`${folder}/schema.ts`), "js");

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].map((page) => [
  page,
  readFileSync(page, "utf8"),
]);
const examples = pages.flatMap(([page, text]) =>
  [...text.matchAll(/^```(tsx?)\n([^`]*(?:`(?!``)[^`]*)*)```\n(?:\n```text\n(.*?)```)?/gms)].map(
    ([, loader, code, output = ""], index) => {
      const name = `${page.replace(/\W/g, "-")}-${index + 1}`;
      return [name, output, write(name, code, loader)];
    },
  ),
);
const service = languageService(
  examples.map(([, , file]) => file),
  initialOptions(folder),
);

test.each(examples)("%s compiles, and prints what the page shows", async (name, stdout, file) => {
  expect(problemsIn(service, file)).toEqual([]);
  const shop = await startShop();
  onTestFinished(shop.stop);
  const script = toJavaScript(file).replaceAll("localhost:4000", new URL(shop.url).host);
  expect(await node(write(name, script, "js"))).toEqual({ status: 0, stdout, stderr: "" });
});

const anchorsIn = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("no example is passed over, and every link leads to a file and a heading", () => {
  expect(examples).toHaveLength(
    pages.flatMap(([, text]) => text.match(/```(tsx?|jsx?|typescript|javascript)\b/g) ?? []).length,
  );
  for (const [page, text] of pages) {
    for (const [link, target, anchor] of text.matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const file = target ? join(dirname(page), target) : page;
      expect(existsSync(file), link).toBe(true);
      if (anchor) expect(anchorsIn(file), link).toContain(anchor);
    }
  }
});

test("the manual lists every error code", () => {
  for (const [source, page] of [
    ["src/errors/error.ts", "docs/errors.md"],
    ["src/failures/error.ts", "docs/client.md"],
  ]) {
    const codes = [...readFileSync(source, "utf8").matchAll(/\| "([A-Z_]+)"/g)].map(([, code]) => code);
    expect([...readFileSync(page, "utf8").matchAll(/^\| `([A-Z_]+)` +\|/gm)].map(([, code]) => code)).toEqual(
      codes,
    );
  }
});
