// Works out from a schema how one field is paged. A wrong guess is worse than none, so the rules are narrow.
import { isRequired, itemType, namedType } from "../../schema/lookup.js";
import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { named } from "../plan/fields.js";
import { directionOf, selectsRelayCursor } from "../styles/relay.js";
import * as words from "../words.js";
import type { Holder, Subject } from "./subject.js";
import { freeFieldsOf, isBoolean, isNumber, isString, type Leaf, leavesOf } from "./types.js";

export interface Description {
  /** The argument that moves, under the key that `lists` would give it. A Relay connection has none of these. */
  readonly mover: Pick<ListSettings, "offset" | "page" | "cursor">;
  /** The argument for the size of a page, and whether the crawl may set it where the query does not. */
  readonly size: Path | undefined;
  readonly takesSize?: boolean;
  readonly items?: Path | undefined;
  /** The fields of the result that the crawl must read. Those of a Relay connection are found by their names. */
  readonly reads: { readonly [Key in "next" | "hasMore" | "total"]?: Path | undefined };
  /** A list with `last` and no cursor selected, as in `commits(last: 1)`, asks for just those items. */
  readonly isPreview?: boolean;
}

/** What a rule judges: one holder of a field's arguments, and the leaves of its page. A plain list has none. */
interface Candidate extends Holder {
  readonly subject: Subject;
  readonly leaves: readonly Leaf[];
}

type Rule = (candidate: Candidate) => Description | undefined;

const SIZES = [...words.OTHER_SIZES, ...words.PAGE_SIZES];

/** The paths of those `names` that are number arguments. */
function numbersIn({ path, types }: Holder, names: readonly string[]): Path[] {
  return names.filter((name) => isNumber(types.get(name) ?? "")).map((name) => [...path, name]);
}

/** The size argument that the query gives, or else the first of `names` that the schema has. */
function sizeArgumentOf(candidate: Candidate, names: readonly string[]): Path | undefined {
  const sizes = numbersIn(candidate, names);
  return sizes.find((path) => candidate.subject.given(path) !== undefined) ?? sizes[0];
}

/** Those of `wanted` that the page has. `hasMore` also finds `has_more`. */
function leavesIn(
  leaves: readonly Leaf[],
  wanted: readonly string[],
  fits: (type: string) => boolean,
): Path[] {
  const plain = (name = ""): string => name.replaceAll("_", "").toLowerCase();
  const paths = leaves.filter(({ type }) => fits(type)).map(({ names }) => names);
  return wanted.flatMap((name) => paths.filter((path) => plain(path.at(-1)) === plain(name)));
}

/** A cursor's own name says what it is. A flag or a total is the list's only on the page, or in an object about pages. */
function isOwn([holder, leaf]: Path): boolean {
  return !leaf || words.ABOUT_PAGES.test(holder);
}

/** Counting is costly for a server, so a total is asked for only where there is no flag. */
function endFieldsOf({ leaves }: Candidate): Description["reads"] {
  const hasMore = leavesIn(leaves, words.FLAGS, isBoolean).find(isOwn);
  return hasMore ? { hasMore } : { total: leavesIn(leaves, words.TOTALS, isNumber).find(isOwn) };
}

const asRelay: Rule = (candidate) => {
  const { subject, leaves, path, types } = candidate;
  const after = types.get("after");
  if (!after || itemType(after) || /date|time/i.test(after)) return undefined;
  const direction = directionOf(subject.fields[0]);
  const [next] = leavesIn(leaves, [direction.cursor], (type) => !itemType(type));
  const hasMore = leavesIn(leaves, [direction.hasMore], isBoolean).find(isOwn);
  const size = sizeArgumentOf(candidate, ["first", "last", ...SIZES]);
  const isBackward = size?.at(-1) === "last";
  const standard = [`pageInfo.${direction.cursor}`, `pageInfo.${direction.hasMore}`];
  // nestjs-query has `paging: { after }`, and others write `page_info`. Such a connection is followed as by a token.
  const byToken = next && { mover: { cursor: [...path, "after"] }, size, reads: { next, hasMore } };
  if (path.length || ![next, hasMore].some((each) => standard.includes(`${each?.join(".")}`)))
    return isBackward ? undefined : byToken;
  const edges = freeFieldsOf(subject.lookup, subject.pageTypes[0]).get("edges") ?? "";
  const ofEdge = freeFieldsOf(subject.lookup, namedType(edges)).has("cursor")
    ? ["edges", "cursor"]
    : undefined;
  const isPreview = isBackward && !selectsRelayCursor(subject.selected);
  const reads = { next: next ?? ofEdge, hasMore };
  return reads.next || isPreview ? { mover: {}, size, reads, isPreview } : undefined;
};

