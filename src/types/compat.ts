// The type names that gql-payload exports, and the types of adapters. gql-payload's types stay as narrow as
// they are there, since its users' adapters read values of these types. The wider `Options`, `Entry` and
// `Config` in options.ts describe everything that the builders take.
import type { BuilderConfig, Config, ConfigWithDocuments, Descriptor, Options } from "./options.js";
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

/**
 * The config that a builder takes. Extra keys are allowed only when the call has an adapter to read them. The builders
 * set `Documents`; without it, `fragments` has the type that programs read.
 */
export type ConfigFor<Adapter, Documents = false> =
  OrAdapterKeys<Documents extends true ? ConfigInCall<Adapter> : BuilderConfig, Adapter> | null | undefined;

/**
 * The default for the type of a builder's config. Before the compiler infers that type, it uses the default to type the
 * parameter of `nameOperation`, and to complete keys. The index keeps this unexported name out of users' `.d.ts` files.
 */
export type NoConfig = [(Omit<Config, "fragments"> & Partial<Record<"fragments", Any>>) | undefined][0];

/** `Given`, with any further keys if the call has an adapter. */
export type OrAdapterKeys<Given, Adapter> =
  Given | (Adapter extends null | undefined ? never : Given & AdapterKeys);

/**
 * A `BuilderConfig`, whose fragments may also be documents in a real call, where the builder's type parameter `Given`
 * is known. A wrapper of type `typeof gqlQuery` or `Parameters<typeof gqlQuery>` still sees a `BuilderConfig`, and may
 * pass it on as one. There `Given` is as wide as it can be, or is undecided; and for an undecided condition the compiler
 * ignores a branch that is `any`.
 */
export type ConfigInCall<Given> = BuilderConfig | DocumentsIfAny<(new () => object) extends Given ? 0 : Any>;

type DocumentsIfAny<Test> = Test extends 1 ? ConfigWithDocuments : undefined;

/**
 * A class whose instances are adapters. `Instance` itself is also allowed, because gql-payload's types make
 * its users cast their class to the instance type.
 */
export type AdapterClass<Instance> = (new (options: Any, config: Any) => Partial<Instance>) | Instance;
