// Gives each root field its response key: roots that can be merged share a key, and the others get aliases.
import { below, type Place } from "../../errors/place.js";
import {
  append,
  type Collected,
  collectFields,
  collectFromSets,
  flatMap,
  innerSets,
} from "../../language/collect.js";
import type { Field, Selection } from "../../language/nodes.js";
import { createRenamer, hasRepeats } from "../../variables/naming.js";
import type { Bound } from "../bind/bind.js";
import {
  type Conflict,
  canJoin,
  createConflictFinder,
  type FieldGroup,
  type MergedFields,
  type MergeRule,
  merge,
  refuseConflict,
  subfieldsOf,
} from "./merging.js";
import { rekey } from "./rekey.js";

/** Whether all roots are fields, not fragments, and no two have the same response key. */
export function areDistinctFields(roots: readonly Selection[]): boolean {
  return roots.every((root) => root.kind === "field") && !hasRepeats(roots.map((root) => root.key));
}

/**
 * Whether a repeated mutation root only groups further writes, as `account` does in `account { rename(to: "a") }`
 * followed by `account { close }`. That is assumed if the root selects something new, and no field that it repeats
 * has arguments, the root itself included. Any other repeated root is a second write, and needs a key of its own to
 * be run.
 */
function isSameNamespace(place: Place, merged: MergedFields, group: FieldGroup, rule: MergeRule): boolean {
  let addsField = false;
  let repeatsArguments = false;
  function compare(here: Place, earlierFields: MergedFields, fields: FieldGroup): void {
    repeatsArguments ||= fields.some(({ field }) => field.args.length > 0);
    if (repeatsArguments) return;
    const inner = subfieldsOf(here, earlierFields, rule);
    for (const [key, next] of collectFromSets(here, innerSets(fields), rule.replacements)) {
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
 * Aliases each root field that cannot share its response key with an earlier root: `book(id: 1)` and `book(id: 2)`
 * become `book` and `book_2: book`. Fields that share a key within one root fragment get the same new key, unless
 * they conflict with each other. A named root, `{ name: options }`, counts as earlier than all others, and is never
 * aliased. An operation with one root and no names is left as it was written.
 */
export function separateRoots(bound: Bound, rule: MergeRule): Bound {
  const { tree, selections: roots } = bound;
  const { place, kind, namedFields } = tree;
  if ((roots.length < 2 && !namedFields) || areDistinctFields(roots)) return bound;
  // For each root that is a fragment, its fields by response key.
  const groupsByRoot = roots.map((root) =>
    root.kind === "field" ? undefined : collectFields(place, [root], rule.replacements),
  );
  const writtenKeys = new Set(
    flatMap(roots, (root, index) => groupsByRoot[index]?.keys() ?? [(root as Field).key]),
  );
  const rename = createRenamer((key) => writtenKeys.has(key));
  /** The fields that have kept each written key so far. */
  const mergedByKey = new Map<string, MergedFields>();
  const fragments = [...bound.fragments];
  let previousKey = "";
  /** Whether a field was written as `{ name: options }`. */
  const hasFixedKey = (field: Field): boolean => !!namedFields?.has(field.place);

  /** Lets the named roots take their keys first, and refuses those that cannot share their name. */
  function reserveNames(): void {
    const named = new Map<string, Collected[]>();
    for (const root of roots)
      for (const [key, group] of collectFields(place, [root]))
        for (const each of group) if (hasFixedKey(each.field)) append(named, key, each);
    for (const group of named.values()) {
      const [first, second] = group;
      const conflict: Conflict | undefined =
        kind === "mutation" && second ? [first, second] : findConflict(group);
      if (conflict) refuseConflict(conflict[1].field.place, conflict);
      merge(mergedByKey, group, rule);
    }
  }

  /** Finds a conflict among root fields. Type conditions are ignored, as all hold at the root. */
  function findConflict(group: FieldGroup): Conflict | undefined {
    const sets = group.map(({ field, fragment }) => ({ selections: [field], fragment }));
    return createConflictFinder(rule)(place, sets);
  }

  function mayJoin(merged: MergedFields, key: string, group: FieldGroup): boolean {
    // The server runs merged mutation fields at the position of the first. So only adjacent roots may share a key,
    // or the writes would change order.
    if (kind === "mutation" && !(key === previousKey && isSameNamespace(place, merged, group, rule)))
      return false;
    return canJoin(place, merged, group, rule);
  }

  function keyFor(key: string, group: FieldGroup): string {
    const merged = mergedByKey.get(key);
    const joins = !merged || hasFixedKey(group[0].field) || mayJoin(merged, key, group);
    if (joins) merge(mergedByKey, group, rule);
    previousKey = joins ? key : rename(key);
    return previousKey;
  }

  /**
   * Whether fields under one key of one root fragment conflict, and so need separate keys. A mutation is refused
   * instead: with separate keys, a write that is selected twice could run twice.
   */
  function needsSeparateKeys(group: FieldGroup): boolean {
    if (group.length < 2) return false;
    if (group.some(({ field }) => hasFixedKey(field))) return true;
    const conflict = findConflict(group);
    return kind === "mutation" && conflict ? refuseConflict(place, conflict) : !!conflict;
  }

  if (namedFields) reserveNames();
  const keyForField = (field: Field): string => keyFor(field.key, [{ field, on: "" }]);
  const selections = roots.map((root, index) => {
    if (root.kind === "field") {
      const key = keyForField(root);
      // A root that keeps its key stays the same node, since a schema's check knows each field by its node.
      return key === root.key ? root : { ...root, key };
    }
    const keys = new Map<string, string>();
    for (const [key, group] of groupsByRoot[index] ?? [])
      if (!needsSeparateKeys(group)) keys.set(key, keyFor(key, group));
    const keyOf = (field: Field): string => keys.get(field.key) ?? keyForField(field);
    return rekey(place, [root], keyOf, fragments)[0];
  });
  return { ...bound, selections, fragments };
}
