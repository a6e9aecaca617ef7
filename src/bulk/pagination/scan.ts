// Finds the connections in an answer, notes how to reach each again, and takes the helper fields out.
import type { Field, Selection } from "../../language/nodes.js";
import { type Dictionary, isArray, isObject } from "../../values/objects.js";
import { includedFields, named, type Paging, pagingOf, selectionsOf } from "./connection.js";
import type { Helpers, MarkedFragment } from "./helpers.js";

/** The object inside a list that a connection is a field of. */
export interface Owner {
  typename: string;
  /** Its `id`, if the query selects that. */
  id: unknown;
  /** All that the query selects on it. */
  data: Record<string, unknown>;
}

/** A field on the way to a connection, and the type that it is a field of. That is `""` at the root. */
export interface Hop {
  readonly on: string;
  readonly field: Field;
}

/** The way to an object: from the root, or inside a list from the nearest object that has an `id`. */
export interface Route {
  readonly from: "root" | "nowhere" | { readonly id: unknown };
  readonly hops: readonly Hop[];
}

export interface Connection {
  /** Its object in the answer. */
  readonly data: Dictionary;
  readonly typename: string;
  /** The fields that ask for it, and the fields inside those by response key. */
  readonly fields: readonly Field[];
  readonly inner: ReadonlyMap<string, Field[]>;
  readonly paging: Paging;
  readonly owner: Owner;
  /** The way to its owner. */
  readonly route: Route;
}

const IN_LIST: Route = { from: "nowhere", hops: [] };

function takeHelpers(data: Dictionary, { typename, prefix }: Helpers): string {
  const type = data[typename];
  // They come last, and deleting from the end keeps an object in its compact form.
  for (const key of Object.keys(data).reverse())
    if (key === typename || key.startsWith(prefix)) delete data[key];
  return typeof type === "string" ? type : "";
}

function fieldsIn(data: Dictionary, selections: readonly Selection[]): Map<string, Field[]> {
  const applies = (node: Selection): boolean =>
    !("marker" in node) || Object.hasOwn(data, (node as MarkedFragment).marker);
  const groups = includedFields(selections, applies);
  for (const key of groups.keys()) if (!Object.hasOwn(data, key)) groups.delete(key);
  return groups;
}

/** The connections in `data`, outer ones first. */
export function scan(
  data: Dictionary,
  selections: readonly Selection[],
  route: Route,
  helpers: Helpers,
): Connection[] {
  const found: Connection[] = [];

  function visit(
    value: unknown,
    fields: readonly Field[],
    owner: Owner,
    ownerRoute: Route,
    isItem: boolean,
  ): void {
    if (isArray(value)) for (const item of value) visit(item, fields, owner, ownerRoute, true);
    if (!isObject(value)) return;
    const inner = fieldsIn(value, selectionsOf(fields));
    const typename = takeHelpers(value, helpers);
    const paging = pagingOf(fields);
    // A list of connections has no way to ask for one of them.
    if (paging)
      found.push({
        data: value,
        typename,
        fields,
        inner,
        paging,
        owner,
        route: isItem ? IN_LIST : ownerRoute,
      });
    const hops = [...ownerRoute.hops, { on: owner.typename, field: fields[0] }];
    visitFields(value, typename, inner, isItem ? IN_LIST : { ...ownerRoute, hops });
  }

  function visitFields(object: Dictionary, typename: string, groups: Map<string, Field[]>, way: Route): void {
    const id = object[named(groups, "id")[0]?.[0].key] ?? undefined;
    const own: Route = way.from !== "root" && id !== undefined ? { from: { id }, hops: [] } : way;
    for (const [key, fields] of groups)
      if ("isOnWay" in fields[0]) visit(object[key], fields, { typename, id, data: object }, own, false);
  }

  const groups = fieldsIn(data, selections);
  visitFields(data, takeHelpers(data, helpers), groups, route);
  return found;
}
