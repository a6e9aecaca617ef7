// The signatures of a generated module's builders.
import type { AddedKeys } from "../../types/added-keys.js";
import type {
  AdapterClass,
  ConfigFor,
  IMutationAdapter,
  IQueryAdapter,
  ISubscriptionAdapter,
} from "../../types/compat.js";
import type { Fields, Roots } from "../../types/options.js";
import type { LooseResult, Payload } from "../../types/payload.js";
import type { Fragment } from "../../values/markers.js";
import type { CheckConfig, CheckList, CheckRoots } from "./check.js";
import type { SchemaParams } from "./params.js";
import type { SchemaFragmentResult, SchemaResult } from "./result.js";
import type { SchemaTypes } from "./schema.js";

/**
 * The type of a parameter that is inferred as `Given` but checked against `Expected`. The compiler infers `Given`
 * from the first branch, although a real argument always takes the second.
 */
type Checked<Given, Expected> = [Given] extends [never] ? Given : NoInfer<Expected>;

/** The type of a generated `gqlQuery`, `gqlMutation` or `gqlSubscription`. `Root` is the name of the root type. */
export type Builder<S extends SchemaTypes, Root, Adapter> = <
  const R extends Roots,
  const C extends ConfigFor<A> = undefined,
  A extends AdapterClass<Adapter> | null | undefined = undefined,
>(
  options: Checked<R, CheckRoots<S, Root, R>>,
  config?: Checked<C, CheckConfig<S, C>>,
  Adapter?: A,
) => Payload<
  [A] extends [null | undefined] ? SchemaResult<S, Root, R, C> : LooseResult,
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

/** The builders for the schema `S`. Use this type for a parameter that takes a generated module. */
export interface Builders<S extends SchemaTypes> extends AddedKeys<{ fragment: FragmentBuilder<S> }> {
  gqlQuery: Builder<S, S["query"], IQueryAdapter>;
  gqlMutation: Builder<S, S["mutation"], IMutationAdapter>;
  gqlSubscription: Builder<S, S["subscription"], ISubscriptionAdapter>;
}

/** What a generated module exports. */
export interface GeneratedBuilders<S extends SchemaTypes> extends Builders<S> {
  fragment: FragmentBuilder<S>;
}
