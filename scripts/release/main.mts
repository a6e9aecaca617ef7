// Runs every check of today's build against the releases, on all cores.
// Usage: tsx scripts/release/main.mts [corpus folder]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants, setPriority } from "node:os";
import { builtRelease, RELEASES } from "./releases.mjs";

async function check(name: string, ...args: string[]): Promise<void> {
  const script = `scripts/release/${name}.mts`;
  const child = spawn(process.execPath, [...process.execArgv, script, ...args], { stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status === 0) return;
  console.error(`${script} failed.`);
  process.exitCode = 1;
}

const tests = check("released-tests");
// Some tests have real timers. So all that starts from here on takes only the time that the tests leave idle.
setPriority(constants.priority.PRIORITY_LOW);
RELEASES.forEach(builtRelease);
await Promise.all([tests, check("payloads", ...process.argv.slice(2)), check("types"), check("whole")]);
