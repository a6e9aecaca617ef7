// Checks the package against real operations. Usage: tsx scripts/corpus/operations.mts <corpus folder>
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { GqlBuildError, gqlBatch, gqlPayload, variable } from "gql-braid";
import { fromGraphQL } from "gql-braid/convert";
import { type LoadedSchema, loadSchema } from "gql-braid/schema";
import { doTypesOverlap, introspectionFromSchema, isCompositeType, parse, validate } from "graphql";
import { compareBatch } from "../../test/support/batches.mjs";
import { bareOptions, type Corpus, groupsOf, readCorpus } from "../../test/support/corpus.mjs";
import { meaningOf } from "../../test/support/meaning.mjs";
import { execute, seeded } from "../../test/support/resolvers.mjs";

// Makes the compiler work each result out to its leaves.
const LEAVES =
  "type Leaves<T> = T extends (infer I)[] ? Leaves<I> : T extends object ? { [K in keyof T]-?: Leaves<T[K]> }[keyof T] : T;";
const ROUNDS = 4;
const node = (...args: string[]): unknown =>
  execFileSync(process.execPath, args, { stdio: ["ignore", "inherit", "inherit"] });

type Random = () => number;
type Builders = Pick<LoadedSchema, "gqlQuery" | "gqlMutation">;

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

/**
 * Writes every operation as a call to the generated builders, with bare values; then compiles and runs them all.
 * Resolves to the generated module, and the source text of the calls.
 */
async function checkGenerated(
  { name, schemaPath, schema, operations }: Corpus,
  random: Random,
): Promise<{ generated: Builders; calls: string[] }> {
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
  return { generated: await import(pathToFileURL(`${folder}/schema.js`).href), calls };
}

/** The request body of a call's source text, or the message of its refusal. */
function outcomeOf(call: string, { gqlQuery, gqlMutation }: Builders): string {
  try {
    const build = new Function("gqlQuery", "gqlMutation", "variable", `return ${call};`);
    return JSON.stringify(build(gqlQuery, gqlMutation, variable));
  } catch (error) {
    if (error instanceof GqlBuildError) return error.message;
    throw error;
  }
}

/** The call with one letter of one field's name changed, for about five of the fields that stand alone in a list. */
function misspell(call: string, random: Random): string[] {
  const names = [...call.matchAll(/(?<=(?:\[|, )")[a-z]\w+(?="(?:\]|,))/g)];
  return names
    .filter(() => random() < 5 / names.length)
    .map(({ 0: name, index }) => {
      const letter = index + Math.floor(random() * name.length);
      return `${call.slice(0, letter)}Q${call.slice(letter + 1)}`;
    });
}

/** Returns how many misspelt calls got a suggestion. */
function checkLoaded(
  generated: Builders,
  loaded: Builders,
  calls: readonly string[],
  random: Random,
): number {
  let suggestions = 0;
  for (const call of calls) {
    assert.match(outcomeOf(call, loaded), /^\{"query":/, call);
    for (const variant of [call, ...misspell(call, random)]) {
      const outcome = outcomeOf(variant, loaded);
      assert.equal(outcome, outcomeOf(variant, generated), variant);
      if (outcome.includes("Did you mean")) suggestions++;
    }
  }
  assert.ok(suggestions >= calls.length, "too few misspellings were tried");
  return suggestions;
}

/** Selects `"*"` on every object, interface and union that `node` may give. Returns how many there are. */
function checkStars({ schema }: Corpus, generated: Builders, loaded: Builders): number {
  const nodeType = schema.getType("Node");
  if (!schema.getQueryType()?.getFields().node || !isCompositeType(nodeType)) return 0;
  const types = Object.values(schema.getTypeMap())
    .filter(isCompositeType)
    .filter((type) => doTypesOverlap(schema, type, nodeType));
  for (const { name } of types) {
    const options = { operation: "node", variables: { id: "1" }, fields: [{ [`... on ${name}`]: ["*"] }] };
    const payload = loaded.gqlQuery(options);
    assert.deepEqual(validate(schema, parse(payload.query)), [], name);
    assert.deepEqual(generated.gqlQuery(options), payload, name);
  }
  return types.length;
}

for (const set of readCorpus(process.argv[2])) {
  const random = seeded(set.name);
  checkRoundTrips(set, random);
  console.log(
    `${set.name}: ${set.operations.length} operations keep their meaning as options and as documents`,
  );
  console.log(`${set.name}: batches match their parts run alone`, checkBatches(set, random));
  const { generated, calls } = await checkGenerated(set, random);
  console.log(`${set.name}: all compile against the generated module, validate and give the same data`);
  const loaded = loadSchema(introspectionFromSchema(set.schema));
  const suggestions = checkLoaded(generated, loaded, calls, random);
  console.log(`${set.name}: a loaded schema gives the same bytes, and the same ${suggestions} suggestions`);
  const stars = checkStars(set, generated, loaded);
  if (stars) console.log(`${set.name}: "*" validates on each of the ${stars} types that overlap Node`);
}
