export { DefaultAppSyncMutationAdapter, DefaultAppSyncQueryAdapter } from "./adapters/appsync.js";
export {
  DefaultMutationAdapter,
  DefaultQueryAdapter,
  DefaultSubscriptionAdapter,
  type OperationParts,
} from "./adapters/default.js";
export { GqlBuildError, type GqlBuildErrorCode } from "./errors/error.js";
export {
  type EnumValue,
  enumValue,
  type Fragment,
  fragment,
  type RawValue,
  rawValue,
  type Variable,
  variable,
} from "./language/markers.js";
export { gqlMutation, gqlPayload, gqlQuery, gqlSubscription } from "./payload.js";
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
export type {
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
export type { Payload } from "./types/payload.js";
