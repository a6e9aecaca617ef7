import { execFile } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";

/** An empty folder inside the checkout, from which `gql-braid` resolves to the built package. */
export function scratch(name) {
  const folder = resolve(".tmp/test", name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

export const node = (...args) =>
  new Promise((done) =>
    execFile(process.execPath, args, (error, stdout, stderr) =>
      done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );

export const cli = (...args) => node("dist/cli/main.js", ...args);
