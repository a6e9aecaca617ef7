// The options of a crawl, and their checks against its query.
import { readNumber } from "../../client/options.js";
import { at, expected, fail, type Place } from "../../errors/place.js";
import { collectFields } from "../../language/collect.js";
import { NAME, readName } from "../../language/names.js";
import type { Field, Selection } from "../../language/nodes.js";
import type { Options } from "../../types/options.js";
import type { Unchecked } from "../../types/payload.js";
import type { GqlError } from "../../types/response.js";
import { checkKeys, type Dictionary, keysOf } from "../../values/objects.js";
import { type BulkOptions, type BulkSettings, readBulkSettings } from "../options.js";
import { hasArgument } from "./arguments.js";
import { selectionsOf } from "./fields.js";
import { type Path, quotePath } from "./paths.js";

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
  until: (item: Unchecked) => unknown;
}

type List<Needed extends keyof ListKeys, Allowed extends keyof ListKeys> = Pick<ListKeys, Needed> & {
  [Key in Exclude<keyof ListKeys, Needed>]?: Key extends Allowed | "size" | "items" | "max" | "until"
    ? ListKeys[Key] | undefined
    : undefined;
};

/** How one list is paged. With none of `offset`, `page` and `cursor`, it is a Relay connection. */
export type ListOptions =
  | List<"offset", "total" | "hasMore">
  | List<"page", "total" | "hasMore">
  | List<"cursor" | "next", "total" | "hasMore">
  | List<"cursor" | "key", "total" | "hasMore">
  | List<never, "total">;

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
}

export type CrawlOptions = PaginateOptions<RefetchFunction | Record<string, string>>;

const MOVERS = ["offset", "page", "cursor"] as const;
const RESULT_PATHS = ["next", "total", "hasMore", "items"] as const;
const PATHS = [...MOVERS, ...RESULT_PATHS, "key", "size"] as const;

export type ListSettings = { readonly [Key in (typeof PATHS)[number]]?: Path } & Partial<
  Pick<ListKeys, "max" | "until">
> & {
    /** Whether `total` was found in the schema, not named by the caller. Then it saves requests, but proves nothing. */
    readonly isTotalGuessed?: boolean;
  };
export type Lists = ReadonlyMap<string, ListSettings | false>;

export interface CrawlSettings extends BulkSettings, Pick<CrawlOptions, "refetch" | "onError"> {
  readonly lists: Lists;
  readonly maxItems: number;
}

function readPath(place: Place, text: unknown): Path {
  const path = typeof text === "string" ? text.split(".") : [""];
  return path.every((step) => NAME.test(step))
    ? path
    : expected(place, 'names with dots between them, such as "rows.parts"');
}

/** Fields that `@skip` leaves out count too, so that one set of options serves any variables. */
function fieldsAt(place: Place, selections: readonly Selection[], [key, ...rest]: Path): Field[] {
  const fields =
    collectFields(place, selections)
      .get(key)
      ?.map(({ field }) => field) ?? [];
  return rest.length ? fieldsAt(place, selectionsOf(fields), rest) : fields;
}

function refuseMissing(place: Place, what: string, path: Path): never {
  fail(place, "INVALID_INPUT", `the query has no ${what} ${quotePath(path)}.`);
}

function checkAgainstQuery(place: Place, list: ListSettings, fields: readonly Field[]): void {
  const inside = selectionsOf(fields);
  for (const name of RESULT_PATHS) {
    const path = list[name];
    if (path && !fieldsAt(place, inside, path).length)
      refuseMissing(at(place, name), "field in that list at", path);
  }
  const { key, items, size } = list;
  const isRelay = [...collectFields(place, inside).values()].some(([{ field }]) => field.name === "pageInfo");
  if (!isRelay && !MOVERS.some((name) => list[name]))
    expected(place, "offset, page or cursor, as the query selects no pageInfo in that list");
  const holders = items ? [items] : [[], ...[...collectFields(place, inside).keys()].map((step) => [step])];
  if (key && !holders.some((holder) => fieldsAt(place, inside, [...holder, ...key]).length))
    refuseMissing(at(place, "key"), "field in those items at", key);
  if (size && !fields.some((field) => hasArgument(field, size)))
    refuseMissing(at(place, "size"), "argument", size);
}

function readList(place: Place, given: unknown, fields: readonly Field[]): ListSettings {
  checkKeys(place, given, [...PATHS, "max", "until"]);
  const has = (name: string): boolean => given[name] !== undefined;
  if (MOVERS.filter(has).length > 1) expected(place, "only one of offset, page and cursor");
  if (["next", "key"].filter(has).length !== Number(has("cursor")))
    expected(place, "cursor together with either next or key");
  if (!MOVERS.some(has) && has("hasMore")) expected(place, "offset, page or cursor beside hasMore");
  if (has("until") && typeof given.until !== "function") expected(at(place, "until"), "a function");

  const list: Dictionary = { until: given.until };
  if (has("max")) list.max = Math.floor(readNumber(place, "max", given.max));
  for (const name of PATHS.filter(has)) list[name] = readPath(at(place, name), given[name]);
  checkAgainstQuery(place, list, fields);
  return list;
}

function readLists(place: Place, given: Dictionary, selections: readonly Selection[]): Lists {
  const lists = new Map<string, ListSettings | false>();
  for (const text of keysOf(place, given).filter((key) => given[key] !== undefined)) {
    const here = at(place, text);
    const path = readPath(here, text);
    const fields = fieldsAt(here, selections, path);
    if (!fields.length) refuseMissing(here, "field", path);
    lists.set(text, given[text] !== false && readList(here, given[text], fields));
  }
  return lists;
}

export function readCrawlSettings(
  place: Place,
  options: CrawlOptions | null | undefined,
  selections: readonly Selection[],
): CrawlSettings {
  const settings = readBulkSettings(place, options, ["lists", "maxItems", "refetch", "onError"]);
  const { lists, maxItems = 1e6, refetch, onError } = options ?? {};
  if (refetch && typeof refetch !== "function")
    for (const type of keysOf(at(place, "refetch"), refetch))
      readName(at(place, "refetch"), refetch[type], type);
  if (onError && typeof onError !== "function") expected(at(place, "onError"), "a function");
  readNumber(place, "maxItems", maxItems);
  return {
    ...settings,
    maxItems,
    refetch,
    onError,
    lists: readLists(at(place, "lists"), lists ?? {}, selections),
  };
}
