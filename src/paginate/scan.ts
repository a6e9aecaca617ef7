// Finds the lists in an answer, and notes how to reach each again.
import type { Field, Selection } from "../language/nodes.js";
import { type Dictionary, isArray, isObject } from "../values/objects.js";
import { refuseOnHint, warnOnDoubt } from "./hints.js";
import type { ListSettings, Owner } from "./options.js";
import type { Path } from "./paths.js";
import { conditionFor, type Groups, includedFields, named, selectionsOf } from "./plan/fields.js";
import type { MarkedFragment, Plan } from "./plan/plan.js";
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
export interface FoundList extends FieldLocation {
  /** The result of the list's field in the first page. Later pages are joined to this very value. */
  readonly value: unknown;
  readonly typename: string;
  /** The fields that the first page has, by response key. Empty if the field is a plain list. */
  readonly inner: Groups;
  readonly settings: ListSettings;
  readonly style: Style;
}

/** One object of an answer, with the fields that it has, by response key. */
interface Scanned {
  readonly owner: Owner;
  readonly groups: Groups;
  readonly idField: Field | undefined;
}

const IN_LIST: Route = { from: "nowhere", steps: [] };

/** Tells `onList` of each list before the lists inside it, so that it may cut items off. */
export class Scanner {
  constructor(
    private readonly plan: Plan,
    private readonly warnings: Warnings,
    private readonly onList: (list: FoundList) => void,
  ) {}

  /** `data` answers `selections`. It is the first answer if `path` is empty, and else a later page of the list there. */
  scan(data: unknown, selections: readonly Selection[], path: Path): void {
    const route: Route = path.length ? IN_LIST : { from: "root", steps: [] };
    for (const object of [data].flat(Infinity).filter(isObject))
      this.visitFields(this.read(object, selections), selections, path, route);
  }

  private read(data: Dictionary, selections: readonly Selection[]): Scanned {
    const applies = (node: Selection): boolean =>
      !("marker" in node) || Object.hasOwn(data, (node as MarkedFragment).marker);
    const groups = includedFields(selections, applies);
    for (const key of groups.keys()) if (!Object.hasOwn(data, key)) groups.delete(key);
    const typename = `${data[this.plan.helpers.typename] ?? ""}`;
    const [idField] = named(groups, this.plan.idNameOf(typename) ?? "id")[0] ?? [];
    return { owner: { typename, id: data[idField?.key] ?? undefined, data }, groups, idField };
  }

  private visitFields(
    { owner, groups }: Scanned,
    direct: readonly Selection[],
    above: Path,
    way: Route,
  ): void {
    const isRefetched = way.from !== "root" && owner.id !== undefined && this.plan.idNameOf(owner.typename);
    const route: Route = isRefetched ? { from: owner, steps: [] } : way;
    for (const [key, fields] of groups) {
      if (!("isWatched" in fields[0])) continue;
      const on = conditionFor(fields, direct, owner.typename);
      this.visit(owner.data[key], { path: [...above, key], fields, on, owner, route }, false);
    }
  }

  private visit(value: unknown, location: FieldLocation, isItem: boolean): void {
    const { path, fields, on, route } = location;
    if (isArray(value) && !isItem) this.watch(value, "", new Map(), location);
    if (isArray(value)) for (const item of value) this.visit(item, location, true);
    if (!isObject(value)) return;
    const object = this.read(value, selectionsOf(fields));
    const { owner, groups, idField: field } = object;
    if (!isItem) this.watch(value, owner.typename, groups, location);
    // Where the items of a list are connections themselves, no query can ask for more of just one of them.
    else if (named(groups, "pageInfo").length && !isDescribed(this.plan.lists.get(path.join("."))))
      this.watch(value, owner.typename, groups, { ...location, route: IN_LIST });

    const direct = fields[0].selections;
    const id = field && { on: conditionFor([field], direct, owner.typename), field, value: value[field.key] };
    const way = isItem ? IN_LIST : { ...route, steps: [...route.steps, { on, field: fields[0], id }] };
    this.visitFields(object, direct, path, way);
  }

  /** Follows a list, or else rejects on a hint of more items, or warns on a doubt. */
  private watch(value: unknown, typename: string, inner: Groups, location: FieldLocation): void {
    const { fields, path } = location;
    const list = this.plan.lists.get(path.join("."));
    const style = styleFor(list, fields[0], inner);
    if (style) this.onList({ ...location, value, typename, inner, style, settings: list || {} });
    if (style || list === false) return;
    const known = this.plan.guide?.unfollowed.get(path.join("."));
    refuseOnHint({ value, fields, path }, this.plan.followsNothing, !!known);
    if (known) warnOnDoubt({ value, fields, path }, known, this.warnings);
  }
}
