// Reads the options of a crawl, and checks them against its query.

import { readBulkSettings } from "../bulk/options.js";
import { at, expected, fail, type Place } from "../errors/place.js";
import { readNumber } from "../http/settings.js";
import { collectFields } from "../language/collect.js";
import { NAME, readName } from "../language/names.js";
import type { Field, Selection } from "../language/nodes.js";
import { checkKeys, type Dictionary, keysOf } from "../values/objects.js";
import type { CrawlOptions, CrawlSettings, ListSettings, Lists } from "./options.js";
import { type Path, quotePath } from "./paths.js";
import { hasArgument } from "./plan/arguments.js";
import { selectionsOf } from "./plan/fields.js";
import type { PagedQuery } from "./plan/query.js";
import { Guide } from "./schema/guide.js";

const OPTIONS = ["lists", "schema", "maxItems", "refetch", "onError", "onWarning"];
const MOVERS = ["offset", "page", "cursor"] as const;
const RESULT_PATHS = ["next", "total", "hasMore", "items"] as const;
const PATHS = [...MOVERS, ...RESULT_PATHS, "key", "size"] as const;

function readPath(place: Place, text: unknown): Path {
  const path = typeof text === "string" ? text.split(".") : [""];
  return path.every((step) => NAME.test(step))
    ? path
    : expected(place, 'names with dots between them, such as "rows.parts"');
}

/** Fields that `@skip` leaves out count too, so that one set of options serves any variables. */
function fieldsAt(place: Place, selections: readonly Selection[], [key, ...rest]: Path): Field[] {
  const fields = (collectFields(place, selections).get(key) ?? []).map(({ field }) => field);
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

/** The caller's entry over the one that a schema gave. Naming another argument to move replaces that whole style. */
function mergeOver(found: ListSettings, given: ListSettings): ListSettings {
  const isOtherStyle = MOVERS.some((name) => given[name] && !found[name]);
  const { offset, page, cursor, next, ...rest } = found;
  const style = isOtherStyle ? {} : { offset, page, cursor, next: given.key ? undefined : next };
  return { ...rest, ...style, ...given, isTotalGuessed: !given.total };
}

function readList(place: Place, given: unknown, found: ListSettings, fields: readonly Field[]): ListSettings {
  checkKeys(place, given, [...PATHS, "max", "until"]);
  const isGiven = (name: string): boolean => given[name] !== undefined;
  if (isGiven("until") && typeof given.until !== "function") expected(at(place, "until"), "a function");
  const own: Dictionary = { until: given.until };
  if (isGiven("max")) own.max = Math.floor(readNumber(place, "max", given.max));
  for (const name of PATHS.filter(isGiven)) own[name] = readPath(at(place, name), given[name]);

  const list = mergeOver(found, own);
  const movers = MOVERS.filter((name) => list[name]);
  if (movers.length > 1) expected(place, "only one of offset, page and cursor");
  if ([list.next, list.key].filter(Boolean).length !== (list.cursor ? 1 : 0))
    expected(place, "cursor together with either next or key");
  if (!movers.length && list.hasMore) expected(place, "offset, page or cursor beside hasMore");
  checkAgainstQuery(place, list, fields);
  return list;
}

function readLists(place: Place, given: Dictionary, selections: readonly Selection[], found?: Lists): Lists {
  const lists = new Map(found);
  for (const text of keysOf(place, given).filter((key) => given[key] !== undefined)) {
    const here = at(place, text);
    const path = readPath(here, text);
    const fields = fieldsAt(here, selections, path);
    if (!fields.length) refuseMissing(here, "field", path);
    lists.set(text, given[text] !== false && readList(here, given[text], lists.get(text) || {}, fields));
  }
  return lists;
}

export function readCrawlSettings(
  place: Place,
  options: CrawlOptions | null | undefined,
  query: PagedQuery,
): CrawlSettings {
  const settings = readBulkSettings(place, options, OPTIONS);
  const { maxItems = 1e6, refetch, onError, onWarning } = options ?? {};
  if (refetch && typeof refetch !== "function")
    for (const type of keysOf(at(place, "refetch"), refetch))
      readName(at(place, "refetch"), refetch[type], type);
  if (onError && typeof onError !== "function") expected(at(place, "onError"), "a function");
  if (onWarning && typeof onWarning !== "function") expected(at(place, "onWarning"), "a function");
  readNumber(place, "maxItems", maxItems);
  const guide = options?.schema === undefined ? undefined : new Guide(at(place, "schema"), options, query);
  const { selections } = guide ?? query;
  const lists = readLists(at(place, "lists"), options?.lists ?? {}, selections, guide?.lists);
  return { ...settings, maxItems, refetch, onError, onWarning, guide, lists };
}
