// Adds to a query the fields that a crawl must read, and takes them out of the result again.
import type { Place } from "../../../errors/place.js";
import { collectFields } from "../../../language/collect.js";
import { type Field, field, NONE, type Selection } from "../../../language/nodes.js";
import { type Lookup, namedType } from "../../../schema/lookup.js";
import { isArray, isObject } from "../../../values/objects.js";
import { includedFields } from "../fields.js";
import type { Path } from "../paths.js";

/** One selection set, and the type that it is on. */
export interface TypedSet {
  readonly type: string;
  readonly selections: readonly Selection[];
}

export interface Additions {
  /**
   * Makes sure that each of `sets`, which are merged at `path`, selects the field that `names` lead to. Returns that
   * field's response keys, and what to add to each set, if anything. With `aliasEnd`, a new field gets an alias that ends so.
   */
  select(
    sets: readonly TypedSet[],
    path: Path,
    names: Path,
    aliasEnd?: string,
  ): { keys: Path; addition: Field | undefined };
  /** The query's own field `name` in `set`, if that is in every answer for an object of the set's type. */
  certainField(set: TypedSet, name: string): Field | undefined;
  /** Takes all that was added out of a result. */
  removeFrom(data: unknown): void;
}

function removeAt(value: unknown, path: Path, step = 0): void {
  if (isArray(value)) for (const item of value) removeAt(item, path, step);
  else if (isObject(value) && step < path.length - 1) removeAt(value[path[step]], path, step + 1);
  else if (isObject(value)) delete value[path[step]];
}

/** `prefix` starts no key of the query. */
export function createAdditions(place: Place, lookup: Lookup, prefix: string): Additions {
  const added = new Map<string, Path>();

  function certainFields({ type, selections }: TypedSet, name: string): Field[] {
    const always = (node: Selection): boolean => {
      const on = node.kind === "inline" ? node.on : node.kind === "spread" && node.fragment?.on;
      const covered = (on && lookup.type(on)?.possible) || [];
      return !on || !!lookup.type(type)?.possible.every((each) => covered.includes(each));
    };
    return [...includedFields(selections, always).values()].flat().filter((each) => each.name === name);
  }

  function chain([name, ...rest]: Path, key = name): Field {
    return field(place, key, name, NONE, NONE, rest.length ? [chain(rest)] : NONE);
  }

  const additions: Additions = {
    certainField: (set, name) => certainFields(set, name)[0],
    select(sets, path, names, aliasEnd = "") {
      const [name, ...rest] = names;
      const own = sets.map((set) =>
        certainFields(set, name).filter(({ key, args }) => key === name && !args.length),
      );
      const group = collectFields(
        place,
        sets.flatMap(({ selections }) => selections),
      ).get(name);
      if (!group || own.some(({ length }) => !length)) {
        // Servers cap aliases, so a field gets one only if the query may use its key too.
        const key = group || aliasEnd ? prefix + name + aliasEnd : name;
        added.set(`${path} ${key}`, [...path, key]);
        return { keys: [key, ...rest], addition: chain(names, key) };
      }
      if (!rest.length) return { keys: [name], addition: undefined };
      const type = namedType(lookup.type(sets[0].type)?.fields.get(name)?.type ?? "");
      const innerSets = group.map((each) => ({ type, selections: each.field.selections }));
      const { keys, addition } = additions.select(innerSets, [...path, name], rest);
      return {
        keys: [name, ...keys],
        addition: addition && field(place, name, name, NONE, NONE, [addition]),
      };
    },
    removeFrom(data) {
      for (const path of added.values()) removeAt(data, path);
    },
  };
  return additions;
}
