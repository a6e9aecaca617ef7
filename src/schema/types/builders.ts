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

/** The compiler infers `Given` from the branch that is never taken, and checks the argument against the other. */
type Checked<Given, Expected> = [Given] extends [never] ? Given : NoInfer<Expected>;

/** A builder that knows the schema. */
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

/** A `fragment` that knows the schema. */
export type FragmentBuilder<S extends SchemaTypes> = <
  const On extends keyof S["fields"] & string,
  const F extends Fields,
>(
  name: string,
  on: On,
  fields: Checked<F, CheckList<S, On, F>>,
) => Fragment<On, F> & { readonly "~result"?: () => SchemaFragmentResult<S, On, F> };

type MayHaveFragment = { fragment?: object };

/**
 * A program may fill `Builders` with the three builders alone, or read `fragment` from it and call that. So the key is
 * optional, yet never reads as `undefined`: the compiler adds no `undefined` to a mapped property that mentions `void`,
 * and `object` then removes the `void`.
 */
type WithFragment<S extends SchemaTypes> = MayHaveFragment & {
  // biome-ignore lint/suspicious/noConfusingVoidType: `undefined` would not have this effect.
  [Key in keyof MayHaveFragment]: FragmentBuilder<S> | (FragmentBuilder<S> & void);
};

export interface Builders<S extends SchemaTypes> extends WithFragment<S> {
  gqlQuery: Builder<S, S["query"], IQueryAdapter>;
  gqlMutation: Builder<S, S["mutation"], IMutationAdapter>;
  gqlSubscription: Builder<S, S["subscription"], ISubscriptionAdapter>;
}

/** What a generated module exports. */
export interface GeneratedBuilders<S extends SchemaTypes> extends Builders<S> {
  fragment: FragmentBuilder<S>;
}
