// Finds and reads the files that the command was pointed at.
import { statSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { decode, readText } from "./files.js";

export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

async function globFiles(pattern: string, cwd = "."): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  // Folders such as node_modules hold other people's schemas.
  const ignore = pattern.includes("node_modules") ? [] : ["**/node_modules/**"];
  return (await glob(pattern, { cwd, ignore })).sort().map((path) => join(cwd, path));
}

/** A file, the schema files in a folder at any depth, or what a glob matches. */
async function pathsFor(source: string): Promise<string[]> {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (source === "-" || (stats ? !stats.isDirectory() : !/[*?[{]/.test(source))) return [source];
  const paths = await (stats ? globFiles("**/*.{graphql,graphqls,gql}", source) : globFiles(source));
  if (paths.length) return paths;
  throw new Error(
    `cannot read ${source}: ${stats ? "it holds no .graphql, .graphqls or .gql file" : "no file matches it"}.`,
  );
}

async function readSource(path: string): Promise<SourceFile> {
  if (path === "-")
    return { name: "standard input", text: decode(await buffer(process.stdin), "standard input") };
  const text = readText(path);
  if (text === undefined) throw new Error(`cannot read ${path}: there is no such file.`);
  return { name: path, text };
}

export async function readSources(sources: readonly string[]): Promise<SourceFile[]> {
  const paths = new Set((await Promise.all(sources.map(pathsFor))).flat());
  return Promise.all([...paths].map(readSource));
}
