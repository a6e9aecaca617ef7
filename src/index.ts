export { DefaultAppSyncMutationAdapter, DefaultAppSyncQueryAdapter } from "./adapters/appsync.js";
export {
  DefaultMutationAdapter,
  DefaultQueryAdapter,
  DefaultSubscriptionAdapter,
  type OperationParts,
} from "./adapters/default.js";
export { type Batch, gqlBatch } from "./batch/batch.js";
export { GqlBuildError, type GqlBuildErrorCode } from "./errors/error.js";
export { types } from "./hints.js";
export { gqlMutation, gqlPayload, gqlQuery, gqlSubscription } from "./payload.js";
export { gqlPrepare } from "./prepare.js";
export type {
  FieldsOption,
  FragmentFields,
  FragmentsConfig,
  GqlPayloadConfig,
  GqlPayloadOptions,
  IMutationAdapter,
  IQueryAdapter,
  ISubscriptionAdapter,
  NestedOptions,
  OperationOption,
  VariablesOption,
  VariablesProps,
} from "./types/compat.js";
export type { DocumentBody, TypedDocument } from "./types/document.js";
export type { Hint } from "./types/hint.js";
export type {
  BuilderConfig,
  Config,
  Descriptor,
  Directives,
  Entry,
  FragmentDefinition,
  GqlRequest,
  OperationKind,
  Options,
  OutputConfig,
  Roots,
} from "./types/options.js";
export type { Payload, Prepared, ResultOf, VariablesOf } from "./types/payload.js";
export type { GqlError, GqlResult, RequestBody } from "./types/response.js";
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
