// Looks, in a list that is not followed, for hints that the server has more items. The crawl then rejects.
import type { Field } from "../../language/nodes.js";
import { isArray, isObject } from "../../values/objects.js";
import { argumentAt, sizeIn } from "./arguments.js";
import { fieldsInside, named } from "./fields.js";
import { type Path, quotePath, valueAt } from "./paths.js";
import { isCursor } from "./styles/cursor.js";
import { directionOf, selectsRelayCursor } from "./styles/relay.js";

/**
 * What a field seems to be, by its name. A query selects a `flag` or a `token` only in order to page. The other roles
 * have everyday uses too, such as the total beside a "top five".
 */
type Role = "flag" | "token" | "cursor" | "total" | "count";

const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["flag", /^has_?(next|more)(_?pages?)?$/i],
  ["token", /^next_?(page_?)?(token|cursor)$/i],
  ["cursor", /^(cursor|after|next|next_?page)$/i],
  ["total", /^total_?count$/i],
  ["count", /^(total(_?(items|results|records|docs|elements|entries|rows|hits))?|count)$/i],
];
const PAGE_INFO = /^(page_?info|pagination|paginator_?info|meta|info)$/i;

/** The selected fields that may tell of more pages. Of the two Relay flags, only the one called `flag` counts. */
function signalsIn(fields: readonly Field[], flag: string, path: Path = []): [Role, Path][] {
  return [...fieldsInside(fields)].flatMap(([key, inner]): [Role, Path][] => {
    const { name, selections } = inner[0];
    if (selections.length) return PAGE_INFO.test(name) ? signalsIn(inner, flag, [...path, key]) : [];
    if (/^has(Next|Previous)Page$/.test(name)) return name === flag ? [["flag", [...path, key]]] : [];
    const [role] = ROLES.find(([, pattern]) => pattern.test(name)) ?? [];
    return role ? [[role, [...path, key]]] : [];
  });
}

/** Beside a list that is followed, a list with no cursor selected is a preview. Its own flag tells the caller of more. */
function signalsOf(fields: readonly Field[], followsNothing: boolean): [Role, Path][] {
  const signals = signalsIn(fields, directionOf(fields[0]).hasMore);
  if (followsNothing) return signals;
  const hasCursor =
    selectsRelayCursor(fieldsInside(fields)) ||
    signals.some(([role]) => role === "token" || role === "cursor");
  return hasCursor ? signals.filter(([role]) => role === "flag" || role === "token") : [];
}

/** Servers' default sizes and caps are round numbers. */
export function isUsualPageSize(length: number): boolean {
  return length >= 10 && length % 5 === 0;
}

function sizeOf(field: Field): number | undefined {
  const path = sizeIn(field, [[], ...field.args.map(({ name }) => [name])]);
  const size = path && (argumentAt(field, path) as number);
  // Directus takes `limit: -1` for all rows.
  return size && size > 0 ? size : undefined;
}

/** Whether an answer to `fields` could hint at more. Weaker hints count if the query has no list to follow. */
export function mayHint(fields: readonly Field[], followsNothing: boolean): boolean {
  return signalsOf(fields, followsNothing).length > 0 || (followsNothing && !!sizeOf(fields[0]));
}

function lengthOf(value: unknown): number | undefined {
  const lists = (isObject(value) ? Object.values(value) : [value]).filter(isArray);
  return lists.length ? Math.max(...lists.map(({ length }) => length)) : undefined;
}

/** Why `value` seems to have more items, if it does. Of several signals, the first in `ROLES` decides. */
function hintIn(value: unknown, fields: readonly Field[], followsNothing: boolean): string | undefined {
  const length = lengthOf(value);
  if (length === undefined) return undefined;
  const size = sizeOf(fields[0]);
  const signals = signalsOf(fields, followsNothing);
  for (const [role] of ROLES) {
    const [, path] = signals.find(([own, path]) => own === role && valueAt(value, path) !== undefined) ?? [];
    if (!path) continue;
    const signal = valueAt(value, path);
    // A cart has a total too, so such words count only in what looks like a page.
    const isPage = !!size || isUsualPageSize(length);
    if (role === "flag") return signal ? `${quotePath(path)} is true` : undefined;
    if (role === "token" || (role === "cursor" && isPage))
      return isCursor(signal) ? `${quotePath(path)} has a value` : undefined;
    if (typeof signal === "number" && (role === "total" || (role === "count" && isPage)))
      return signal > length ? `it has ${length} of ${signal} items` : undefined;
  }
  return followsNothing && size && length >= size ? `its page of ${size} is full` : undefined;
}

/** A message, if `value` looks like the first page of a longer list. */
export function findHint(
  value: unknown,
  fields: readonly Field[],
  path: Path,
  followsNothing: boolean,
): string | undefined {
  const hint = hintIn(value, fields, followsNothing);
  if (!hint) return undefined;
  const { hasMore, cursor } = directionOf(fields[0]);
  const isRelay = ["pageInfo", "edges", "nodes"].some((name) => named(fieldsInside(fields), name).length);
  const remedy = `${isRelay ? `Select pageInfo { ${hasMore} ${cursor} }, or say` : "Say"} in lists how it is paged`;
  return `${quotePath(path)} may have more items, as ${hint}. ${remedy}. For one page, pass lists: { ${quotePath(path)}: false }.`;
}