const asToken: Rule = (candidate) => {
  const size = sizeArgumentOf(candidate, SIZES);
  for (const [name, type] of candidate.types) {
    // A token with no size beside it and no word of pages in its name is more likely a cart's or a session's.
    const isTokenName = words.TOKEN.test(name) || (size && /token/i.test(name));
    if (!isTokenName || !isString(type) || isRequired(type)) continue;
    // Beside `nextCursor`, a field called `cursor` may only echo the argument.
    const [next] = leavesIn(candidate.leaves, [`next${name}`, name], isString);
    const { hasMore } = endFieldsOf(candidate);
    if (next) return { mover: { cursor: [...candidate.path, name] }, size, reads: { next, hasMore } };
  }
  return undefined;
};

const asOffset: Rule = (candidate) => {
  const isRange = words.RANGE_ENDS.some((name) => candidate.types.has(name));
  const [offset] = numbersIn(candidate, isRange ? words.SKIPS : [...words.SKIPS, "start"]);
  const size = sizeArgumentOf(candidate, SIZES);
  // Strapi and Directus take an offset or a page number, so the query's own choice decides.
  const paged = sizeArgumentOf(candidate, [...words.PAGES, ...words.PAGE_SIZES]);
  const usesPages = paged && candidate.subject.given(paged) !== undefined && asPage(candidate);
  return offset && size && !usesPages
    ? { mover: { offset }, size, reads: endFieldsOf(candidate) }
    : undefined;
};

const asPage: Rule = (candidate) => {
  const { lookup, info } = candidate.subject;
  const [page] = numbersIn(candidate, words.PAGES);
  const size = sizeArgumentOf(candidate, [...words.PAGE_SIZES, ...words.OTHER_SIZES]);
  // In `annotations(page: 3) { page }`, the number is a filter.
  const isFilter = !size && lookup.type(namedType(itemType(info.type)))?.fields.has(`${page?.at(-1)}`);
  return page && !isFilter ? { mover: { page }, size, reads: endFieldsOf(candidate) } : undefined;
};

/** The first rule that fits decides. A cursor comes first, since it is safe on a list that moves. */
const RULES: readonly Rule[] = [asRelay, asToken, asOffset, asPage];

/** `undefined` if the field is no paged list, or its items are not selected. */
export function describeList(subject: Subject, pageType: string): Description | undefined {
  const { lookup, info, selected, given } = subject;
  const items = itemType(info.type) ? undefined : subject.itemsIn(pageType);
  if (!itemType(info.type) && !items) return undefined;
  const leaves = items ? leavesOf(lookup, pageType) : [];
  // The crawl cannot make up an input object that has required fields.
  const isUsable = ({ path, types }: Holder): boolean =>
    !path.length || (!words.FILTER.test(path[0]) && (!!given(path) || ![...types.values()].some(isRequired)));
  const holders = subject.holders(1).filter(isUsable);
  const [found] = RULES.flatMap((rule) =>
    holders.flatMap((each) => rule({ ...each, subject, leaves }) ?? []),
  );
  if (!found) return undefined;
  const { size = [], mover, reads } = found;
  // `nodes` and `edges` are found without help, and both are then joined.
  const isUsual = ["nodes", "edges"].some((name) => named(selected, name).length || reads.next?.[0] === name);
  const hasLast = typeof given([...size.slice(0, -1), "last"]) === "number";
  const isResumed = mover.page && Number(given(mover.page)) > 1;
  return {
    isPreview: hasLast && size.at(-1) === "first" && given(size) === undefined,
    ...found,
    items: items && !isUsual ? [items.key] : undefined,
    // A size would change which items `last` or page 3 means, and what Hasura's `aggregate` counts.
    takesSize: !hasLast && !isResumed && !named(selected, "aggregate").length,
  };
}
