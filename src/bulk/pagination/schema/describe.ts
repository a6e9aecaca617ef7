// Works out from a schema how one field is paged. A wrong guess is worse than none, so the rules are narrow.
import { collectFields } from "../../../language/collect.js";
import { parseText } from "../../../language/lexer.js";
import type { Field } from "../../../language/nodes.js";
import { parseValue } from "../../../language/parser.js";
import {
  type FieldInfo,
  isRequired,
  itemType,
  type Lookup,
  namedType,
  type TypeInfo,
} from "../../../schema/lookup.js";
import { argumentAt } from "../arguments.js";
import { fieldsInside, named, selectionsOf } from "../fields.js";
import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { directionOf, selectsRelayCursor } from "../styles/relay.js";
import {
  ABOUT_PAGES,
  FILTER,
  FLAGS,
  ITEMS,
  OTHER_SIZES,
  PAGE_SIZES,
  PAGES,
  RANGE_ENDS,
  SKIPS,
  TOKEN,
  TOTALS,
} from "../words.js";
import type { Use } from "./guide.js";
import { findItemsKey, isNumber, leavesOf, type PagingField } from "./results.js";

export interface Description {
  /** The argument that moves, under the key that `lists` would give it. A Relay connection has none of these. */
  readonly mover: Pick<ListSettings, "offset" | "page" | "cursor">;
  /** The argument for the size of a page, and whether the crawl may set it where the query does not. */
  readonly size: Path | undefined;
  readonly takesSize?: boolean;
  readonly items?: Path | undefined;
  /** The fields of the result that the crawl must read. Those of a Relay connection are found by their names. */
  readonly pagingFields: { readonly [Key in "next" | "hasMore" | "total"]?: PagingField | undefined };
  /** A list with `last` and no cursor selected, as in `commits(last: 1)`, asks for just those items. */
  readonly isPreview?: boolean;
}

/** The arguments of a field, or the fields of one of its input objects, such as Vendure's `options`. */
interface Holder {
  readonly path: Path;
  readonly types: ReadonlyMap<string, string>;
}

/** One field of a query, with what the schema knows of it. */
interface Subject {
  readonly lookup: Lookup;
  readonly fields: readonly Field[];
  /** The type of its result; `undefined` if the field is itself the list. */
  readonly wrapper: TypeInfo | undefined;
  readonly itemFields: TypeInfo["fields"] | undefined;
}

type Rule = (subject: Subject, holder: Holder) => Description | undefined;

const SIZES = [...OTHER_SIZES, ...PAGE_SIZES];
/** A cursor's own name says what it is, whichever object holds it. */
const ANYWHERE = /./;

const isBoolean = (type: string): boolean => !itemType(type) && namedType(type) === "Boolean";
const isString = (type: string): boolean => !itemType(type) && namedType(type) === "String";

function isGiven({ fields }: Subject, path: Path): boolean {
  return (argumentAt(fields[0], path) ?? null) !== null;
}

/** The paths of those `names` that are number arguments in `holder`. */
function numbersIn({ path, types }: Holder, names: readonly string[]): Path[] {
  return names.filter((name) => isNumber(types.get(name) ?? "")).map((name) => [...path, name]);
}

/** The size argument that the query gives, or else the first of `names` that the schema has. */
function sizeIn(subject: Subject, holder: Holder, names: readonly string[]): Path | undefined {
  const sizes = numbersIn(holder, names);
  return sizes.find((path) => isGiven(subject, path)) ?? sizes[0];
}

/** The first of `wanted` that the result has, itself or in one of `holders`. `hasMore` also finds `has_more`. */
function pagingFieldIn(
  { lookup, wrapper }: Subject,
  wanted: readonly string[],
  isRightType: (type: string) => boolean,
  holders = ABOUT_PAGES,
): PagingField | undefined {
  const plain = (name: string | undefined): string => `${name}`.replaceAll("_", "").toLowerCase();
  const leaves = leavesOf(lookup, wrapper).filter(
    ({ names, type }) => isRightType(type) && (names.length === 1 || holders.test(names[0])),
  );
  return wanted.flatMap((name) => leaves.filter(({ names }) => plain(names.at(-1)) === plain(name)))[0];
}

