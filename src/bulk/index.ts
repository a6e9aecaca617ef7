// The entry `gql-braid/bulk`: jobs, which send many payloads, and crawls, which read every page of a list.
export type {
  CallOptions,
  Client,
  DocumentClient,
  FailureReason,
  GqlRequestError,
  GqlRequestErrorCode,
} from "../client/index.js";
export type * from "../types/inferable.js";
export { requestAll, requestEach } from "./each.js";
export type { BulkOptions, Progress } from "./options.js";
export type { ItemOf, Outcome, Outcomes } from "./outcome.js";
export type { ListOptions, Owner, PaginateOptions } from "./pagination/options.js";
export { pages, paginate } from "./pagination/paginate.js";
