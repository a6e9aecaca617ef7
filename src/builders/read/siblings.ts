// Records the selection sets and argument lists in which a name may occur twice, for settle/checks.ts to check.
import type { Place } from "../../errors/place.js";
import { type Field, NONE, type Selection } from "../../language/nodes.js";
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
  // Every list of fields comes here. Making a list of keys for `hasRepeats` would add about 5% to a call.
  for (let index = 0; index < selections.length; index++) {
    const node = selections[index];
    if (node.kind !== "field") return true;
    if (node.key === node.name && node.args === NONE && node.selections === NONE) continue;
    // The loop below is quadratic, so a long list is left to `checkSiblings`.
    if (selections.length > 32) return true;
    for (let other = 0; other < selections.length; other++)
      if (other !== index && (selections[other] as Field).key === node.key) return true;
  }
  return false;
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
