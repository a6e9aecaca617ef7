// Each `Check…` type takes what the caller wrote, and gives the type that it should have had. The
// compiler then reports any difference at the very place, and editors complete from it.

import type { FieldHead, IsWide, OptionsHead, PlainHead, TextHead } from "../../types/head.js";
import type { Config, Directives, Skipped } from "../../types/options.js";
import type { Fragment } from "../../values/markers.js";
import type { CheckArguments, Common, Get, Needed, Problem, Written } from "./arguments.js";
import type {
  ArgsOf,
  Conditions,
  FieldOf,
  FieldsOf,
  IsLeaf,
  Known,
  Leaves,
  Possible,
  SchemaTypes,
} from "./schema.js";
import type { IfGeneric, SelectionOf } from "./selection.js";
import type { SwitchedOff } from "./star.js";

type Meta = "__typename" | "__schema" | "__type";
type Names<S extends SchemaTypes, Type> = (keyof FieldsOf<S, Type> & string) | "__typename";

type Applies<S extends SchemaTypes, Type, On> =
  FieldsOf<S, On> extends object
    ? [Extract<Possible<S, On>, Possible<S, Type>>] extends [never]
      ? false
      : true
    : false;

export type CheckRoots<S extends SchemaTypes, Type, Roots> = Roots extends readonly unknown[]
  ? CheckList<S, Type, Roots>
  : CheckEntry<S, Type, Roots>;

export type CheckList<S extends SchemaTypes, Type, Entries> =
  CheckEntries<S, Type, Entries> | IfGeneric<S, Type, Entries>;

/** Nearly every list has a first entry, and that is far cheaper to ask than its keys. */
type CheckEntries<S extends SchemaTypes, Type, Entries> = Entries extends { 0: unknown }
  ? CheckEach<S, Type, Entries>
  : Entries extends readonly [] | Skipped | string | number | true
    ? readonly [Leaves<FieldsOf<S, Type>>]
    : Entries extends { "~hint": unknown }
      ? Problem<"The schema knows this type. Write a plain list">
      : "~selection" extends keyof Entries
        ? SelectionOf<S, Type>
        : CheckEach<S, Type, Entries>;

type CheckEach<S extends SchemaTypes, Type, Entries> = {
  readonly [Index in keyof Entries]: Entries[Index] extends "*"
    ? CheckStar<Type, Exclude<SwitchedOff<Entries[number & keyof Entries]>, Names<S, Type>>>
    : CheckEntry<S, Type, Entries[Index]>;
};

/** `Unknown` is the names that are switched off beside the `"*"`, and that the type lacks. */
type CheckStar<Type, Unknown> = [Unknown] extends [never]
  ? "*"
  : Problem<`${Type & string} has no field "${Unknown & string}" to leave out`>;

type CheckEntry<S extends SchemaTypes, Type, Entry> = Entry extends string
  ? CheckText<S, Type, Entry>
  : Entry extends Written
    ? CheckOptions<S, Type, Entry>
    : Entry extends { "~marker": "fragment"; on: string; fields: unknown }
      ? CheckFragment<S, Type, Entry, Entry["on"], Entry["fields"]>
      : Entry extends object
        ? CheckKeys<S, Type, Entry>
        : Entry extends Skipped
          ? Entry
          : Leaves<FieldsOf<S, Type>>;

/** Text that is more than a name is checked at run time. `Leaves` is costly, so only a mistake computes it. */
type CheckText<S extends SchemaTypes, Type, Text extends string> =
  IsLeaf<FieldOf<S, Type, Text>> extends true
    ? Text
    : Text extends "" | "*"
      ? Leaves<FieldsOf<S, Type>> | Text
      : PlainHead<Text> extends FieldHead<unknown, infer Name>
        ? CheckLeaf<S, Type, Name, Text>
        : IsWide<Text> extends true
          ? string
          : Text;

type CheckLeaf<S extends SchemaTypes, Type, Name, Text> = Name extends "__typename"
  ? Text
  : IsLeaf<FieldOf<S, Type, Name>> extends true
    ? Text
    : Leaves<FieldsOf<S, Type>>;

type CheckFragment<S extends SchemaTypes, Type, Entry, On extends string, Fields> =
  IsWide<On> extends true
    ? Entry
    : Applies<S, Type, On> extends true
      ? Omit<Fragment, "fields"> & { readonly fields: CheckList<S, On, Fields> }
      : Problem<`A fragment on "${On}" cannot apply here`>;

/** The keys that an editor offers in an object that is not options yet. */
type Offered<S extends SchemaTypes, Type> = {
  readonly [Name in keyof FieldsOf<S, Type> | "operation"]?: unknown;
};

