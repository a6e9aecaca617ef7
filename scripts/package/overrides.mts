// Installs the manual's recipes for swapping the builder inside a dependency, with a registry on loopback that lacks gql-braid.
// Then runs the dependency on Node, compiles it with tsc, and runs its bundle from Vite.
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join, resolve } from "node:path";
import { createProject, pack, run } from "./projects.mjs";

/** A package that builds two operations which both use `id`, with the function that it takes from `builder`. */
function dependent(builder: string, version: string, method: string): string {
  const manifest = {
    name: `uses-${builder}`,
    version: "1.0.0",
    type: "module",
    dependencies: { [builder]: version },
  };
  const options = '[1, 2].map((id) => ({ operation: "book", variables: { id } }))';
  return createProject({
    "package.json": JSON.stringify(manifest),
    "index.js": `import * as builder from "${builder}"; console.log(JSON.stringify(builder.${method}(${options}).variables));`,
    "index.cjs": `const builder = require("${builder}"); console.log(JSON.stringify(builder.${method}(${options}).variables));`,
  });
}

const folders = new Map([
  ["uses-gql-payload", dependent("gql-payload", "^2.1.0", "gqlQuery")],
  ["uses-gql-query-builder", dependent("gql-query-builder", "^3.8.0", "query")],
]);

const lock: Record<string, { dev?: boolean }> = JSON.parse(
  readFileSync("package-lock.json", "utf8"),
).packages;
const installed = Object.keys(lock).filter((path) => !lock[path].dev);

/** Serves those packages, and the dependencies that the checkout has installed. */
const registry = createServer(async (request, response) => {
  const [, name, file] = `${request.url}`.split("/");
  const folder = folders.get(name) ?? installed.find((path) => path.endsWith(`node_modules/${name}`));
  if (!folder) return response.writeHead(404).end("{}");
  if (file) return response.end(readFileSync(await pack(folder)));
  const manifest = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const versions = { [manifest.version]: { ...manifest, dist: { tarball: `${url}/${name}/package.tgz` } } };
  return response.end(JSON.stringify({ name, "dist-tags": { latest: manifest.version }, versions }));
});
await once(registry.listen(0, "127.0.0.1"), "listening");
const url: string = `http://127.0.0.1:${(registry.address() as AddressInfo).port}`;

const section = readFileSync("docs/migration.md", "utf8").split("## Inside a dependency")[1];
const [alias, shim] = [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, text]) => text);
const tarball = await pack(".");

const RENAMED = '{"id":1,"id_2":2}';

/** `use` is TypeScript that imports the builder under its old name. */
async function checkTypes(folder: string, use: string): Promise<void> {
  createProject({ "use.mts": use, "use.cts": use, "use.ts": use }, folder);
  const tsc = [resolve("node_modules/.bin/tsc"), "--strict", "--noEmit", "--target", "es2022"] as const;
  await run(folder, ...tsc, "--module", "nodenext", "use.mts", "use.cts");
  await run(folder, ...tsc, "--module", "esnext", "--moduleResolution", "bundler", "use.ts");
  await run(folder, ...tsc, "--module", "commonjs", "--moduleResolution", "node10", "use.ts");
}

/** Vite does not convert CommonJS in a linked package, so a build can succeed and its bundle still fail. */
async function checkVite(folder: string, name: string): Promise<void> {
  const config = {
    build: { modulePreload: false, rollupOptions: { output: { entryFileNames: "bundle.mjs" } } },
  };
  createProject(
    {
      "index.html": '<script type="module" src="/main.js"></script>',
      "main.js": `import "${name}";`,
      "vite.config.mjs": `export default ${JSON.stringify(config)};`,
    },
    folder,
  );
  await run(folder, join(viteFolder, "node_modules/.bin/vite"), "build");
  assert.equal(await run(folder, process.execPath, "dist/bundle.mjs"), RENAMED);
}

// Vite has a project of its own, since the registry on loopback does not serve it.
const viteFolder = createProject({ "package.json": "{}" });

try {
  await run(viteFolder, "npm", "install", "--no-audit", "--no-fund", "vite@7");
  for (const [name, commands, use] of [
    [
      "uses-gql-payload",
      alias,
      'import { gqlQuery } from "gql-payload"; export const text: string = gqlQuery({ operation: "a" }).query;',
    ],
    [
      "uses-gql-query-builder",
      shim,
      'import gql, { type Fields, query } from "gql-query-builder"; const fields: Fields = ["id"]; export const texts: string[] = [query({ operation: "a", fields }).query, gql.mutation({ operation: "a" }).query];',
    ],
  ]) {
    const folder = createProject({ "package.json": JSON.stringify({ dependencies: { [name]: "1.0.0" } }) });
    cpSync(tarball, join(folder, basename(tarball)));
    const settings = [
      `npm_config_registry=${url}`,
      `npm_config_cache=${createProject({})}`,
      "npm_config_audit=false",
    ];
    await run(folder, "env", ...settings, "sh", "-ec", commands);
    for (const file of ["index.js", "index.cjs"])
      assert.equal(await run(folder, process.execPath, `node_modules/${name}/${file}`), RENAMED);
    await checkTypes(folder, use);
    await checkVite(folder, name);
    console.log(`${name} builds with gql-braid: on Node, with tsc and through Vite`);
  }
} finally {
  registry.close().closeAllConnections();
}
