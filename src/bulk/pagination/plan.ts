// Prepares a query for a crawl. It marks the fields that lead to a list, and adds `__typename` to the objects on the way,
// because a later query needs their types. `scan.ts` reads these helper fields and takes them out of the answer.
import { below, type Place, spend, start } from "../../errors/place.js";
import { collectFields } from "../../language/collect.js";
import {
  type Field,
  field,
  type InlineFragment,
  inlineFragment,
  type Selection,
} from "../../language/nodes.js";
import { argumentAt, withArgument } from "./arguments.js";
import { fieldsInside, includedFields, selectionsOf } from "./fields.js";
import { mayHint } from "./hints.js";
import type { CrawlSettings, Lists } from "./options.js";
import type { Path } from "./paths.js";
import type { PagedQuery } from "./query.js";
import { sizePathOf, styleFor } from "./styles/choose.js";

/** A field that `scan` must visit: a list that is followed or may hint at more items, or a field with such a list inside. */
export interface WatchedField extends Field {
  readonly isWatched: true;
  /** Set only if the list is certainly followed. A smaller page of any other list would lose items. */
  readonly size: PageSize | undefined;
}

interface PageSize {
  readonly path: Path;
  /** The size that a halved page grows back to. */
  readonly wanted: number;
  /** Whether the crawl chose the size, since the query gave none. */
  readonly isAdded: boolean;
}

/**
 * A fragment with an added field, such as `page_is_Node: __typename`. An object of the answer has the key `marker`
 * exactly if the fragment applied to it, which cannot be told from its type without a schema.
 */
export interface MarkedFragment extends InlineFragment {
  readonly marker: string;
}

/** What a crawl looks for in its answers. */
export interface Plan extends Helpers {
  readonly lists: Lists;
  /** Whether the query has no list to follow. The caller then surely meant one, so any hint of more items is an error. */
  readonly followsNothing: boolean;
  /** The field that holds the id by which an object of this type can be fetched, or `undefined` if it cannot be. */
  idNameOf(typename: string): string | undefined;
}

interface Helpers {
  /** The response key of the added `__typename`. */
  readonly typename: string;
  /** The start of the key of each fragment's marker. */
  readonly prefix: string;
}

/** A start for response keys that the text of the query does not use. */
export function freePrefix(query: string): string {
  let prefix = "page_";
  while (query.includes(prefix)) prefix += "_";
  return prefix;
}

/** Servers cap aliases, so `__typename` gets one only if the query has that key too. */
function helpersFor(query: string): Helpers {
  const prefix = freePrefix(query);
  return { typename: query.includes("__typename") ? `${prefix}type` : "__typename", prefix: `${prefix}is_` };
}

/** The size of the field `each`, if the crawl may change it. `fields` are those that are surely merged with it. */
function sizeOf(each: Field, fields: readonly Field[], path: Path, { lists }: Plan): WatchedField["size"] {
  const list = lists.get(path.join("."));
  const style = styleFor(list, each, fieldsInside(fields));
  if (!style || style.resizes === "never") return undefined;
  const sizePath = sizePathOf(list || {}, style, each);
  const given = sizePath && argumentAt(each, sizePath);
  if (!sizePath || typeof given !== "number" || given < 1) return undefined;
  // A first page that `max` cut would have no cursor to go on from, so no more than `max` items are asked for.
  const { max = Infinity, isSizeAdded = false } = list || {};
  const wanted = style.cursors.length ? Math.min(given, Math.max(1, max)) : given;
  return { path: sizePath, wanted, isAdded: isSizeAdded };
}

function withSize(each: WatchedField): WatchedField {
  const { size } = each;
  return size && size.wanted !== argumentAt(each, size.path)
    ? withArgument(each, size.path, size.wanted)
    : each;
}

function needsWatching(fields: readonly Field[], path: Path, { lists, followsNothing }: Plan): boolean {
  const list = lists.get(path.join("."));
  if (list !== undefined) return list !== false;
  return !!styleFor(list, fields[0], fieldsInside(fields)) || mayHint(fields, followsNothing);
}

