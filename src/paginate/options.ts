// The options of a crawl, as a caller writes them and as the crawl holds them.

import type { BulkOptions, BulkSettings } from "../bulk/options.js";
import type { Options } from "../types/options.js";
import type { Any } from "../types/payload.js";
import type { GqlError } from "../types/response.js";
import type { Path } from "./paths.js";
import type { Guide } from "./schema/guide.js";

/** The object inside a list that a paged list is a field of. */
export interface Owner {
  typename: string;
  /** Its `id`, if the query selects that. */
  id: unknown;
  /** All that the query selects on it. */
  data: Record<string, unknown>;
}

/** Paths are written with dots: to an argument, as in `"options.skip"`, or into the field's result. */
interface ListKeys {
  /** The argument that says how many items to skip. */
  offset: string;
  /** The argument that holds the page's number. If the query gives none, the server shows whether they start at 0 or 1. */
  page: string;
  /** The argument that takes a cursor. */
  cursor: string;
  /** Where the result has the next cursor. */
  next: string;
  /** The field of the last item that is the next cursor. */
  key: string;
  /** Where the result has the number of all items. A list that ends with fewer is an error. */
  total: string;
  /** Where the result says whether more items follow. */
  hasMore: string;
  /** The argument that holds the page's size. Default: `first`, `last`, `limit`, `take`, `perPage` or `pageSize`. */
  size: string;
  /** Where the result has the items. Default: the field itself, or its only list. */
  items: string;
  /** Stops after this many items. */
  max: number;
  /** Stops before the first item for which it is true. */
  until: (item: Any) => unknown;
}

type List<Needed extends keyof ListKeys, Allowed extends keyof ListKeys> = Pick<ListKeys, Needed> & {
  [Key in Exclude<keyof ListKeys, Needed>]?: Key extends Allowed | "size" | "items" | "max" | "until"
    ? ListKeys[Key] | undefined
    : undefined;
};

/** How one list is paged. With none of `offset`, `page` and `cursor`, it is a Relay connection, or as `schema` shows. */
export type ListOptions =
  | List<"offset", "total" | "hasMore">
  | List<"page", "total" | "hasMore">
  | List<"cursor" | "next", "total" | "hasMore">
  | List<"cursor" | "key", "total" | "hasMore">
  | List<never, "total" | "hasMore" | "next">;

type RefetchFunction = (owner: Owner) => Options | undefined;

/** The options of `paginate` and `pages`. For a table in `refetch`, write `PaginateOptions<Record<string, string>>`. */
export interface PaginateOptions<Refetch = RefetchFunction> extends BulkOptions {
  /**
   * The lists that are no Relay connections, or should stop early, by their paths of response keys.
   * `false` takes one page on purpose.
   *
   * @example
   * lists: { rows: { offset: "offset" }, "rows.tags": false }
   */
  lists?: Record<string, ListOptions | false | undefined> | undefined;
  /**
   * A loaded schema, or a generated module. With it, `lists` and `refetch` are worked out, and the query gets the sizes
   * and fields that paging needs. What you give in `lists` and `refetch` is merged over that, key by key.
   *
   * @example
   * schema: loadSchema(await introspect(client))
   */
  schema?: { readonly gqlQuery: (...args: never[]) => unknown } | undefined;
  /** The most items that are held at once. More is an error. Default: a million. */
  maxItems?: number | undefined;
  /**
   * For a server with no `node(id:)`: the root field that gets the owner of a list inside a list. A table names a
   * field that takes `id` for each type. A function gives the options of any field, or `undefined` to use `node`.
   *
   * @example
   * refetch: { Issue: "issue" }
   * refetch: ({ data }) => ({ operation: "issue", args: { number: data.number } })
   */
  refetch?: Refetch | undefined;
  /** Takes each error of a field, with its path in the result, and the crawl goes on. Throw to end it. */
  onError?: ((error: GqlError) => unknown) | undefined;
  /** Told once for each `path` whose list may not be whole. Throw to end the crawl. Default: `console.warn`. */
  onWarning?: ((warning: Error & { path: string; code: string }) => unknown) | undefined;
}

export type CrawlOptions = PaginateOptions<RefetchFunction | Record<string, string>>;

export type ListSettings = { readonly [Key in Exclude<keyof ListKeys, "max" | "until">]?: Path } & Partial<
  Pick<ListKeys, "max" | "until">
> & {
    /** Whether `total` was found in the schema, not named by the caller. A list may then end below it with no error. */
    readonly isTotalGuessed?: boolean;
    /** Whether the query gave no size, and got one with the help of a schema. */
    readonly isSizeAdded?: boolean;
  };
export type Lists = ReadonlyMap<string, ListSettings | false>;

export interface CrawlSettings extends BulkSettings, Pick<CrawlOptions, "refetch" | "onError" | "onWarning"> {
  readonly lists: Lists;
  readonly maxItems: number;
  /** Absent without a schema. */
  readonly guide: Guide | undefined;
}
