// Sees in a list that is not followed whether the server has more of it.
import type { Field } from "../../language/nodes.js";
import { isArray, isObject } from "../../values/objects.js";
import { argumentAt, sizeIn } from "./arguments.js";
import { fieldsInside, named } from "./fields.js";
import { type Path, quotePath, valueAt } from "./paths.js";
import { isCursor } from "./styles/cursor.js";
import { directionOf } from "./styles/relay.js";

/** A query selects a `flag` or a `token` only to page. The others have everyday uses too, as in a "top five". */
type Role = "flag" | "token" | "cursor" | "total" | "count";

const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["flag", /^has_?(next|more)(_?pages?)?$/i],
  ["token", /^next_?(page_?)?(token|cursor)$/i],
  ["cursor", /^(cursor|after|next|next_?page)$/i],
  ["total", /^total_?count$/i],
  ["count", /^(total(_?(items|results|records))?|count)$/i],
];
const PAGE_INFO = /^(page_?info|pagination|paginator_?info|meta|info)$/i;

function signalsIn(fields: readonly Field[], flag: string, path: Path = []): [Role, Path][] {
  return [...fieldsInside(fields)].flatMap(([key, inner]): [Role, Path][] => {
    const { name, selections } = inner[0];
    if (selections.length) return PAGE_INFO.test(name) ? signalsIn(inner, flag, [...path, key]) : [];
    if (/^has(Next|Previous)Page$/.test(name)) return name === flag ? [["flag", [...path, key]]] : [];
    const [role] = ROLES.find(([, pattern]) => pattern.test(name)) ?? [];
    return role ? [[role, [...path, key]]] : [];
  });
}

function signalsOf(fields: readonly Field[], isWary: boolean): [Role, Path][] {
  const signals = signalsIn(fields, directionOf(fields[0]).hasMore);
  return signals.filter(([role]) => isWary || role === "flag" || role === "token");
}

function sizeOf(field: Field): number | undefined {
  const path = sizeIn(field, [[], ...field.args.map(({ name }) => [name])]);
  return path && (argumentAt(field, path) as number);
}

/** Whether an answer to `fields` could hint at more. `isWary` is for a query in which nothing is followed. */
export function mayHint(fields: readonly Field[], isWary: boolean): boolean {
  return signalsOf(fields, isWary).length > 0 || (isWary && !!sizeOf(fields[0]));
}

function lengthOf(value: unknown): number | undefined {
  const lists = (isObject(value) ? Object.values(value) : [value]).filter(isArray);
  return lists.length ? Math.max(...lists.map(({ length }) => length)) : undefined;
}

/** The clearest signal counts. */
function hintIn(value: unknown, fields: readonly Field[], isWary: boolean): string | undefined {
  const length = lengthOf(value);
  if (length === undefined) return undefined;
  const size = sizeOf(fields[0]);
  const signals = signalsOf(fields, isWary);
  for (const [role] of ROLES) {
    const [, path] = signals.find(([own, path]) => own === role && valueAt(value, path) !== undefined) ?? [];
    if (!path) continue;
    const signal = valueAt(value, path);
    // A cart has a total too. A server's default page is a round number of items.
    const isPage = !!size || (length >= 10 && length % 5 === 0);
    if (role === "flag") return signal ? `${quotePath(path)} is true` : undefined;
    if (role === "token" || (role === "cursor" && isPage))
      return isCursor(signal) ? `${quotePath(path)} has a value` : undefined;
    if (typeof signal === "number" && (role === "total" || (role === "count" && isPage)))
      return signal > length ? `it has ${length} of ${signal} items` : undefined;
  }
  return isWary && size && length >= size ? `its page of ${size} is full` : undefined;
}

/** A message, if `value` looks like the first page of a longer list. */
export function findHint(
  value: unknown,
  fields: readonly Field[],
  path: Path,
  isWary: boolean,
): string | undefined {
  const hint = hintIn(value, fields, isWary);
  if (!hint) return undefined;
  const { hasMore, cursor } = directionOf(fields[0]);
  const isRelay = ["pageInfo", "edges", "nodes"].some((name) => named(fieldsInside(fields), name).length);
  const remedy = `${isRelay ? `Select pageInfo { ${hasMore} ${cursor} }, or say` : "Say"} in lists how it is paged`;
  return `${quotePath(path)} may have more items, as ${hint}. ${remedy}. For one page, pass lists: { ${quotePath(path)}: false }.`;
}