/**
 * Takes the selection sets that are merged at `path`, and returns each with its helpers. Returns `undefined`
 * if they hold no list to watch. `isCertain` says that all the sets are answered together, or none.
 */
function addHelpers(
  place: Place,
  sets: readonly (readonly Selection[])[],
  plan: Plan,
  path: Path = [],
  isCertain = true,
): Selection[][] | undefined {
  const replacements = new Map<Field, WatchedField>();
  /** Fields that share a key with another, so that the answer alone does not show which fragment gave the key. */
  const repeated = new Set<Field>();
  const unconditional = new Set([...includedFields(sets.flat(), () => false).values()].flat());
  for (const [key, fields] of includedFields(sets.flat())) {
    spend(place, fields.length);
    const here = [...path, key];
    const areCertain = fields.length === 1 || (isCertain && fields.every((each) => unconditional.has(each)));
    const own = fields.map(({ selections }) => selections);
    const inner = selectionsOf(fields).length
      ? addHelpers(below(place), own, plan, here, areCertain)
      : undefined;
    if (!inner && !needsWatching(fields, here, plan)) continue;
    const sizes = fields.map((each) => sizeOf(each, areCertain ? fields : [each], here, plan));
    // A later query needs this object's type to reach a list inside it, or to select its items if it is a union's member.
    const needsType = inner || selectionsOf(fields).some(({ kind }) => kind !== "field");
    for (const [index, each] of fields.entries()) {
      const selections = [
        ...(inner ?? own)[index],
        ...(needsType ? [field(place, plan.typename, "__typename")] : []),
      ];
      const size = sizes.every(Boolean) ? sizes[index] : undefined;
      replacements.set(each, withSize({ ...each, selections, isWatched: true, size }));
      if (fields.length > 1) repeated.add(each);
    }
  }
  if (!replacements.size) return undefined;

  function rewrite(node: Selection): Selection {
    if (node.kind === "field") return replacements.get(node) ?? node;
    const { on = "", selections = [] } = (node.kind === "spread" ? node.fragment : node) ?? {};
    const inside = [...includedFields(selections).values()].flat();
    spend(place, inside.length);
    if (!inside.some((each) => replacements.has(each))) return node;
    // A named fragment may be spread elsewhere too, so it is spelt out here.
    const fragment = inlineFragment(place, on, node.directives, selections.map(rewrite));
    if (!on || !inside.some((each) => repeated.has(each))) return fragment;
    const marker = plan.prefix + on;
    const marked: MarkedFragment = {
      ...fragment,
      marker,
      selections: [...fragment.selections, field(place, marker, "__typename")],
    };
    return marked;
  }
  return sets.map((set) => set.map(rewrite));
}

/** Whether the query has a list to follow. One that `@include` or `@skip` turns off counts too. */
function hasPagedList(
  place: Place,
  selections: readonly Selection[],
  lists: Lists,
  path: Path = [],
): boolean {
  return [...collectFields(place, selections)].some(([key, group]) => {
    const here = [...path, key];
    const fields = group.map((each) => each.field);
    const style = styleFor(lists.get(here.join(".")), fields[0], fieldsInside(fields));
    return !!style || hasPagedList(below(place), selectionsOf(fields), lists, here);
  });
}

/** The plan for a query, and its roots with the helper fields. */
export function planCrawl(
  query: PagedQuery,
  { lists, guide }: CrawlSettings,
): { plan: Plan; roots: readonly Selection[] } {
  const place = start("paginate payload");
  const { selections } = guide ?? query;
  const followsNothing = !hasPagedList(place, selections, lists);
  const plan: Plan = {
    ...helpersFor(query.text),
    lists,
    followsNothing,
    idNameOf: guide?.idNameOf ?? (() => "id"),
  };
  return { plan, roots: addHelpers(place, [selections], plan)?.[0] ?? selections };
}
