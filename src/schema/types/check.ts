// Checks options against the schema at compile time. Each `Check…` type takes the type of what the caller wrote,
// and gives the type that the caller should have written. The compiler then reports a difference at the wrong
// entry itself, and editors complete from the expected type.
// Throughout, `S` is the schema, `Type` is the name of the GraphQL type on which fields are selected, and a `Head`
// is a parsed field name or type condition, from types/head.ts. Under `descriptors: false`, `S` has that key too.

import type {
  FieldHead,
  IsName,
  IsWide,
  OptionsHead,
  OptionsLike,
  PlainHead,
  TextHead,
} from "../../types/head.js";
import type { Config, Directives, ParsedDocument, Skipped } from "../../types/options.js";
import type { Any } from "../../types/payload.js";
import type { Fragment } from "../../values/markers.js";
import type { CheckArguments, CommonOptions, Get, Problem, RequiredArgs } from "./arguments.js";
import type {
  ArgsOf,
  FieldOf,
  FieldsOf,
  IsLeaf,
  KnownField,
  LeafNames,
  PossibleTypes,
  SchemaTypes,
  TypeConditions,
} from "./schema.js";
import type { IfGeneric, SelectionOf } from "./selection.js";
import type { SwitchedOff } from "./star.js";

type MetaField = "__typename" | "__schema" | "__type";
type FieldNames<S extends SchemaTypes, Type> = (keyof FieldsOf<S, Type> & string) | "__typename";

/** Whether a fragment on `On` can apply inside `Type`: the two must share an object type. */
type CanApply<S extends SchemaTypes, Type, On> =
  FieldsOf<S, On> extends object
    ? [Extract<PossibleTypes<S, On>, PossibleTypes<S, Type>>] extends [never]
      ? false
      : true
    : false;

/**
 * Accepts anything, but its constraint is `never`, as in `ConfigInCall`. Without it, the compiler takes `SelectionOf` as
 * the context in which it infers every call's roots, which is 30 times the work on GitHub's schema.
 */
type NoContext<Roots> = [Roots] extends [unknown] ? Any : never;

export type CheckRoots<S extends SchemaTypes, Type, Roots> =
  | (Roots extends readonly unknown[] ? CheckEntries<S, Type, Roots> : CheckEntry<S, Type, Roots>)
  | (IfGeneric<S, Type, Roots> & NoContext<Roots>);

export type CheckList<S extends SchemaTypes, Type, Entries> =
  CheckEntries<S, Type, Entries> | IfGeneric<S, Type, Entries>;

/**
 * Refuses an empty list, a value that is no list, and a hint such as `types.list(…)`. The test for a first entry
 * comes first because nearly every list passes, and the test costs the compiler far less than `keyof Entries`.
 */
type CheckEntries<S extends SchemaTypes, Type, Entries> = Entries extends { 0: unknown }
  ? CheckEach<S, Type, Entries>
  : Entries extends readonly [] | Skipped | string | number | true
    ? readonly [LeafNames<FieldsOf<S, Type>>]
    : Entries extends { "~hint": unknown }
      ? Problem<"The schema knows this type. Write a plain list">
      : "~selection" extends keyof Entries
        ? SelectionOf<S, Type>
        : CheckEach<S, Type, Entries>;

type CheckEach<S extends SchemaTypes, Type, Entries> = {
  readonly [Index in keyof Entries]: Entries[Index] extends "*"
    ? CheckStar<Type, Exclude<SwitchedOff<Entries[number & keyof Entries]>, FieldNames<S, Type>>>
    : CheckEntry<S, Type, Entries[Index]>;
};

/** Refuses a `"*"` whose list switches off fields that the type lacks, as in `["*", { yaer: false }]`. */
type CheckStar<Type, UnknownNames> = [UnknownNames] extends [never]
  ? "*"
  : Problem<`${Type & string} has no field "${UnknownNames & string}" to leave out`>;

