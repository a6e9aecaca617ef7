// Markers are the objects that `enumValue()`, `rawValue()`, `variable()`, `fragment()` and `param()` return.
// Each holds its kind under a symbol, which is how the builders tell a marker from the user's data.
import type { Entry } from "../types/options.js";

/**
 * The key of a marker's kind. Parsed JSON cannot hold a symbol, so untrusted data cannot pose as a marker.
 * `Symbol.for` gives the ESM and CJS builds the same key.
 */
const MARKER: symbol = /* @__PURE__ */ Symbol.for("gql-braid.marker");

/** Lets the compiler tell the kinds of marker apart. The key `~marker` does not exist at run time. */
interface Branded<Kind> {
  readonly "~marker": Kind;
}

/** What `enumValue()` returns: an enum value for `args`. */
export interface EnumValue<Name extends string = string> extends Branded<"enum"> {
  readonly value: Name;
}

/** What `rawValue()` returns: a GraphQL value written as text. */
export interface RawValue extends Branded<"raw"> {
  readonly value: string;
}

/** What `variable()` returns: a variable for `args` or `directives`. */
export interface Variable<Value = unknown, Name extends string = string> extends Branded<"variable"> {
  readonly name: Name;
  /** The value or descriptor. Absent when the marker only refers to a variable that is declared elsewhere. */
  readonly value?: Value;
}

/** What `fragment()` returns: a named fragment for `fields`. */
export interface Fragment<On extends string = string, Fields extends readonly Entry[] = readonly Entry[]>
  extends Branded<"fragment"> {
  readonly name: string;
  readonly on: On;
  readonly fields: Fields;
}

/**
 * What `param()` returns: a placeholder for a value that is given when a prepared operation is called. The
 * keys that start with `~` exist only for the compiler.
 */
export interface Param<Value = unknown, IsRequired extends boolean = boolean> extends Branded<"param"> {
  readonly "~value": Value;
  readonly "~required": IsRequired;
}

type MarkerKind = "enum" | "raw" | "variable" | "fragment" | "param";

/** The kind of a marker, or `undefined` for any other value. */
export function markerKind(value: unknown): MarkerKind | undefined {
  return (value as Record<symbol, MarkerKind> | undefined)?.[MARKER];
}

/** Turns `properties` into a marker by changing it in place, so never pass a user's object. */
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
 * One GraphQL value written as text. The text is parsed, so it cannot inject anything else into the query.
 *
 * @example
 * gqlQuery({ operation: "books", args: { price: rawValue("1.0") }, fields: ["id"] });
 */
export function rawValue(value: string): RawValue {
  return mark("raw", { value });
}

/**
 * A variable at any depth of `args` or `directives`. Given a value or a descriptor, this declares the
 * variable. Given only a name, this refers to a variable that is declared elsewhere, as `$name` does in text.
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
 * A named fragment. Put it in `fields` to spread it there and to add its definition to the query.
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
