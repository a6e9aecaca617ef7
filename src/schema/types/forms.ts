// The types of `toInput`, `getType` and `allFields`. They are exact for a generated module, and loose for a loaded
// schema. Throughout, `Schema` is the type of the module itself, and `S` is the `Schema` type that it declares.
import type { IsUnion } from "../../types/members.js";
import type { Fields } from "../../types/options.js";
import type { Any } from "../../types/payload.js";
import type { Builder } from "./builders.js";
import type { FieldOf, FieldsOf, PossibleTypes, SchemaTypes } from "./schema.js";
import type { SelectionOf } from "./selection.js";

/** The `S` of a generated module. `undefined` for a loaded schema. */
type TypesOf<Schema> = Schema extends { has: unknown }
  ? undefined
  : Schema extends { gqlQuery: Builder<infer S, infer _Root, infer _Adapter> }
    ? SchemaTypes extends S
      ? undefined
      : S
    : undefined;

/** Modules list their inputs and enums in `S` from format 4. */
export type InputName<Schema> =
  TypesOf<Schema> extends { inputs: infer Inputs } ? keyof Inputs & string : string;

export type InputOf<Schema, Name> =
  TypesOf<Schema> extends { inputs: infer Inputs } ? Inputs[Name & keyof Inputs] : Any;

interface Named<Name = string> {
  readonly name: Name;
  /** Only from a loaded schema. */
  readonly description?: string;
}

interface Typed<Name = string> extends Named<Name> {
  /** As GraphQL writes it, such as `"[Book!]!"`. */
  readonly type: string;
  /** The type without its lists and `!`, such as `"Book"`. */
  readonly namedType: string;
}

/** A field of an object, an interface or an input object. */
export interface FieldDescription<Name = string> extends Typed<Name> {
  readonly isDeprecated: boolean;
  readonly args: readonly (Typed & { readonly isRequired: boolean })[];
  /** Only for an input's field: whether it is non-null and has no default. */
  readonly isRequired?: boolean;
}

export interface EnumValueDescription<Name = string> extends Named<Name> {
  readonly isDeprecated: boolean;
}

/** What `getType` gives. `kind` is the spec's `__TypeKind`. */
export interface TypeDescription extends Named {
  readonly kind: "OBJECT" | "INTERFACE" | "UNION" | "INPUT_OBJECT" | "ENUM" | "SCALAR";
  /** For an object, an interface or an input object. */
  readonly fields?: readonly FieldDescription[];
  /** For an enum. */
  readonly enumValues?: readonly EnumValueDescription[];
  /** For an interface or a union: the names of its object types. */
  readonly possibleTypes?: readonly string[];
}

/** A `TypeDescription` whose keys in `Known` are sure to be there. */
type Described<Known> = Omit<TypeDescription, keyof Known> & Readonly<Known>;

type FieldList<Type> = readonly FieldDescription<keyof Type & string>[];

type CompositeDescription<S extends SchemaTypes, Name> = Name extends keyof S["possible"]
  ? [keyof FieldsOf<S, Name>] extends [never]
    ? Described<{ kind: "UNION"; possibleTypes: readonly S["possible"][Name][] }>
    : Described<{
        kind: "INTERFACE";
        fields: FieldList<FieldsOf<S, Name>>;
        possibleTypes: readonly S["possible"][Name][];
      }>
  : Described<{ kind: "OBJECT"; fields: FieldList<FieldsOf<S, Name>> }>;

type DescriptionIn<S, Name> = S extends { enums: { [Key in Name & string]: infer Value } }
  ? Described<{ kind: "ENUM"; enumValues: readonly EnumValueDescription<Value>[] }>
  : S extends { inputs: { [Key in Name & string]: infer Input } }
    ? Described<{ kind: "INPUT_OBJECT"; fields: FieldList<Input> }>
    : S extends SchemaTypes & { fields: { [Key in Name & string]: object } }
      ? CompositeDescription<S, Name>
      : TypeDescription | undefined;

