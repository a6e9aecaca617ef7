// The type names of gql-query-builder, versions 3 and 4.
import type { IMutationAdapter, IQueryAdapter, ISubscriptionAdapter } from "../types/compat.js";
import type { Any } from "../types/payload.js";

/** A field's name with an alias, for `operation`. */
export interface IOperation {
  name: string;
  alias: string;
}

/** The `variables` of a field: a value or a descriptor for each name. */
export type VariableOptions = Record<string, Any>;

/** The `fields` of a field: names, `{ name: fields }` objects and nested options. */
export type Fields = (string | object | NestedField)[];

/** A nested field with variables of its own, or with `fragment: true` an inline fragment. */
export interface NestedField {
  operation: string;
  variables: VariableOptions;
  fields: Fields;
  fragment?: boolean | null;
}

/** The options of one root field. */
export interface IQueryBuilderOptions {
  operation: string | IOperation;
  fields?: Fields;
  variables?: VariableOptions;
}

/** Another name for `IQueryBuilderOptions`. */
export type QueryBuilderOptions = IQueryBuilderOptions;
/** Another name for `IQueryAdapter`. */
export type QueryAdapter = IQueryAdapter;
/** Another name for `IMutationAdapter`. */
export type MutationAdapter = IMutationAdapter;
/** Another name for `ISubscriptionAdapter`. */
export type SubscriptionAdapter = ISubscriptionAdapter;

type Constructor<Adapter> = new (options: Any, config?: Any) => Adapter;

/** An adapter class for `query`. */
export type QueryAdapterConstructor = Constructor<QueryAdapter>;
/** An adapter class for `mutation`. */
export type MutationAdapterConstructor = Constructor<MutationAdapter>;
/** An adapter class for `subscription`. */
export type SubscriptionAdapterConstructor = Constructor<SubscriptionAdapter>;