type CheckEntry<S extends SchemaTypes, Type, Entry> = Entry extends string
  ? CheckText<S, Type, Entry>
  : Entry extends OptionsLike
    ? CheckOptions<S, Type, Entry>
    : Entry extends { "~marker": "fragment"; on: string; fields: unknown }
      ? CheckFragment<S, Type, Entry, Entry["on"], Entry["fields"]>
      : Entry extends object
        ? CheckKeys<S, Type, Entry>
        : Entry extends Skipped
          ? Entry
          : LeafNames<FieldsOf<S, Type>>;

/**
 * Checks an entry that is a string. Text beyond `name` or `alias: name` is left to the check at run time.
 * `LeafNames` is costly, so a correct field name never computes that type.
 */
type CheckText<S extends SchemaTypes, Type, Text extends string> =
  IsLeaf<FieldOf<S, Type, Text>> extends true
    ? Text
    : Text extends "" | "*"
      ? LeafNames<FieldsOf<S, Type>> | Text
      : PlainHead<Text> extends FieldHead<unknown, infer Name>
        ? CheckLeaf<S, Type, Name, Text>
        : IsWide<Text> extends true
          ? string
          : Text;

type CheckLeaf<S extends SchemaTypes, Type, Name, Text> = Name extends "__typename"
  ? Text
  : IsLeaf<FieldOf<S, Type, Name>> extends true
    ? Text
    : LeafNames<FieldsOf<S, Type>>;

type CheckFragment<S extends SchemaTypes, Type, Entry, On extends string, Fields> =
  IsWide<On> extends true
    ? Entry
    : CanApply<S, Type, On> extends true
      ? Omit<Fragment, "fields"> & { readonly fields: CheckList<S, On, Fields> }
      : Problem<`A fragment on "${On}" cannot apply here`>;

/** The keys that an editor offers in an unfinished object: the type's fields, and `operation`. */
type Completions<S extends SchemaTypes, Type> = {
  readonly [Name in keyof FieldsOf<S, Type> | "operation"]?: unknown;
};

/**
 * Whether an object looks as if it is still being typed: it has no key, or a plain name that is not a field. Only
 * such objects get `Completions`, which would cost too much on every object.
 */
type IsUnfinished<S extends SchemaTypes, Type, Keys> = [Keys] extends [never]
  ? true
  : Keys extends string
    ? FieldOf<S, Type, Keys> extends KnownField
      ? false
      : PlainHead<Keys> extends FieldHead<Keys, Keys>
        ? true
        : false
    : false;

/** Checks an entry such as `{ shop: ["city"], "... on Book": ["title"] }`. */
type CheckKeys<S extends SchemaTypes, Type, Entry> = string extends keyof Entry
  ? Entry
  : (true extends IsUnfinished<S, Type, keyof Entry> ? Completions<S, Type> : unknown) & {
      readonly [Key in keyof Entry]: CheckKey<S, Type, Key & string, TextHead<Key & string>, Entry[Key]>;
    };

/** Checks the value under one key. The last member takes a type parameter as a list, in the way of `IfGeneric`. */
type CheckKey<S extends SchemaTypes, Type, Key extends string, Head, Value> =
  | (Value extends Skipped
      ? Value
      : Value extends OptionsLike
        ? CheckNamed<S, Type, Key, Value>
        : CheckFields<S, Type, Key, Head, Value>)
  | { generic: Skipped | CheckFields<S, Type, Key, Head, Exclude<Value, Skipped>> }[Value extends unknown
      ? never
      : "generic"];

/** Checks `{ name: options }`. The name must be plain, and the options must be a field with no alias. */
type CheckNamed<
  S extends SchemaTypes,
  Type,
  Key,
  Options extends OptionsLike,
  Head = OptionsHead<Options, Options["operation"]>,
> =
  IsName<Key> extends false
    ? WithOperation<Options, Problem<`Options need a plain name as their key, not "${Key & string}"`>>
    : Head extends { on: unknown } | { spread: unknown }
      ? WithOperation<Options, Problem<"A fragment cannot have a name. Put it in the list">>
      : Head extends FieldHead<infer Alias, infer Name>
        ? Alias extends Name
          ? CheckOptions<S, Type, Options, Head>
          : WithOperation<Options, Problem<`The key is the alias. Leave "${Alias & string}" out`>>
        : CheckOptions<S, Type, Options, Head>;

