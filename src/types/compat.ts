// The type names that gql-payload exports, and the types of adapters. gql-payload's types stay as narrow as
// they are there, since its users' adapters read values of these types. The wider `Options`, `Entry` and
// `Config` in options.ts describe everything that the builders take.
import type { BuilderConfig, Config, Descriptor, Options } from "./options.js";
import type { Any } from "./payload.js";

/** gql-payload's name for a variable's descriptor, in which `value` is required. */
export interface VariablesProps extends Descriptor {
  value: Any;
  list?: boolean | [boolean];
}

/** gql-payload's name for `variables`: a value or a descriptor for each name. */
export type VariablesOption = Record<string, Any>;

/** gql-payload's name for an `operation` with an alias. */
export interface OperationOption {
  name: string;
  alias: string;
}

/** gql-payload's name for a list of `fields`. */
export type FieldsOption = (string | object | NestedOptions)[];

/** gql-payload's name for the options of one root field. */
export interface GqlPayloadOptions extends Options {
  operation: string | OperationOption;
  fields?: FieldsOption;
  variables?: VariablesOption;
}

/** gql-payload's name for the options of a nested field that has variables. */
export interface NestedOptions extends Options {
  operation: string;
  fields: FieldsOption;
  variables: VariablesOption;
}

/** gql-payload's name for one item of a fragment's `fields`. */
export type FragmentFields = string | Record<string, string[]>;

/** gql-payload's name for one definition in `config.fragments`. */
export interface FragmentsConfig {
  name: string;
  on: string;
  fields: FragmentFields[];
}

/** gql-payload's name for a builder's config. */
export interface GqlPayloadConfig extends Config {
  fragments?: FragmentsConfig[];
}

type Built = { query: string; variables: Any };

/** An adapter for `gqlQuery`, which calls `queriesBuilder` for a list and `queryBuilder` otherwise. */
export interface IQueryAdapter {
  queryBuilder(): Built;
  queriesBuilder(options: GqlPayloadOptions[]): Built;
}

/**
 * An adapter for `gqlMutation`, which calls `mutationsBuilder` for a list and `mutationBuilder` otherwise.
 */
export interface IMutationAdapter {
  mutationBuilder(): Built;
  mutationsBuilder(options: GqlPayloadOptions[]): Built;
}

/**
 * An adapter for `gqlSubscription`, which calls `subscriptionsBuilder` for a list and `subscriptionBuilder`
 * otherwise.
 */
export interface ISubscriptionAdapter {
  subscriptionBuilder(): Built;
  subscriptionsBuilder(options: GqlPayloadOptions[]): Built;
}

/** Keys of a config that only an adapter reads. */
export type AdapterKeys = { [key: string]: Any };

/** The config that a builder takes. Extra keys are allowed only when the call has an adapter to read them. */
export type ConfigFor<Adapter> =
  BuilderConfig | null | undefined | (Adapter extends null | undefined ? never : BuilderConfig & AdapterKeys);

/**
 * A class whose instances are adapters. `Instance` itself is also allowed, because gql-payload's types make
 * its users cast their class to the instance type.
 */
export type AdapterClass<Instance> = (new (options: Any, config: Any) => Partial<Instance>) | Instance;
