import { deeper, type Place, spend } from "../errors/place.js";
import { type Field, type FragmentNode, field, type Selection, type StandIns, standIn } from "./nodes.js";

export interface Collected {
  readonly field: Field;
  /** The innermost type condition around it, or `""`. */
  readonly on: string;
}

/**
 * The spec's `CollectFields()` with every condition taken to hold: the fields of one level, by response key.
 * A spread with no definition counts as a leaf of its own, under a key that no field can have.
 */
export function collectFields(
  place: Place,
  selections: readonly Selection[],
  standIns?: StandIns,
): Map<string, Collected[]> {
  const groups = new Map<string, Collected[]>();
  let visited: Set<FragmentNode> | undefined;

  function collect(nodes: readonly Selection[], on: string, level: number): void {
    spend(place, nodes.length);
    for (const node of nodes) {
      const fragment = node.kind === "spread" && node.fragment && standIn(standIns, node.fragment);
      if (node.kind === "inline") collect(node.selections, node.on || on, deeper(place, level));
      else if (!fragment) {
        const found = node.kind === "field" ? node : field(place, `...${node.name}`, node.name);
        append(groups, found.key, { field: found, on });
      } else if (!visited?.has(fragment)) {
        visited ??= new Set();
        visited.add(fragment);
        collect(fragment.selections, fragment.on, deeper(place, level));
      }
    }
  }

  collect(selections, "", place.level);
  return groups;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** As `Array.prototype.flatMap`, which takes many times as long in V8. */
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

export function innerSelections(group: readonly Collected[]): Selection[] {
  return flatMap(group, (each) => each.field.selections);
}
