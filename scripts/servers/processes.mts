// Starts PostgreSQL and the servers in libraries/ and applications/, on free loopback ports.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

export interface Database {
  /** What a server needs in its environment to reach it. */
  readonly env: NodeJS.ProcessEnv;
  /** The rows of a query, each as a list of texts. */
  rows(sql: string): string[][];
  stop(): void;
}

const FOLDER = "scripts/servers/libraries";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Debian keeps PostgreSQL's programs off the `PATH`. */
function postgresProgram(name: string): string {
  const root = "/usr/lib/postgresql";
  return existsSync(root) ? join(root, readdirSync(root)[0], "bin", name) : name;
}

/** A new cluster in a temporary folder, with the tables of schema.sql. */
export async function startDatabase(): Promise<Database> {
  const folder = mkdtempSync(join(tmpdir(), "gql-braid-"));
  const port = await freePort();
  const env = { ...process.env, PGHOST: "127.0.0.1", PGPORT: `${port}`, PGUSER: "postgres" };
  // PostgreSQL refuses to run as root.
  const uid = process.getuid?.() === 0 ? Number(execFileSync("id", ["-u", "postgres"])) : undefined;
  if (uid) chownSync(folder, uid, -1);
  const run = (name: string, ...args: string[]): void =>
    void execFileSync(postgresProgram(name), ["-D", folder, ...args], { uid, cwd: folder });
  const psql = (...args: string[]): string =>
    execFileSync("psql", ["-XAtq", "-v", "ON_ERROR_STOP=1", ...args], { env, encoding: "utf8" });

  run("initdb", "--auth=trust", "--username=postgres", "--no-sync");
  run("pg_ctl", "start", "-l", join(folder, "log"), "-o", `-F -p ${port} -h 127.0.0.1 -k ${folder}`);
  psql("-f", `${FOLDER}/schema.sql`);
  return {
    env,
    rows: (sql) =>
      psql("-c", sql)
        .split("\n")
        .filter(Boolean)
        .map((line) => line.split("|")),
    stop() {
      run("pg_ctl", "stop", "-m", "immediate");
      rmSync(folder, { recursive: true });
    },
  };
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  const isUp = await once(socket, "connect").then(
    () => true,
    () => false,
  );
  socket.destroy();
  return isUp;
}

export async function startServer(
  [command, ...args]: readonly string[],
  { env }: Database,
): Promise<{ url: string; child: ChildProcess }> {
  const port = await freePort();
  const child = spawn(command, args, {
    cwd: FOLDER,
    env: { ...env, PORT: `${port}` },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  child.stderr.on("data", (text) => {
    log = (log + text).slice(-4000);
  });
  await once(child, "spawn");
  for (let tries = 0; !(await isListening(port)); tries++) {
    if (child.exitCode !== null || tries > 600) {
      child.kill();
      throw new Error(`${args.at(-1)} did not start:\n${log}`);
    }
    await setTimeout(100);
  }
  return { url: `http://127.0.0.1:${port}/graphql`, child };
}
