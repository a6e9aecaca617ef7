// Uses a schema to work out what a caller would otherwise write: `lists`, `refetch`, sizes, and the fields that they read.
import { below, type Place, start } from "../../../errors/place.js";
import { append, collectFields } from "../../../language/collect.js";
import { type Field, field, inlineFragment, NONE, type Selection } from "../../../language/nodes.js";
import { requireLookup } from "../../../schema/attached.js";
import { type FieldInfo, itemType, type Lookup, namedType } from "../../../schema/lookup.js";
import { argumentAt, withArgument } from "../arguments.js";
import { type Helpers, replaceFields } from "../helpers.js";
import type { CrawlOptions, ListSettings } from "../options.js";
import { type Path, valueAt } from "../paths.js";
import type { PagedQuery } from "../query.js";
import { certainFields, select, type TypedSet } from "./additions.js";
import { type Description, describeList, pageTypesOf, withDefaults } from "./describe.js";
import { freeFieldsOf } from "./results.js";
import { type FieldById, findFieldById, idFor, sharedArguments } from "./root-fields.js";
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
    this.selections =
      this.prepare(roots, { place: this.place, path: [], level: 0, isInList: false })?.[0] ?? selections;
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

  /** One key may stand for fields of several types, and `lists` has one entry for it. So all must be paged alike. */
  private describe(uses: readonly Use[], fields: readonly Field[]): Description | undefined {
    const [first, ...others] = [...new Set(uses.map(({ info }) => info))].flatMap((info) =>
      info
        ? pageTypesOf(this.lookup, info, fields).map((type) => describeList(this.lookup, info, type, fields))
        : undefined,
    );
    return others.every((other) => JSON.stringify(other) === JSON.stringify(first)) ? first : undefined;
  }

  /** Notes the list's entry for `lists`, and returns its `fields` with a size and the paging fields. */
  private adopt(
    found: Description,
    uses: readonly Use[],
    fields: readonly Field[],
    { path, level }: Position,
  ): Field[] {
    const { size } = found;
    const setsOf = fields.map(({ selections }, index) =>
      pageTypesOf(this.lookup, uses[index].info as FieldInfo, fields).map((type) => ({ type, selections })),
    );
    const pagingFields = Object.entries(found.pagingFields).flatMap(([role, pagingField]) =>
      pagingField ? [{ role, ...select(this, setsOf.flat(), path, pagingField.names) }] : [],
    );
    const isRelay = !Object.keys(found.mover).length;
    const lacksSize = (each: Field): boolean => !!size && (argumentAt(each, size) ?? null) === null;
    const addsSize =
      !!found.takesSize && fields.some(lacksSize) && !valueAt(this.options.lists, [path.join("."), "size"]);
    this.lists.set(path.join("."), {
      ...found.mover,
      ...Object.fromEntries(isRelay ? [] : pagingFields.map(({ role, keys }) => [role, keys])),
      items: found.items,
      size: addsSize || !fields.some(lacksSize) ? size : undefined,
      isTotalGuessed: true,
      isSizeAdded: addsSize,
    });
    const additions = pagingFields.flatMap(({ addition }) => addition ?? []);
    return fields.map((each, index) => {
      // Servers multiply the sizes of nested lists to find a query's cost, so deep lists get small pages.
      const sized =
        size && addsSize && lacksSize(each) ? withArgument(each, size, level < 2 ? 100 : 10) : each;
      const own = namedType(uses[index].info?.type ?? "");
      return {
        ...sized,
        selections: [
          ...each.selections,
          ...setsOf[index].flatMap(({ type }) => this.on(type, own, additions)),
        ],
      };
    });
  }

  /** `fields` of `type`, for a selection set that is on the type `own`. */
  private on(type: string, own: string, fields: Field[]): Selection[] {
    return type === own || !fields.length ? fields : [inlineFragment(this.place, type, NONE, fields)];
  }

  /** The id that lets the object which has this field be fetched again, unless the query selects it. */
  private idBeside({ set }: Use, sets: readonly TypedSet[], path: Path): Selection[] {
    const { lookup } = this;
    const has = (type: string, name: string): boolean =>
      freeFieldsOf(lookup.type(type)).some(([own]) => own === name);
    const wanted = new Map<string, [type: string, name: string]>();
    for (const member of lookup.type(set.type)?.possible ?? [])
      for (const name of [this.idNameOf(member), typeof this.options.refetch === "function" && "id"]) {
        // An interface such as GitHub's `Labelable` has no id, though its members do.
        const type = name && [set.type, member].find((each) => has(each, name));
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
  private prepare(
    sets: readonly TypedSet[],
    { place, level, isInList, path: above }: Position,
  ): Selection[][] | undefined {
    const changes = new Map<Field, Selection[]>();
    for (const [key, uses] of this.usesByKey(place, sets)) {
      const path = [...above, key];
      const name = path.join(".");
      const entry = valueAt(this.options.lists, [name]);
      const own = uses.map((use) => (entry === false ? use.field : withDefaults(use, entry)));
      let found = entry === false ? undefined : this.describe(uses, own);
      this.uses.set(name, uses[0]);
      if (!found && uses[0].info)
        this.unfollowed.set(name, describeUnfollowed(this.lookup, uses[0].info, own));
      if (found?.isPreview && !entry) {
        this.lists.set(name, false);
        found = undefined;
      }
      const innerSets = uses.map((use) => ({
        type: namedType(use.info?.type ?? ""),
        selections: use.field.selections,
      }));
      const position = {
        place: below(place),
        path,
        level: level + (found ? 1 : 0),
        isInList: isInList || uses.some(({ info }) => itemType(info?.type ?? "")),
      };
      const inner = this.prepare(innerSets, position);
      if (!inner && !found && !entry) continue;
      const written = found || entry ? own : uses.map((use) => use.field);
      const fields = written.map((each, index) => ({
        ...each,
        selections: inner?.[index] ?? each.selections,
      }));
      const complete = found ? this.adopt(found, uses, fields, { ...position, level }) : fields;
      for (const [index, use] of uses.entries())
        changes.set(use.field, [complete[index], ...(isInList ? this.idBeside(use, sets, above) : [])]);
    }
    return changes.size ? sets.map(({ selections }) => replaceFields(place, selections, changes)) : undefined;
  }
}
