import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";

/** Oldest first. Programs written against any of these must keep working. */
export const RELEASES: readonly string[] = ["8dbec3e", "bffa6a5", "693d346"];

/** Writes the files of a commit into `folder`. */
export function unpack(commit: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", commit], { maxBuffer: 1e8 }),
  });
}
