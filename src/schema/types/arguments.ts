// What `variables` and `args` should have been, for the arguments of one field.
import type { Descriptor, Directives } from "../../types/options.js";
import type { EnumValue, Param, RawValue, Variable } from "../../values/markers.js";
import type { RequiredKeys } from "./schema.js";

/** Stands where a value is wrong, so that the compiler's message says why. */
export interface Problem<Sentence> {
  readonly problem: Sentence;
}

/** What tells options from other entries. */
export interface Written {
  operation: string | { name: string };
  variables?: unknown;
}

/** `unknown` for a key that is absent, or can only be `undefined`. */
export type Get<Options, Key> = Key extends keyof Options
  ? Options[Key] extends undefined
    ? unknown
    : Exclude<Options[Key], undefined>
  : unknown;

/** The keys of options that the schema has no say in. */
export interface Common {
  readonly directives?: Directives;
  readonly inlineFragment?: boolean | null;
  readonly fragment?: boolean | null;
  readonly namedFragment?: boolean | null;
}

/** Every key of a field's options but `fields`. */
export type CheckArguments<Args, Options extends Written> = WithArgs<
  Args,
  Options["operation"],
  Get<Options, "args">
> &
  VariablesKey<Args, Options>;

interface WithArgs<Args, Operation, Given> extends Common {
  readonly operation: Operation;
  readonly args?: IsOpen<Given> extends true ? Given : CheckArgs<Args, Given>;
}

/** Variables that fit the arguments as they stand have no descriptor, param or odd key to look into. */
type VariablesKey<Args, Options extends Written> = [
  Options["variables"],
  keyof Options["variables"],
] extends [Args & object, keyof Args]
  ? { readonly variables: Args }
  : OtherVariablesKey<Args, Get<Options, "variables">, Missing<Args, Options>, MayRefer<Options>>;

type OtherVariablesKey<Args, Given, Needed, Free> =
  IsOpen<Given> extends true
    ? { readonly variables?: Given }
    : [Needed] extends [never]
      ? { readonly variables?: Given extends readonly [] ? Given : CheckVariables<Args, Given, never, Free> }
      : { readonly variables: CheckVariables<Args, Given, Needed, Free> };

/** Arguments in text are not read, so any may be there. */
export type Needed<Args, Text> = Text extends `${string}(${string}` ? never : RequiredKeys<Args>;

/** The required arguments that are left for `variables` to give under their own names. */
type Missing<Args, Options extends Written> =
  IsOpen<Get<Options, "args">> extends true
    ? never
    : Exclude<
        Needed<Args, Options["operation"]>,
        keyof Get<Options, "args"> | Renamed<Args, Get<Options, "variables">>
      >;

/** Whether `args` or the text of `operation` may refer to a variable. */
type MayRefer<Options extends Written> =
  unknown extends Get<Options, "args">
    ? Options["operation"] extends `${string}$${string}`
      ? true
      : false
    : true;

/** A value in `args`: markers may stand at any depth, and one item may stand for a list, as in GraphQL. */
type Literal<T> = unknown extends T
  ? unknown
  : Inline<T> | RawValue | Variable<T | Param | Descriptor<T | Param> | undefined>;

type Inline<T> = T extends string
  ? string extends T
    ? T
    : T | EnumValue<T>
  : T extends readonly (infer Item)[]
    ? readonly Literal<Item>[] | Inline<NonNullable<Item>>
    : T extends Date
      ? T
      : T extends object
        ? { [Key in keyof T]: Literal<T[Key]> }
        : T;

type Described = { value: unknown } | { type: string } | { default: unknown } | { required: boolean };

/** Whether the keys are unknown until run time, when they are checked instead. */
type IsOpen<Given> = 0 extends 1 & Given
  ? true
  : string extends keyof Given
    ? true
    : object extends Given
      ? IsBare<Given>
      : false;

type IsBare<Given> = 0 extends Given ? false : [keyof Given] extends [never] ? true : false;

/** The arguments that entries of `variables` fill under another name. The brackets stop a half-typed key from spoiling it. */
type Renamed<Args, Given> = {
  [Key in Exclude<keyof Given, keyof Args>]: [Given[Key]] extends [{ name: infer Name extends string }]
    ? Name
    : never;
}[Exclude<keyof Given, keyof Args>];

/** `Needed` must be given here. With `Free`, other keys may be variables that text or `args` refers to. */
type CheckVariables<Args, Given, Needed, Free> = {
  readonly [Key in keyof Args as Key extends Needed ? never : Key]?: Passed<
    Args[Key],
    Given[Key & keyof Given]
  >;
} & {
  readonly [Key in keyof Args as Key extends Needed ? Key : never]: Passed<
    Args[Key],
    Given[Key & keyof Given]
  >;
} & {
  readonly [Key in Exclude<keyof Given, keyof Args>]?: Given[Key] extends {
    name: infer Name extends keyof Args;
  }
    ? Descriptor<Args[Name] | Param>
    : Free extends true
      ? unknown
      : Problem<`There is no argument "${Key & string}"`>;
};

type Passed<T, Given> = [Given] extends [never]
  ? T
  : Given extends Param
    ? Param
    : Given extends Described
      ? T | Descriptor<T | Param>
      : T;

type CheckArgs<Args, Given> = { readonly [Key in keyof Args]?: Literal<Args[Key]> } & {
  readonly [Key in Exclude<keyof Given, keyof Args>]?: Problem<`There is no argument "${Key & string}"`>;
};
