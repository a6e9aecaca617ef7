import type { Place } from "../../errors/place.js";
import { type Field, NONE, type Selection } from "../../language/nodes.js";
import type { Reader } from "./reader.js";
import type { Siblings } from "./tree.js";

export function noteForLater({ definition, tree }: Reader, item: Siblings): void {
  (definition ?? tree).siblings.push(item);
}

/** Bare names never conflict with each other, and a few siblings are compared sooner than a Map is made. */
function mayConflict(selections: readonly Selection[]): boolean {
  for (let index = 0; index < selections.length; index++) {
    const node = selections[index];
    if (node.kind !== "field") return true;
    if (node.key === node.name && node.args === NONE && node.selections === NONE) continue;
    if (selections.length > 32) return true;
    for (let other = 0; other < selections.length; other++)
      if (other !== index && (selections[other] as Field).key === node.key) return true;
  }
  return false;
}

export function noteSiblings(reader: Reader, place: Place, selections: readonly Selection[]): void {
  if (selections.length > 1 && mayConflict(selections)) noteForLater(reader, { place, selections });
}
