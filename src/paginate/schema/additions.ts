// Works out which of the fields that a crawl must read are missing from a query. `Helpers` adds them.
import type { Place } from "../../errors/place.js";
import { collectFields } from "../../language/collect.js";
import { type Field, field, NONE, type Selection } from "../../language/nodes.js";
import { type Lookup, namedType } from "../../schema/lookup.js";
import type { Path } from "../paths.js";
import { includedFields } from "../plan/fields.js";
import type { Helpers } from "../plan/helpers.js";

/** One selection set, and the type that it is on. */
export interface TypedSet {
  readonly type: string;
  readonly selections: readonly Selection[];
}

/** The query's own fields called `name` in `set`, that are in every answer for an object of the set's type. */
export function certainFields(lookup: Lookup, { type, selections }: TypedSet, name: string): Field[] {
  const always = (node: Selection): boolean => {
    const on = node.kind === "inline" ? node.on : node.kind === "spread" && node.fragment?.on;
    const covered = (on && lookup.type(on)?.possible) || [];
    return !on || !!lookup.type(type)?.possible.every((each) => covered.includes(each));
  };
  return [...includedFields(selections, always).values()].flat().filter((each) => each.name === name);
}

/**
 * Makes sure that each of `sets`, which are merged at `path`, selects the field that `names` lead to. Returns that
 * field's response keys, and what to add to each set, if anything. With `aliasEnd`, a new field gets an alias that ends so.
 */
export function select(
  context: { readonly place: Place; readonly lookup: Lookup; readonly helpers: Helpers },
  sets: readonly TypedSet[],
  path: Path,
  [name, ...rest]: Path,
  aliasEnd = "",
): { keys: Path; addition: Field | undefined } {
  const { place, lookup, helpers } = context;
  const isSelected = (set: TypedSet): boolean =>
    certainFields(lookup, set, name).some(({ key, args }) => key === name && !args.length);
  const all = sets.flatMap(({ selections }) => selections);
  const group = collectFields(place, all).get(name);
  if (!group || !sets.every(isSelected)) {
    // Servers cap aliases, so a field gets one only if the query may use its key too.
    const key = group || aliasEnd ? helpers.prefix + name + aliasEnd : name;
    return { keys: [key, ...rest], addition: helpers.add(path, key, [name, ...rest]) };
  }
  if (!rest.length) return { keys: [name], addition: undefined };
  const type = namedType(lookup.type(sets[0].type)?.fields.get(name)?.type ?? "");
  const innerSets = group.map((each) => ({ type, selections: each.field.selections }));
  const { keys, addition } = select(context, innerSets, [...path, name], rest);
  return { keys: [name, ...keys], addition: addition && field(place, name, name, NONE, NONE, [addition]) };
}
