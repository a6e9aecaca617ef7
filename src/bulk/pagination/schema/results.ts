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

/** A field in a list's result, by the names that lead to it. */
export interface PagingField {
  readonly names: Path;
  readonly type: string;
}

const ITEMS =
  /^(nodes|edges|items|data|results|docs|records|rows|entries|elements|hits|list|content|collection)$/;
export const NOT_ITEMS = /errors|warnings|messages|facets|filters|aggregations|suggestions/i;

/** `Int`, and the custom scalars that stand for it, such as `PositiveInt`, `bigint` and `Long`. */
export function isInteger(type: string): boolean {
  return !itemType(type) && /Int(eger)?(\d+|Type)?$|^(big|u)?int\d*$|Long$|^Natural/.test(namedType(type));
}

/** The fields of `type` that can be selected with no argument, as `[name, type]`. */
export function freeFieldsOf(type: TypeInfo | undefined): [string, string][] {
  return [...(type?.fields ?? [])]
    .filter(([, { args }]) => ![...args.values()].some(isRequired))
    .map(([name, field]) => [name, field.type]);
}

/** The first of `wanted` that is a leaf of the result, or of an object in it. `hasMore` also finds `has_more`. */
export function findPagingField(
  lookup: Lookup,
  result: TypeInfo,
  wanted: readonly string[],
  isRightType: (type: string) => boolean,
): PagingField | undefined {
  const pagingFields = freeFieldsOf(result).flatMap(([name, type]): PagingField[] => {
    const inner = lookup.type(namedType(type));
    if (itemType(type)) return [];
    if (!inner || !isComposite(inner)) return [{ names: [name], type }];
    return freeFieldsOf(inner).map(([leaf, leafType]) => ({ names: [name, leaf], type: leafType }));
  });
  const plain = (name: string | undefined): string => `${name}`.replaceAll("_", "").toLowerCase();
  const nearestFirst = pagingFields
    .filter(({ type }) => isRightType(type))
    .sort((a, b) => a.names.length - b.names.length);
  return wanted.flatMap((name) => nearestFirst.filter(({ names }) => plain(names.at(-1)) === plain(name)))[0];
}

/** The response key of the items among the fields that a query selects in a result. `undefined` if it selects none. */
export function findItemsKey(lookup: Lookup, result: TypeInfo, selected: Groups): string | undefined {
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
