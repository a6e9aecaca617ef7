// Checks `variables` and `args` against the arguments of one field. As in check.ts, `Given` is the type of what
// the caller wrote, and each `Check…` type gives the type that the caller should have written.
// `Descriptors` is `false` if the config says that every entry of `variables` is a value.
import type { OptionsLike } from "../../types/head.js";
import type { Descriptor, Directives } from "../../types/options.js";
import type { EnumValue, Param, RawValue, Variable } from "../../values/markers.js";
import type { RequiredKeys } from "./schema.js";

/** The expected type of a wrong value. No value matches, so the compiler's error shows `Sentence`. */
export interface Problem<Sentence> {
  readonly problem: Sentence;
}

/** The type of `Options[Key]` without `undefined`. `unknown` if the key is absent or can only be `undefined`. */
export type Get<Options, Key> = Key extends keyof Options
  ? Options[Key] extends undefined
    ? unknown
    : Exclude<Options[Key], undefined>
  : unknown;

/** The keys of options whose types do not depend on the schema. */
export interface CommonOptions {
  readonly directives?: Directives;
  readonly inlineFragment?: boolean | null;
  readonly fragment?: boolean | null;
  readonly namedFragment?: boolean | null;
}

/** The expected type of a field's options, apart from `fields`. */
export type CheckArguments<Args, Options extends OptionsLike, Descriptors> = WithArgs<
  Args,
  Options["operation"],
  Get<Options, "args">
> &
  VariablesKey<Args, Options, Descriptors>;

interface WithArgs<Args, Operation, Given> extends CommonOptions {
  readonly operation: Operation;
  readonly args?: HasUnknownKeys<Given> extends true ? Given : CheckArgs<Args, Given>;
}

/**
 * The expected `variables` key. The first branch is a shortcut for plain values that already match `Args`.
 * Descriptors, params, unknown keys and mistakes take the costlier `OtherVariablesKey`.
 */
type VariablesKey<Args, Options extends OptionsLike, Descriptors> = [
  Options["variables"],
  keyof Options["variables"],
] extends [Args & object, keyof Args]
  ? { readonly variables: Args }
  : OtherVariablesKey<
      Args,
      Get<Options, "variables">,
      MissingArgs<Args, Options, Descriptors>,
      MayUseVariables<Options>,
      Descriptors
    >;

/** The `variables` key is required if any argument is `Missing`, and optional otherwise. */
type OtherVariablesKey<Args, Given, Missing, AllowsOtherKeys, Descriptors> =
  HasUnknownKeys<Given> extends true
    ? { readonly variables?: Given }
    : [Missing] extends [never]
      ? {
          readonly variables?: Given extends readonly []
            ? Given
            : CheckVariables<Args, Given, never, AllowsOtherKeys, Descriptors>;
        }
      : { readonly variables: CheckVariables<Args, Given, Missing, AllowsOtherKeys, Descriptors> };

/** The names of a field's required arguments. `never` for text such as `"book(id: 1)"`, which types do not parse. */
export type RequiredArgs<Args, Text> = Text extends `${string}(${string}` ? never : RequiredKeys<Args>;

/**
 * The required arguments that neither `args` nor a renamed variable gives, so that `variables` must have these
 * keys.
 */
type MissingArgs<Args, Options extends OptionsLike, Descriptors> =
  HasUnknownKeys<Get<Options, "args">> extends true
    ? never
    : Exclude<
        RequiredArgs<Args, Options["operation"]>,
        | keyof Get<Options, "args">
        | (Descriptors extends true ? RenamedArgs<Args, Get<Options, "variables">> : never)
      >;

/** Whether `args` or the text of `operation` may refer to a variable. */
type MayUseVariables<Options extends OptionsLike> =
  unknown extends Get<Options, "args">
    ? Options["operation"] extends `${string}$${string}`
      ? true
      : false
    : true;

/** A value in `args`: markers may stand at any depth, and one item may stand for a list, as in GraphQL. */
type Literal<T> = unknown extends T
  ? unknown
  : PlainLiteral<T> | RawValue | Variable<T | Param | Descriptor<T | Param> | undefined>;

type PlainLiteral<T> = T extends string
  ? string extends T
    ? T
    : T | EnumValue<T>
  : T extends readonly (infer Item)[]
    ? readonly Literal<Item>[] | PlainLiteral<NonNullable<Item>>
    : T extends Date
      ? T
      : T extends object
        ? { [Key in keyof T]: Literal<T[Key]> }
        : T;

type DescriptorLike = { value: unknown } | { type: string } | { default: unknown } | { required: boolean };

/** True for `any`, `Record<string, …>` and `object`, whose keys can only be checked at run time. */
type HasUnknownKeys<Given> = 0 extends 1 & Given
  ? true
  : string extends keyof Given
    ? true
    : object extends Given
      ? IsKeylessObject<Given>
      : false;

/** True for `object`. False for `unknown` and `{}`, which accept a number too, and for a type with optional keys. */
type IsKeylessObject<Given> = 0 extends Given ? false : [keyof Given] extends [never] ? true : false;

/**
 * The arguments that `variables` fills under another key: `{ bookId: { name: "id", value: 1 } }` gives `"id"`. The
 * brackets around `Given[Key]` keep a key that is still being typed in an editor from spoiling the result.
 */
type RenamedArgs<Args, Given> = {
  [Key in Exclude<keyof Given, keyof Args>]: [Given[Key]] extends [{ name: infer Name extends string }]
    ? Name
    : never;
}[Exclude<keyof Given, keyof Args>];

/**
 * The expected type of `variables`: the optional arguments, the `Missing` arguments, and the keys that are not
 * arguments. Such a key must rename an argument, unless `AllowsOtherKeys` says that text or `args` may use the
 * key.
 */
type CheckVariables<Args, Given, Missing, AllowsOtherKeys, Descriptors> = {
  readonly [Key in keyof Args as Key extends Missing ? never : Key]?: CheckVariable<
    Args[Key],
    Given[Key & keyof Given],
    Descriptors
  >;
} & {
  readonly [Key in keyof Args as Key extends Missing ? Key : never]: CheckVariable<
    Args[Key],
    Given[Key & keyof Given],
    Descriptors
  >;
} & {
  readonly [Key in Exclude<keyof Given, keyof Args>]?: [Descriptors, Given[Key]] extends [
    true,
    { name: infer Name extends keyof Args },
  ]
    ? Descriptor<Args[Name] | Param>
    : AllowsOtherKeys extends true
      ? unknown
      : Problem<`There is no argument "${Key & string}"`>;
};

/** The expected type of one entry of `variables`, for an argument of type `T`: a value, a param or a descriptor. */
type CheckVariable<T, Given, Descriptors> = [Given] extends [never]
  ? T
  : Given extends Param
    ? Param
    : [Descriptors, Given] extends [true, DescriptorLike]
      ? T | Descriptor<T | Param>
      : T;

type CheckArgs<Args, Given> = { readonly [Key in keyof Args]?: Literal<Args[Key]> } & {
  readonly [Key in Exclude<keyof Given, keyof Args>]?: Problem<`There is no argument "${Key & string}"`>;
};
