export { type FailureReason, GqlRequestError, type GqlRequestErrorCode } from "../failures/error.js";
export type { FailedResponse, Verdict } from "../failures/judge.js";
export type { Attempt } from "../http/attempts.js";
export type { Introspection } from "../schema/introspection.js";
export type * from "../types/inferable.js";
export { type Client, createClient, type DocumentClient } from "./client.js";
export { introspect } from "./introspection/introspect.js";
export type { CallOptions, ClientOptions } from "./options.js";
export { type PartResult, type PartResults, type PartsOptions, requestParts } from "./parts.js";
