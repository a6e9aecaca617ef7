// Finds the `param()`s in options, and makes from them the type of a prepared operation's argument.

import type { OptionsLike } from "./head.js";
import type { BuilderConfig } from "./options.js";
import type { NoVariables } from "./payload.js";

/** One use of a param: the name of its variable, the type of its value, and whether a value is required. */
export interface Use<Name = string, Value = unknown, IsRequired = boolean> {
  name: Name;
  value: Value;
  isRequired: IsRequired;
}

/** The shape of `Param` from values/markers.ts, which this layer may not import. */
export interface ParamLike<Value = unknown, IsRequired = boolean> {
  readonly "~marker": "param";
  readonly "~value": Value;
  readonly "~required": IsRequired;
}

/**
 * Data with no `param()` at any depth. Most options have none, and testing against this type costs the
 * compiler far less than the search in `UsesIn`.
 */
export type WithoutParams =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | Date
  | ((...args: never) => unknown)
  | readonly WithoutParams[]
  | { readonly "~marker": "enum" | "raw" }
  | { readonly kind: "Document"; readonly definitions: unknown }
  | { readonly "~marker"?: undefined; readonly [key: string]: WithoutParams };

/**
 * Whether the descriptor `Given` makes its param required: `false` if it has a default, `true` if it has
 * `required: true`, and `Otherwise` if it has neither.
 */
export type IsRequiredBy<Given, Otherwise> = Given extends
  | { default: unknown }
  | { type: `${string}=${string}` }
  ? false
  : Given extends { required: true }
    ? true
    : Otherwise;

/**
 * The `Use` for the variable `Name`, if `Given` is a param or a descriptor whose `value` is a param.
 * `{ type: "ID!", value: param<string>() }` gives `Use<Name, string | null, true>`. Other values give
 * `never`.
 */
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

/**
 * How deep `UsesIn` searches. A type may contain itself, and a few more levels would exceed the compiler's
 * limit.
 */
export type MaxDepth = 20;

/**
 * The union of the `Use`s at any depth of `T`. The length of `Depth` counts levels, and `IsItem` says that
 * `T` is an item of a list. Only a list directly inside a list adds a level, so each nested `fields` costs
 * one level, not two.
 */
export type UsesIn<T, Depth extends unknown[] = [], IsItem = false> = 0 extends 1 & T
  ? never
  : T extends WithoutParams
    ? never
    : Depth["length"] extends MaxDepth
      ? never
      : T extends { "~marker": "variable"; name: infer Name; value?: infer Given }
        ? UseOf<Name, Given>
        : T extends readonly unknown[]
          ? UsesIn<T[number], IsItem extends true ? [...Depth, 0] : Depth, true>
          : { [Key in keyof T]-?: UsesUnder<Key, T[Key], [...Depth, 0]> }[keyof T];

/**
 * Searches one property. An object under the key `variables` holds variables; a list there is a field's
 * `fields`, and what looks like options may also be a field that is named `variables`.
 */
type UsesUnder<Key, T, Depth extends unknown[]> = Key extends "variables"
  ? T extends readonly unknown[]
    ? UsesIn<T, Depth>
    : UsesInVariables<T> | UsesIn<Extract<T, OptionsLike>, Depth>
  : UsesIn<T, Depth>;

/** The `Use`s in a `variables` object: `{ id: param<number>("Int!") }` gives `Use<"id", number, true>`. */
export type UsesInVariables<T> = T extends object
  ? { [Name in keyof T]-?: UseOf<Name, T[Name]> & InDescriptor<T[Name]> }[keyof T]
  : never;

/** Marks the `Use` for `Given`, an entry of `variables`, if it counts only while the config allows descriptors. */
export type InDescriptor<Given> = Given extends ParamLike ? unknown : { needsDescriptors: true };

/** The `Uses` that count under `Config`. */
export type UsesWith<Config, Uses> = Config extends { descriptors: false }
  ? Exclude<Uses, { needsDescriptors: true }>
  : Uses;

/**
 * The intersection of the value types of every use of `Name`: `string | number` and `string` give `string`.
 */
type ValueForAllUses<Uses, Name> = (
  Uses extends Use<Name, infer Value>
    ? (value: Value) => void
    : never
) extends (value: infer All) => void
  ? All
  : never;

type RequiredNames<Uses> = Uses extends Use<infer Name extends string, unknown, true> ? Name : never;
type Names<Uses> = Uses extends Use<infer Name extends string> ? Name : never;

/** `Use<"a", number, true> | Use<"b", string, false>` gives `{ a: number; b?: string | undefined }`. */
export type VariablesFrom<Uses> = [Uses] extends [never]
  ? NoVariables
  : { [Name in RequiredNames<Uses>]: Exclude<ValueForAllUses<Uses, Name>, null | undefined> } & {
        [Name in Exclude<Names<Uses>, RequiredNames<Uses>>]?: ValueForAllUses<Uses, Name> | undefined;
      } extends infer Both
    ? { [Name in keyof Both]: Both[Name] }
    : never;

/** Turns `NoConfig` into `undefined`, so that a call with no config has the type `ParamsOf<Roots, undefined>`. */
export type GivenConfig<Config> = Config extends undefined
  ? undefined
  : BuilderConfig extends Config
    ? undefined
    : Config;

/** `"none"` if the options and config surely hold no param, and otherwise `"some"`: a key of `Params`. */
export type HasParams<Roots, Config> = [Roots, Config] extends [WithoutParams, WithoutParams]
  ? "none"
  : "some";

/**
 * The two outcomes of `ParamsOf`. This is an interface with `in out` annotations, not a conditional type, to
 * keep compiling fast: otherwise the compiler expands all of `UsesIn` to work out the variance whenever a
 * user's generic function passes its type parameters to a builder. The `infer`s likewise keep the compiler
 * from expanding `UsesIn` over the constraints of those parameters.
 */
interface Params<in out Roots, in out Config> {
  none: NoVariables;
  some: [Roots, Config] extends [infer R, infer C]
    ? VariablesFrom<UsesWith<C, UsesIn<R> | UsesIn<C>>>
    : never;
}

/** The values that the `param()`s in a builder's options and config call for, as an object type. */
export type ParamsOf<Roots, Config> = Params<Roots, GivenConfig<Config>>[HasParams<
  Roots,
  GivenConfig<Config>
>];
