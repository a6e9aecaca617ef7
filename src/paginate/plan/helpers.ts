// The fields that a crawl adds to a query for its own use: `__typename`, and with a schema `id`, `pageInfo` and the like.
// Each is noted by its path as it is made. Just those are taken out of the result, when that is handed over.
import { type Place, spend } from "../../errors/place.js";
import { collectFields } from "../../language/collect.js";
import { type Field, field, type InlineFragment, NONE, type Selection } from "../../language/nodes.js";
import { isArray, isObject } from "../../values/objects.js";
import type { Path } from "../paths.js";

function removeAt(value: unknown, path: Path, step = 0): void {
  if (isArray(value)) for (const item of value) removeAt(item, path, step);
  else if (isObject(value) && step < path.length - 1) removeAt(value[path[step]], path, step + 1);
  else if (isObject(value)) delete value[path[step]];
}

export class Helpers {
  /** A start for response keys that the text of the query does not use. */
  readonly prefix: string = "page_";
  /** The response key of `__typename`. Servers cap aliases, so it gets one only if the query has that key too. */
  readonly typename: string;
  private readonly added = new Map<string, Path>();

  constructor(
    private readonly place: Place,
    query: string,
  ) {
    while (query.includes(this.prefix)) this.prefix += "_";
    this.typename = query.includes("__typename") ? `${this.prefix}type` : "__typename";
  }

  /** Makes a field with the response key `key`, for the objects at `path`. `names` lead from it to a leaf. */
  add(path: Path, key: string, names: Path): Field {
    const chain = ([name, ...rest]: Path, as = name): Field =>
      field(this.place, as, name, NONE, NONE, rest.length ? [chain(rest)] : NONE);
    this.added.set(`${path} ${key}`, [...path, key]);
    return chain(names, key);
  }

  addTypename(path: Path, key: string = this.typename): Field {
    return this.add(path, key, ["__typename"]);
  }

  /** The latest go first, since V8 keeps an object small only if keys are deleted from its end. */
  removeFrom(data: unknown): void {
    for (const path of [...this.added.values()].reverse()) removeAt(data, path);
  }
}

/** Replaces fields of one level, also inside fragments. `finish` gets each fragment that changed, and its old fields. */
export function replaceFields(
  place: Place,
  selections: readonly Selection[],
  changes: ReadonlyMap<Field, readonly Selection[]>,
  finish: (fragment: InlineFragment, fields: readonly Field[]) => Selection = (same) => same,
): Selection[] {
  spend(place, selections.length);
  return selections.flatMap((node) => {
    if (node.kind === "field") return changes.get(node) ?? node;
    const { on = "", selections: inner = [] } = (node.kind === "spread" ? node.fragment : node) ?? {};
    const fields = [...collectFields(place, inner).values()].flat().map((each) => each.field);
    if (!fields.some((each) => changes.has(each))) return node;
    // A named fragment may be spread elsewhere too, so it is spelt out here.
    const { directives } = node;
    const replaced = replaceFields(place, inner, changes, finish);
    return finish({ kind: "inline", on, directives, selections: replaced, place }, fields);
  });
}
