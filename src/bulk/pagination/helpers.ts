// Adds what pagination must know about an answer to the query: the type of each object on the way to a list.
import { below, type Place, spend, start } from "../../errors/place.js";
import {
  type Field,
  field,
  type InlineFragment,
  inlineFragment,
  type Selection,
} from "../../language/nodes.js";
import { argumentAt, sizeIn } from "./arguments.js";
import { fieldsInside, includedFields, selectionsOf } from "./fields.js";
import { mayHint } from "./hints.js";
import type { Lists } from "./options.js";
import type { Path } from "./paths.js";
import type { PagedQuery } from "./query.js";
import { styleFor } from "./styles/choose.js";

/** A list that is followed or may hint at more, or a field with one inside it. */
export interface WayField extends Field {
  readonly isOnWay: true;
  /** Only where the list is certainly followed, so that a smaller page loses nothing. */
  readonly size: { readonly path: Path; readonly wanted: number } | undefined;
}

/** A fragment whose `marker` is in an answer exactly where it applies. */
export interface MarkedFragment extends InlineFragment {
  readonly marker: string;
}

/** What a crawl looks for in its answers. */
export interface Plan extends Helpers {
  readonly lists: Lists;
  /** Which hints of more are an error: those that are clear, or all, as nothing is followed. */
  readonly hints: "none" | "clear" | "all";
}

interface Helpers {
  readonly typename: string;
  /** Starts the key of each marker. */
  readonly prefix: string;
}

/** Keys that the query does not use. Servers cap aliases, so `__typename` gets one only if it must. */
function helpersFor(query: string): Helpers {
  let prefix = "page_";
  while (query.includes(prefix)) prefix += "_";
  return { typename: query.includes("__typename") ? `${prefix}type` : "__typename", prefix: `${prefix}is_` };
}

/** The size of `each`, which is answered together with `fields`. */
function sizeOf(each: Field, fields: readonly Field[], path: Path, { lists }: Plan): WayField["size"] {
  const list = lists.get(path.join("."));
  const style = styleFor(list, each, fieldsInside(fields));
  if (!style || style.resizes === "never") return undefined;
  const own = (list || undefined)?.size ?? sizeIn(each, [style.argument.slice(0, -1), []]);
  const wanted = own && argumentAt(each, own);
  return own && typeof wanted === "number" ? { path: own, wanted } : undefined;
}

function isWatched(fields: readonly Field[], path: Path, { lists, hints }: Plan): boolean {
  const list = lists.get(path.join("."));
  if (list !== undefined) return list !== false;
  return (
    !!styleFor(list, fields[0], fieldsInside(fields)) ||
    (hints !== "none" && mayHint(fields, hints === "all"))
  );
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
  const replacements = new Map<Field, WayField>();
  /** Fields whose key does not show which of them was answered. */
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
    if (!inner && !isWatched(fields, here, plan)) continue;
    const sizes = fields.map((each) => sizeOf(each, areCertain ? fields : [each], here, plan));
    // The type is needed to ask again for a field of it, or for a part of it where it is a member of a union.
    const needsType = inner || selectionsOf(fields).some(({ kind }) => kind !== "field");
    for (const [index, each] of fields.entries()) {
      const selections = [
        ...(inner ?? own)[index],
        ...(needsType ? [field(place, plan.typename, "__typename")] : []),
      ];
      replacements.set(each, {
        ...each,
        selections,
        isOnWay: true,
        size: sizes.every(Boolean) ? sizes[index] : undefined,
      });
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

/** The plan for a query, and its roots with the helper fields. */
export function planCrawl(
  { text, selections }: PagedQuery,
  lists: Lists,
): { plan: Plan; roots: readonly Selection[] } {
  const withHelpers = (plan: Plan): Selection[] | undefined =>
    addHelpers(start("paginate payload"), [selections], plan)?.[0];
  const followed: Plan = { ...helpersFor(text), lists, hints: "none" };
  const plan: Plan = { ...followed, hints: withHelpers(followed) ? "clear" : "all" };
  return { plan, roots: withHelpers(plan) ?? selections };
}
