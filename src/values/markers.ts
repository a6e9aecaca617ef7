import type { Entry } from "../types/options.js";

/** From the global registry, so that markers cross between the ESM and CJS builds. JSON cannot forge it. */
const MARKER: symbol = /* @__PURE__ */ Symbol.for("gql-braid.marker");

/** Tells markers apart for the compiler. Never present at run time. */
interface Branded<Kind> {
  readonly "~marker": Kind;
}

export interface EnumValue<Name extends string = string> extends Branded<"enum"> {
  readonly value: Name;
}

export interface RawValue extends Branded<"raw"> {
  readonly value: string;
}

export interface Variable<Value = unknown, Name extends string = string> extends Branded<"variable"> {
  readonly name: Name;
  /** Absent from a reference to a variable that is given elsewhere. */
  readonly value?: Value;
}

export interface Fragment<On extends string = string, Fields extends readonly Entry[] = readonly Entry[]>
  extends Branded<"fragment"> {
  readonly name: string;
  readonly on: On;
  readonly fields: Fields;
}

/** A variable whose value comes later. The other keys are never present: they carry its type. */
export interface Param<Value = unknown, IsRequired extends boolean = boolean> extends Branded<"param"> {
  readonly "~value": Value;
  readonly "~required": IsRequired;
}

type MarkerKind = "enum" | "raw" | "variable" | "fragment" | "param";

export function markerKind(value: unknown): MarkerKind | undefined {
  return (value as Record<symbol, MarkerKind> | undefined)?.[MARKER];
}

/** Brands an object of our own making. */
export function mark<T>(kind: MarkerKind, properties: object): T {
  return Object.assign(properties, { [MARKER]: kind }) as T;
}

/**
 * An enum value in `args`, written without quotes.
 *
 * @example
 * gqlQuery({ operation: "books", args: { order: enumValue("YEAR") }, fields: ["id"] });
 */
export function enumValue<const Name extends string>(value: Name): EnumValue<Name> {
  return mark("enum", { value });
}

/**
 * One GraphQL value written as text. It is parsed, so it cannot reach beyond its place.
 *
 * @example
 * gqlQuery({ operation: "books", args: { price: rawValue("1.0") }, fields: ["id"] });
 */
export function rawValue(value: string): RawValue {
  return mark("raw", { value });
}

/**
 * A variable at any depth of `args` or `directives`. With a value or a descriptor it declares one;
 * with a name alone it refers to one, as `$name` does in text.
 *
 * @example
 * gqlQuery({ operation: "books", args: { where: { year: variable("y", 1999) } }, fields: ["id"] });
 */
export function variable<const Value = never, const Name extends string = string>(
  name: Name,
  ...value: [valueOrDescriptor?: Value]
): Variable<Value, Name> {
  return mark("variable", value.length ? { name, value: value[0] } : { name });
}

/**
 * A named fragment that spreads and defines itself wherever it stands in `fields`.
 *
 * @example
 * const card = fragment("Card", "Book", ["id", "title"]);
 * gqlQuery({ operation: "books", fields: [card] });
 */
export function fragment<const On extends string, const Fields extends readonly Entry[]>(
  name: string,
  on: On,
  fields: Fields,
): Fragment<On, Fields> {
  return mark("fragment", { name, on, fields });
}
