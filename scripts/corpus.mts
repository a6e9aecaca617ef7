// Checks the package against real operations. Usage: tsx scripts/corpus.mts <corpus folder>
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gqlBatch, gqlPayload } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import { parse } from "graphql";
import { compareBatch } from "../test/support/batches.mjs";
import { bareOptions, type Corpus, groupsOf, readCorpus } from "../test/support/corpus.mjs";
import { meaningOf } from "../test/support/meaning.mjs";
import { execute, seeded } from "../test/support/resolvers.mjs";

// Makes the compiler work each result out to its leaves.
const LEAVES =
  "type Leaves<T> = T extends (infer I)[] ? Leaves<I> : T extends object ? { [K in keyof T]-?: Leaves<T[K]> }[keyof T] : T;";
const ROUNDS = 4;
const node = (...args: string[]): unknown =>
  execFileSync(process.execPath, args, { stdio: ["ignore", "inherit", "inherit"] });

type Random = () => number;

function checkRoundTrips({ schema, operations }: Corpus, random: Random): void {
  for (const { name, text, payload } of operations) {
    const original = payload(random);
    const rebuilt = gqlPayload(fromGraphQL(text, { variables: original.variables }));
    assert.deepEqual(meaningOf(rebuilt.query), meaningOf(text), name);
    assert.deepEqual(execute(schema, rebuilt), execute(schema, original), name);
    for (const noLocation of [true, false]) {
      const query = parse(text, { noLocation });
      const [asOptions, asText] = [
        gqlPayload(fromGraphQL(query, { variables: original.variables })),
        gqlBatch([{ ...original, query }]).payload,
      ];
      for (const payload of [asOptions, asText]) {
        assert.deepEqual(meaningOf(payload.query), meaningOf(text), name);
        assert.deepEqual(
          payload.variables,
          payload === asText ? original.variables : rebuilt.variables,
          name,
        );
      }
    }
  }
}

function checkBatches({ schema, operations }: Corpus, random: Random): Record<string, number> {
  const tally = { clean: 0, errors: 0, aborted: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    for (const group of groupsOf(operations, random, () => 2 + Math.floor(random() * 7))) {
      // The first comes twice, so that every group collides on its keys, variables and fragments.
      const payloads = [...group, group[0]].map(({ payload }) => payload(random));
      tally[compareBatch(schema, payloads, round && 40 * round)]++;
    }
  }
  return tally;
}

/** Writes every operation as a call to the generated builders, with bare values; then compiles and runs them all. */
async function checkGenerated(
  { name, schemaPath, schema, operations }: Corpus,
  random: Random,
): Promise<void> {
  const folder = `.tmp/corpus/${name}`;
  mkdirSync(folder, { recursive: true });
  node("dist/cli/main.js", "generate", schemaPath, "--out", `${folder}/schema.ts`);
  const originals = operations.map(({ payload }) => payload(random));
  const calls = originals.map((original) => bareOptions(original));
  writeFileSync(
    `${folder}/calls.ts`,
    `import { type ResultOf, variable } from "gql-braid";\nimport { gqlMutation, gqlQuery } from "./schema.js";\n` +
      `${LEAVES}\n` +
      calls
        .map(
          (call, index) =>
            `export const p${index} = ${call};\nlet l${index}: Leaves<ResultOf<typeof p${index}>>;\n`,
        )
        .join(""),
  );
  node(
    "node_modules/typescript/bin/tsc",
    `${folder}/calls.ts`,
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--types",
    "node",
  );
  const built = await import(pathToFileURL(`${folder}/calls.js`).href);
  for (const [index, original] of originals.entries()) {
    assert.deepEqual(execute(schema, built[`p${index}`]), execute(schema, original), operations[index].name);
  }
}

for (const set of readCorpus(process.argv[2])) {
  const random = seeded(set.name);
  checkRoundTrips(set, random);
  console.log(
    `${set.name}: ${set.operations.length} operations keep their meaning as options and as documents`,
  );
  console.log(`${set.name}: batches match their parts run alone`, checkBatches(set, random));
  await checkGenerated(set, random);
  console.log(`${set.name}: all compile against the generated module, validate and give the same data`);
}
