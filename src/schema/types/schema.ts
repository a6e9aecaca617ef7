// The shape of the `Schema` type in a generated module, which is part of its format.
import type { Any } from "../../types/payload.js";

/** `query`, `mutation` and `subscription` are the names of the root types. */
export interface SchemaTypes {
  query: string;
  mutation: string;
  subscription: string;
  /**
   * The fields of each object, interface and union, as `{ type, of?, args? }`. Only a field with subfields has
   * `of`, which names its type: `books: [Book!]!` is `{ type: "Book"[]; of: "Book" }`.
   */
  fields: Any;
  /** For each interface and union, the names of its object types. */
  possible: Any;
}

// The next three types index directly, which gives `unknown` for a missing name. Asking `extends keyof`
// instead makes the compiler rebuild the union of all type names at each use, which is slow for a large schema.

export type FieldsOf<S extends SchemaTypes, Type> = S["fields"][Type & string];

export type FieldOf<S extends SchemaTypes, Type, Name> = FieldsOf<S, Type>[Name & string];

/** The object types of an interface or a union. An object type gives itself. */
export type PossibleTypes<S extends SchemaTypes, Type> = S["possible"][Type &
  string] extends infer Names extends string
  ? Names
  : Type;

/** Matches the `FieldOf` a field that exists. */
export type KnownField = { type: unknown };

export type RequiredKeys<Args> = {
  [Key in keyof Args]-?: undefined extends Args[Key] ? never : Key;
}[keyof Args];

export type ArgsOf<Field> = Field extends { args: infer Args } ? Args : unknown;

/**
 * Whether a field can be selected by its name alone, with no subfields and no required arguments. The test is on
 * keys, which spares the compiler from working out the type of each field.
 */
export type IsLeaf<Field> = "of" extends keyof Field
  ? false
  : "args" extends keyof Field
    ? [RequiredKeys<Field["args"]>] extends [never]
      ? true
      : false
    : "type" extends keyof Field
      ? true
      : false;

export type LeafNames<Fields> =
  { [Name in keyof Fields]: IsLeaf<Fields[Name]> extends true ? Name : never }[keyof Fields] | "__typename";

/** The types that may be the condition of a fragment inside `Type`. */
export type TypeConditions<S extends SchemaTypes, Type> =
  | Type
  | PossibleTypes<S, Type>
  | {
      [Name in keyof S["possible"]]: [S["possible"][Name] & PossibleTypes<S, Type>] extends [never]
        ? never
        : Name;
    }[keyof S["possible"]];