/** Counting is costly for a server, so a total is asked for only where there is no flag. */
function endFieldsOf(subject: Subject): Description["pagingFields"] {
  const hasMore = pagingFieldIn(subject, FLAGS, isBoolean);
  return hasMore ? { hasMore } : { total: pagingFieldIn(subject, TOTALS, isNumber) };
}

function edgeCursorOf({ lookup, wrapper }: Subject): PagingField | undefined {
  const type = lookup.type(namedType(wrapper?.fields.get("edges")?.type ?? ""))?.fields.get("cursor")?.type;
  return type ? { names: ["edges", "cursor"], type } : undefined;
}

const asRelay: Rule = (subject, holder) => {
  const { fields } = subject;
  const after = holder.types.get("after");
  if (!after || itemType(after) || /date|time/i.test(after)) return undefined;
  const isNested = holder.path.length > 0;
  const direction = directionOf(fields[0]);
  const next = pagingFieldIn(subject, [direction.cursor], (type) => !itemType(type), ANYWHERE);
  const hasMore = pagingFieldIn(subject, [direction.hasMore], isBoolean);
  const size = sizeIn(subject, holder, ["first", "last", ...SIZES]);
  const isBackward = size?.at(-1) === "last";
  const isStandard = (pagingField: PagingField | undefined, name: string): boolean =>
    pagingField?.names.join(".") === `pageInfo.${name}`;

  if (!isNested && (isStandard(next, direction.cursor) || isStandard(hasMore, direction.hasMore))) {
    const cursor = next ?? edgeCursorOf(subject);
    const isPreview = isBackward && !selectsRelayCursor(fieldsInside(fields));
    return cursor || isPreview
      ? { mover: {}, size, pagingFields: { next: cursor, hasMore }, isPreview }
      : undefined;
  }
  // nestjs-query has `paging: { after }`, and others write `page_info`. Such a connection is followed as by a token.
  if (!next) return undefined;
  return isBackward
    ? undefined
    : { mover: { cursor: [...holder.path, "after"] }, size, pagingFields: { next, hasMore } };
};

const asToken: Rule = (subject, holder) => {
  const size = sizeIn(subject, holder, SIZES);
  for (const [name, type] of holder.types) {
    // A token with no size beside it and no word of pages in its name is more likely a cart's or a session's.
    const isTokenName = TOKEN.test(name) || (size && /token/i.test(name));
    if (!isTokenName || !isString(type) || isRequired(type)) continue;
    // Beside `nextCursor`, a field called `cursor` may only echo the argument.
    const next = pagingFieldIn(subject, [`next${name}`, name], isString, ANYWHERE);
    const hasMore = pagingFieldIn(subject, FLAGS, isBoolean);
    if (next) return { mover: { cursor: [...holder.path, name] }, size, pagingFields: { next, hasMore } };
  }
  return undefined;
};

const asOffset: Rule = (subject, holder) => {
  const isTimeRange = RANGE_ENDS.some((name) => holder.types.has(name));
  const offsets = numbersIn(holder, isTimeRange ? SKIPS : [...SKIPS, "start"]);
  const size = sizeIn(subject, holder, SIZES);
  // Strapi and Directus take an offset or a page number, so the query's own choice decides.
  const usesPages = numbersIn(holder, [...PAGES, ...PAGE_SIZES]).some((path) => isGiven(subject, path));
  if (!offsets.length || !size || (usesPages && asPage(subject, holder))) return undefined;
  return { mover: { offset: offsets[0] }, size, pagingFields: endFieldsOf(subject) };
};

const asPage: Rule = (subject, holder) => {
  const [page] = numbersIn(holder, PAGES);
  const size = sizeIn(subject, holder, [...PAGE_SIZES, ...OTHER_SIZES]);
  // In `annotations(page: 3) { page }`, the number is a filter.
  const isFilter = !size && subject.itemFields?.has(`${page?.at(-1)}`);
  return page && !isFilter ? { mover: { page }, size, pagingFields: endFieldsOf(subject) } : undefined;
};

/** The first rule that fits decides. A cursor comes first, since it is safe on a list that moves. */
const RULES: readonly Rule[] = [asRelay, asToken, asOffset, asPage];

