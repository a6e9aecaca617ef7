// Tells when two test files, in different commits, must give the same result against one build.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** What every commit's tests get from today. */
const SHARED = /^(dist|node_modules|package\.json)(\/|$)/;

/** A string that could be a path, or the start of a template that could be one. */
const PATH = /["'`]([\w.][\w./-]{0,200})(?=["'`]|(\$\{))/g;

/** The files that a path in `file` names, whether it starts at `root` or beside `file`. */
function filesNamedBy(text: string, file: string, root: string): string[] {
  return [text, text.replace(/\.(m?)js$/, ".$1ts")]
    .flatMap((each) => [join(each), join(dirname(file), each)])
    .filter((path) => /^\w/.test(path) && /\w/.test(text) && !SHARED.test(path))
    .flatMap((path) => {
      if (!existsSync(join(root, path))) return [];
      return statSync(join(root, path)).isFile() ? path : filesIn(root, path);
    });
}

/** The files under a folder of `root`, at any depth, as paths from `root`. */
export function filesIn(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => statSync(join(root, path)).isFile());
}

/**
 * A hash of a test file and of all that it imports or reads, such as fixtures and the manual. Any string that is a path
 * counts, so the hash may cover too much, which costs only a run.
 */
export function fingerprint(root: string, testFile: string): string {
  const files = new Set([testFile]);
  for (const file of files) {
    if (!/\.[cm]?[jt]sx?$/.test(file)) continue;
    for (const [, text, isStart] of readFileSync(join(root, file), "utf8").matchAll(PATH))
      for (const named of filesNamedBy(isStart ? dirname(`${text}x`) : text, file, root)) files.add(named);
  }
  const hash = createHash("sha256").update(testFile);
  for (const file of [...files].sort()) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}
