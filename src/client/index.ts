export { type Client, createClient } from "./client.js";
export { GqlRequestError, type GqlRequestErrorCode } from "./error.js";
export type { CallOptions, ClientOptions } from "./options.js";
