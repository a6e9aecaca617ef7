// gql-payload's type names. They stay as narrow as they are there, since its users' adapters read
// values of these types. `Options`, `Entry` and `Config` describe everything the builders take.
import type { BuilderConfig, Config, Descriptor, Options } from "./options.js";
import type { Unchecked } from "./payload.js";

export interface VariablesProps extends Descriptor {
  value: Unchecked;
  list?: boolean | [boolean];
}

export type VariablesOption = Record<string, Unchecked>;

export interface OperationOption {
  name: string;
  alias: string;
}

export type FieldsOption = (string | object | NestedOptions)[];

export interface GqlPayloadOptions extends Options {
  operation: string | OperationOption;
  fields?: FieldsOption;
  variables?: VariablesOption;
}

export interface NestedOptions extends Options {
  operation: string;
  fields: FieldsOption;
  variables: VariablesOption;
}

export type FragmentFields = string | Record<string, string[]>;

export interface FragmentsConfig {
  name: string;
  on: string;
  fields: FragmentFields[];
}

export interface GqlPayloadConfig extends Config {
  fragments?: FragmentsConfig[];
}

type Built = { query: string; variables: Unchecked };

export interface IQueryAdapter {
  queryBuilder(): Built;
  queriesBuilder(options: GqlPayloadOptions[]): Built;
}

export interface IMutationAdapter {
  mutationBuilder(): Built;
  mutationsBuilder(options: GqlPayloadOptions[]): Built;
}

export interface ISubscriptionAdapter {
  subscriptionBuilder(): Built;
  subscriptionsBuilder(options: GqlPayloadOptions[]): Built;
}

/** Keys of a config that only an adapter reads. */
export type AdapterKeys = { [key: string]: Unchecked };

/** A builder's config, which may have keys of the adapter's own if `Adapter` is one. */
export type ConfigFor<Adapter> =
  BuilderConfig | null | undefined | (Adapter extends null | undefined ? never : BuilderConfig & AdapterKeys);

/** An adapter class. The bare instance type is allowed because gql-payload makes its users cast to it. */
export type AdapterClass<Instance> =
  (new (options: Unchecked, config: Unchecked) => Partial<Instance>) | Instance;
