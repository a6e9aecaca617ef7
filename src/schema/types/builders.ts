import type {
  AdapterClass,
  IMutationAdapter,
  IQueryAdapter,
  ISubscriptionAdapter,
} from "../../types/compat.js";
import type { BuilderConfig, Fields, Roots } from "../../types/options.js";
import type { LooseResult, Payload, Unchecked } from "../../types/payload.js";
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
  const C extends BuilderConfig | null | undefined = undefined,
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

export interface Builders<S extends SchemaTypes> {
  /** Loose, since a program may fill this type with the three builders alone, or read `fragment` from it. */
  fragment?: Unchecked;
  gqlQuery: Builder<S, S["query"], IQueryAdapter>;
  gqlMutation: Builder<S, S["mutation"], IMutationAdapter>;
  gqlSubscription: Builder<S, S["subscription"], ISubscriptionAdapter>;
}

/** What a generated module exports. */
export interface GeneratedBuilders<S extends SchemaTypes> extends Builders<S> {
  fragment: FragmentBuilder<S>;
}
