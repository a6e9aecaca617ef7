// Builds the last release, and compares the working tree with it. Payloads must match to the byte, and errors
// by code and path, unless the release can be shown to be wrong.
// Usage: node scripts/release.mjs [corpus folder] [seeds]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";
import { transformSync } from "esbuild";
import { bareOptions, groupsOf, readCorpus } from "../test/support/corpus.mjs";
import { assertFaithful, keysByRoot, problemsOf } from "../test/support/merged.mjs";
import { randomInput, tracker, trackerPath } from "../test/support/random-options.mjs";
import { seeded } from "../test/support/resolvers.mjs";

const RELEASE = "8dbec3e";
const [corpus, seeds = 2000] = process.argv.slice(2);
const load = (path) => import(pathToFileURL(resolve(path)));

function buildRelease() {
  const folder = `.tmp/release-${RELEASE}`;
  if (existsSync(`${folder}/built`)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync(
    "git",
    ["archive", RELEASE, "src", "package.json", "tsconfig.json", "tsup.config.ts"],
    { maxBuffer: 1e8 },
  );
  execFileSync("tar", ["-x", "-C", folder], { input });
  execFileSync(resolve("node_modules/.bin/tsup"), ["--silent", "--no-dts", "--no-clean"], { cwd: folder });
  writeFileSync(`${folder}/built`, "");
  return folder;
}

/** One version's entries. `generate` runs the command of `generator`, and loads the module with this version. */
async function open(folder) {
  const [core, convert, compat] = await Promise.all(
    ["index", "convert", "gql-query-builder"].map((entry) => load(`${folder}/dist/${entry}.js`)),
  );
  let modules = 0;
  async function generate(schemaPath, generator = folder) {
    const out = `${folder}/.tmp/compared/${modules++}`;
    execFileSync(process.execPath, [
      `${generator}/dist/cli/main.js`,
      "generate",
      schemaPath,
      "--out",
      `${out}.ts`,
    ]);
    writeFileSync(`${out}.js`, transformSync(readFileSync(`${out}.ts`, "utf8"), { loader: "ts" }).code);
    return load(`${out}.js`);
  }
  return { ...core, ...convert, compat, generate };
}

function outcome(run, version) {
  try {
    return { payload: run(version) };
  } catch (error) {
    if (error.name !== "GqlBuildError") throw error;
    return { error, refusal: `${error.code} at ${error.path}` };
  }
}

const succeeds = (check) => {
  try {
    check();
    return true;
  } catch {
    return false;
  }
};

/** Whether two variables of one name hold equal data that must not be one variable, which the release made them. */
function hasTwins({ query, variables }) {
  const entries = Object.entries(JSON.parse(JSON.stringify(variables))).map(([name, sent]) => ({
    stem: name.replace(/(_\d+)+$/, ""),
    text: JSON.stringify(sent),
    data: variables[name] instanceof Date ? +variables[name] : sent,
    isObject: typeof sent === "object" && !!sent,
  }));
  return entries.some((a, index) =>
    entries
      .slice(index + 1)
      .some(
        (b) =>
          a.stem === b.stem &&
          isDeepStrictEqual(a.data, b.data) &&
          (a.text !== b.text || (a.isObject && query.startsWith("mutation"))),
      ),
  );
}

/** The release met mistakes in the order of the input, and a generated builder met the schema's first. */
function stageOf({ code, message }) {
  if (/^(INVALID_(INPUT|NAME)|SYNTAX_ERROR)$/.test(code)) return 0;
  if (code === "UNKNOWN_VARIABLE") return /ambiguous/.test(message) ? 3 : 1;
  return code === "FIELD_CONFLICT" || code === "DUPLICATE_NAME" ? 3 : 2;
}

/** Why the release's refusal may have gone, or changed. */
function excuseRefusal({ error }, after, { schema }) {
  if (after.error) {
    const sentenceOf = ({ message }) => message.replace(/^.*?: (?=\D)/, "");
    const isAnother = sentenceOf(after.error) !== sentenceOf(error) || error.code === "FIELD_CONFLICT";
    return isAnother && stageOf(after.error) <= stageOf(error)
      ? "of several mistakes, another is met first"
      : undefined;
  }
  if (!after.payload.query) return "malformed input is left to an adapter";
  if (error.code === "UNKNOWN_VARIABLE" && /ambiguous/.test(error.message))
    return "a root's own variable was called ambiguous";
  const isAboutText =
    /^(UNKNOWN_ARGUMENT|DUPLICATE_NAME)$/.test(error.code) && /variables(\.\w+)?$/.test(error.path);
  return isAboutText && !problemsOf(schema, after.payload).length
    ? "a variable for text was taken for an argument"
    : undefined;
}

/** Why the release's payload may have changed. `built` gives what it makes of the same input with no adapter. */
function excusePayload({ payload }, after, { schema, lone, built }) {
  const isValid = (each) => !!each?.query && !problemsOf(schema, each).length;
  if (!isValid(payload.query ? payload : built?.()))
    return built || payload.query ? "the release's payload is invalid" : undefined;
  const alone = payload.query && lone?.(versions.before);
  if (alone && !alone.every(isValid) && !isValid(after.payload)) return "a root is invalid alone";
  if (!isValid(after.payload)) return undefined;
  if (isDeepStrictEqual(keysByRoot(payload), keysByRoot(after.payload)))
    return hasTwins(after.payload) ? "values that must stay apart shared a variable" : undefined;
  if (!alone) return undefined;
  if (!succeeds(() => assertFaithful(schema, payload, lone(versions.after))))
    return "a root did not get what it gets alone";
  const hasSkippedWrite =
    payload.query.startsWith("mutation") && Object.values(payload.variables).includes(false);
  return hasSkippedWrite ? "a repeated write ran, but only as the first was skipped" : undefined;
}

const releaseFolder = buildRelease();
const versions = { before: await open(releaseFolder), after: await open(".") };
const tally = {};
const unexplained = [];

function compare(title, run, evidence) {
  const [before, after] = [outcome(run, versions.before), outcome(run, versions.after)];
  const isSame =
    before.refusal === after.refusal && JSON.stringify(before.payload) === JSON.stringify(after.payload);
  const verdict = isSame
    ? `the same ${before.error ? "error" : "payload"}`
    : evidence && (before.error ? excuseRefusal : excusePayload)(before, after, evidence);
  tally[verdict ?? "UNEXPLAINED"] = (tally[verdict ?? "UNEXPLAINED"] ?? 0) + 1;
  const shown = ({ payload, error }) => payload ?? error.message;
  if (!verdict) unexplained.push({ title, before: shown(before), after: shown(after) });
  return isSame;
}

/** Gives each version `fresh`, from its own command, and `stored`, from the release's. */
async function useSchema(path) {
  for (const version of Object.values(versions)) {
    version.fresh = await version.generate(path);
    version.stored = await version.generate(path, releaseFolder);
  }
}

async function compareCorpus({ name, schema, schemaPath, operations }) {
  await useSchema(schemaPath);
  const random = seeded(name);
  for (const { name: title, payload: draw } of operations) {
    const payload = draw(random);
    const request = (version) => version.fromGraphQL(payload.query, { variables: payload.variables });
    compare(title, (version) => version.gqlPayload(request(version)), { schema });
    compare(`${title} as options`, request, { schema });
    compare(`${title} as JSON`, (version) => version.toJson(payload), { schema });
    const call = new Function("{ gqlQuery, gqlMutation }", "variable", `return ${bareOptions(payload)}`);
    for (const module of ["fresh", "stored"])
      compare(`${title}, ${module}`, (version) => call(version[module], version.variable), { schema });
  }
  for (const group of groupsOf(operations, random, () => 5)) {
    const payloads = [...group, group[0]].map(({ payload }) => payload(random));
    compare(`a batch with ${group[0].name}`, (version) => version.gqlBatch(payloads).payload, { schema });
  }
}

/** An adapter of the user's own, which hands back what it was given. */
class Echo {
  constructor(options, config) {
    const marked = (_, value) =>
      value?.[Symbol.for("gql-braid.marker")] ? { ...value, marker: true } : value;
    this.queriesBuilder = () => ({ given: JSON.stringify([options, config], marked) });
    this.mutationsBuilder = this.queriesBuilder;
  }
}

function compareRandom(seed) {
  const random = seeded(seed);
  const isTyped = seed % 3 === 0;
  const { kind, roots, config } = randomInput(random, { isTyped, isWild: seed % 2 === 0 });
  const name = kind === "query" ? "gqlQuery" : "gqlMutation";
  const suffix = name.slice("gql".length);
  const ways = isTyped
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
    const lone = (version) => roots.map((root) => outcome(() => build(version, [root])).payload);
    const built = () => outcome((version) => version.fresh[name](roots, config), versions.before).payload;
    const isSame = compare(`seed ${seed}, ${way}`, (version) => build(version, roots), {
      schema: tracker,
      lone,
      built,
    });
    // The schema has no `nodes`, so it cannot judge these. They must match wherever the plain payloads do.
    if (isSame && way === "plain" && !outcome((version) => build(version, roots), versions.before).error)
      compare(`seed ${seed}, AppSync`, (version) =>
        version[name](roots, config, version[`DefaultAppSync${suffix}Adapter`]),
      );
  }
  const parts = roots.flatMap(
    (root) => outcome((version) => version[name](root, config), versions.after).payload ?? [],
  );
  compare(`seed ${seed}, batch`, (version) => version.gqlBatch(parts).payload, { schema: tracker });
}

if (corpus) for (const set of readCorpus(corpus)) await compareCorpus(set);
await useSchema(trackerPath);
for (let seed = 0; seed < Number(seeds); seed++) compareRandom(seed);
console.log(`Against release ${RELEASE}:`, tally);
unexplained.sort((a, b) => inspect(a).length - inspect(b).length);
assert.equal(unexplained.length, 0, inspect(unexplained.slice(0, 5), { depth: 9 }));
