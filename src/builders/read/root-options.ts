// Turns the short forms of a root into full options, because the adapters' `rootOptions` hook takes only options.
import { NAME } from "../../language/names.js";
import { tokensOf } from "../../language/tokens.js";
import type { Entry, Options } from "../../types/options.js";
import { markerKind } from "../../values/markers.js";
import { isArray, isObject, isSkipped } from "../../values/objects.js";
import { isNamedOptions, isOptions } from "./entries.js";

type Reshape = (root: Options) => Options;

/** Whether an entry selects nothing. */
export function isBlank(entry: unknown): boolean {
  if (typeof entry === "string") return !tokensOf(entry).length && !entry.includes('"');
  return isSkipped(entry) || !reshapeEntry(entry, false, (options) => options).length;
}

/**
 * Whether options are a field that can stand under `name`, as `readNamed` asks: they are no fragment, and have no
 * other alias.
 */
function fitsName({ operation, inlineFragment, fragment, namedFragment }: Options, name: string): boolean {
  if (inlineFragment || fragment || namedFragment || !NAME.test(name) || !operation) return false;
  if (typeof operation !== "string") return [name, operation.name].includes(operation.alias ?? name);
  const [first, second, third] = tokensOf(operation);
  return second === ":" ? first === name || first === third : first !== "...";
}

/** The `operation` with `alias` in place of any alias that it has. */
function withAlias(operation: Options["operation"], alias: string): Options["operation"] {
  if (typeof operation !== "string") return { ...operation, alias };
  if (NAME.test(operation)) return { name: operation, alias };
  return `${alias}: ${operation.replace(/^\s*\w+\s*:\s*/, "")}`;
}

/**
 * Reshapes `{ name: options }` as options with the alias `name`. The result goes back under its name, so that it is
 * never renamed, unless `reshape` gave it another alias or made it a fragment.
 */
function reshapeNamed(name: string, options: Options, reshape: Reshape): unknown {
  // Options that do not fit their name are left as they are, for the reader to refuse.
  if (!fitsName(options, name)) return { [name]: options };
  const root = reshape({ ...options, operation: withAlias(options.operation, name) });
  return isNamedOptions(root) && fitsName(root, name) ? { [name]: root } : root;
}

/**
 * Calls `reshape` on the options that an entry stands for: `{ book: ["id"] }` stands for
 * `{ operation: "book", fields: ["id"] }`. An entry with no such form, such as a `fragment()`, is left as it is.
 */
function reshapeEntry(entry: unknown, isRoot: boolean, reshape: Reshape): unknown[] {
  if (typeof entry === "string") return isBlank(entry) ? [] : [reshape({ operation: entry })];
  if (!isObject(entry) || markerKind(entry)) return [entry];
  if (isOptions(entry, entry.operation, isRoot)) return [reshape(entry)];
  return Object.entries(entry)
    .filter(([, value]) => !isSkipped(value))
    .map(([key, value]) =>
      isNamedOptions(value)
        ? reshapeNamed(key, value, reshape)
        : reshape({ operation: key, fields: value as Entry[] }),
    );
}

/** Calls `reshape` on each root, as options. */
export function mapRoots(options: unknown, reshape: Reshape): unknown {
  const roots = [options].flat().flatMap((entry) => reshapeEntry(entry, true, reshape));
  return roots.length === 1 && !isArray(options) ? roots[0] : roots;
}
