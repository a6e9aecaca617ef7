import { below, type Place, spend } from "../errors/place.js";
import {
  expand,
  type FragmentNode,
  type Selection,
  type SelectionNode,
  spreadNode,
} from "../language/nodes.js";
import { printFragment } from "../language/printer.js";
import { enter, type Table } from "../language/table.js";

/** The fields of one level by response key, seen through fragments. The spec's `CollectFields()`. */
export function collectFields(
  place: Place,
  selections: readonly Selection[],
  groups: Map<string, SelectionNode[]> = new Map(),
): Map<string, SelectionNode[]> {
  spend(place, selections.length);
  for (const node of selections.map(expand)) {
    if (!node.key) collectFields(below(place), (node.fragment ?? node).selections, groups);
    else if (!groups.get(node.key)?.push(node)) groups.set(node.key, [node]);
  }
  return groups;
}

/**
 * Gives fields of one level the new response keys in `aliases`. A named fragment that holds such a
 * field may be spread elsewhere too, so a changed copy joins `fragments`.
 */
export function rekey(
  selections: readonly Selection[],
  aliases: ReadonlyMap<string, string>,
  fragments: Table<FragmentNode>,
): Selection[] {
  return selections.map(expand).map((node) => {
    const { key, fragment } = node;
    if (key) return { ...node, key: aliases.get(key) ?? key };
    if (!fragment) return { ...node, selections: rekey(node.selections, aliases, fragments) };
    const copy = { ...fragment, selections: rekey(fragment.selections, aliases, fragments) };
    return spreadNode("", node.directives, enter(fragments, copy, printFragment));
  });
}
