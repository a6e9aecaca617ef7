// Makes one subfolder of a corpus from another project's source.
// Usage: tsx scripts/corpus/make.mts <subfolder to write> <schema file> <glob of files with operations>...
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, type DefinitionNode, Kind, parse, print, separateOperations, validate } from "graphql";
import { globSync } from "tinyglobby";

/** A GraphQL file is one document. Any other file has them in `gql` templates, whose `${fragments}` are left out. */
function documentsIn(file: string): string[] {
  const text = readFileSync(file, "utf8");
  if (/\.(gql|graphql)$/.test(file)) return [text];
  return [...text.matchAll(/\bgql`([^`]*)`/g)].map(([, body]) => body.replace(/\$\{[^}]*\}/g, ""));
}

function definitionsIn(file: string): readonly DefinitionNode[] {
  return documentsIn(file).flatMap((text) => {
    try {
      return parse(text).definitions;
    } catch (error) {
      console.warn(`Left out a document in ${file}: ${(error as Error).message}`);
      return [];
    }
  });
}

const [folder, schemaFile, ...globs] = process.argv.slice(2);
if (!globs.length)
  throw new Error("Pass the subfolder to write, the schema file, and a glob of files with operations.");
const sdl = readFileSync(schemaFile, "utf8");
const schema = buildSchema(sdl, { assumeValid: true });

// Of several definitions with one name, the last counts.
const byName = new Map<string, DefinitionNode>();
for (const definition of globSync(globs).sort().flatMap(definitionsIn))
  if ("name" in definition && definition.name)
    byName.set(`${definition.kind} ${definition.name.value}`, definition);

const all = Object.entries(separateOperations({ kind: Kind.DOCUMENT, definitions: [...byName.values()] }));
const operations = all
  .filter(([, document]) => !validate(schema, document).length)
  .map(([name, document]) => ({ name, text: print(document) }));
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "schema.graphql"), sdl);
writeFileSync(join(folder, "operations.json"), JSON.stringify(operations, null, 1));
console.log(
  `${folder} has ${operations.length} operations. ${all.length - operations.length} were left out, as the schema refuses them.`,
);
