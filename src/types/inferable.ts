// The types that can appear in what the compiler infers for a user's code. Every entry of the package exports
// them all, since a program that emits declarations can name only the types that its imported entries export.
export type {
  AdapterClass,
  AdapterKeys,
  ConfigFor,
  IMutationAdapter,
  IQueryAdapter,
  ISubscriptionAdapter,
} from "./compat.js";
export type {
  DocumentBody,
  LooseVariables,
  TypedBody,
  TypedDocument,
  WithRightVariables,
} from "./document.js";
export type { Hint } from "./hint.js";
export type { Member } from "./members.js";
export type {
  BuilderConfig,
  Config,
  Descriptor,
  Directives,
  Entry,
  Fields as FieldList,
  FragmentDefinition,
  GqlRequest,
  OperationKind,
  Options,
  OutputConfig,
  Roots,
  Skipped,
} from "./options.js";
export type { ParamsOf } from "./params.js";
export type { LooseResult, NoVariables, Payload, Prepared, ResultOf, VariablesOf } from "./payload.js";
export type { GqlError, GqlResult, RequestBody } from "./response.js";
export type { FieldResult, Inferred } from "./result.js";
