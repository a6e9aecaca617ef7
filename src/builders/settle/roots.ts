import { type Collected, collectFields } from "../../language/collect.js";
import type { Selection } from "../../language/nodes.js";
import { createRenamer, hasRepeats } from "../../variables/naming.js";
import type { Bound } from "./bind.js";
import { canMerge, isSameNamespace, type Merged, merge, type Signature } from "./merged.js";
import { rekey } from "./rekey.js";

export function areDistinctFields(roots: readonly Selection[]): boolean {
  return roots.every((root) => root.kind === "field") && !hasRepeats(roots.map((root) => root.key));
}

/** Aliases each root that cannot share its response key with an earlier one. Within a root, a key has one fate. */
export function separateRoots(
  { tree, selections: roots, fragments }: Bound,
  signatureOf: Signature,
): readonly Selection[] {
  if (areDistinctFields(roots)) return roots;
  const { place, kind } = tree;
  const groupsByRoot = roots.map((root) => collectFields(place, [root]));
  const written = new Set(groupsByRoot.flatMap((groups) => [...groups.keys()]));
  const rename = createRenamer((key) => written.has(key));
  const holders = new Map<string, Merged>();
  let latestKey = "";

  function mayJoin(key: string, group: readonly Collected[]): boolean {
    const holder = holders.get(key);
    if (!holder) return true;
    if (!canMerge(place, holder, group, signatureOf)) return false;
    // Merged mutations run where the first stands, so only neighbours can share a key and keep their order.
    return kind !== "mutation" || (key === latestKey && isSameNamespace(place, holder, group, signatureOf));
  }

  return roots.map((root, index) => {
    const aliases = new Map<string, string>();
    for (const [key, group] of groupsByRoot[index]) {
      if (mayJoin(key, group)) merge(holders, group, signatureOf);
      else aliases.set(key, rename(key));
      latestKey = aliases.get(key) ?? key;
    }
    return rekey(place, [root], aliases, fragments)[0];
  });
}
