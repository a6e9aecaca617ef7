// Throwaway projects outside the checkout.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const root = mkdtempSync(join(tmpdir(), "gql-braid-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

/** Writes files into `folder`, which is a new one unless it is given. */
export function createProject(
  files: Readonly<Record<string, string>>,
  folder: string = mkdtempSync(join(root, "project-")),
): string {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Resolves to what the command prints. */
export function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return new Promise((done, fail) => {
    execFile(command, args, { cwd }, (error, stdout) =>
      error ? fail(new Error(`${error.message}${stdout}`)) : done(stdout.trim()),
    );
  });
}

/** The path of the tarball for a folder that is already built. */
export async function pack(folder: string): Promise<string> {
  const printed = await run(root, "npm", "pack", resolve(folder), "--silent", "--ignore-scripts");
  return join(root, printed.split("\n").pop() as string);
}
