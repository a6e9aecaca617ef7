// The type names of gql-query-builder, versions 3 and 4.
import type { IMutationAdapter, IQueryAdapter, ISubscriptionAdapter } from "../types/compat.js";
import type { Unchecked } from "../types/payload.js";

export interface IOperation {
  name: string;
  alias: string;
}

export type VariableOptions = Record<string, Unchecked>;

export type Fields = (string | object | NestedField)[];

export interface NestedField {
  operation: string;
  variables: VariableOptions;
  fields: Fields;
  fragment?: boolean | null;
}

export interface IQueryBuilderOptions {
  operation: string | IOperation;
  fields?: Fields;
  variables?: VariableOptions;
}

export type QueryBuilderOptions = IQueryBuilderOptions;
export type QueryAdapter = IQueryAdapter;
export type MutationAdapter = IMutationAdapter;
export type SubscriptionAdapter = ISubscriptionAdapter;

type Constructor<Adapter> = new (options: Unchecked, config?: Unchecked) => Adapter;

export type QueryAdapterConstructor = Constructor<QueryAdapter>;
export type MutationAdapterConstructor = Constructor<MutationAdapter>;
export type SubscriptionAdapterConstructor = Constructor<SubscriptionAdapter>;
