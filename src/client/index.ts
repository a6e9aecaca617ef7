export type { Introspection } from "../schema/introspection.js";
export type * from "../types/inferable.js";
export type { Attempt } from "./attempts.js";
export { type Client, createClient, type DocumentClient } from "./client.js";
export { type FailureReason, GqlRequestError, type GqlRequestErrorCode } from "./error.js";
export { introspect } from "./introspection/introspect.js";
export type { FailedResponse, Verdict } from "./judge.js";
export type { CallOptions, ClientOptions } from "./options.js";
export { type PartResult, type PartResults, type PartsOptions, requestParts } from "./parts.js";
