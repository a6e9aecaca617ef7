// The JSON of an introspection result, which `introspect`, `loadSchema` and the command all handle.
import type { Any } from "../types/payload.js";
import { isArray, isObject } from "../values/objects.js";

/** The `data` of an introspection query. It is plain JSON, so it can be stored. */
export interface Introspection {
  readonly __schema: Any;
}

/** Some servers turn introspection off with no error, by giving `null` or an empty list of types. */
export function hasTypes(data: unknown): data is Introspection {
  const types = isObject(data) && isObject(data.__schema) && data.__schema.types;
  return isArray(types) && types.length > 0;
}

/** Old servers describe a directive with three flags instead of `locations`. These are the locations of each flag. */
export const OLD_LOCATIONS: Readonly<Record<string, readonly string[]>> = {
  onOperation: ["QUERY", "MUTATION", "SUBSCRIPTION"],
  onFragment: ["FRAGMENT_DEFINITION", "FRAGMENT_SPREAD", "INLINE_FRAGMENT"],
  onField: ["FIELD"],
};

/** Where an introspected directive may stand. A directive with neither `locations` nor flags may stand anywhere. */
export function locationsOf(directive: Any): readonly string[] {
  if (isArray(directive.locations)) return directive.locations;
  return Object.entries(OLD_LOCATIONS).flatMap(([flag, locations]) =>
    directive[flag] === false ? [] : locations,
  );
}
