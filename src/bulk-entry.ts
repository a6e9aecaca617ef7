// The entry `gql-braid/bulk`: jobs, which send many payloads, and crawls, which read every page of a list.

export { requestAll, requestEach } from "./bulk/each.js";
export type { BulkOptions, Progress } from "./bulk/options.js";
export type { ItemOf, Outcome, Outcomes } from "./bulk/outcome.js";
export type {
  CallOptions,
  Client,
  DocumentClient,
  FailureReason,
  GqlRequestError,
  GqlRequestErrorCode,
} from "./client/index.js";
export type { ListOptions, Owner, PaginateOptions } from "./paginate/options.js";
export { pages, paginate } from "./paginate/paginate.js";
export type * from "./types/inferable.js";
