// The releases, and their files and builds under .tmp/release.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Oldest first. Programs written against any of these must keep working. */
export const RELEASES: readonly string[] = ["8dbec3e", "bffa6a5", "693d346", "dc84b69"];

export const WORK = ".tmp/release";

/** What one build exports, from some of its entries. */
// biome-ignore lint/suspicious/noExplicitAny: several builds of the package, called by name with any input.
export type Version = Record<string, any>;

/** Writes the files of a commit into an emptied `folder`, with a link to today's packages. */
export function unpack(commit: string, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", commit], { maxBuffer: 1e8 }),
  });
  symlinkSync(resolve("node_modules"), `${folder}/node_modules`, "junction");
}

/**
 * The folder of a release, with its code in dist/ and a declaration for each source file in types/. It is built on
 * first use. The release was checked in its day, so `tsc` only strips it, which is many times quicker than tsup's way.
 */
export function builtRelease(release: string): string {
  const folder = `${WORK}/built-${release}`;
  if (existsSync(`${folder}/built`)) return folder;
  unpack(release, folder);
  const run = (tool: string, flags: string): unknown =>
    execFileSync(resolve("node_modules/.bin", tool), flags.split(" "), { cwd: folder, stdio: "inherit" });
  run("tsup", "--silent --no-dts --no-clean --format esm");
  run("tsc", "--noCheck --noEmit false --declaration --emitDeclarationOnly --rootDir src --outDir types");
  writeFileSync(`${folder}/built`, "");
  return folder;
}

/** The names of a package's entries, as in dist/: "index", "client" and so on. */
export function entriesOf(folder: string): string[] {
  const { exports } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return Object.keys(exports)
    .filter((path) => path !== "./package.json")
    .map((path) => path.slice("./".length) || "index");
}

export const load = (path: string): Promise<Version> => import(pathToFileURL(resolve(path)).href);

/** All that these entries of the build in `folder` export. */
export async function loadEntries(folder: string, ...entries: string[]): Promise<Version> {
  return Object.assign(
    {},
    ...(await Promise.all(entries.map((entry) => load(`${folder}/dist/${entry}.js`)))),
  );
}
