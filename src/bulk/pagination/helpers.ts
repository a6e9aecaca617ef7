// Adds what pagination must know about an answer to the query: the type of each object on the way to a connection.
import { below, type Place, spend } from "../../errors/place.js";
import {
  type Field,
  field,
  type InlineFragment,
  inlineFragment,
  type Selection,
} from "../../language/nodes.js";
import { includedFields, pagingOf, selectionsOf } from "./connection.js";

/** A connection, or a field with one inside it. */
export interface WayField extends Field {
  readonly isOnWay: true;
  /** Whether it is certainly followed, so that a smaller page loses nothing. */
  readonly isPaged: boolean;
}

/** A fragment whose `marker` is in an answer exactly where it applies. */
export interface MarkedFragment extends InlineFragment {
  readonly marker: string;
}

export interface Helpers {
  readonly typename: string;
  /** Starts the key of each marker. */
  readonly prefix: string;
}

/** Keys that the query does not use. Servers cap aliases, so `__typename` gets one only if it must. */
export function helpersFor(query: string): Helpers {
  let prefix = "page_";
  while (query.includes(prefix)) prefix += "_";
  return { typename: query.includes("__typename") ? `${prefix}type` : "__typename", prefix: `${prefix}is_` };
}

/**
 * Takes the selection sets that are merged on one level, and returns each with its helpers. Returns `undefined`
 * if they hold no connection. `isCertain` says that all the sets are answered together, or none.
 */
export function addHelpers(
  place: Place,
  sets: readonly (readonly Selection[])[],
  helpers: Helpers,
  isCertain = true,
): Selection[][] | undefined {
  const replacements = new Map<Field, WayField>();
  /** Fields whose key does not show which of them was answered. */
  const repeated = new Set<Field>();
  const unconditional = new Set([...includedFields(sets.flat(), () => false).values()].flat());
  for (const fields of includedFields(sets.flat()).values()) {
    spend(place, fields.length);
    if (!selectionsOf(fields).length) continue;
    const areCertain = fields.length === 1 || (isCertain && fields.every((each) => unconditional.has(each)));
    const own = fields.map(({ selections }) => selections);
    const inner = addHelpers(below(place), own, helpers, areCertain);
    if (!inner && !pagingOf(fields)) continue;
    const isPaged = areCertain ? !!pagingOf(fields) : fields.every((each) => pagingOf([each]));
    for (const [index, each] of fields.entries()) {
      const selections = [...(inner ?? own)[index], field(place, helpers.typename, "__typename")];
      replacements.set(each, { ...each, selections, isOnWay: true, isPaged });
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
    const marker = helpers.prefix + on;
    const marked: MarkedFragment = {
      ...fragment,
      marker,
      selections: [...fragment.selections, field(place, marker, "__typename")],
    };
    return marked;
  }
  return sets.map((set) => set.map(rewrite));
}
