// Runs each release's own tests, with its tests of types and its manual's examples, against today's build. A file runs
// once, however many releases have it, and not at all if `npm test` has it.
// Usage: tsx scripts/release/released-tests.mts [pattern for "commit file", such as "dc84b69 bulk/"]
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { EXCUSES, report } from "./excuses.mjs";
import { filesIn, fingerprint } from "./fingerprint.mjs";
import { RELEASES, unpack, WORK } from "./releases.mjs";

/** What vitest's JSON reporter writes for one file. */
interface FileResult {
  name: string;
  status: string;
  message: string;
  assertionResults: { fullName: string; status: string; failureMessages: string[] }[];
}

const wanted = new RegExp(process.argv[2] ?? "");
const testFilesIn = (root: string): string[] =>
  filesIn(root, "test").filter((file) => file.endsWith(".test.ts"));
const shortNameOf = (file: string): string => relative("test", file).replace(".test.ts", "");

/** The release's files, with today's build and its entry points in place of the release's own. */
function prepare(release: string): string {
  const folder = `${WORK}/tests-${release}`;
  unpack(release, folder);
  cpSync("dist", `${folder}/dist`, { recursive: true });
  cpSync("package.json", `${folder}/package.json`);
  return folder;
}

function runFiles(folder: string, files: readonly string[]): FileResult[] {
  if (!files.length) return [];
  const output = resolve(folder, "report.json");
  const config = resolve("scripts/release/vitest.config.mts");
  const { stderr } = spawnSync(
    resolve("node_modules/.bin/vitest"),
    ["run", `--config=${config}`, "--reporter=json", `--outputFile=${output}`],
    { cwd: folder, env: { ...process.env, TEST_FILES: JSON.stringify(files) }, maxBuffer: 1e8 },
  );
  if (!existsSync(output)) throw new Error(`vitest wrote no report in ${folder}.\n${stderr}`);
  return JSON.parse(readFileSync(output, "utf8")).testResults;
}

/** The first line of each failure in a file, by the name that an excuse gives. */
function failuresIn(file: string, result: FileResult | undefined): [string, string][] {
  const name = shortNameOf(file);
  if (!result?.assertionResults.length) return [[name, result?.message || "It ran no test."]];
  const failed = result.assertionResults.filter(({ status }) => status !== "passed");
  if (result.status !== "passed" && !failed.length) return [[name, result.message]];
  return failed.map(({ fullName, failureMessages }) => [
    `${name}: ${fullName}`,
    `${failureMessages[0]}`.split("\n")[0],
  ]);
}

/** The failures of each file that has run, by its fingerprint. `npm test` allows none in today's files. */
const known = new Map<string, [string, string][]>(
  testFilesIn(".").map((file) => [fingerprint(".", file), []]),
);

for (const release of RELEASES.toReversed()) {
  const isWanted = (name: string): boolean => wanted.test(`${release} ${name}`);
  const folder = prepare(release);
  const files = testFilesIn(folder)
    .filter((file) => isWanted(shortNameOf(file)))
    .map((file) => ({ file, hash: fingerprint(folder, file) }));
  const fresh = files.filter(({ hash }) => !known.has(hash));
  const results = runFiles(
    folder,
    fresh.map(({ file }) => file),
  );
  for (const { file, hash } of fresh)
    known.set(
      hash,
      failuresIn(
        file,
        results.find(({ name }) => name === resolve(folder, file)),
      ),
    );

  const failures = files.flatMap(({ hash }) => known.get(hash) ?? []);
  const excused = (EXCUSES[release] ?? [])
    .flatMap(({ tests }) => tests)
    .filter((name) => isWanted(name.split(":")[0]));
  console.log(
    `The tests of release ${release}: ${fresh.length} files ran, ${files.length - fresh.length} run elsewhere, and ${excused.length} tests are excused.`,
  );
  report(
    new Map(failures.map(([name, message]) => [`${release} ${name}`, message])),
    excused.map((name) => `${release} ${name}`),
  );
}
