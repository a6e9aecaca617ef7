// The main entry, `gql-braid`: the builders, the default adapters, and the helpers that are used inside
// options.
export { DefaultAppSyncMutationAdapter, DefaultAppSyncQueryAdapter } from "./adapters/appsync.js";
export {
  DefaultMutationAdapter,
  DefaultQueryAdapter,
  DefaultSubscriptionAdapter,
  type OperationParts,
} from "./adapters/default.js";
export { type Batch, gqlBatch } from "./batch/batch.js";
export { GqlBuildError, type GqlBuildErrorCode } from "./errors/error.js";
export { type Leaves, type Types, types } from "./hints.js";
export { gqlMutation, gqlPayload, gqlQuery, gqlSubscription } from "./payload.js";
export { gqlPrepare } from "./prepare.js";
export type {
  FieldsOption,
  FragmentFields,
  FragmentsConfig,
  GqlPayloadConfig,
  GqlPayloadOptions,
  NestedOptions,
  OperationOption,
  VariablesOption,
  VariablesProps,
} from "./types/compat.js";
export type * from "./types/inferable.js";
export {
  type EnumValue,
  enumValue,
  type Fragment,
  fragment,
  type Param,
  type RawValue,
  rawValue,
  type Variable,
  variable,
} from "./values/markers.js";
export { param } from "./variables/params.js";
export { withConfig } from "./with-config.js";
