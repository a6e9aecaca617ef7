// Runs each release's own tests, with its tests of types and its manual's examples, against today's build.
// Usage: tsx scripts/release/released-tests.mts [commit]
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { EXCUSES } from "./excuses.mjs";
import { RELEASES, unpack } from "./releases.mjs";

/** What vitest's JSON reporter writes for one file. */
interface FileResult {
  name: string;
  status: string;
  message: string;
  assertionResults: { fullName: string; status: string; failureMessages: string[] }[];
}

/** The release's files, with today's build and its entry points in place of the release's own. */
function prepare(release: string): string {
  const folder = `.tmp/tests-${release}`;
  rmSync(folder, { recursive: true, force: true });
  unpack(release, folder);
  cpSync("dist", `${folder}/dist`, { recursive: true });
  cpSync("package.json", `${folder}/package.json`);
  return folder;
}

/** The first line of each failure, by the test's file and name, and how many tests passed. */
function runTests(folder: string): { failures: Map<string, string>; passed: number } {
  const report = resolve(folder, "report.json");
  writeFileSync(report, "{}");
  spawnSync(resolve("node_modules/.bin/vitest"), ["run", "--reporter=json", `--outputFile=${report}`], {
    cwd: folder,
  });
  const { testResults = [], numPassedTests = 0 } = JSON.parse(readFileSync(report, "utf8"));
  const failures = new Map<string, string>();
  for (const { name, status, message, assertionResults } of testResults as FileResult[]) {
    const file = relative(resolve(folder, "test"), name).replace(".test.ts", "");
    const failed = assertionResults.filter((each) => each.status !== "passed");
    for (const { fullName, failureMessages } of failed)
      failures.set(`${file}: ${fullName}`, `${failureMessages[0]}`.split("\n")[0]);
    if (status !== "passed" && !failed.length) failures.set(file, message);
  }
  return { failures, passed: numPassedTests };
}

const problems: string[] = [];
for (const release of process.argv.length > 2 ? process.argv.slice(2) : RELEASES) {
  const { failures, passed } = runTests(prepare(release));
  const excused = (EXCUSES[release] ?? []).flatMap(({ tests }) => tests);
  for (const [name, message] of failures)
    if (!excused.includes(name)) problems.push(`${release} ${name}\n    ${message}`);
  for (const name of excused)
    if (!failures.has(name)) problems.push(`${release} ${name}\n    It needs no excuse.`);
  if (!passed) problems.push(`${release} ran no test.`);
  console.log(`The tests of release ${release}: ${passed} pass, and ${excused.length} are excused.`);
}
assert.ok(!problems.length, `\n${problems.join("\n")}`);
