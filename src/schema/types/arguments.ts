import type { Descriptor } from "../../types/options.js";
import type { EnumValue, Param, RawValue, Variable } from "../../values/markers.js";

/** Stands where a value is wrong, so that the compiler's message says why. */
export interface Problem<Sentence> {
  readonly problem: Sentence;
}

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
export type IsOpen<Given> = 0 extends 1 & Given
  ? true
  : string extends keyof Given
    ? true
    : object extends Given
      ? IsBare<Given>
      : false;

type IsBare<Given> = 0 extends Given ? false : [keyof Given] extends [never] ? true : false;

/** The arguments that entries of `variables` fill under another name. The brackets stop a half-typed key from spoiling it. */
export type Renamed<Args, Given> = {
  [Key in Exclude<keyof Given, keyof Args>]: [Given[Key]] extends [{ name: infer Name extends string }]
    ? Name
    : never;
}[Exclude<keyof Given, keyof Args>];

/** `Needed` must be given here. With `Free`, other keys may be variables that text or `args` refers to. */
export type CheckVariables<Args, Given, Needed, Free> = {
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

export type CheckArgs<Args, Given> = { readonly [Key in keyof Args]?: Literal<Args[Key]> } & {
  readonly [Key in Exclude<keyof Given, keyof Args>]?: Problem<`There is no argument "${Key & string}"`>;
};
