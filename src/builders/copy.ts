// Copies options and a config for an adapter, so that what it changes in them is not the caller's.
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isPlain, setOwn } from "../values/objects.js";
import { isOptions } from "./read/entries.js";

const TABLES: readonly string[] = ["operation", "variables", "args", "directives"];

/** Values, and keys that are the adapter's own, stay the very objects that the caller gave. */
export function copyInput(options: unknown, config: unknown): [options: unknown, config: unknown] {
  const copies = new Map<object, Dictionary>();

  function copyTable(value: unknown): unknown {
    if (isArray(value)) return [...value];
    return isPlain(value) ? { ...value } : value;
  }

  /** `lists` are the keys that hold entries. Without them, every key does. */
  function copy(input: unknown, lists?: readonly string[]): unknown {
    if (!isArray(input) && !isPlain(input)) return input;
    const known = copies.get(input);
    if (known) return known;
    const own = copyTable(input) as Dictionary;
    copies.set(input, own);
    const hasFields =
      isPlain(input) &&
      (markerKind(input) || isOptions(input, input.operation, false) || typeof input.on === "string");
    const entryKeys = lists ?? (hasFields ? ["fields"] : undefined);
    for (const [key, value] of Object.entries(own)) {
      if (!entryKeys || entryKeys.includes(key)) setOwn(own, key, copy(value));
      else if (TABLES.includes(key)) own[key] = copyTable(value);
    }
    return own;
  }

  return [copy(options), copy(config, ["fragments"])];
}
