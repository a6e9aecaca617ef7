// Works out from a schema how one field is paged. A wrong guess is worse than none, so the rules are narrow.
import type { Field } from "../../../language/nodes.js";
import {
  type FieldInfo,
  isRequired,
  itemType,
  type Lookup,
  namedType,
  type TypeInfo,
} from "../../../schema/lookup.js";
import { argumentAt } from "../arguments.js";
import { fieldsInside, named } from "../fields.js";
import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { directionOf, selectsRelayCursor } from "../styles/relay.js";
import { findItemsKey, findPagingField, isInteger, type PagingField } from "./results.js";

export interface Description {
  /** The argument that moves, under the key that `lists` would give it. A Relay connection has none of these. */
  readonly mover: Pick<ListSettings, "offset" | "page" | "cursor">;
  /** The argument for the size of a page, and whether the crawl may set it where the query does not. */
  readonly size: Path | undefined;
  readonly takesSize?: boolean;
  readonly items?: Path | undefined;
  /** The fields of the result that the crawl must read. Those of a Relay connection are found by their names. */
  readonly pagingFields: { readonly [Key in "next" | "hasMore" | "total"]?: PagingField | undefined };
  /** A connection with `last` and no cursor selected, as in `commits(last: 1)`, asks for just those items. */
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

const FILTER = /where|filter|condition|order|sort/i;
const PAGE_SIZES = ["pageSize", "perPage", "page_size", "per_page", "itemsPerPage"];
const OTHER_SIZES = ["limit", "take", "first", "size", "maxResults"];
const FLAGS = ["hasNextPage", "hasMorePages", "hasMore"];
const TOTALS = ["totalCount", "totalItems", "totalDocs", "totalElements", "total"];

const isBoolean = (type: string): boolean => !itemType(type) && namedType(type) === "Boolean";
const isString = (type: string): boolean => !itemType(type) && namedType(type) === "String";

function isGiven({ fields }: Subject, path: Path): boolean {
  return (argumentAt(fields[0], path) ?? null) !== null;
}

/** The paths of those `names` that are integer arguments in `holder`. */
function integersIn({ path, types }: Holder, names: readonly string[]): Path[] {
  return names.filter((name) => isInteger(types.get(name) ?? "")).map((name) => [...path, name]);
}

/** The size argument that the query gives, or else the first of `names` that the schema has. */
function sizeIn(subject: Subject, holder: Holder, names: readonly string[]): Path | undefined {
  const sizes = integersIn(holder, names);
  return sizes.find((path) => isGiven(subject, path)) ?? sizes[0];
}

function pagingFieldIn(
  { lookup, wrapper }: Subject,
  names: readonly string[],
  isRightType: (type: string) => boolean,
): PagingField | undefined {
  return wrapper && findPagingField(lookup, wrapper, names, isRightType);
}

/** Counting is costly for a server, so a total is asked for only where there is no flag. */
function endFieldsOf(subject: Subject): Description["pagingFields"] {
  const hasMore = pagingFieldIn(subject, FLAGS, isBoolean);
  return hasMore ? { hasMore } : { total: pagingFieldIn(subject, TOTALS, isInteger) };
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
  const next = pagingFieldIn(subject, [direction.cursor], (type) => !itemType(type));
  const hasMore = pagingFieldIn(subject, [direction.hasMore], isBoolean);
  const size = sizeIn(subject, holder, ["first", "last", ...OTHER_SIZES, ...PAGE_SIZES]);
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
  const size = sizeIn(subject, holder, [...OTHER_SIZES, ...PAGE_SIZES]);
  for (const [name, type] of holder.types) {
    // A token with no size beside it and no word of pages in its name is more likely a cart's or a session's.
    const isTokenName =
      /cursor|after|next|(page|continuation)_?token/i.test(name) || (size && /token/i.test(name));
    if (!isTokenName || !isString(type) || isRequired(type)) continue;
    // Beside `nextCursor`, a field called `cursor` may only echo the argument.
    const next = pagingFieldIn(subject, [`next${name}`, name], isString);
    const hasMore = pagingFieldIn(subject, FLAGS, isBoolean);
    if (next) return { mover: { cursor: [...holder.path, name] }, size, pagingFields: { next, hasMore } };
  }
  return undefined;
};

const asOffset: Rule = (subject, holder) => {
  const isTimeRange = ["end", "stop"].some((name) => holder.types.has(name));
  const offsets = integersIn(holder, isTimeRange ? ["offset", "skip"] : ["offset", "skip", "start"]);
  const size = sizeIn(subject, holder, [...OTHER_SIZES, ...PAGE_SIZES]);
  // Strapi and Directus take an offset or a page number, so the query's own choice decides.
  const usesPages = integersIn(holder, ["page", "currentPage", ...PAGE_SIZES]).some((path) =>
    isGiven(subject, path),
  );
  if (!offsets.length || !size || (usesPages && asPage(subject, holder))) return undefined;
  return { mover: { offset: offsets[0] }, size, pagingFields: endFieldsOf(subject) };
};

const asPage: Rule = (subject, holder) => {
  const [page] = integersIn(holder, ["page", "currentPage", "current_page", "pageNumber"]);
  const size = sizeIn(subject, holder, [...PAGE_SIZES, ...OTHER_SIZES]);
  // In `annotations(page: 3) { page }`, the number is a filter.
  const isFilter = !size && subject.itemFields?.has(`${page?.at(-1)}`);
  return page && !isFilter ? { mover: { page }, size, pagingFields: endFieldsOf(subject) } : undefined;
};

/** The first rule that fits decides. A cursor comes first, since it is safe on a list that moves. */
const RULES: readonly Rule[] = [asRelay, asToken, asOffset, asPage];

function holdersOf(subject: Subject, { args }: FieldInfo): Holder[] {
  const inputs = [...args].flatMap(([name, type]): Holder[] => {
    const input = subject.lookup.type(namedType(type));
    if (input?.kind !== "input" || itemType(type) || FILTER.test(name)) return [];
    const types = new Map([...input.fields].map(([key, field]) => [key, field.type]));
    // The crawl cannot make up an input object that has required fields.
    return isGiven(subject, [name]) || ![...types.values()].some(isRequired) ? [{ path: [name], types }] : [];
  });
  return [{ path: [], types: args }, ...inputs];
}

/** `fields` ask for the field `info` under one key. `undefined` if that is no paged list, or its items are not selected. */
export function describeList(
  lookup: Lookup,
  info: FieldInfo,
  fields: readonly Field[],
): Description | undefined {
  const type = lookup.type(namedType(info.type));
  const wrapper = itemType(info.type) ? undefined : type;
  const selected = fieldsInside(fields);
  const itemsKey = wrapper && findItemsKey(lookup, wrapper, selected);
  if (!itemType(info.type) && !itemsKey) return undefined;

  const subject: Subject = { lookup, fields, wrapper, itemFields: wrapper ? undefined : type?.fields };
  const holders = holdersOf(subject, info);
  const [found] = RULES.flatMap((rule) => holders.flatMap((holder) => rule(subject, holder) ?? []));
  if (!found) return undefined;
  // `nodes` and `edges` are found without help, and both are then joined.
  const hasUsualItems =
    ["nodes", "edges"].some((name) => named(selected, name).length) ||
    found.pagingFields.next?.names[0] === "edges";
  return {
    ...found,
    items: itemsKey && !hasUsualItems ? [itemsKey] : undefined,
    // A limit would change what Hasura's `aggregate` counts.
    takesSize: !named(selected, "aggregate").length,
  };
}