/** The arguments, and then the input objects in them down to `depth`. */
export function holdersOf(lookup: Lookup, types: Holder["types"], depth: number, path: Path = []): Holder[] {
  const inputs = [...(depth ? types : [])].flatMap(([name, type]) => {
    const input = lookup.type(namedType(type));
    if (input?.kind !== "input" || itemType(type)) return [];
    const inner = new Map([...input.fields].map(([key, field]) => [key, field.type]));
    return holdersOf(lookup, inner, depth - 1, [...path, name]);
  });
  return [{ path, types }, ...inputs];
}

/** Writes out the defaults of the input objects that a crawl may add to, since what it adds would replace them. */
export function withDefaults({ field, info }: Use, entry: unknown): Field {
  const isMoved = (name: string): boolean =>
    Object.values(entry ?? {}).some((path) => `${path}`.startsWith(`${name}.`));
  const args = new Map(field.args.map((each) => [each.name, each]));
  for (const [name, text] of info?.defaults ?? [])
    if (text[0] === "{" && argumentAt(field, [name]) === undefined && (!FILTER.test(name) || isMoved(name)))
      args.set(name, {
        name,
        place: field.place,
        value: parseText(field.place, text, (lexer) => parseValue(lexer, true)),
      });
  return { ...field, args: [...args.values()] };
}

/** The types that hold the items of a field: its own, or else the members of its union whose items the query selects. */
export function pageTypesOf(lookup: Lookup, info: FieldInfo, fields: readonly Field[]): string[] {
  const own = namedType(info.type);
  if (itemType(info.type) || lookup.type(own)?.kind !== "abstract") return [own];
  const selected = fieldsInside(fields);
  const itemsOf = (type: string): string =>
    selected.get(findItemsKey(lookup, lookup.type(type), selected) ?? "")?.[0].name ?? "";
  const conditions = [...collectFields(fields[0].place, selectionsOf(fields)).values()]
    .flat()
    .map(({ on }) => on);
  const members = itemsOf(own) ? [] : [...new Set(conditions)].filter(itemsOf);
  // A member that reports a failure may have a list too.
  return [members.filter((type) => ITEMS.test(itemsOf(type))), members].find(({ length }) => length) ?? [own];
}

/** `fields` ask for the field `info` under one key. `undefined` if that is no paged list, or its items are not selected. */
export function describeList(
  lookup: Lookup,
  info: FieldInfo,
  pageType: string,
  fields: readonly Field[],
): Description | undefined {
  const type = lookup.type(pageType);
  const wrapper = itemType(info.type) ? undefined : type;
  const selected = fieldsInside(fields);
  const itemsKey = findItemsKey(lookup, wrapper, selected);
  if (!itemType(info.type) && !itemsKey) return undefined;

  const subject: Subject = { lookup, fields, wrapper, itemFields: wrapper ? undefined : type?.fields };
  // The crawl cannot make up an input object that has required fields.
  const holders = holdersOf(lookup, info.args, 1).filter(
    ({ path, types }) =>
      !path.length ||
      (!FILTER.test(path[0]) && (isGiven(subject, path) || ![...types.values()].some(isRequired))),
  );
  const [found] = RULES.flatMap((rule) => holders.flatMap((holder) => rule(subject, holder) ?? []));
  if (!found) return undefined;
  // `nodes` and `edges` are found without help, and both are then joined.
  const hasUsualItems =
    ["nodes", "edges"].some((name) => named(selected, name).length) ||
    found.pagingFields.next?.names[0] === "edges";
  const { size = [], mover } = found;
  const hasLast = typeof argumentAt(fields[0], [...size.slice(0, -1), "last"]) === "number";
  const isResumed = mover.page && Number(argumentAt(fields[0], mover.page)) > 1;
  return {
    isPreview: hasLast && size.at(-1) === "first" && !isGiven(subject, size),
    ...found,
    items: itemsKey && !hasUsualItems ? [itemsKey] : undefined,
    // A size would change which items `last` or page 3 means, and what Hasura's `aggregate` counts.
    takesSize: !hasLast && !isResumed && !named(selected, "aggregate").length,
  };
}
