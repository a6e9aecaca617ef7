// Turns the short forms of a root into full options, because the adapters' `rootOptions` hook takes only options.
import { tokensOf } from "../../language/tokens.js";
import type { Entry, Options } from "../../types/options.js";
import { markerKind } from "../../values/markers.js";
import { isArray, isObject, isSkipped } from "../../values/objects.js";
import { isOptions } from "./entries.js";

/** Whether an entry selects nothing. */
export function isBlank(entry: unknown): boolean {
  if (typeof entry === "string") return !tokensOf(entry).length && !entry.includes('"');
  return isSkipped(entry) || (isObject(entry) && !markerKind(entry) && !asOptions(entry, false)?.length);
}

/**
 * The options that an entry stands for: `{ book: ["id"] }` gives `[{ operation: "book", fields: ["id"] }]`.
 * `undefined` for an entry with no such form, such as a `fragment()`.
 */
function asOptions(entry: unknown, isRoot: boolean): Options[] | undefined {
  if (typeof entry === "string") return isBlank(entry) ? [] : [{ operation: entry }];
  if (!isObject(entry) || markerKind(entry)) return undefined;
  if (isOptions(entry, entry.operation, isRoot)) return [entry];
  return Object.entries(entry).flatMap(([operation, fields]) =>
    isSkipped(fields) ? [] : { operation, fields: fields as Entry[] },
  );
}

/** Calls `reshape` on each root, as options. A root that cannot be written as options is left as it is. */
export function mapRoots(options: unknown, reshape: (root: Options) => Options): unknown {
  const roots = [options].flat().flatMap((entry) => asOptions(entry, true)?.map(reshape) ?? [entry]);
  return roots.length === 1 && !isArray(options) ? roots[0] : roots;
}
