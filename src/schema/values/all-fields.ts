// `allFields`: a list of a type's fields, and of its relations' fields to a given depth.
import { at, deeper, expected, type Place, spend, start } from "../../errors/place.js";
import { append } from "../../language/collect.js";
import type { Entry } from "../../types/options.js";
import { checkKeys } from "../../values/objects.js";
import { requireLookup } from "../attached.js";
import { isComposite, isRequired, type Lookup, namedType, requireType, type TypeInfo } from "../lookup.js";
import type { AllFields, CompositeName } from "../types/forms.js";
import type { AnySchema } from "../types/scalars.js";

interface ChosenField {
  readonly name: string;
  /** The response key: the name, or an alias. */
  readonly key: string;
  /** What the spec's `SameResponseShape()` compares at this level: `Int!` for a leaf, and `[{}!]` for `[Book!]`. */
  readonly shape: string;
  readonly inner?: Choice;
}

/** What is selected on one type at one depth. */
interface Choice {
  /** For a union, the fields of all its fragments. */
  readonly fields: readonly ChosenField[];
  readonly entries: readonly Entry[];
  /** How many selections a query gets from `entries`, at all depths. */
  readonly size: number;
}

const sizeOf = (fields: readonly ChosenField[]): number =>
  fields.reduce((sum, { inner }) => sum + 1 + (inner?.size ?? 0), 0);

function entryOf({ name, key, inner }: ChosenField): Entry {
  const head = key === name ? name : `${key}: ${name}`;
  return inner ? { [head]: inner.entries } : head;
}

function groupByKey(fields: readonly ChosenField[]): Map<string, ChosenField[]> {
  const groups = new Map<string, ChosenField[]>();
  for (const field of fields) append(groups, field.key, field);
  return groups;
}

/** Whether fields of different object types cannot share a response key, because of their own shapes or those below. */
function shapesConflict(group: readonly ChosenField[]): boolean {
  if (group.some(({ shape }) => shape !== group[0].shape)) return true;
  const inners = [...new Set(group.map(({ inner }) => inner))];
  return (
    inners.length > 1 &&
    [...groupByKey(inners.flatMap((each) => each?.fields ?? [])).values()].some(shapesConflict)
  );
}

/** By the Relay specification, a connection has `pageInfo` and `edges`. Some servers give `nodes` instead. */
function isConnection({ fields }: TypeInfo): boolean {
  return fields.has("pageInfo") && (fields.has("edges") || fields.has("nodes"));
}

/**
 * Chooses the fields for one call. Each type is worked out once for each depth, so time and memory stay small even
 * when the query would be far too large.
 */
class Chooser {
  private readonly known = new Map<string, Choice>();

  constructor(
    private readonly lookup: Lookup,
    private readonly place: Place,
    private readonly keepsDeprecated: boolean,
  ) {}

  /** `level` counts the fields above, for the limit on depth. */
  choose(type: TypeInfo, depth: number, level: number): Choice {
    const key = `${type.name} ${depth}`;
    let choice = this.known.get(key);
    if (!choice) {
      const isUnion = type.kind === "abstract" && !type.fields.size;
      choice = isUnion ? this.chooseInUnion(type, depth, level) : this.chooseInObject(type, depth, level);
      // Each list is held to the builders' limit on size by itself, since the lists share their parts.
      spend(start(this.place.input.label), choice.size);
      this.known.set(key, choice);
    }
    return choice;
  }

  private chooseInObject(owner: TypeInfo, depth: number, level: number): Choice {
    const fields: ChosenField[] = [];
    for (const [name, { type, args, isDeprecated }] of owner.fields) {
      const result = this.lookup.type(namedType(type));
      if (!result || (isDeprecated && !this.keepsDeprecated) || [...args.values()].some(isRequired)) continue;
      if (!isComposite(result)) fields.push({ name, key: name, shape: type });
      else if (depth > 1 && !isConnection(result)) {
        const inner = this.choose(result, depth - 1, deeper(this.place, level));
        if (inner.size) fields.push({ name, key: name, shape: type.replace(result.name, "{}"), inner });
      }
    }
    return { fields, entries: fields.map(entryOf), size: sizeOf(fields) };
  }

  private chooseInUnion(union: TypeInfo, depth: number, level: number): Choice {
    const members = union.possible
      .map((on) => ({ on, ...this.choose(requireType(this.lookup, this.place, on), depth, level) }))
      .filter(({ size }) => size);
    const groups = groupByKey(members.flatMap(({ fields }) => fields));
    const conflicting = new Set([...groups.keys()].filter((key) => shapesConflict(groups.get(key) ?? [])));
    const keys = new Set(groups.keys());
    function withAlias(on: string, field: ChosenField): ChosenField {
      let key = `${on}_${field.name}`;
      while (keys.has(key)) key += "_";
      keys.add(key);
      return { ...field, key };
    }
    const fragments = members.map(({ on, fields }) => ({
      on,
      fields: fields.map((field) => (conflicting.has(field.key) ? withAlias(on, field) : field)),
    }));
    const fields = fragments.flatMap((each) => each.fields);
    const entries = fragments.map((each) => ({ [`... on ${each.on}`]: each.fields.map(entryOf) }));
    return { fields, entries: ["__typename", ...entries], size: 1 + entries.length + sizeOf(fields) };
  }
}

/**
 * The fields of the type `name`, as a list for the builders. Depth 1 gives its scalars and enums, and each further
 * depth one more level of objects. Deprecated fields are left out unless `deprecated` is true, and so are fields that
 * need an argument, Relay connections, and objects with nothing to select.
 *
 * @example
 * gqlQuery({ books: allFields(schema, "Book", { depth: 2 }) });
 */
export function allFields<
  Schema extends AnySchema,
  Name extends CompositeName<Schema>,
  Depth extends number = 1,
  Deprecated extends boolean = false,
>(
  schema: Schema,
  name: Name,
  options?: { readonly depth?: Depth | undefined; readonly deprecated?: Deprecated | undefined },
): AllFields<Schema, Name, Depth, Deprecated>;
export function allFields(schema: AnySchema, name: string, options: object = {}): unknown {
  const lookup = requireLookup(start("allFields schema"), schema);
  const type = requireType(lookup, start("allFields name"), name, "object, interface or union", isComposite);
  const place = start("allFields options");
  checkKeys(place, options, ["depth", "deprecated"]);
  const { depth = 1, deprecated = false } = options;
  if (typeof depth !== "number" || !Number.isInteger(depth) || depth < 1)
    expected(at(place, "depth"), "a whole number from 1");
  if (typeof deprecated !== "boolean") expected(at(place, "deprecated"), "true or false");
  const { entries } = new Chooser(lookup, place, deprecated).choose(type, depth, 0);
  return entries.length ? entries : ["__typename"];
}
