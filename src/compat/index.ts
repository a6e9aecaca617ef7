// The entry `gql-braid/gql-query-builder`, which has the exports of gql-query-builder, versions 3 and 4.
import { DefaultAppSyncMutationAdapter, DefaultAppSyncQueryAdapter } from "../adapters/appsync.js";
import { rawValue } from "../values/markers.js";
import { mutation, query, subscription, toGraphQLLiteral } from "./builders.js";

export type { DefaultAppSyncMutationAdapter, DefaultAppSyncQueryAdapter } from "../adapters/appsync.js";
export type { OperationParts } from "../adapters/default.js";
export {
  DefaultMutationAdapter,
  DefaultQueryAdapter,
  DefaultSubscriptionAdapter,
} from "../adapters/default.js";
export type * from "../types/inferable.js";
export type { RawValue as GraphQLRaw, RawValue } from "../values/markers.js";
export type {
  Fields,
  IOperation,
  IQueryBuilderOptions,
  MutationAdapter,
  MutationAdapterConstructor,
  NestedField,
  QueryAdapter,
  QueryAdapterConstructor,
  QueryBuilderOptions,
  SubscriptionAdapter,
  SubscriptionAdapterConstructor,
  VariableOptions,
} from "./types.js";
export { mutation, query, rawValue as rawGraphQL, subscription, toGraphQLLiteral };

/** The AppSync adapters, grouped as gql-query-builder exports them. */
export const adapters = { DefaultAppSyncQueryAdapter, DefaultAppSyncMutationAdapter };

/**
 * The functions and `adapters` as one object. gql-query-builder 3 is CommonJS, so ES modules often import it
 * whole: `import gql from …`.
 */
export default { query, mutation, subscription, adapters, rawGraphQL: rawValue, toGraphQLLiteral };