/** The result of `getType`. For a name that a generated module has, it is never `undefined`. */
export type DescriptionOf<Schema, Name> = string extends Name
  ? TypeDescription | undefined
  : Name extends unknown
    ? DescriptionIn<TypesOf<Schema>, Name>
    : never;

export type CompositeName<Schema> =
  TypesOf<Schema> extends { fields: infer All } ? keyof All & string : string;

/**
 * The result of `allFields`, which follows the rules of ../values/all-fields.ts. A depth above 5, or an argument that is no
 * single literal, gives a list whose entries are unknown.
 */
export type AllFields<Schema, Name, Depth, Deprecated> =
  TypesOf<Schema> extends infer S extends SchemaTypes
    ? true extends IsUnion<Name> | IsUnion<Depth> | IsUnion<Deprecated>
      ? SelectionOf<S, Name>
      : Depth extends keyof Shallower
        ? ListOf<S, Name, Chosen<S, Name, Depth, Deprecated>>
        : SelectionOf<S, Name>
    : Fields;

/** For each depth, the depth of the objects below. */
type Shallower = { 1: never; 2: 1; 3: 2; 4: 3; 5: 4 };

/**
 * The compiler cannot sort names into a tuple, so the type has all the chosen fields as keys of its first entry. That
 * gives a query the same result as the real list, in which each field is an entry of its own.
 */
type ListOf<S extends SchemaTypes, Name, Entry> = [keyof Entry] extends [never]
  ? readonly ["__typename"]
  : readonly [Entry, LeavesIn<S, Name, Entry>];

/** The leaves again as text, so that a program can filter the list by their names. */
type LeavesIn<S extends SchemaTypes, Name, Entry> = {
  [Key in keyof Entry]-?: FieldOf<S, Name, Key> extends { type: unknown; of?: undefined } ? Key : never;
}[keyof Entry];

type Chosen<S extends SchemaTypes, Name, Depth, Deprecated> = [keyof FieldsOf<S, Name>] extends [never]
  ? { readonly __typename: readonly [] } & {
      readonly [On in PossibleTypes<S, Name> & string as HasKeys<
        InObject<S, On, Depth, Deprecated>
      > extends true
        ? `... on ${On}`
        : never]: readonly [WithAliases<InObject<S, On, Depth, Deprecated>, On, ClashesIn<S, Name>>];
    }
  : InObject<S, Name, Depth, Deprecated>;

type HasKeys<Entry> = [keyof Entry] extends [never] ? false : true;

type InObject<S extends SchemaTypes, Name, Depth, Deprecated, All = FieldsOf<S, Name>> = {
  readonly [Key in keyof All as IsChosen<S, All[Key], Depth, Deprecated> extends true
    ? Key
    : never]: All[Key] extends {
    of: infer Of;
  }
    ? readonly [Chosen<S, Of, Shallower[Depth & keyof Shallower], Deprecated>]
    : readonly [];
};

type NeedsArgument<Field> = Field extends { args: infer Args } ? (object extends Args ? false : true) : false;

type Connection = { pageInfo: unknown; edges: unknown } | { pageInfo: unknown; nodes: unknown };

type IsChosen<S extends SchemaTypes, Field, Depth, Deprecated> = [Field, Deprecated] extends [
  { deprecated: true },
  false,
]
  ? false
  : NeedsArgument<Field> extends true
    ? false
    : Field extends { of: infer Of }
      ? Depth extends 1
        ? false
        : FieldsOf<S, Of> extends Connection
          ? false
          : HasKeys<Chosen<S, Of, Shallower[Depth & keyof Shallower], Deprecated>>
      : true;

/** The fields that may conflict between the members of a union. Before format 4, a module does not list them. */
type ClashesIn<S, Name> = S extends { clashes: infer Clashes } ? Clashes[Name & keyof Clashes] : string;

/** Whether a field that may conflict does so depends on what else is chosen, so both of its keys are optional. */
type WithAliases<Entry, On extends string, Clashes> = {
  readonly [Key in keyof Entry & string as Key extends Clashes ? Key | `${On}_${Key}: ${Key}` : Key]:
    | Entry[Key]
    | (Key extends Clashes ? false : never);
};
