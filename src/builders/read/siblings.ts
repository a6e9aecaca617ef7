import type { Place } from "../../errors/place.js";
import type { Field, Selection } from "../../language/nodes.js";
import { hasRepeats } from "../../variables/naming.js";
import type { Reader } from "./reader.js";
import type { Siblings } from "./tree.js";

export function noteForLater({ definition, tree }: Reader, item: Siblings): void {
  (definition ?? tree).siblings.push(item);
}

/** Bare names never conflict with each other, and a few siblings are compared sooner than a Map is made. */
function mayConflict(selections: readonly Selection[]): boolean {
  if (!selections.every((node) => node.kind === "field")) return true;
  return !selections.every(isBareName) && hasRepeats(selections.map(({ key }) => key));
}

function isBareName({ key, name, args, selections }: Field): boolean {
  return key === name && !args.length && !selections.length;
}

export function noteSiblings(reader: Reader, place: Place, selections: readonly Selection[]): void {
  if (selections.length > 1 && mayConflict(selections)) noteForLater(reader, { place, selections });
}
