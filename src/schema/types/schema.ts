// The shape of the `Schema` type in a generated module, which is part of its format.
import type { Unchecked } from "../../types/payload.js";

export interface SchemaTypes {
  query: string;
  mutation: string;
  subscription: string;
  /** For each object, interface and union, its fields: `{ type, of?, args? }`. `of` names the type of one with subfields. */
  fields: Unchecked;
  /** For each interface and union, the names of its object types. */
  possible: Unchecked;
}

// These index directly, which gives `unknown` for a missing name. Asking `extends keyof` instead makes
// the compiler rebuild the union of every type's name at each use, which is slow for a large schema.

export type FieldsOf<S extends SchemaTypes, Type> = S["fields"][Type & string];

export type FieldOf<S extends SchemaTypes, Type, Name> = FieldsOf<S, Type>[Name & string];

export type Possible<S extends SchemaTypes, Type> = S["possible"][Type & string] extends infer Names extends
  string
  ? Names
  : Type;

export type Known = { type: unknown };

export type RequiredKeys<Args> = {
  [Key in keyof Args]-?: undefined extends Args[Key] ? never : Key;
}[keyof Args];

export type ArgsOf<Field> = Field extends { args: infer Args } ? Args : unknown;

/** Whether a bare name may select it. Asking for keys spares the compiler working out the type of each field. */
export type IsLeaf<Field> = "of" extends keyof Field
  ? false
  : "args" extends keyof Field
    ? [RequiredKeys<Field["args"]>] extends [never]
      ? true
      : false
    : "type" extends keyof Field
      ? true
      : false;

export type Leaves<Fields> =
  { [Name in keyof Fields]: IsLeaf<Fields[Name]> extends true ? Name : never }[keyof Fields] | "__typename";

/** The types that may be the condition of a fragment inside `Type`. */
export type Conditions<S extends SchemaTypes, Type> =
  | Type
  | Possible<S, Type>
  | {
      [Name in keyof S["possible"]]: [S["possible"][Name] & Possible<S, Type>] extends [never] ? never : Name;
    }[keyof S["possible"]];
