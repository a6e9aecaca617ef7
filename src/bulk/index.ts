export { requestAll, requestEach } from "./each.js";
export type { BulkOptions, Progress } from "./options.js";
export type { Outcome, Outcomes } from "./outcome.js";
export { type PaginateOptions, pages, paginate } from "./pagination/paginate.js";
export type { Owner } from "./pagination/scan.js";
