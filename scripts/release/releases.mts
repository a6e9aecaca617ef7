import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";

/** Oldest first. Programs written against any of these must keep working. */
export const RELEASES: readonly string[] = ["8dbec3e", "bffa6a5", "693d346"];

/** Writes the files of a commit into `folder`, with a link to today's packages. */
export function unpack(commit: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", commit], { maxBuffer: 1e8 }),
  });
  symlinkSync(resolve("node_modules"), `${folder}/node_modules`, "junction");
}
