// Finds, in the type of a list's result, the items and the fields that tell of further pages.
import {
  isComposite,
  isRequired,
  itemType,
  type Lookup,
  namedType,
  type TypeInfo,
} from "../../../schema/lookup.js";
import type { Groups } from "../fields.js";
import type { Path } from "../paths.js";
import { ITEMS, NOT_ITEMS } from "../words.js";

/** A field in a list's result, by the names that lead to it. */
export interface PagingField {
  readonly names: Path;
  readonly type: string;
}

/** `Int`, and the custom scalars that stand for it, such as `PositiveInt`, `bigint` and `Long`. */
export function isInteger(type: string): boolean {
  return !itemType(type) && /Int(eger)?(\d+|Type)?$|^(big|u)?int\d*$|Long$|^Natural/.test(namedType(type));
}

export function isNumber(type: string): boolean {
  return isInteger(type) || /^Float\b/.test(type);
}

/** The fields of `type` that can be selected with no argument, as `[name, type]`. */
export function freeFieldsOf(type: TypeInfo | undefined): [string, string][] {
  return [...(type?.fields ?? [])]
    .filter(([, { args }]) => ![...args.values()].some(isRequired))
    .map(([name, field]) => [name, field.type]);
}

/** The fields of `result` and of the objects in it that need no argument, the nearest first. */
export function leavesOf(lookup: Lookup, result: TypeInfo | undefined): PagingField[] {
  const leaves = freeFieldsOf(result).flatMap(([name, type]): PagingField[] => {
    const inner = lookup.type(namedType(type));
    if (itemType(type) || NOT_ITEMS.test(name)) return [];
    if (!inner || !isComposite(inner)) return [{ names: [name], type }];
    return freeFieldsOf(inner).map(([leaf, leafType]) => ({ names: [name, leaf], type: leafType }));
  });
  return leaves.sort((a, b) => a.names.length - b.names.length);
}

/** The response key of the items among the fields that a query selects in a result. `undefined` if it selects none. */
export function findItemsKey(
  lookup: Lookup,
  result: TypeInfo | undefined,
  selected: Groups,
): string | undefined {
  if (!result) return undefined;
  const typeOf = (name: string): string => result.fields.get(name)?.type ?? "";
  const lists = [...selected.values()].map(([field]) => field).filter(({ name }) => itemType(typeOf(name)));
  const usual = lists.find(({ name }) => ITEMS.test(name));
  if (usual) return usual.key;
  // A connection may offer its nodes under a name of their own too, as in `allPeople { people }`.
  const node = lookup.type(namedType(typeOf("edges")))?.fields.get("node");
  if (node) return lists.find(({ name }) => namedType(typeOf(name)) === namedType(node.type))?.key;
  // A type with an `id` is a thing, not a page. And if the type has a list with a usual name, that holds the items.
  if (
    result.fields.has("id") ||
    [...result.fields.keys()].some((name) => ITEMS.test(name) && itemType(typeOf(name)))
  )
    return undefined;
  const others = lists.filter(({ name }) => !NOT_ITEMS.test(name));
  return new Set(others.map(({ name }) => name)).size === 1 ? others[0].key : undefined;
}
