// `fieldsFromPaths`: selects fields by dotted paths.
import { at, deeper, expected, fail, type Place, quote, spend, start } from "../errors/place.js";
import { NAME } from "../language/names.js";
import type { Entry } from "../types/options.js";
import { isArray } from "../values/objects.js";

function checkPath(place: Place, path: unknown): void {
  if (typeof path === "string") spend(place, path.length >> 6);
  const names = typeof path === "string" ? path.split(".") : [""];
  if (!names.every((name) => NAME.test(name))) {
    const found = typeof path === "string" ? quote(path) : typeof path;
    fail(place, "INVALID_NAME", `expected names joined by dots, such as "shop.city", found ${found}.`);
  }
  spend(place, names.length - 1);
  deeper(place, names.length - 1);
}

/** The fields of one level, in the order of their first paths. */
function entriesOf(paths: readonly string[]): Entry[] {
  /** For each name, what follows it in the paths. A leaf has no list, to save memory. */
  const rests = new Map<string, string[] | undefined>();
  for (const path of paths) {
    const [name] = path.split(".", 1);
    const list = rests.get(name);
    if (name === path) rests.set(name, list);
    else if (list) list.push(path.slice(name.length + 1));
    else rests.set(name, [path.slice(name.length + 1)]);
  }
  return [...rests.keys()].map((name) => {
    const list = rests.get(name);
    if (!list) return name;
    // As a root, `{ fields: [...] }` would be taken for options that lack their `operation`.
    return name === "fields" ? { operation: name, fields: entriesOf(list) } : { [name]: entriesOf(list) };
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
  const place = start("fieldsFromPaths paths");
  if (!isArray(paths)) expected(place, "a list");
  spend(place, paths.length);
  // All paths are counted before any entry is made, so that too many are refused with little memory.
  for (let index = 0; index < paths.length; index++) checkPath(at(place, index), paths[index]);
  return entriesOf(paths);
}
