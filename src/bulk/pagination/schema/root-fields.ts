// Finds in a schema the root field that fetches an object by its id, which is how the owner of an inner list is reached.
import type { Argument, Field } from "../../../language/nodes.js";
import { type FieldInfo, isRequired, itemType, type Lookup, namedType } from "../../../schema/lookup.js";
import type { Path } from "../paths.js";
import { freeFieldsOf, isInteger } from "./results.js";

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
    if (input?.kind !== "input" && input?.kind !== "oneOf") {
      if (name === idName) return { idPath: [name], idType: type };
    } else if (!isNested && !types.has(idName)) {
      const inner = new Map([...input.fields].map(([key, field]) => [key, field.type]));
      const found = idArgumentIn(lookup, inner, idName, true);
      if (found) return { ...found, idPath: [name, ...found.idPath] };
    }
  }
  return undefined;
}

/** `node` if it can give this type, and else a root field of the type itself. */
export function findFieldById(lookup: Lookup, typename: string): FieldById | undefined {
  const gives = (name: string, { type }: FieldInfo): boolean =>
    !itemType(type) &&
    (name === "node"
      ? !!lookup.type(namedType(type))?.possible.includes(typename)
      : namedType(type) === typename);
  // Of `post` and `nextPost`, the shorter name is the plain lookup.
  const rank = (name: string): number =>
    name === "node" ? 0 : name.length + (name.toLowerCase().includes(typename.toLowerCase()) ? 0 : 1000);
  const roots = [...(lookup.type(lookup.roots.query ?? "")?.fields ?? [])]
    .filter(([name, info]) => gives(name, info))
    .sort(([a], [b]) => rank(a) - rank(b));
  const own = new Map(freeFieldsOf(lookup.type(typename)));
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

/** The arguments of the query's root that `byId` takes too, such as `block` or `locale`. They choose a version of the data. */
export function sharedArguments(lookup: Lookup, byId: FieldById, root: Field): Argument[] {
  const types = lookup.type(lookup.roots.query ?? "")?.fields.get(root.name)?.args;
  const bare = (type: string | undefined): string | undefined => type?.replace(/!=?$/, "");
  return root.args.filter(({ name }) => {
    const type = bare(byId.info.args.get(name));
    return type && type === bare(types?.get(name)) && name !== byId.idPath[0] && !PICKS_OBJECT.test(name);
  });
}
