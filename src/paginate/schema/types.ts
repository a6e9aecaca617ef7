// Questions about the types of a schema.
import { isComposite, isRequired, itemType, type Lookup, namedType } from "../../schema/lookup.js";
import type { Path } from "../paths.js";
import { NOT_ITEMS } from "../words.js";

/** A field inside a type, by the names that lead to it. */
export interface Leaf {
  readonly names: Path;
  readonly type: string;
}

export const isBoolean = (type: string): boolean => /^Boolean\b/.test(type);
export const isString = (type: string): boolean => /^String\b/.test(type);
export const isNumber = (type: string): boolean => /^Float\b/.test(type) || isInteger(type);

/** `Int`, and the custom scalars that stand for it, such as `PositiveInt`, `bigint` and `Long`. */
export function isInteger(type: string): boolean {
  return !itemType(type) && /Int(eger)?(\d+|Type)?$|^(big|u)?int\d*$|Long$|^Natural/.test(namedType(type));
}

/** The types of those fields of a type that need no argument. Of an input object, that is all its fields. */
export function freeFieldsOf(lookup: Lookup, typename: string): Map<string, string> {
  const fields = [...(lookup.type(typename)?.fields ?? [])];
  const free = fields.filter(([, { args }]) => ![...args.values()].some(isRequired));
  return new Map(free.map(([name, { type }]) => [name, type]));
}

/** Those fields, and those of the objects among them, the nearest first. */
export function leavesOf(lookup: Lookup, typename: string): Leaf[] {
  const leaves = [...freeFieldsOf(lookup, typename)].flatMap(([name, type]): Leaf[] => {
    const inner = lookup.type(namedType(type));
    if (itemType(type) || NOT_ITEMS.test(name)) return [];
    if (!inner || !isComposite(inner)) return [{ names: [name], type }];
    return [...freeFieldsOf(lookup, inner.name)].map(([leaf, own]) => ({ names: [name, leaf], type: own }));
  });
  return leaves.sort((a, b) => a.names.length - b.names.length);
}
