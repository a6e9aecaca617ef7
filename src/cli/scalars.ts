// What the command knows about scalars: AppSync's, and the flags `--scalar` and `--scalars`.
import { statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";

/** The scalars that AWS AppSync supplies, and how they arrive in JSON. */
export const APPSYNC_SCALARS: ReadonlyMap<string, string> = new Map([
  ["AWSDate", "string"],
  ["AWSDateTime", "string"],
  ["AWSEmail", "string"],
  ["AWSIPAddress", "string"],
  ["AWSJSON", "string"],
  ["AWSPhone", "string"],
  ["AWSTime", "string"],
  ["AWSTimestamp", "number"],
  ["AWSURL", "string"],
]);

/** Matches a TypeScript type that names a value which `JSON.parse` never gives. A key or a string may have any name. */
const NOT_JSON =
  /(?<!["'`])\b(bigint|BigInt|Date|Temporal|URL|RegExp|(Readonly)?(Map|Set)|(Array)?Buffer|Uint8Array)\b(?!["'`]|\??\s*:)/;

/** A warning if `--scalar name=type` promises a result that an answer cannot hold. */
export function warnOfType(name: string, type: string): string | undefined {
  const [found] = NOT_JSON.exec(type) ?? [];
  return (
    found &&
    `--scalar ${name}: JSON cannot carry a ${found}, so results will not have this type. Use --scalars and decode.`
  );
}

/** How the module `out` imports the file of `--scalars`: by a relative path, with the extension that it has once compiled. */
export function importPathOf(file: string, out: string): string {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new Error(`--scalars ${file}: there is no such file.`);
  if (!/\.([cm]?[jt]s|[jt]sx)$/.test(file))
    throw new Error(`--scalars ${file}: expected a TypeScript or JavaScript file.`);
  const path = relative(dirname(resolve(out)), resolve(file)).replaceAll(sep, "/");
  return (path.startsWith("../") ? path : `./${path}`).replace(/\.([cm]?)[jt]sx?$/, ".$1js");
}
