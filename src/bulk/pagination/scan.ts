// Finds the lists in an answer, and notes how to reach each again.
import { GqlRequestError } from "../../client/error.js";
import type { Field, Selection } from "../../language/nodes.js";
import { type Dictionary, isArray, isObject } from "../../values/objects.js";
import { conditionFor, type Groups, includedFields, named, selectionsOf } from "./fields.js";
import { findDoubt, findHint } from "./hints.js";
import type { ListSettings, Owner } from "./options.js";
import { listsIn, type Path } from "./paths.js";
import type { MarkedFragment, Plan } from "./plan.js";
import { isDescribed, styleFor } from "./styles/choose.js";
import type { Style } from "./styles/style.js";
import type { Warnings } from "./warnings.js";

/** A field on the way to a list. */
export interface Step {
  /** The type condition that a later query must put around the field, or `""` if it needs none. */
  readonly on: string;
  readonly field: Field;
  /** The `id` of the object that the field led to, if the query selects that. */
  readonly id?: { readonly on: string; readonly field: Field; readonly value: unknown } | undefined;
}

/**
 * How a later query can reach an object. Outside lists it starts from the root. Inside a list it starts from the nearest
 * object that can be fetched by its id, and from `"nowhere"` if there is none.
 */
export interface Route {
  readonly from: "root" | "nowhere" | Owner;
  readonly steps: readonly Step[];
}

/** Where a field stands in an answer. */
interface FieldLocation {
  readonly path: Path;
  /** The fields of the query that ask for this response key. */
  readonly fields: readonly Field[];
  /** The type condition that a later query must put around the field, or `""`. */
  readonly on: string;
  /** The object that has the field. */
  readonly owner: Owner;
  /** The way to the owner. */
  readonly route: Route;
}

/** One list in an answer that the crawl follows. An inner list has one of these for each of its owners. */
export interface PagedList extends FieldLocation {
  /** The result of the list's field in the first page. Later pages are joined to this very value. */
  readonly value: unknown;
  readonly typename: string;
  /** The fields that the first page has, by response key. Empty if the field is a plain list. */
  readonly inner: Groups;
  readonly settings: ListSettings;
  readonly style: Style;
}

const IN_LIST: Route = { from: "nowhere", steps: [] };

/** The fields of `selections` that this object of an answer has, by response key. */
function fieldsIn(data: Dictionary, selections: readonly Selection[]): Groups {
  const applies = (node: Selection): boolean =>
    !("marker" in node) || Object.hasOwn(data, (node as MarkedFragment).marker);
  const groups = includedFields(selections, applies);
  for (const key of groups.keys()) if (!Object.hasOwn(data, key)) groups.delete(key);
  return groups;
}

/**
 * Goes through `data`, the answer to `selections`, and tells `onList` of each list before the lists inside it, so it
 * may cut items off. `path` is empty for the first answer. Otherwise `data` is a later page of the list at `path`.
 */
export function scan(
  data: unknown,
  selections: readonly Selection[],
  path: Path,
  plan: Plan,
  warnings: Warnings,
  onList: (list: PagedList) => void,
): void {
  function watch(value: unknown, typename: string, inner: Groups, location: FieldLocation): void {
    const { fields, path: here } = location;
    const list = plan.lists.get(here.join("."));
    const style = styleFor(list, fields[0], inner);
    if (style) return void onList({ ...location, value, typename, inner, style, settings: list || {} });
    if (list === false) return;
    const known = plan.guide?.unfollowed.get(here.join("."));
    const hint = findHint(value, fields, here, plan.followsNothing, !!known);
    if (hint) throw new GqlRequestError("INVALID_REQUEST", hint);
    if (!known?.entry) return;
    const doubt = findDoubt(value, fields, known);
    if (doubt) warnings.add("NOT_FOLLOWED", here, doubt, known.entry);
    else if (known.lacksItems && !listsIn(value).length)
      warnings.add("NO_ITEMS", here, "it is paged, but the query selects none of its items", known.entry);
  }

  /** An object as the owner of the lists in it. `groups` are its fields. */
  function ownerOf(data: Dictionary, groups: Groups): { owner: Owner; idField: Field | undefined } {
    const typename = `${data[plan.helpers.typename] ?? ""}`;
    const [idField] = named(groups, plan.idNameOf(typename) ?? "id")[0] ?? [];
    return { owner: { typename, id: data[idField?.key] ?? undefined, data }, idField };
  }

  function visit(value: unknown, location: FieldLocation, isItem: boolean): void {
    if (isArray(value)) {
      if (!isItem) watch(value, "", new Map(), location);
      for (const item of value) visit(item, location, true);
    }
    if (!isObject(value)) return;
    const inner = fieldsIn(value, selectionsOf(location.fields));
    const { owner, idField } = ownerOf(value, inner);
    const { typename } = owner;
    if (!isItem) watch(value, typename, inner, location);
    // Where the items of a list are connections themselves, no query can ask for more of just one of them.
    else if (named(inner, "pageInfo").length && !isDescribed(plan.lists.get(location.path.join("."))))
      watch(value, typename, inner, { ...location, route: IN_LIST });

    const direct = location.fields[0].selections;
    const id = idField && {
      on: conditionFor([idField], direct, typename),
      field: idField,
      value: value[idField.key],
    };
    const step = { on: location.on, field: location.fields[0], id };
    const route = isItem ? IN_LIST : { ...location.route, steps: [...location.route.steps, step] };
    visitFields(owner, inner, direct, location.path, route);
  }

  function visitFields(
    owner: Owner,
    groups: Groups,
    direct: readonly Selection[],
    above: Path,
    outerRoute: Route,
  ): void {
    const isRefetched = outerRoute.from !== "root" && owner.id !== undefined && plan.idNameOf(owner.typename);
    const route: Route = isRefetched ? { from: owner, steps: [] } : outerRoute;
    for (const [key, fields] of groups) {
      if (!("isWatched" in fields[0])) continue;
      const on = conditionFor(fields, direct, owner.typename);
      visit(owner.data[key], { path: [...above, key], fields, on, owner, route }, false);
    }
  }

  for (const object of [data].flat(Infinity).filter(isObject)) {
    const groups = fieldsIn(object, selections);
    const route: Route = path.length ? IN_LIST : { from: "root", steps: [] };
    visitFields(ownerOf(object, groups).owner, groups, selections, path, route);
  }
}
