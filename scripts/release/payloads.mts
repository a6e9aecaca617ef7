// Gives the same input to each release and to today's build. Payloads must match to the byte, and errors
// by code and path, unless the release can be shown to be wrong.
// Usage: tsx scripts/release/payloads.mts [corpus folder] [seeds]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { inspect } from "node:util";
import { transformSync } from "esbuild";
import { GqlBuildError, type Payload } from "gql-braid";
import { bareOptions, type Corpus, groupsOf, readCorpus } from "../../test/support/corpus.mjs";
import { randomInput, tracker, trackerPath } from "../../test/support/random-options.mjs";
import { seeded } from "../../test/support/resolvers.mjs";
import { conflictsIn, type Evidence, excuse, type Outcome } from "./evidence.mjs";
import { builtRelease, load, loadEntries, RELEASES, type Version, WORK } from "./releases.mjs";

const [corpus, seeds = 2000] = process.argv.slice(2);

type Call = (version: Version) => Payload;

const open = async (folder: string): Promise<Version> => ({
  ...(await loadEntries(folder, "index", "convert")),
  compat: await loadEntries(folder, "gql-query-builder"),
});

function runCommand(folder: string, ...args: string[]): void {
  execFileSync(process.execPath, [`${folder}/dist/cli/main.js`, "generate", ...args]);
}

let modules = 0;

/** Loads a generated module from inside `folder`, where `gql-braid` means that folder's build. */
function loadModule(path: string, folder: string): Promise<Version> {
  const out = `${folder}/.tmp/compared/${modules++}.js`;
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, transformSync(readFileSync(path, "utf8"), { loader: "ts" }).code);
  return load(out);
}

/** The module that the command in `folder` writes for a schema. Today's `--check` must accept it. */
function generate(schemaPath: string, folder: string): string {
  const out = `${WORK}/generated/${modules++}.ts`;
  runCommand(folder, schemaPath, "--out", out);
  runCommand(".", schemaPath, "--out", out, "--check");
  return out;
}

function outcome(run: Call, version: Version): Outcome {
  try {
    return { payload: run(version) };
  } catch (error) {
    if (!(error instanceof GqlBuildError)) throw error;
    return { error };
  }
}

const after = await open(".");
let versions: { before: Version; after: Version };
let releaseFolder: string;
let tally: Record<string, number>;
const freshModules = new Map<string, Version>();
const unexplained: object[] = [];

/** Today's outcomes by title. They are the same beside every release, unless they use a release's stored module. */
const todays = new Map<string, Outcome>();

function compare(title: string, run: Call, evidence?: Evidence): boolean {
  const before = outcome(run, versions.before);
  const after = todays.get(title) ?? outcome(run, versions.after);
  if (!title.endsWith(", stored")) todays.set(title, after);
  const bytesOf = ({ payload, error }: Outcome): string =>
    JSON.stringify([payload, error?.code, error?.path]);
  const isSame = bytesOf(before) === bytesOf(after);
  const verdict = isSame
    ? `the same ${before.error ? "error" : "payload"}`
    : evidence && excuse(before, after, evidence);
  tally[verdict ?? "UNEXPLAINED"] = (tally[verdict ?? "UNEXPLAINED"] ?? 0) + 1;
  const shown = ({ payload, error }: Outcome): unknown => payload ?? error?.message;
  if (!verdict) unexplained.push({ releaseFolder, title, before: shown(before), after: shown(after) });
  return isSame;
}

/** Gives each version `fresh`, from its own command, and `stored`, from the release's. */
async function useSchema(path: string): Promise<void> {
  const { before, after } = versions;
  const stored = generate(path, releaseFolder);
  before.stored = await loadModule(stored, releaseFolder);
  before.fresh = before.stored;
  after.stored = await loadModule(stored, ".");
  after.fresh = freshModules.get(path) ?? (await loadModule(generate(path, "."), "."));
  freshModules.set(path, after.fresh);
}

