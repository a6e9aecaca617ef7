// Gives each root field its response key.
import { below, type Place } from "../../errors/place.js";
import { type Collected, collectFields, flatMap, innerSelections } from "../../language/collect.js";
import type { Field, Selection } from "../../language/nodes.js";
import { createRenamer, hasRepeats } from "../../variables/naming.js";
import type { Bound } from "./bind.js";
import {
  canJoin,
  createConflictFinder,
  type Group,
  innerOf,
  type Merged,
  merge,
  type Rule,
  refuseConflict,
} from "./merging.js";
import { rekey } from "./rekey.js";

export function areDistinctFields(roots: readonly Selection[]): boolean {
  return roots.every((root) => root.kind === "field") && !hasRepeats(roots.map((root) => root.key));
}

/**
 * Whether a repeated mutation root only opens the same namespace again, rather than asking for a second write:
 * it adds a field, and repeats none that has arguments.
 */
function isSameNamespace(place: Place, merged: Merged, group: Group, rule: Rule): boolean {
  let addsField = false;
  let repeatsArguments = false;
  function compare(here: Place, held: Merged, fields: Group): void {
    repeatsArguments ||= fields.some(({ field }) => field.args.length > 0);
    if (repeatsArguments) return;
    const inner = innerOf(here, held, rule);
    for (const [key, next] of collectFields(here, innerSelections(fields), rule.standIns)) {
      const earlier = inner.get(key);
      const isCovered = ({ on }: Collected): boolean =>
        !on || !!earlier?.conditions.has("") || !!earlier?.conditions.has(on);
      addsField ||= !earlier || !next.every(isCovered);
      if (earlier) compare(below(here), earlier, next);
    }
  }
  compare(place, merged, group);
  return addsField && !repeatsArguments;
}

/**
 * Aliases each root field that cannot share its response key with an earlier one. The fields that one root fragment
 * has under a key stay together, unless they conflict. A lone root stays as it was written.
 */
export function separateRoots(bound: Bound, rule: Rule): Bound {
  const { tree, selections: roots } = bound;
  if (roots.length < 2 || areDistinctFields(roots)) return bound;
  const { place, kind } = tree;
  // Only a fragment has fields to collect. A root that is a field is its own group.
  const groupsByRoot = roots.map((root) =>
    root.kind === "field" ? undefined : collectFields(place, [root], rule.standIns),
  );
  const written = new Set(
    flatMap(roots, (root, index) => groupsByRoot[index]?.keys() ?? [(root as Field).key]),
  );
  const rename = createRenamer((key) => written.has(key));
  const holders = new Map<string, Merged>();
  const fragments = [...bound.fragments];
  let latestKey = "";

  function mayJoin(holder: Merged, key: string, group: Group): boolean {
    // Merged mutations run where the first stands, so only neighbours can share a key and keep their order.
    if (kind === "mutation" && !(key === latestKey && isSameNamespace(place, holder, group, rule)))
      return false;
    return canJoin(place, holder, group, rule);
  }

  function keyFor(key: string, group: Group): string {
    const holder = holders.get(key);
    const joins = !holder || mayJoin(holder, key, group);
    if (joins) merge(holders, group, rule);
    latestKey = joins ? key : rename(key);
    return latestKey;
  }

  /** At the root every type condition holds. Parting writes could make one that is written twice run twice. */
  function mustPart(group: Group): boolean {
    if (group.length < 2) return false;
    const fields = group.map(({ field }) => field);
    const conflict = createConflictFinder(rule)(place, fields);
    return kind === "mutation" && conflict ? refuseConflict(place, conflict) : !!conflict;
  }

  const keyAlone = (field: Field): string => keyFor(field.key, [{ field, on: "" }]);
  const selections = roots.map((root, index) => {
    if (root.kind === "field") {
      const key = keyAlone(root);
      // A root that keeps its key stays the same node, since a schema's check knows each field by its node.
      return key === root.key ? root : { ...root, key };
    }
    const keys = new Map<string, string>();
    for (const [key, group] of groupsByRoot[index] ?? [])
      if (!mustPart(group)) keys.set(key, keyFor(key, group));
    const keyOf = (field: Field): string => keys.get(field.key) ?? keyAlone(field);
    return rekey(place, [root], keyOf, fragments)[0];
  });
  return { ...bound, selections, fragments };
}
