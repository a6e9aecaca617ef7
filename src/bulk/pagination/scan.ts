// Finds the lists in an answer, notes how to reach each again, and takes the helper fields out.
import type { Field, Selection } from "../../language/nodes.js";
import { type Dictionary, isArray, isObject } from "../../values/objects.js";
import { conditionFor, type Groups, includedFields, named, selectionsOf } from "./fields.js";
import type { MarkedFragment, Plan } from "./helpers.js";
import { findHint } from "./hints.js";
import type { ListSettings, Owner } from "./options.js";
import type { Path } from "./paths.js";
import { isDescribed, styleFor } from "./styles/choose.js";
import type { Style } from "./styles/style.js";

/** A field on the way to a list. */
export interface Hop {
  /** The type condition that a later query must put around the field, or `""` if it needs none. */
  readonly on: string;
  readonly field: Field;
  /** The `id` of the object that the field led to, if the query selects that. */
  readonly id?: { readonly on: string; readonly field: Field; readonly value: unknown } | undefined;
}

/** The way to an object: from the root, or inside a list from the nearest object that has an `id`. */
export interface Route {
  readonly from: "root" | "nowhere" | Owner;
  readonly hops: readonly Hop[];
}

/** Where a field stands in an answer. */
interface Spot {
  readonly path: Path;
  /** The fields that ask for it. */
  readonly fields: readonly Field[];
  /** As in `Hop`. */
  readonly on: string;
  /** The object that has the field. */
  readonly owner: Owner;
  /** The way to the owner. */
  readonly route: Route;
}

/** A list that is followed. */
export interface Found extends Spot {
  /** Its first page. */
  readonly value: unknown;
  readonly typename: string;
  /** The fields that the page has. */
  readonly inner: Groups;
  readonly settings: ListSettings;
  readonly style: Style;
}

export interface Scanner {
  /** Called before the lists inside `list` are looked for, so it may cut items off. */
  onList(list: Found): void;
  onHint(message: string): void;
}

const IN_LIST: Route = { from: "nowhere", hops: [] };

function takeHelpers(data: Dictionary, { typename, prefix }: Plan): string {
  const type = data[typename];
  // They come last, and deleting from the end keeps an object in its compact form.
  for (const key of Object.keys(data).reverse())
    if (key === typename || key.startsWith(prefix)) delete data[key];
  return typeof type === "string" ? type : "";
}

function fieldsIn(data: Dictionary, selections: readonly Selection[]): Groups {
  const applies = (node: Selection): boolean =>
    !("marker" in node) || Object.hasOwn(data, (node as MarkedFragment).marker);
  const groups = includedFields(selections, applies);
  for (const key of groups.keys()) if (!Object.hasOwn(data, key)) groups.delete(key);
  return groups;
}

/** Goes through an answer to `selections`, outer lists first. With `path`, it is a later page of the list there. */
export function scan(
  data: unknown,
  selections: readonly Selection[],
  path: Path,
  plan: Plan,
  scanner: Scanner,
): void {
  function watch(value: unknown, typename: string, inner: Groups, spot: Spot): void {
    const list = plan.lists.get(spot.path.join("."));
    const style = styleFor(list, spot.fields[0], inner);
    if (style) return void scanner.onList({ ...spot, value, typename, inner, style, settings: list || {} });
    const hint = list !== false && findHint(value, spot.fields, spot.path, plan.isWary);
    if (hint) scanner.onHint(hint);
  }

  function visit(value: unknown, spot: Spot, isItem: boolean): void {
    if (isArray(value)) {
      if (!isItem) watch(value, "", new Map(), spot);
      for (const item of value) visit(item, spot, true);
    }
    if (!isObject(value)) return;
    const inner = fieldsIn(value, selectionsOf(spot.fields));
    const typename = takeHelpers(value, plan);
    if (!isItem) watch(value, typename, inner, spot);
    // A list of connections has no way to ask for one of them.
    else if (named(inner, "pageInfo").length && !isDescribed(plan.lists.get(spot.path.join("."))))
      watch(value, typename, inner, { ...spot, route: IN_LIST });

    const [idField] = named(inner, plan.idNameOf(typename) ?? "id")[0] ?? [];
    const direct = spot.fields[0].selections;
    const id = idField && {
      on: conditionFor([idField], direct, typename),
      field: idField,
      value: value[idField.key],
    };
    const hop = { on: spot.on, field: spot.fields[0], id };
    const route = isItem ? IN_LIST : { ...spot.route, hops: [...spot.route.hops, hop] };
    visitFields({ typename, id: id?.value ?? undefined, data: value }, inner, direct, spot.path, route);
  }

  function visitFields(
    owner: Owner,
    groups: Groups,
    direct: readonly Selection[],
    above: Path,
    way: Route,
  ): void {
    const isRefetched = way.from !== "root" && owner.id !== undefined && plan.idNameOf(owner.typename);
    const route: Route = isRefetched ? { from: owner, hops: [] } : way;
    for (const [key, fields] of groups) {
      if (!("isOnWay" in fields[0])) continue;
      const on = conditionFor(fields, direct, owner.typename);
      visit(owner.data[key], { path: [...above, key], fields, on, owner, route }, false);
    }
  }

  for (const object of [data].flat(Infinity).filter(isObject)) {
    const groups = fieldsIn(object, selections);
    const typename = takeHelpers(object, plan);
    const id = object[named(groups, plan.idNameOf(typename) ?? "id")[0]?.[0].key] ?? undefined;
    visitFields(
      { typename, id, data: object },
      groups,
      selections,
      path,
      path.length ? IN_LIST : { from: "root", hops: [] },
    );
  }
}
