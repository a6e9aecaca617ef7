// What is known of a schema, whether it came from a generated module or from an introspection result.
import { expected, type Place } from "../errors/place.js";
import { DIRECTIVES, type KINDS, type PackedSchema } from "./format.js";
import { refuseUnknownName } from "./suggest.js";
import type { CustomScalars } from "./values/scalars.js";

/** One named type. The kind `abstract` is an interface or a union, and `oneOf` is an input object with `@oneOf`. */
export interface TypeInfo {
  readonly name: string;
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  /** Output fields, input fields or enum values, sorted by name. */
  readonly fields: ReadonlyMap<string, FieldInfo>;
  /** The object types that a value of this type may have. */
  readonly possible: readonly string[];
  /** An enum's values in the schema's order. Absent if that is the order of `fields`, and before format 4. */
  readonly valueOrder?: readonly string[] | undefined;
  /** Only a loaded schema has descriptions. */
  readonly description?: string | undefined;
}

/**
 * A field, an input field or an enum value. Types are written as in GraphQL, such as `[Book!]!`. A non-null input
 * that has a default ends in `=`: `Int!=`.
 */
export interface FieldInfo {
  /** `""` for an enum value. For an output field, format 1 has only the named type, and `""` for a leaf. */
  readonly type: string;
  /** The type of each argument, sorted by name. */
  readonly args: ReadonlyMap<string, string>;
  /**
   * The default of each argument that has one, as GraphQL text such as `{odd: true}`. A generated module has only
   * those that are input objects or whole numbers, and none before format 4.
   */
  readonly defaults?: ReadonlyMap<string, string> | undefined;
  /** Never true before format 4. */
  readonly isDeprecated?: boolean;
  readonly description?: string | undefined;
  readonly argumentDescriptions?: ReadonlyMap<string, string | undefined>;
}

/** A schema, in which types are looked up by name. */
export interface Lookup {
  readonly roots: PackedSchema["roots"];
  readonly locations: PackedSchema["locations"];
  /** False for a module of format 1, which lacks exact result types, enum values, possible types and `@oneOf`. */
  readonly hasFullDetail: boolean;
  /** Set by `withScalars`. */
  readonly scalars?: CustomScalars;
  typeNames(): Iterable<string>;
  type(name: string): TypeInfo | undefined;
}

/** `[ID!]! = 1` gives `ID`. */
export function namedType(reference: string): string {
  return /\w+/.exec(reference)?.[0] ?? "";
}

/** The type of a list's items: `[ID!]!` gives `ID!`. A type that is not a list gives `""`. */
export function itemType(reference: string): string {
  return reference.startsWith("[") ? reference.slice(1, reference.lastIndexOf("]")) : "";
}

/** Whether an argument or an input field of this type must be given: `ID!`, but not `ID` or `Int!=`. */
export function isRequired(reference: string): boolean {
  return reference.endsWith("!");
}

/** Whether a type has subfields to select: an object, an interface or a union. */
export function isComposite({ kind }: TypeInfo): boolean {
  return kind === "object" || kind === "abstract";
}

export function isInput({ kind }: TypeInfo): boolean {
  return kind === "input" || kind === "oneOf";
}

export function isCustomScalar(type: TypeInfo | undefined): boolean {
  return type?.kind === "scalar" && !BUILT_IN_SCALARS.includes(type.name);
}

/** The type `name`, which must pass `isWanted`. Otherwise the error calls it `what`, and gives the nearest that passes. */
export function requireType(
  lookup: Lookup,
  place: Place,
  name: string,
  what = "type",
  isWanted: (type: TypeInfo) => boolean = () => true,
): TypeInfo {
  if (typeof name !== "string") expected(place, "the name of a type");
  const type = lookup.type(name);
  if (type && name !== DIRECTIVES && isWanted(type)) return type;
  const known = [...lookup.typeNames()].filter((each) => isWanted(lookup.type(each) as TypeInfo));
  refuseUnknownName(place, "UNKNOWN_TYPE", `the schema has no ${what}`, name, known);
}

/** Sorts by code unit, so that neither the source's order nor the machine's locale shows in any output. */
export function byName<T extends { readonly name: string }>(items: Iterable<T>): T[] {
  return [...items].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export const BUILT_IN_SCALARS: readonly string[] = ["Boolean", "Float", "ID", "Int", "String"];
