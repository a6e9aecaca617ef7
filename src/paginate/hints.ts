// Looks, in a list that is not followed, for signs that the server has more items. A "hint" is strong enough to reject
// the crawl, and a "doubt" only warns.
import { GqlRequestError } from "../failures/error.js";
import type { Field } from "../language/nodes.js";
import { isArray, isObject } from "../values/objects.js";
import { listsIn, type Path, quotePath, valueAt } from "./paths.js";
import { argumentAt, sizeIn } from "./plan/arguments.js";
import { fieldsInside, named } from "./plan/fields.js";
import type { FoundList } from "./scan.js";
import type { Unfollowed } from "./schema/unfollowed.js";
import { isCursor } from "./styles/cursor.js";
import { directionOf, selectsRelayCursor } from "./styles/relay.js";
import type { Warnings } from "./warnings.js";
import { ABOUT_PAGES, isUsualPageSize, NOT_ITEMS, PAGE_INFO, ROLES, type Role } from "./words.js";

type Signal = readonly [Role, Path];
type Answered = Pick<FoundList, "value" | "fields" | "path">;

const NO_ITEMS = "it is paged, but the query selects none of its items";
const UNKNOWN = "and takes arguments for paging that were not understood";
const ROLE_NAMES = Object.keys(ROLES) as Role[];

/** The selected fields that may tell of more pages. Of the two Relay flags, only the one called `flag` counts. */
function signalsIn(fields: readonly Field[], flag: string, holders: RegExp, path: Path = []): Signal[] {
  return [...fieldsInside(fields)].flatMap(([key, inner]): Signal[] => {
    const { name, selections } = inner[0];
    if (selections.length) return holders.test(name) ? signalsIn(inner, flag, holders, [...path, key]) : [];
    if (/^has(Next|Previous)Page$/.test(name)) return name === flag ? [["flag", [...path, key]]] : [];
    const role = ROLE_NAMES.find((each) => ROLES[each].test(name));
    return role ? [[role, [...path, key]]] : [];
  });
}

/** Beside a list that is followed, a list with no cursor selected is a preview. Its own flag tells the caller of more. */
function signalsOf(fields: readonly Field[], followsNothing: boolean): Signal[] {
  const signals = signalsIn(fields, directionOf(fields[0]).hasMore, PAGE_INFO);
  if (followsNothing) return signals;
  const hasCursor =
    selectsRelayCursor(fieldsInside(fields)) ||
    signals.some(([role]) => role === "token" || role === "cursor");
  return hasCursor ? signals.filter(([role]) => role === "flag" || role === "token") : [];
}

/** What a page has in the selected fields of these roles. */
function valuesIn(page: unknown, fields: readonly Field[], ...roles: Role[]): unknown[] {
  const signals = signalsIn(fields, directionOf(fields[0]).hasMore, ABOUT_PAGES);
  return signals.filter(([role]) => roles.includes(role)).map(([, path]) => valueAt(page, path));
}

/** The greatest count of items that a page gives, or 0. */
export function countIn(page: unknown, fields: readonly Field[]): number {
  const counts = isObject(page) ? valuesIn(page, fields, "total", "count").map(Number) : [];
  return Math.max(0, ...counts.filter(Number.isInteger));
}

/** The size that a field asks for by a usual name, in an argument or one input deep. */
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

/**
 * Why `value` seems to have more items, if it does. Of several signals, the first in `ROLES` decides. `isKnown` says that
 * a schema shows whether the field can give more. A full page is then a doubt or a top ten, and no hint.
 */
function hintIn({ value, fields }: Answered, followsNothing: boolean, isKnown: boolean): string | undefined {
  const lists = (isObject(value) ? Object.values(value) : [value]).filter(isArray);
  if (!lists.length) return undefined;
  const length = Math.max(...lists.map((list) => list.length));
  const size = sizeOf(fields[0]);
  const signals = signalsOf(fields, followsNothing);
  for (const role of ROLE_NAMES) {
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
  return followsNothing && !isKnown && size && length >= size ? `its page of ${size} is full` : undefined;
}

/** Throws if a field's value looks like the first page of a longer list. */
export function refuseOnHint(answered: Answered, followsNothing: boolean, isKnown = false): void {
  const { fields, path } = answered;
  const hint = hintIn(answered, followsNothing, isKnown);
  if (!hint) return;
  const { hasMore, cursor } = directionOf(fields[0]);
  const isRelay = ["pageInfo", "edges", "nodes"].some((name) => named(fieldsInside(fields), name).length);
  const remedy = `${isRelay ? `Select pageInfo { ${hasMore} ${cursor} }, or say` : "Say"} in lists how it is paged`;
  const message = `${quotePath(path)} may have more items, as ${hint}. ${remedy}. For one page, pass lists: { ${quotePath(path)}: false }.`;
  throw new GqlRequestError("INVALID_REQUEST", message);
}

/** For a field that takes a size and something that moves: warns if its list looks cut, or is not selected at all. */
export function warnOnDoubt({ value, fields, path }: Answered, known: Unfollowed, warnings: Warnings): void {
  if (!known.entry) return;
  const lists = listsIn(value);
  if (!lists.length && known.lacksItems && value) warnings.add("NO_ITEMS", path, NO_ITEMS, known.entry);
  const [flag] = valuesIn(value, fields, "flag");
  const lengths = lists.flatMap(([key, length]) => (length && !NOT_ITEMS.test(key) ? length : []));
  const saysMore = flag || Math.max(...lengths) < countIn(value, fields);
  const cut = lengths.find((length) => saysMore || length >= known.size || isUsualPageSize(length));
  if (cut && flag !== false)
    warnings.add("NOT_FOLLOWED", path, `it has ${cut} items, ${UNKNOWN}`, known.entry);
}
