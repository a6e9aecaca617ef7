// Finds the `param`s in options, and makes of them the type of a prepared operation's argument.

import type { NoVariables } from "./payload.js";

/** One use of a param. */
export interface Use<Name = string, Value = unknown, IsRequired = boolean> {
  name: Name;
  value: Value;
  isRequired: IsRequired;
}

export interface ParamLike<Value = unknown, IsRequired = boolean> {
  readonly "~marker": "param";
  readonly "~value": Value;
  readonly "~required": IsRequired;
}

/** Most options have no param, and the compiler sees that far sooner than it would find none. */
export type WithoutParams =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | Date
  | readonly WithoutParams[]
  | { readonly "~marker": "enum" | "raw" }
  | { readonly "~marker"?: undefined; readonly [key: string]: WithoutParams };

/** A descriptor may make a param required, or give it a default. */
export type IsRequiredBy<Given, Otherwise> = Given extends
  | { default: unknown }
  | { type: `${string}=${string}` }
  ? false
  : Given extends { required: true }
    ? true
    : Otherwise;

/** For a value or a descriptor that stands under `Name`. */
export type UseOf<Name, Given> = 0 extends 1 & Given
  ? never
  : Given extends ParamLike<infer Value, infer IsRequired>
    ? Use<Name, Value, IsRequired>
    : Given extends { value: infer Inner }
      ? 0 extends 1 & Inner
        ? never
        : Inner extends ParamLike<infer Value, infer IsRequired>
          ? Use<Name, Value, IsRequiredBy<Given, Given extends { type: `${string}!` } ? true : IsRequired>>
          : never
      : never;

/** The search is bounded, as a type may contain itself. A few more levels of objects are too deep for the compiler. */
export type MostLevels = 20;

/** The params at any depth of `T`. A list counts as a level only inside a list, so fields can nest as deep as objects. */
export type UsesIn<T, Depth extends unknown[] = [], IsItem = false> = 0 extends 1 & T
  ? never
  : T extends WithoutParams | ((...args: never) => unknown)
    ? never
    : Depth["length"] extends MostLevels
      ? never
      : T extends { "~marker": "variable"; name: infer Name; value?: infer Given }
        ? UseOf<Name, Given>
        : T extends readonly unknown[]
          ? UsesIn<T[number], IsItem extends true ? [...Depth, 0] : Depth, true>
          : { [Key in keyof T]-?: UsesUnder<Key, T[Key], [...Depth, 0]> }[keyof T];

type UsesUnder<Key, T, Depth extends unknown[]> = Key extends "variables"
  ? T extends readonly unknown[]
    ? UsesIn<T, Depth>
    : UsesInVariables<T>
  : UsesIn<T, Depth>;

export type UsesInVariables<T> = T extends object
  ? { [Name in keyof T]-?: UseOf<Name, T[Name]> }[keyof T]
  : never;

/** What fits every use of one name. */
type ValueOf<Uses, Name> = (Uses extends Use<Name, infer Value> ? (value: Value) => void : never) extends (
  value: infer All,
) => void
  ? All
  : never;

type RequiredNames<Uses> = Uses extends Use<infer Name extends string, unknown, true> ? Name : never;
type Names<Uses> = Uses extends Use<infer Name extends string> ? Name : never;

export type VariablesFrom<Uses> = [Uses] extends [never]
  ? NoVariables
  : { [Name in RequiredNames<Uses>]: Exclude<ValueOf<Uses, Name>, null | undefined> } & {
        [Name in Exclude<Names<Uses>, RequiredNames<Uses>>]?: ValueOf<Uses, Name> | undefined;
      } extends infer Both
    ? { [Name in keyof Both]: Both[Name] }
    : never;

export type HasParams<Roots, Config> = [Roots, Config] extends [WithoutParams, WithoutParams]
  ? "none"
  : "some";

/**
 * A table and not a condition, and with its variance stated. Otherwise the compiler unfolds the whole search to find
 * that out, as soon as a program passes a builder's type parameters on. The `infer`s hide their constraints from it.
 */
interface Params<in out Roots, in out Config> {
  none: NoVariables;
  some: [Roots, Config] extends [infer R, infer C] ? VariablesFrom<UsesIn<R> | UsesIn<C>> : never;
}

export type ParamsOf<Roots, Config> = Params<Roots, Config>[HasParams<Roots, Config>];