/** Whether an object has no key yet, or a plain name that is no field. Offering costs too much to do it for all. */
type IsUnfinished<S extends SchemaTypes, Type, Keys> = [Keys] extends [never]
  ? true
  : Keys extends string
    ? FieldOf<S, Type, Keys> extends Known
      ? false
      : PlainHead<Keys> extends FieldHead<Keys, Keys>
        ? true
        : false
    : false;

type CheckKeys<S extends SchemaTypes, Type, Entry> = string extends keyof Entry
  ? Entry
  : (true extends IsUnfinished<S, Type, keyof Entry> ? Offered<S, Type> : unknown) & {
      readonly [Key in keyof Entry]: CheckKey<S, Type, Key & string, TextHead<Key & string>, Entry[Key]>;
    };

type CheckKey<S extends SchemaTypes, Type, Key extends string, Head, Fields> =
  Extract<Fields, Skipped> | CheckFields<S, Type, Key, Head, Exclude<Fields, Skipped>>;

type CheckFields<S extends SchemaTypes, Type, Key extends string, Head, Fields> =
  Head extends FieldHead<unknown, infer Name>
    ? FieldOf<S, Type, Name> extends Known
      ? [Needed<ArgsOf<FieldOf<S, Type, Name>>, Key>] extends [never]
        ? CheckInner<S, FieldOf<S, Type, Name>, Fields>
        : Problem<`"${Key}" needs arguments. Write { operation, variables, fields }`>
      : Name extends Meta
        ? Fields
        : Problem<`${Type & string} has no field "${Name & string}"`>
    : Head extends { on: infer On }
      ? [On] extends [never]
        ? CheckList<S, Type, Fields>
        : Applies<S, Type, On> extends true
          ? CheckList<S, On, Fields>
          : Problem<`A fragment on "${On & string}" cannot apply here`>
      : Fields;

type CheckInner<S extends SchemaTypes, Field, Fields> = Field extends { of: infer Of }
  ? CheckList<S, Of, Fields>
  : readonly [];

type CheckOptions<
  S extends SchemaTypes,
  Type,
  Options extends Written,
  Head = OptionsHead<Options, Options["operation"]>,
> = Head extends { name: infer Name }
  ? CheckNamed<S, Type, Options, Name, FieldOf<S, Type, Name>>
  : Head extends { on: infer On }
    ? Applies<S, Type, [On] extends [never] ? Type : On> extends true
      ? Common & {
          readonly operation: Options["operation"];
          readonly variables?: object;
          readonly fields: CheckList<S, [On] extends [never] ? Type : On, Get<Options, "fields">>;
        }
      : WithOperation<Options, Conditions<S, Type>>
    : Options["operation"] extends ""
      ? WithOperation<Options, Names<S, Type>>
      : Unchecked<Options>;

/** `Field` is `unknown` where the schema has none of that name. */
type CheckNamed<S extends SchemaTypes, Type, Options extends Written, Name, Field> = unknown extends Field
  ? Name extends Meta
    ? Options
    : WithOperation<
        Options,
        Options["operation"] extends string ? Names<S, Type> : { name: Names<S, Type>; alias?: string }
      >
  : CheckArguments<ArgsOf<Field>, Options> & FieldsKey<S, Field, Options>;

/** `Entry` would do for the fields, but an editor offers the methods of its strings as keys. */
type Unchecked<Options> = {
  readonly [Key in keyof Options]: Key extends "fields"
    ? readonly (string | object | Skipped)[] | undefined
    : Options[Key];
};

type WithOperation<Options, Operation> = {
  readonly [Key in keyof Options]: Key extends "operation" ? Operation : Options[Key];
};

type FieldsKey<S extends SchemaTypes, Field, Options extends Written> = Field extends { of: infer Of }
  ? "fields" extends keyof Options
    ? { readonly fields: CheckList<S, Of, Options["fields"]> }
    : Options["operation"] extends `${string}}`
      ? unknown
      : { readonly fields: CheckList<S, Of, []> }
  : { readonly fields?: readonly [] };

export type CheckConfig<S extends SchemaTypes, Given> = Given extends { fragments: infer Definitions }
  ? Omit<Config, "fragments"> & {
      readonly fragments: { readonly [Index in keyof Definitions]: CheckDefinition<S, Definitions[Index]> };
    }
  : Given;

type CheckDefinition<S extends SchemaTypes, Definition> = Definition extends {
  on: infer On extends string;
  fields: infer Fields;
}
  ? IsWide<On> extends true
    ? Definition
    : {
        readonly name: string;
        readonly on: FieldsOf<S, On> extends object ? On : keyof S["fields"];
        readonly fields: FieldsOf<S, On> extends object ? CheckList<S, On, Fields> : Fields;
        readonly directives?: Directives;
      }
  : Definition extends { charAt: unknown }
    ? Definition
    : Config["fragments"];
