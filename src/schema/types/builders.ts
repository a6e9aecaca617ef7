// The signatures of a generated module's builders.
import type { AddedKeys } from "../../types/added-keys.js";
import type {
  AdapterClass,
  ConfigFor,
  IMutationAdapter,
  IQueryAdapter,
  ISubscriptionAdapter,
  NoConfig,
  OrAdapterKeys,
} from "../../types/compat.js";
import type { Fields, KeepsResult, Options, Roots } from "../../types/options.js";
import type { Any, LooseResult, Payload } from "../../types/payload.js";
import type { Fragment } from "../../values/markers.js";
import type { CheckConfig, CheckList, CheckOptions, CheckRoots } from "./check.js";
import type { SchemaParams } from "./params.js";
import type { SchemaFragmentResult, SchemaResult } from "./result.js";
import type { SchemaTypes } from "./schema.js";

/**
 * The type of a parameter that is inferred as `Given` but checked against `Expected`. The compiler infers `Given`
 * from the first branch, although a real argument always takes the second.
 */
type Checked<Given, Expected> = [Given] extends [never] ? Given : NoInfer<Expected>;

/**
 * `CheckRoots`, with no descriptors if `Test` is `any`. As in `ConfigInCall`, `any` hides that case while the config's
 * type is undecided, so a wrapper of type `typeof gqlQuery` may pass its options on with another config.
 */
type CheckCall<S extends SchemaTypes, Root, R, Test> = Test extends unknown
  ? CheckRoots<unknown extends Test ? S & { descriptors: false } : S, Root, R>
  : never;

/** The type of a generated `gqlQuery`, `gqlMutation` or `gqlSubscription`. `Root` is the name of the root type. */
export type Builder<S extends SchemaTypes, Root, Adapter> = <
  const R extends Roots,
  const C extends ConfigFor<A, true> = NoConfig,
  A extends AdapterClass<Adapter> | null | undefined = undefined,
>(
  options: Checked<R, CheckCall<S, Root, R, [NoInfer<C>] extends [{ descriptors: false }] ? Any : 0>>,
  config?: Checked<C, OrAdapterKeys<CheckConfig<S, C>, A>>,
  Adapter?: A,
) => Payload<
  [A] extends [KeepsResult] ? SchemaResult<S, Root, R, C> : LooseResult,
  SchemaParams<S, Root, R, C>
>;

/** The type of a generated `fragment`, which checks its fields against the type that the fragment is on. */
export type FragmentBuilder<S extends SchemaTypes> = <
  const On extends keyof S["fields"] & string,
  const F extends Fields,
>(
  name: string,
  on: On,
  fields: Checked<F, CheckList<S, On, F>>,
) => Fragment<On, F> & { readonly "~result"?: () => SchemaFragmentResult<S, On, F> };

/** The type of a generated `field`, which checks options against the type that has the field, and returns them. */
export type FieldBuilder<S extends SchemaTypes> = <
  const On extends keyof S["fields"] & string,
  const O extends Options,
>(
  on: On,
  options: Checked<O, CheckOptions<S, On, O>>,
) => O;

/** The builders for the schema `S`. Use this type for a parameter that takes a generated module. */
export interface Builders<S extends SchemaTypes>
  extends AddedKeys<{ fragment: FragmentBuilder<S>; field: FieldBuilder<S> }> {
  gqlQuery: Builder<S, S["query"], IQueryAdapter>;
  gqlMutation: Builder<S, S["mutation"], IMutationAdapter>;
  gqlSubscription: Builder<S, S["subscription"], ISubscriptionAdapter>;
}

/** What a generated module exports. */
export interface GeneratedBuilders<S extends SchemaTypes> extends Builders<S> {
  fragment: FragmentBuilder<S>;
}
