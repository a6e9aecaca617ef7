import { below, type Place, spend, type Walk } from "../errors/place.js";
import { type Selection, selection, spreadOf } from "../language/nodes.js";
import { printFragment } from "../language/printer.js";
import { enter, type Table } from "../language/table.js";

/**
 * Asks `keyFor` for the response key of each field on `node`'s own level, seen through fragments.
 * A named fragment may be spread elsewhere too, so the table gets a copy, renamed if it differs.
 */
export function rekey(
  place: Place<Walk & Table>,
  node: Selection,
  keyFor: (field: Selection) => string,
): Selection {
  const { key, name, args, directives, fragment } = node;
  spend(place, 1);
  const selections = key
    ? node.selections
    : (fragment ?? node).selections.map((inner) => rekey(below(place), inner, keyFor));
  if (!fragment) return selection(key && keyFor(node), name, args, directives, selections);
  return spreadOf(
    enter(place.walk, { ...fragment, name: fragment.written, selections }, printFragment),
    directives,
  );
}