async function compareCorpus({ name, schema, schemaPath, operations }: Corpus): Promise<void> {
  await useSchema(schemaPath);
  const random = seeded(name);
  for (const [index, { name: operation, payload: draw }] of operations.entries()) {
    const title = `${name} ${index} (${operation})`;
    const payload = draw(random);
    const request: Call = (version) => version.fromGraphQL(payload.query, { variables: payload.variables });
    compare(title, (version) => version.gqlPayload(request(version)), { schema });
    compare(`${title} as options`, request, { schema });
    compare(`${title} as JSON`, (version) => version.toJson(payload), { schema });
    const call = new Function("{ gqlQuery, gqlMutation }", "variable", `return ${bareOptions(payload)}`);
    for (const module of ["fresh", "stored"])
      compare(`${title}, ${module}`, (version) => call(version[module], version.variable), { schema });
  }
  for (const [index, group] of groupsOf(operations, random, () => 5).entries()) {
    const payloads = [...group, group[0]].map(({ payload }) => payload(random));
    compare(`${name}, batch ${index} (${group[0].name})`, (version) => version.gqlBatch(payloads).payload, {
      schema,
    });
  }
}

/** An adapter of the user's own, which hands back what it was given. */
class Echo {
  readonly queriesBuilder: () => object;
  readonly mutationsBuilder: () => object;

  constructor(options: unknown, config: unknown) {
    const marked = (_: string, value: unknown): unknown =>
      Symbol.for("gql-braid.marker") in Object(value) ? { ...Object(value), marker: true } : value;
    this.queriesBuilder = () => ({ given: JSON.stringify([options, config], marked) });
    this.mutationsBuilder = this.queriesBuilder;
  }
}

function compareRandom(seed: number): void {
  const random = seeded(seed);
  const isTyped = seed % 3 === 0;
  const { kind, roots, config } = randomInput(random, { isTyped, isWild: seed % 2 === 0 });
  const name = kind === "query" ? "gqlQuery" : "gqlMutation";
  const suffix = name.slice("gql".length);
  const ways: Record<string, (version: Version, list: unknown[]) => Payload> = isTyped
    ? {
        fresh: (version, list) => version.fresh[name](list, config),
        stored: (version, list) => version.stored[name](list, config),
        "own adapter": (version, list) => version.fresh[name](list, config, Echo),
      }
    : {
        plain: (version, list) => version[name](list, config),
        adapter: (version, list) => version[name](list, config, version[`Default${suffix}Adapter`]),
        compat: (version, list) => version.compat[kind](list, null, config),
      };
  for (const [way, build] of Object.entries(ways)) {
    const lone: Evidence["lone"] = (which) =>
      roots.map((root) => outcome((version) => build(version, [root]), versions[which]).payload);
    const built: Evidence["built"] = () =>
      outcome((version) => version.fresh[name](roots, config), versions.before).payload;
    const isSame = compare(`seed ${seed}, ${way}`, (version) => build(version, roots), {
      schema: tracker,
      lone,
      built,
    });
    // The schema has no `nodes`, so it can judge only conflicts. Other payloads must match wherever the plain ones do.
    const forAppSync: Call = (version) =>
      version[name](roots, config, version[`DefaultAppSync${suffix}Adapter`]);
    if (!isSame || way !== "plain" || outcome((version) => build(version, roots), versions.before).error)
      continue;
    const { payload } = outcome(forAppSync, versions.before);
    if (!payload || !conflictsIn(tracker, payload).length) compare(`seed ${seed}, AppSync`, forAppSync);
  }
  const parts = roots.flatMap(
    (root) => outcome((version) => version[name](root, config), versions.after).payload ?? [],
  );
  compare(`seed ${seed}, batch`, (version) => version.gqlBatch(parts).payload, { schema: tracker });
}

const sets = corpus ? readCorpus(corpus) : [];
for (const release of RELEASES) {
  releaseFolder = builtRelease(release);
  versions = { before: await open(releaseFolder), after };
  tally = {};
  for (const set of sets) await compareCorpus(set);
  await useSchema(trackerPath);
  for (let seed = 0; seed < Number(seeds); seed++) compareRandom(seed);
  console.log(`Against release ${release}:`, tally);
}
unexplained.sort((a, b) => inspect(a).length - inspect(b).length);
assert.equal(unexplained.length, 0, inspect(unexplained.slice(0, 5), { depth: 9 }));
