// gql-query-builder declares a bare `[]` as a String with no value, and refine's Strapi provider relies on it.
import { isOptions } from "../builders/selections.js";
import { at, below, type Place, spend } from "../errors/place.js";
import { markerKind } from "../language/markers.js";
import { type Dictionary, isArray, isObject, isPlain } from "../language/objects.js";

function mapValues(object: Dictionary, map: (value: unknown, key: string) => unknown): Dictionary {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

/** A copy of entries in which each bare `[]` variable has no value. What is malformed is left for the builder to refuse. */
export function unsetEmptyLists(place: Place, entry: unknown): unknown {
  if (isArray(entry)) {
    spend(place, entry.length);
    return entry.map((item, index) => (isArray(item) ? item : unsetEmptyLists(at(place, index), item)));
  }
  if (!isObject(entry)) return entry;
  const inList = (list: unknown, key: string): unknown =>
    isArray(list) ? unsetEmptyLists(below(place, key), list) : list;
  if (!isOptions(entry, true) && !markerKind(entry)) return isPlain(entry) ? mapValues(entry, inList) : entry;
  const copy: Dictionary = { ...entry, fields: inList(entry.fields, "fields") };
  if (isPlain(entry.variables))
    copy.variables = mapValues(entry.variables, (value) =>
      isArray(value) && !value.length ? undefined : value,
    );
  return copy;
}
