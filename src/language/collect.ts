// Groups the fields of a selection set by response key, looking through fragments. Also holds helpers for lists and
// maps.
import { deeper, type Place, spend } from "../errors/place.js";
import {
  type Field,
  type FragmentNode,
  field,
  finalNode,
  type Replacements,
  type Selection,
} from "./nodes.js";

/** A field that `collectFields` found. */
export interface Collected {
  readonly field: Field;
  /** The innermost type condition around the field, or `""`. */
  readonly on: string;
  /** The innermost named fragment around the field, if any. */
  readonly fragment?: FragmentNode | undefined;
}

/** A list of selections, and the innermost named fragment around the list, if any. */
export interface SelectionSet {
  readonly selections: readonly Selection[];
  readonly fragment?: FragmentNode | undefined;
}

/**
 * The spec's `CollectFields()`, with every type condition and directive assumed to hold: the fields of one level,
 * by response key. A spread with no definition counts as a leaf field under the key `...Name`, which no real field
 * can have.
 */
export function collectFields(
  place: Place,
  selections: readonly Selection[],
  replacements?: Replacements,
): Map<string, Collected[]> {
  return collectFromSets(place, [{ selections }], replacements);
}

/** As `collectFields`, for several selection sets that the server merges into one level. */
export function collectFromSets(
  place: Place,
  sets: readonly SelectionSet[],
  replacements?: Replacements,
): Map<string, Collected[]> {
  const groups = new Map<string, Collected[]>();
  let visited: Set<FragmentNode> | undefined;

  function collect(nodes: readonly Selection[], on: string, level: number, around?: FragmentNode): void {
    spend(place, nodes.length);
    for (const node of nodes) {
      const fragment = node.kind === "spread" && node.fragment && finalNode(replacements, node.fragment);
      if (node.kind === "inline") collect(node.selections, node.on || on, deeper(place, level), around);
      else if (!fragment) {
        const found = node.kind === "field" ? node : field(place, `...${node.name}`, node.name);
        append(groups, found.key, { field: found, on, fragment: around });
      } else if (!visited?.has(fragment)) {
        visited ??= new Set();
        visited.add(fragment);
        collect(fragment.selections, fragment.on, deeper(place, level), fragment);
      }
    }
  }

  for (const { selections, fragment } of sets) collect(selections, "", place.level, fragment);
  return groups;
}

/** Adds `item` to the list under `key`, and starts that list if there is none. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/**
 * As `Array.prototype.flatMap`, for any iterable. V8's own is so slow that it would add about a tenth to merging
 * roots or payloads.
 */
export function flatMap<From, To>(
  items: readonly From[],
  expand: (item: From, index: number) => Iterable<To>,
): To[] {
  const all: To[] = [];
  items.forEach((item, index) => {
    for (const each of expand(item, index)) all.push(each);
  });
  return all;
}

/** The selection sets of the fields in a group. A leaf has none. */
export function innerSets(group: readonly Collected[]): SelectionSet[] {
  return group
    .map(({ field, fragment }) => ({ selections: field.selections, fragment }))
    .filter(({ selections }) => selections.length);
}

/** The number of `item` in `ids`. An item that is not there yet gets the next number. */
export function idIn<Item>(ids: Map<Item, number>, item: Item): number {
  if (!ids.has(item)) ids.set(item, ids.size);
  return ids.get(item) as number;
}
