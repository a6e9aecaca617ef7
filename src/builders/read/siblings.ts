// Records the selection sets and argument lists in which a name may occur twice, for settle/checks.ts to check.
import type { Place } from "../../errors/place.js";
import type { Field, Selection } from "../../language/nodes.js";
import { hasRepeats } from "../../variables/naming.js";
import type { Reader } from "./reader.js";
import type { Body, Siblings } from "./tree.js";

export function noteForCheck({ definition, tree }: Reader, item: Siblings): void {
  (definition ?? tree).siblings.push(item);
}

/**
 * Whether two selections may share a response key and differ. A fragment may hold any key. Bare names cannot
 * differ: `id id` is valid.
 */
function mayConflict(selections: readonly Selection[]): boolean {
  if (!selections.every((node) => node.kind === "field")) return true;
  return !selections.every(isBareName) && hasRepeats(selections.map(({ key }) => key));
}

function isBareName({ key, name, args, selections }: Field): boolean {
  return key === name && !args.length && !selections.length;
}

export function noteSiblings(reader: Reader, place: Place, selections: readonly Selection[]): void {
  if (selections.length > 1 && mayConflict(selections)) noteForCheck(reader, { place, selections });
}

/** Sets `isTopLevel` on the recorded selection sets of an operation or named fragment that has been read whole. */
export function markTopLevel({ selections, siblings }: Body): void {
  if (!siblings.length) return;
  const topLevel = new Set([selections]);
  for (const set of topLevel)
    for (const node of set) if (node.kind === "inline") topLevel.add(node.selections);
  for (const each of siblings) if ("selections" in each) each.isTopLevel = topLevel.has(each.selections);
}
