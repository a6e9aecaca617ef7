#!/usr/bin/env node
// The `gql-braid` command: reads the flags, then writes or checks a generated module.
import { existsSync, realpathSync } from "node:fs";
import { parseArgs } from "node:util";
import { FORMAT, isKnownFormat } from "../schema/format.js";
import { messageOf, readText, writeAtomically } from "./files.js";
import { importPathOf } from "./scalars.js";

const HELP = `Usage: gql-braid generate <source...> --out <schema.ts>

Writes a module with gqlQuery, gqlMutation and gqlSubscription that know the schema.
A source is an SDL file, a folder, a glob, or - for standard input; or one introspection result or URL.

  -o, --out <file>            The module to write.
  -H, --header "Name: value"  A header for the URL. May be repeated.
      --scalar Name=type      The TypeScript type of a custom scalar, which is otherwise unknown. May be repeated.
      --scalars <file>        A module whose default export has parseValue and serialize for custom scalars.
      --check                 Writes nothing, and fails if the file is missing or stale.
  -h, --help                  Shows this text.`;

const MAX_WARNINGS = 5;

/** Prints one line to standard error. Line breaks and control characters, which a server may send, become spaces. */
function printError(text: string): void {
  console.error(`gql-braid: ${text.replace(/[\s\p{Cc}]+/gu, " ")}`);
}

/** Splits a flag's value at the first `mark`. The error omits the value, since a header may be a secret. */
function splitPair(text: string, mark: string, usage: string): [string, string] {
  const index = text.indexOf(mark);
  const pair: [string, string] = [text.slice(0, index).trim(), text.slice(index + 1).trim()];
  if (index < 0 || !pair[0] || !pair[1]) throw new Error(`expected ${usage}.`);
  return pair;
}

/**
 * Imports the generator only after checking for graphql, an optional peer dependency, so that a clear error names
 * it.
 */
async function loadGenerator(): Promise<typeof import("./generate.js")> {
  try {
    await import("graphql");
  } catch {
    throw new Error('generate needs the graphql package. Run "npm install --save-dev graphql@16".');
  }
  return import("./generate.js");
}

async function run(): Promise<string> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      out: { type: "string", short: "o" },
      header: { type: "string", short: "H", multiple: true },
      scalar: { type: "string", multiple: true },
      scalars: { type: "string" },
      check: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return HELP;
  const [command, ...sources] = positionals;
  const { out } = values;
  if (command !== "generate" || !sources.length)
    throw new Error('expected "generate" and a schema. See --help.');
  if (!out) throw new Error("expected --out with the file to write. See --help.");
  const isOut = (source: string): boolean => existsSync(source) && realpathSync(source) === realpathSync(out);
  if (existsSync(out) && (sources.some(isOut) || /\.(graphqls?|gql)$/.test(out))) {
    throw new Error("--out is the schema itself. Name another file.");
  }
  if (values.scalars && existsSync(out) && isOut(values.scalars))
    throw new Error("--out is the file of --scalars. Name another file.");
  const headers = (values.header ?? []).map((text) => splitPair(text, ":", '--header "Name: value"'));
  const scalarsPath = values.scalars === undefined ? undefined : importPathOf(values.scalars, out);
  const scalarTypes = new Map(
    (values.scalar ?? []).map((text) => splitPair(text, "=", "--scalar Name=type")),
  );

  // Git may have changed the line ends on checkout.
  const existing = values.check ? readText(out)?.replaceAll("\r\n", "\n") : undefined;
  // `--check` compares in the stored module's format, so that updating gql-braid does not make a module stale.
  const stored = Number(existing?.match(/createBuilders<Schema>\(\{\n {2}format: (\d+),/)?.[1]);
  // A format before 4 has no way to write `--scalars`, so such a module is stale.
  const format = isKnownFormat(stored) && (stored > 3 || !scalarsPath) ? stored : FORMAT;
  const { text, warnings } = await (await loadGenerator()).generate(sources, headers, {
    format,
    scalarTypes,
    scalarsPath,
  });
  for (const warning of warnings.slice(0, MAX_WARNINGS)) printError(`warning: ${warning}`);
  if (warnings.length > MAX_WARNINGS) printError(`warning: and ${warnings.length - MAX_WARNINGS} more.`);
  if (!values.check) {
    writeAtomically(out, text);
    return `Wrote ${out}.`;
  }
  if (existing === text) return `${out} is up to date.`;
  throw new Error(
    `${out} is ${existing === undefined ? "missing" : "stale"}. Run the same command without --check.`,
  );
}

try {
  console.log(await run());
} catch (error) {
  printError(messageOf(error));
  process.exitCode = 1;
}
