// Runs a folder of reported cases. Usage: tsx scripts/corpus/cases.mts <folder with reported.mjs and schema.graphql>
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as braid from "gql-braid";
import { buildSchema } from "graphql";
import { execute, withResolvers } from "../../test/support/resolvers.mjs";

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Pass the folder that holds reported.mjs.");
const schema = withResolvers(buildSchema(readFileSync(resolve(folder, "schema.graphql"), "utf8")));
const cases = (await import(pathToFileURL(resolve(folder, "reported.mjs")).href)).default(braid);
for (const [title, build, sameAs] of cases) {
  const [ours, theirs] = [build(), { query: sameAs }].map((payload) => {
    const log: string[] = [];
    return { ...execute(schema, payload, { log }), log };
  });
  assert.equal(ours.errors, undefined, title);
  assert.deepEqual(ours, theirs, title);
}
console.log(`${cases.length} reported cases give the right data`);
