// Finds in a schema the root field that fetches an object by its id, which is how the owner of an inner list is reached.
import type { Argument } from "../../language/nodes.js";
import {
  type FieldInfo,
  isInput,
  isRequired,
  itemType,
  type Lookup,
  namedType,
} from "../../schema/lookup.js";
import type { Path } from "../paths.js";
import { argumentAt } from "../plan/arguments.js";
import type { Use } from "./guide.js";
import { freeFieldsOf, isInteger, leavesOf } from "./types.js";

export interface FieldById {
  readonly name: string;
  readonly info: FieldInfo;
  /** The object's field that holds its id. */
  readonly idName: string;
  /** The argument that takes the id, and that argument's type. */
  readonly idPath: Path;
  readonly idType: string;
}

/** Strapi has `documentId`, servers on MongoDB have `_id`, and PostGraphile has `nodeId`. */
const ID_NAMES: readonly string[] = ["id", "documentId", "_id", "nodeId"];
/** Arguments that pick the root's own object. They would pick the wrong one if they were passed on. */
const PICKS_OBJECT =
  /^(id|uid|uuid|slug|name|key|handle|code|email|sku|url|uri|path|number|token|login)$|(Id|ID|_id|Reference)$/;

/** Where `types` take the id, directly or in an input object as in `where: { id }`, if they require nothing else. */
function idArgumentIn(
  lookup: Lookup,
  types: ReadonlyMap<string, string>,
  idName: string,
  isNested = false,
): Pick<FieldById, "idPath" | "idType"> | undefined {
  for (const [name, type] of types) {
    if (itemType(type) || [...types].some(([other, otherType]) => other !== name && isRequired(otherType)))
      continue;
    const input = lookup.type(namedType(type));
    if (!input || !isInput(input)) {
      if (name === idName) return { idPath: [name], idType: type };
    } else if (!isNested && !types.has(idName)) {
      const found = idArgumentIn(lookup, freeFieldsOf(lookup, input.name), idName, true);
      if (found) return { ...found, idPath: [name, ...found.idPath] };
    }
  }
  return undefined;
}

/** The root fields that give one object of this type: `node` if it can, and then those of the type itself. */
function rootsFor(lookup: Lookup, typename: string): [string, FieldInfo][] {
  const typesOf = (name: string, type: string): readonly string[] =>
    name === "node" ? (lookup.type(type)?.possible ?? []) : [type];
  // Of `post` and `nextPost`, the shorter name is the plain lookup.
  const rank = (name: string): number =>
    name === "node" ? 0 : name.length + (name.toLowerCase().includes(typename.toLowerCase()) ? 0 : 1000);
  return [...(lookup.type(lookup.roots.query ?? "")?.fields ?? [])]
    .filter(([name, { type }]) => !itemType(type) && typesOf(name, namedType(type)).includes(typename))
    .sort(([a], [b]) => rank(a) - rank(b));
}

export function findFieldById(lookup: Lookup, typename: string): FieldById | undefined {
  const roots = rootsFor(lookup, typename);
  const own = freeFieldsOf(lookup, typename);
  for (const idName of ID_NAMES.filter((name) => own.has(name)))
    for (const [name, info] of roots) {
      const argument = idArgumentIn(lookup, info.args, idName);
      if (argument) return { name, info, idName, ...argument };
    }
  return undefined;
}

/** An `ID` comes as text, where the root field may take an `Int`; and the other way round. */
export function idFor({ idType }: FieldById, id: unknown): unknown {
  if (namedType(idType) === "String") return String(id);
  return isInteger(idType) && Number.isSafeInteger(Number(id)) ? Number(id) : id;
}

/** For a type that no root field gives by an id of its own. Contentful's `post(id:)` takes a post's `sys { id }`. */
export function refetchAdvice(lookup: Lookup, typename: string): string {
  const leaves = leavesOf(lookup, typename).map(({ names }) => names);
  for (const [name, { args }] of rootsFor(lookup, typename)) {
    const required = [...args.keys()].filter((key) => isRequired(args.get(key) ?? ""));
    const keys = required.length ? required : ID_NAMES.filter((key) => args.has(key));
    const paths = keys.flatMap((key) => leaves.find((path) => path.at(-1) === key)?.join(".") ?? []);
    if (!keys.length || paths.length < keys.length) continue;
    const values = keys.map((key, index) => `${key}: data.${paths[index]}`).join(", ");
    const fields = paths.map((path) => path.replace(/\.(.*)/, " { $1 }")).join(" ");
    return `Select ${fields} on ${typename}, and pass refetch: ({ typename, data }) => typename === "${typename}" ? { operation: "${name}", args: { ${values} } } : undefined`;
  }
  return `The schema has no root field that gives a ${typename} by its id, so pass refetch.`;
}

/**
 * The arguments that `byId` shares with the fields above an object, such as `block` or `locale`. They choose a version of
 * the data. `above` starts at the root, and the nearest field counts.
 */
export function sharedArguments(byId: FieldById, above: readonly Use[]): Argument[] {
  const bare = (type: string | undefined): string | undefined => type?.replace(/!=?$/, "");
  const shared = above.flatMap(({ field, info }) =>
    field.args.filter(({ name }) => {
      const type = bare(byId.info.args.get(name));
      const isOwn = name === byId.idPath[0] || PICKS_OBJECT.test(name);
      return type && type === bare(info?.args.get(name)) && !isOwn && argumentAt(field, [name]) !== undefined;
    }),
  );
  return [...new Map(shared.map((each) => [each.name, each])).values()];
}
