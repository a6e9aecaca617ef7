// `fieldsFromPaths`: selects fields by dotted paths.
import { below, fail, type Place, quote, spend, start } from "../errors/place.js";
import { NAME } from "../language/names.js";
import type { Entry } from "../types/options.js";
import { itemsOf } from "./entries.js";

/** The fields of one level by name, in the order of their first paths. A leaf has an empty level. */
type Level = Map<string, Level>;

function namesIn(place: Place, path: unknown): string[] {
  if (typeof path === "string") spend(place, path.length >> 6);
  const names = typeof path === "string" ? path.split(".") : [""];
  if (names.every((name) => NAME.test(name))) return names;
  const found = typeof path === "string" ? quote(path) : typeof path;
  fail(place, "INVALID_NAME", `expected names joined by dots, such as "shop.city", found ${found}.`);
}

function addPath(top: Level, place: Place, names: readonly string[]): void {
  spend(place, names.length - 1);
  let level = top;
  let depth = place;
  for (const name of names) {
    // `below` throws when a path is nested too deeply.
    depth = below(depth);
    const inner: Level = level.get(name) ?? new Map();
    level.set(name, inner);
    level = inner;
  }
}

function entriesOf(level: Level): Entry[] {
  return Array.from(level, ([name, inner]) => {
    if (!inner.size) return name;
    // As a root, `{ fields: [...] }` would be taken for options that lack their `operation`.
    return name === "fields" ? { operation: name, fields: entriesOf(inner) } : { [name]: entriesOf(inner) };
  });
}

/**
 * A list of fields from dotted paths, such as the columns that a user chose. A path has only names and dots,
 * and so cannot add arguments, aliases or directives.
 *
 * @example
 * fieldsFromPaths(["id", "shop.city", "shop.id"]); // ["id", { shop: ["city", "id"] }]
 */
export function fieldsFromPaths(paths: readonly string[]): Entry[] {
  const top: Level = new Map();
  for (const [place, path] of itemsOf(start("fieldsFromPaths paths"), paths))
    addPath(top, place, namesIn(place, path));
  return entriesOf(top);
}
