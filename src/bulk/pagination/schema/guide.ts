// Uses a schema to work out what a caller would otherwise write: `lists`, `refetch`, sizes, and the fields that they read.
import { below, expected, fail, type Place, spend, start } from "../../../errors/place.js";
import { append, collectFields } from "../../../language/collect.js";
import { type Field, field, inlineFragment, type Selection } from "../../../language/nodes.js";
import { lookupOf } from "../../../schema/attached.js";
import { type FieldInfo, itemType, type Lookup, namedType } from "../../../schema/lookup.js";
import { argumentAt, withArgument } from "../arguments.js";
import { includedFields } from "../fields.js";
import type { CrawlOptions, Guide, ListSettings } from "../options.js";
import { type Path, valueAt } from "../paths.js";
import { freePrefix } from "../plan.js";
import type { PagedQuery } from "../query.js";
import { createAdditions, type TypedSet } from "./additions.js";
import { type Description, describeList } from "./describe.js";
import { freeFieldsOf } from "./results.js";
import { type FieldById, findFieldById, idFor, sharedArguments } from "./root-fields.js";

/** A field of the query, the type that has it, and the set in which it stands. */
interface Use {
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

/** The size to ask for, by the number of paged lists around. Servers multiply the sizes to find a query's cost. */
function sizeAt(level: number): number {
  return level < 2 ? 100 : 10;
}

function readSchema(place: Place, schema: unknown): Lookup {
  const lookup =
    lookupOf(schema) ??
    expected(place, "the result of loadSchema, or a generated module from import * as schema");
  if (!lookup.hasFullDetail)
    fail(
      place,
      "SCHEMA_FORMAT",
      "this module has format 1, which does not say which fields are lists. Generate it again.",
    );
  return lookup;
}

export function createGuide(optionPlace: Place, options: CrawlOptions, query: PagedQuery): Guide {
  const lookup = readSchema(optionPlace, options.schema);
  const top = start("paginate payload");
  const additions = createAdditions(top, lookup, freePrefix(query.text));
  const lists = new Map<string, ListSettings | false>();
  const fieldsById = new Map<string, FieldById | undefined>();

  function fieldById(typename: string): FieldById | undefined {
    if (!fieldsById.has(typename)) fieldsById.set(typename, findFieldById(lookup, typename));
    return fieldsById.get(typename);
  }

  function idNameOf(typename: string): string | undefined {
    return valueAt(options.refetch, [typename]) ? "id" : fieldById(typename)?.idName;
  }

  function usesByKey(place: Place, sets: readonly TypedSet[]): Map<string, Use[]> {
    const groups = new Map<string, Use[]>();
    for (const { type, selections } of sets)
      for (const [key, group] of collectFields(place, selections))
        for (const { field: each, on } of group) {
          const info = lookup.type(on || type)?.fields.get(each.name);
          append(groups, key, { field: each, info, set: { type: on || type, selections } });
        }
    return groups;
  }

  /** One key may stand for fields of several types, and `lists` has one entry for it. So all must be paged alike. */
  function describe(uses: readonly Use[]): Description | undefined {
    const fields = uses.map((use) => use.field);
    const [first, ...others] = [...new Set(uses.map(({ info }) => info))].map(
      (info) => info && describeList(lookup, info, fields),
    );
    return others.every((other) => JSON.stringify(other) === JSON.stringify(first)) ? first : undefined;
  }

  /** Notes the list's entry for `lists`, and returns what gives each of its fields a size and the paging fields. */
  function adopt(
    found: Description,
    sets: readonly TypedSet[],
    fields: readonly Field[],
    { path, level }: Position,
  ): (each: Field) => Field {
    const pagingFields = Object.entries(found.pagingFields).flatMap(([role, pagingField]) =>
      pagingField ? [{ role, ...additions.select(sets, path, pagingField.names) }] : [],
    );
    const isRelay = !Object.keys(found.mover).length;
    const { size } = found;
    const lacksSize = (each: Field): boolean => !!size && (argumentAt(each, size) ?? null) === null;
    const addsSize =
      !!found.takesSize && fields.some(lacksSize) && !valueAt(options.lists, [path.join("."), "size"]);
    lists.set(path.join("."), {
      ...found.mover,
      ...Object.fromEntries(isRelay ? [] : pagingFields.map(({ role, keys }) => [role, keys])),
      items: found.items,
      size: addsSize || !fields.some(lacksSize) ? size : undefined,
      isTotalGuessed: true,
      isSizeAdded: addsSize,
    });
    return (each) => {
      const sized = size && addsSize && lacksSize(each) ? withArgument(each, size, sizeAt(level)) : each;
      return {
        ...sized,
        selections: [...sized.selections, ...pagingFields.flatMap(({ addition }) => addition ?? [])],
      };
    };
  }

  /** The id that lets the object which has this field be fetched again, unless the query selects it. */
  function idBeside({ set }: Use, sets: readonly TypedSet[], path: Path): Field[] {
    const type = lookup.type(set.type);
    const names = new Set(type?.possible.map(idNameOf)).add(
      typeof options.refetch === "function" ? "id" : undefined,
    );
    const missing = freeFieldsOf(type).filter(
      ([name]) => names.has(name) && !additions.certainField(set, name),
    );
    // In fragments on two types, ids of different types could not share a key.
    const aliasEnd = sets.length === 1 && sets[0].type === set.type ? "" : `_${set.type}`;
    return missing.flatMap(([name]) => additions.select([set], path, [name], aliasEnd).addition ?? []);
  }

  function substitute(
    place: Place,
    selections: readonly Selection[],
    changes: ReadonlyMap<Field, Field[]>,
  ): Selection[] {
    spend(place, selections.length);
    return selections.flatMap((node): Selection[] => {
      if (node.kind === "field") return changes.get(node) ?? [node];
      const { on = "", selections: inner = [] } = (node.kind === "spread" ? node.fragment : node) ?? {};
      const isChanged = [...collectFields(place, inner).values()]
        .flat()
        .some((each) => changes.has(each.field));
      // A named fragment may be spread elsewhere too, so it is spelt out here.
      return [
        isChanged ? inlineFragment(place, on, node.directives, substitute(place, inner, changes)) : node,
      ];
    });
  }

  /** Takes the sets that are merged at one path, and returns each with its additions; `undefined` if they hold no list. */
  function prepare(sets: readonly TypedSet[], position: Position): Selection[][] | undefined {
    const { place, level, isInList } = position;
    const changes = new Map<Field, Field[]>();
    for (const [key, uses] of usesByKey(place, sets)) {
      const path = [...position.path, key];
      const entry = valueAt(options.lists, [path.join(".")]);
      let found = entry === false ? undefined : describe(uses);
      if (found?.isPreview && !entry) {
        lists.set(path.join("."), false);
        found = undefined;
      }
      const innerSets = uses.map((use) => ({
        type: namedType(use.info?.type ?? ""),
        selections: use.field.selections,
      }));
      const inner = prepare(innerSets, {
        place: below(place),
        path,
        level: level + (found ? 1 : 0),
        isInList: isInList || uses.some(({ info }) => itemType(info?.type ?? "")),
      });
      if (!inner && !found && !entry) continue;
      const complete =
        found &&
        adopt(
          found,
          innerSets,
          uses.map((use) => use.field),
          { ...position, path },
        );
      for (const [index, use] of uses.entries()) {
        const each = { ...use.field, selections: inner?.[index] ?? use.field.selections };
        changes.set(use.field, [
          complete?.(each) ?? each,
          ...(isInList ? idBeside(use, sets, position.path) : []),
        ]);
      }
    }
    return changes.size ? sets.map(({ selections }) => substitute(place, selections, changes)) : undefined;
  }

  const roots = [{ type: lookup.roots.query ?? "", selections: query.selections }];
  return {
    selections: prepare(roots, { place: top, path: [], level: 0, isInList: false })?.[0] ?? query.selections,
    lists,
    idNameOf,
    fieldFor(typename, id, [rootKey]) {
      const byId = fieldById(typename) as FieldById;
      const [root] = includedFields(query.selections).get(rootKey) ?? [];
      const bare = field(top, byId.name, byId.name, sharedArguments(lookup, byId, root));
      return withArgument(bare, byId.idPath, idFor(byId, id));
    },
    clean: additions.removeFrom,
  };
}
