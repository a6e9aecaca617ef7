// Copies options and a config for an adapter, so that an adapter which edits its input leaves the caller's objects
// alone.
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isPlain, setOwn } from "../values/objects.js";
import { isOptions } from "./read/entries.js";

/** The keys of options whose object or list is copied one level deep. */
const SHALLOW_KEYS: readonly string[] = ["operation", "variables", "args", "directives"];

/**
 * Copies the structure of the input. The values of variables and arguments, and anything under a key that only the
 * adapter knows, stay the caller's own objects: they may be files or instances of classes.
 */
export function copyInput(options: unknown, config: unknown): [options: unknown, config: unknown] {
  const copies = new Map<object, Dictionary>();

  function shallowCopy(value: unknown): unknown {
    if (isArray(value)) return [...value];
    return isPlain(value) ? { ...value } : value;
  }

  /**
   * `deepKeys` names the keys of `input` to copy deeply. By default that is `fields` for options or a fragment, and
   * else every key.
   */
  function copy(input: unknown, deepKeys?: readonly string[]): unknown {
    if (!isArray(input) && !isPlain(input)) return input;
    const known = copies.get(input);
    if (known) return known;
    const own = shallowCopy(input) as Dictionary;
    copies.set(input, own);
    const hasFields =
      isPlain(input) &&
      (markerKind(input) || isOptions(input, input.operation, false) || typeof input.on === "string");
    const entryKeys = deepKeys ?? (hasFields ? ["fields"] : undefined);
    for (const [key, value] of Object.entries(own)) {
      if (!entryKeys || entryKeys.includes(key)) setOwn(own, key, copy(value));
      else if (SHALLOW_KEYS.includes(key)) own[key] = shallowCopy(value);
    }
    return own;
  }

  return [copy(options), copy(config, ["fragments"])];
}