type CheckFields<S extends SchemaTypes, Type, Key extends string, Head, Fields> =
  Head extends FieldHead<unknown, infer Name>
    ? FieldOf<S, Type, Name> extends KnownField
      ? [RequiredArgs<ArgsOf<FieldOf<S, Type, Name>>, Key>] extends [never]
        ? CheckSubfields<S, FieldOf<S, Type, Name>, Fields>
        : Problem<`"${Key}" needs arguments. Write { operation, variables, fields }`>
      : Name extends MetaField
        ? Fields
        : Problem<`${Type & string} has no field "${Name & string}"`>
    : Head extends { on: infer On }
      ? [On] extends [never]
        ? CheckList<S, Type, Fields>
        : CanApply<S, Type, On> extends true
          ? CheckList<S, On, Fields>
          : Problem<`A fragment on "${On & string}" cannot apply here`>
      : Fields;

type CheckSubfields<S extends SchemaTypes, Field, Fields> = Field extends { of: infer Of }
  ? CheckList<S, Of, Fields>
  : readonly [];

/** Checks `{ operation, … }` as a field or as an inline fragment. Any other `operation` is left to run time. */
export type CheckOptions<
  S extends SchemaTypes,
  Type,
  Options extends OptionsLike,
  Head = OptionsHead<Options, Options["operation"]>,
> = Head extends { name: infer Name }
  ? CheckFieldOptions<S, Type, Options, Name, FieldOf<S, Type, Name>>
  : Head extends { on: infer On }
    ? CanApply<S, Type, [On] extends [never] ? Type : On> extends true
      ? CommonOptions & {
          readonly operation: Options["operation"];
          readonly variables?: object;
          readonly fields: CheckList<S, [On] extends [never] ? Type : On, Get<Options, "fields">>;
        }
      : WithOperation<Options, TypeConditions<S, Type>>
    : Options["operation"] extends ""
      ? WithOperation<Options, FieldNames<S, Type>>
      : NotChecked<Options>;

/** Checks the options of the field `Name`. `Field` is the field's definition, or `unknown` if the schema has none. */
type CheckFieldOptions<
  S extends SchemaTypes,
  Type,
  Options extends OptionsLike,
  Name,
  Field,
> = unknown extends Field
  ? Name extends MetaField
    ? Options
    : WithOperation<
        Options,
        Options["operation"] extends string
          ? FieldNames<S, Type>
          : { name: FieldNames<S, Type>; alias?: string }
      >
  : CheckArguments<ArgsOf<Field>, Options, "descriptors" extends keyof S ? false : true> &
      FieldsKey<S, Field, Options>;

/**
 * Accepts options as written. `fields` is not typed as `Entry[]`, since an editor would offer string methods as
 * keys.
 */
type NotChecked<Options> = {
  readonly [Key in keyof Options]: Key extends "fields"
    ? readonly (string | object | Skipped)[] | undefined
    : Options[Key];
};

/**
 * `Options` with another type for `operation`, so that the compiler's error is at `operation` and lists valid
 * names.
 */
type WithOperation<Options, Operation> = {
  readonly [Key in keyof Options]: Key extends "operation" ? Operation : Options[Key];
};

/** The expected `fields` key. A field with subfields needs the key, unless its text has them: `"shop { city }"`. */
type FieldsKey<S extends SchemaTypes, Field, Options extends OptionsLike> = Field extends { of: infer Of }
  ? "fields" extends keyof Options
    ? { readonly fields: CheckList<S, Of, Options["fields"]> }
    : Options["operation"] extends `${string}}`
      ? unknown
      : { readonly fields: CheckList<S, Of, []> }
  : { readonly fields?: readonly [] };

/** Checks each definition in `config.fragments` against the type that the fragment is on. */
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
  : Definition extends { charAt: unknown } | ParsedDocument
    ? Definition
    : Config["fragments"];
