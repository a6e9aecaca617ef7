// Uses a schema to work out what a caller would otherwise write: `lists`, `refetch`, sizes, and the fields that they read.
import { below, type Place, start } from "../../errors/place.js";
import { append, collectFields } from "../../language/collect.js";
import { type Field, field, inlineFragment, NONE, type Selection } from "../../language/nodes.js";
import { requireLookup } from "../../schema/attached.js";
import { type FieldInfo, itemType, type Lookup, namedType } from "../../schema/lookup.js";
import type { CrawlOptions, ListSettings } from "../options.js";
import { type Path, valueAt } from "../paths.js";
import { argumentAt, withArgument } from "../plan/arguments.js";
import { type Helpers, replaceFields } from "../plan/helpers.js";
import type { PagedQuery } from "../plan/query.js";
import { certainFields, select, type TypedSet } from "./additions.js";
import { type Description, describeList } from "./describe.js";
import { type FieldById, findFieldById, idFor, sharedArguments } from "./root-fields.js";
import { Subject, withDefaults } from "./subject.js";
import { freeFieldsOf } from "./types.js";
import { describeUnfollowed, type Unfollowed } from "./unfollowed.js";

/** A field of the query, what the schema says of it, and the set in which it stands. */
export interface Use {
  readonly field: Field;
  readonly info: FieldInfo | undefined;
  readonly set: TypedSet;
}

/** Where a selection set stands in the query. */
interface Position {
  readonly place: Place;
  readonly path: Path;
  /** How many paged lists it is inside, and whether it is inside any list. */
  readonly level: number;
  readonly isInList: boolean;
}

/** One key may stand for fields of several types, and `lists` has one entry for it. So all must be paged alike. */
function describeAll(subjects: readonly Subject[]): Description | undefined {
  const [first, ...others] = subjects.flatMap((each) =>
    each.pageTypes.map((type) => describeList(each, type)),
  );
  return others.every((other) => JSON.stringify(other) === JSON.stringify(first)) ? first : undefined;
}

/** What a schema tells about one query. Its maps are by the paths of fields, as `lists` is. */
export class Guide {
  readonly place: Place = start("paginate payload");
  readonly lookup: Lookup;
  readonly helpers: Helpers;
  /** The query's roots, with the sizes and fields that the crawl needs. */
  readonly selections: readonly Selection[];
  readonly lists: Map<string, ListSettings | false> = new Map();
  readonly unfollowed: Map<string, Unfollowed | undefined> = new Map();
  private readonly uses = new Map<string, Use>();
  private readonly fieldsById = new Map<string, FieldById | undefined>();

  constructor(
    optionPlace: Place,
    private readonly options: CrawlOptions,
    { selections, helpers }: PagedQuery,
  ) {
    [this.lookup, this.helpers] = [requireLookup(optionPlace, options.schema), helpers];
    const roots = [{ type: this.lookup.roots.query ?? "", selections }];
    const top = { place: this.place, path: [], level: 0, isInList: false };
    this.selections = this.prepare(roots, top)?.[0] ?? selections;
  }

  private fieldById(typename: string): FieldById | undefined {
    if (!this.fieldsById.has(typename)) this.fieldsById.set(typename, findFieldById(this.lookup, typename));
    return this.fieldsById.get(typename);
  }

  /** The field that holds the id by which an object of this type can be fetched, or `undefined` if it cannot be. */
  idNameOf(typename: string): string | undefined {
    return valueAt(this.options.refetch, [typename]) ? "id" : this.fieldById(typename)?.idName;
  }

  /** The root field that fetches this object, which lies at `path`. Call it only for a type that has an id name. */
  fieldFor(typename: string, id: unknown, path: Path): Field {
    const byId = this.fieldById(typename) as FieldById;
    const above = path.flatMap((_, index) => this.uses.get(path.slice(0, index + 1).join(".")) ?? []);
    const bare = field(this.place, byId.name, byId.name, sharedArguments(byId, above));
    return withArgument(bare, byId.idPath, idFor(byId, id));
  }

  private usesByKey(place: Place, sets: readonly TypedSet[]): Map<string, Use[]> {
    const groups = new Map<string, Use[]>();
    for (const { type, selections } of sets)
      for (const [key, group] of collectFields(place, selections))
        for (const { field: each, on } of group) {
          const info = this.lookup.type(on || type)?.fields.get(each.name);
          append(groups, key, { field: each, info, set: { type: on || type, selections } });
        }
    return groups;
  }

