import { below, type Place, spend } from "../errors/place.js";
import { type Selection, selection, spreadOf } from "../language/nodes.js";
import { append } from "../language/objects.js";
import { printFragment } from "../language/printer.js";
import { enter, type Table } from "../language/table.js";

/** The fields of one level by response key, seen through fragments. The spec's `CollectFields()`. */
export function collectFields(
  place: Place,
  selections: readonly Selection[],
  groups: Map<string, Selection[]> = new Map(),
): Map<string, Selection[]> {
  spend(place, selections.length);
  for (const node of selections) {
    if (node.key) append(groups, node.key, node);
    else collectFields(below(place), (node.fragment ?? node).selections, groups);
  }
  return groups;
}

/**
 * Gives the fields that `node` has on its own level the new response keys in `aliases`. A named
 * fragment may be spread elsewhere too, so `table` gets a copy, which is renamed if it differs.
 */
export function rekey(node: Selection, aliases: ReadonlyMap<string, string>, table: Table): Selection {
  const { key, name, args, directives, fragment } = node;
  const selections = key
    ? node.selections
    : (fragment ?? node).selections.map((inner) => rekey(inner, aliases, table));
  if (!fragment) return selection(aliases.get(key) ?? key, name, args, directives, selections);
  return spreadOf(
    enter(table, { ...fragment, name: fragment.written, selections }, printFragment),
    directives,
  );
}
