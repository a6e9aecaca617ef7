// Finds the `param()`s in options, and gives each param the schema's type for the place where it is used. Each
// `In…` type searches one part of the options, and gives a union of `Use`s.
import type { FieldHead, OptionsHead, OptionsLike, TextHead } from "../../types/head.js";
import type {
  GivenConfig,
  HasParams,
  InDescriptor,
  IsRequiredBy,
  MaxDepth,
  Use,
  UseOf,
  UsesIn,
  UsesInVariables,
  UsesWith,
  VariablesFrom,
  WithoutParams,
} from "../../types/params.js";
import type { NoVariables } from "../../types/payload.js";
import type { FieldOf, SchemaTypes } from "./schema.js";

type Get<T, Key> = Key extends keyof T ? T[Key] : undefined;

/**
 * `[type, isRequired]` for the field `Key` of an input object or of arguments, or `never` if there is no such
 * field. A `@oneOf` input is a union, and the member that allows `Key` decides.
 */
type ExpectedAt<Input, Key> = Input extends object
  ? Key extends keyof Input
    ? [Input[Key]] extends [undefined]
      ? never
      : [Exclude<Input[Key], undefined>, object extends Pick<Input, Key> ? false : true]
    : never
  : never;

/**
 * The `Use` of `Given` if that is a param, typed by `Expected`. If `Expected` is `never`, the param keeps its own
 * type.
 */
type TypedUse<Name, Given, Expected> = [UseOf<Name, Given>] extends [never]
  ? never
  : [Expected] extends [never]
    ? UseOf<Name, Given>
    : Expected extends [infer Value, infer IsRequired]
      ? Use<Name, Value, IsRequiredBy<Given, IsRequired>>
      : never;

type ItemOf<T> = T extends readonly (infer Item)[] ? Item : never;

type InLiteral<Given, Expected, Depth extends unknown[]> = Given extends WithoutParams
  ? never
  : Depth["length"] extends MaxDepth
    ? never
    : Given extends { "~marker": "variable"; name: infer Name; value?: infer Value }
      ? TypedUse<Name, Value, Expected>
      : [Expected] extends [never]
        ? UsesIn<Given, Depth>
        : Expected extends [infer T, unknown]
          ? Given extends readonly unknown[]
            ? InLiteral<
                Given[number],
                [ItemOf<T>] extends [never] ? never : [ItemOf<T>, null extends ItemOf<T> ? false : true],
                [...Depth, 0]
              >
            : InFields<Given, [ItemOf<T>] extends [never] ? T : ItemOf<T>, [...Depth, 0]>
          : never;

type InFields<Given, Input, Depth extends unknown[] = []> = Given extends object
  ? { [Key in keyof Given]-?: InLiteral<Given[Key], ExpectedAt<Input, Key>, Depth> }[keyof Given]
  : never;

type InVariables<Given, Args> = Given extends object
  ? {
      [Key in keyof Given]-?: TypedUse<
        Key,
        Given[Key],
        ExpectedAt<Args, Given[Key] extends { name: infer Name } ? Name : Key>
      > &
        InDescriptor<Given[Key]>;
    }[keyof Given]
  : never;

type BuiltInDirectives = { include: { if: boolean }; skip: { if: boolean } };
type InDirectives<Given> = Given extends readonly unknown[]
  ? InFields<Given[number], BuiltInDirectives>
  : InFields<Given, BuiltInDirectives>;

type InnerType<S extends SchemaTypes, Type, Head> =
  Head extends FieldHead<unknown, infer Name>
    ? Get<FieldOf<S, Type, Name>, "of">
    : Head extends { on: infer On }
      ? [On] extends [never]
        ? Type
        : On
      : undefined;

type ArgsOf<S extends SchemaTypes, Type, Head> =
  Head extends FieldHead<unknown, infer Name> ? Get<FieldOf<S, Type, Name>, "args"> : undefined;

type InOptions<S extends SchemaTypes, Type, Options, Head> =
  | InVariables<Get<Options, "variables">, ArgsOf<S, Type, Head>>
  | InFields<Get<Options, "args">, ArgsOf<S, Type, Head>>
  | InDirectives<Get<Options, "directives">>
  | InEntry<S, InnerType<S, Type, Head>, Get<Options, "fields">>;

/**
 * Searches an entry or a list on `Type`. Where the schema does not know the type, the search goes on as with no
 * schema. `any` and `Selection` lists are not searched, since their entries nest without end.
 */
type InEntry<S extends SchemaTypes, Type, Entry> = 0 extends 1 & Entry
  ? never
  : Entry extends WithoutParams
    ? never
    : Type extends string
      ? Entry extends readonly unknown[]
        ? "~selection" extends keyof Entry
          ? never
          : InEntry<S, Type, Entry[number]>
        : Entry extends { operation: infer Operation extends string | { name: string } }
          ? InOptions<S, Type, Entry, OptionsHead<Entry, Operation>>
          : Entry extends { on: infer On extends string; fields: infer Fields }
            ? InEntry<S, string extends On ? undefined : On, Fields>
            : {
                [Key in keyof Entry]-?: InKey<S, Type, Key & string, Entry[Key]>;
              }[keyof Entry]
      : UsesIn<Entry>;

/** Searches the value under one key of an entry. Options there are a field of `Type` itself, and a list is subfields. */
type InKey<S extends SchemaTypes, Type, Key extends string, Value> = Value extends OptionsLike
  ? InEntry<S, Type, Value>
  : InEntry<S, InnerType<S, Type, TextHead<Key>>, Value>;

type InCall<S extends SchemaTypes, Type, Roots, Config> =
  | InEntry<S, Type, Roots>
  | InEntry<S, Type, Get<Config, "fragments">>
  | UsesInVariables<Get<Config, "variables">>
  | UsesIn<Get<Config, "directives">>;

// `Params` is an interface with stated variance, and searches only what it infers. Otherwise the compiler unfolds
// the whole search to work out the variance, as soon as a program passes a builder's type parameters on.
interface Params<in out S extends SchemaTypes, in out Type, in out Roots, in out Config> {
  none: NoVariables;
  some: [S, Type, Roots, Config] extends [infer Schema extends SchemaTypes, infer T, infer R, infer C]
    ? VariablesFrom<UsesWith<C, InCall<Schema, T, R, C>>>
    : never;
}

/** The variables that a generated builder's payload still needs: one for each `param()`, typed by the schema. */
export type SchemaParams<S extends SchemaTypes, Type, Roots, Config> = Params<
  S,
  Type,
  Roots,
  GivenConfig<Config>
>[HasParams<Roots, GivenConfig<Config>>];