  /** Notes the list's entry for `lists`, and gives `fields` a size and the paging fields. They ask for `subjects`. */
  private adopt(
    found: Description,
    subjects: Subject[],
    fields: Field[],
    { path, level }: Position,
  ): Field[] {
    const { size = [], mover, items } = found;
    const sets = fields.flatMap(({ selections }, at) =>
      subjects[at].pageTypes.map((type) => ({ type, selections })),
    );
    const reads = Object.entries(found.reads).flatMap(([role, names]) =>
      names ? [{ role, ...select(this, sets, path, names) }] : [],
    );
    const lacksSize = (each: Field): boolean => size.length > 0 && (argumentAt(each, size) ?? null) === null;
    const isSizeNamed = valueAt(this.options.lists, [path.join("."), "size"]);
    const isSizeAdded = !!found.takesSize && fields.some(lacksSize) && !isSizeNamed;
    this.lists.set(path.join("."), {
      ...mover,
      // A Relay connection has no mover, and its fields are found by their names.
      ...Object.fromEntries(Object.keys(mover).length ? reads.map(({ role, keys }) => [role, keys]) : []),
      items,
      size: isSizeAdded || !fields.some(lacksSize) ? found.size : undefined,
      isTotalGuessed: true,
      isSizeAdded,
    });
    const additions = reads.flatMap(({ addition }) => addition ?? []);
    return fields.map((each, index) => {
      const { pageTypes, info } = subjects[index];
      const added = pageTypes.flatMap((type) => this.on(type, namedType(info.type), additions));
      // Servers multiply the sizes of nested lists to find a query's cost, so deep lists get small pages.
      const sized = isSizeAdded && lacksSize(each) ? withArgument(each, size, level < 2 ? 100 : 10) : each;
      return { ...sized, selections: [...each.selections, ...added] };
    });
  }

  /** `fields` of `type`, for a selection set that is on the type `own`. */
  private on(type: string, own: string, fields: Field[]): Selection[] {
    return type === own || !fields.length ? fields : [inlineFragment(this.place, type, NONE, fields)];
  }

  /** The id that lets the object which has this field be fetched again, unless the query selects it. */
  private idBeside({ set }: Use, sets: readonly TypedSet[], path: Path): Selection[] {
    const { lookup } = this;
    const wanted = new Map<string, [type: string, name: string]>();
    for (const member of lookup.type(set.type)?.possible ?? [])
      for (const name of [this.idNameOf(member), typeof this.options.refetch === "function" && "id"]) {
        // An interface such as GitHub's `Labelable` has no id, though its members do.
        const type = name && [set.type, member].find((each) => freeFieldsOf(lookup, each).has(name));
        if (type && !certainFields(lookup, { ...set, type }, name).length)
          wanted.set(`${type} ${name}`, [type, name]);
      }
    return [...wanted.values()].flatMap(([type, name]) => {
      // In fragments on two types, ids of different types could not share a key.
      const aliasEnd = sets.length === 1 && sets[0].type === type ? "" : `_${type}`;
      const { addition } = select(this, [{ ...set, type }], path, [name], aliasEnd);
      return this.on(type, set.type, addition ? [addition] : []);
    });
  }

  /** Takes the sets that are merged at one path, and returns each with its additions; `undefined` if they hold no list. */
  private prepare(sets: readonly TypedSet[], above: Position): Selection[][] | undefined {
    const changes = new Map<Field, Selection[]>();
    for (const [key, uses] of this.usesByKey(above.place, sets)) {
      const path = [...above.path, key];
      const name = path.join(".");
      const entry = valueAt(this.options.lists, [name]);
      const filled = uses.map((use) => withDefaults(use.field, use.info, entry));
      const infos = [...new Set(uses.map(({ info }) => info))];
      const subjects = infos.flatMap((info) => (info ? new Subject(this.lookup, info, filled) : []));
      const described = entry === false || infos.includes(undefined) ? undefined : describeAll(subjects);
      const found = described?.isPreview && !entry ? undefined : described;
      this.uses.set(name, uses[0]);
      if (found !== described) this.lists.set(name, false);
      else if (!found && subjects[0]) this.unfollowed.set(name, describeUnfollowed(subjects[0]));

      const own = found || entry ? filled : uses.map((use) => use.field);
      const types = uses.map(({ info }) => info?.type ?? "");
      const innerSets = own.map(({ selections }, at) => ({ type: namedType(types[at]), selections }));
      const [level, isInList] = [above.level + (found ? 1 : 0), above.isInList || types.some(itemType)];
      const inner = this.prepare(innerSets, { place: below(above.place), path, level, isInList });
      if (!inner && !found && !entry) continue;
      const fields = own.map((each, at) => ({ ...each, selections: inner?.[at] ?? each.selections }));
      const asked = uses.flatMap((use) => subjects.filter(({ info }) => info === use.info));
      const complete = found ? this.adopt(found, asked, fields, { ...above, path }) : fields;
      for (const [at, use] of uses.entries())
        changes.set(use.field, [
          complete[at],
          ...(above.isInList ? this.idBeside(use, sets, above.path) : []),
        ]);
    }
    if (!changes.size) return undefined;
    return sets.map(({ selections }) => replaceFields(above.place, selections, changes));
  }
}
