// Tests import the built package, as users do. So dist/ is built again before each run in which it is older than src/.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale(output) {
  const sources = readdirSync("src", { recursive: true }).map((name) => join("src", name));
  return ["src", "tsup.config.ts", ...sources].some((path) => changedAt(path) > changedAt(output));
}

/** The declarations take most of a build's time, so they are made only for tests that compile code. */
function buildFor(testFiles) {
  const needsTypes = testFiles.some((file) =>
    /support\/typescript\.js|bin\/tsc/.test(readFileSync(file, "utf8")),
  );
  if (!isStale("dist/index.js") && !(needsTypes && isStale("dist/index.d.ts"))) return;
  const flags = needsTypes ? ["--silent"] : ["--silent", "--no-dts"];
  execFileSync(process.execPath, ["node_modules/tsup/dist/cli-default.js", ...flags], { stdio: "inherit" });
}

export default function setup(project) {
  buildFor(project.vitest.state.getPaths());
  project.onTestsRerun((specifications) => buildFor(specifications.map(({ moduleId }) => moduleId)));
}
