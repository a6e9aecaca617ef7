// Decides whether fields can share a response key. By the spec's "Field Selection Merging" they must have the same
// name and arguments, and so must any of their subfields that share a key.
import { below, deeper, fail, type Place, quote } from "../../errors/place.js";
import {
  append,
  type Collected,
  collectFromSets,
  idIn,
  innerSets,
  type SelectionSet,
} from "../../language/collect.js";
import type { Field, Replacements, Selection } from "../../language/nodes.js";
import { printArguments } from "../../language/printer.js";
import type { Equality } from "../../variables/registry.js";

/** Fields that have the same response key. */
export type FieldGroup = readonly Collected[];

/**
 * How to tell whether fields can share a response key. A schema gives a more exact rule than the options alone can.
 */
export interface MergeRule {
  /** Text that is the same for two fields if they can share a key, leaving their subfields aside. */
  signatureOf(field: Field): string;
  /**
   * Splits a group into the sets of fields that could apply to the same object. Only fields in one set must agree.
   */
  divide(group: FieldGroup): readonly FieldGroup[];
  /** Leads from equal fragments to a single fragment, so that their fields are compared once. */
  readonly replacements?: Replacements | undefined;
}

/** A field's name and arguments, such as `book(id: $id)`, printed so that equal arguments give the same text. */
export function signatureOf({ name, args }: Field, equality: Equality): string {
  return args.length ? `${name}(${printArguments(args, equality)})` : name;
}

/**
 * Splits a group by type condition. Without a schema, nothing says whether `... on A` and `... on B` can apply to
 * the same object. They are assumed not to, so that no valid query is refused.
 */
function byCondition(group: FieldGroup): FieldGroup[] {
  const groups = new Map<string, Collected[]>();
  for (const each of group) append(groups, each.on, each);
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** The rule for builders that have no schema. */
export function ruleWithoutSchema(equality: Equality): MergeRule {
  return {
    signatureOf: (field) => signatureOf(field, equality),
    divide: byCondition,
    replacements: equality.replacements,
  };
}

/** Two different fields under one response key. */
export type Conflict = readonly [earlier: Collected, later: Collected];

/**
 * Returns a function that calls `visit` on each set of fields that `divide` gives, at any depth, and stops when
 * `visit` returns a conflict. Each set is visited once: nested fragments that are each spread twice would otherwise
 * take exponential time.
 */
export function createWalk(
  { divide, replacements }: Omit<MergeRule, "signatureOf">,
  visit: (group: FieldGroup) => Conflict | undefined,
): (place: Place, sets: readonly SelectionSet[]) => Conflict | undefined {
  const ids = new Map<Field, number>();
  const visited = new Set<string | readonly Selection[]>();
  const isNew = (key: string | readonly Selection[]): boolean => !visited.has(key) && !!visited.add(key);
  const keyOf = (group: FieldGroup): string => group.map(({ field }) => idIn(ids, field)).join();

  function walk(place: Place, sets: readonly SelectionSet[], level: number): Conflict | undefined {
    // Many fields may each select only the same large fragment, whose fields need to be collected just once.
    const only = sets.length === 1 && sets[0].selections.length === 1 ? sets[0].selections[0] : undefined;
    if (only?.kind === "spread" && only.fragment && !isNew(only.fragment.selections)) return undefined;

    for (const group of collectFromSets(place, sets, replacements).values()) {
      if (group.length === 1 && !group[0].field.selections.length) continue;
      for (const fields of divide(group).filter((each) => isNew(keyOf(each)))) {
        const found = visit(fields) ?? walk(place, innerSets(fields), deeper(place, level));
        if (found) return found;
      }
    }
    return undefined;
  }

  // A walk counts the fields that it reads separately from the call's own count, so adding a check does not bring a
  // call closer to the size limit.
  let input: Place["input"] | undefined;
  return (place, sets) => {
    input ??= { ...place.input, spent: 0 };
    return walk({ ...place, input }, sets, -1);
  };
}

/**
 * Returns a function that finds the first field, at any depth, that conflicts with an earlier field under the same
 * key.
 */
export function createConflictFinder(rule: MergeRule): ReturnType<typeof createWalk> {
  return createWalk(rule, ([first, ...others]) => {
    const signature = others.length && rule.signatureOf(first.field);
    const other = others.find(({ field }) => rule.signatureOf(field) !== signature);
    return other && [first, other];
  });
}

/** The message names the fragments that hold the two fields, since those may be written in different files. */
export function refuseConflict(place: Place, conflict: Conflict): never {
  const hints = conflict.map(({ fragment }) =>
    fragment ? ` One is in the fragment ${quote(fragment.name)}.` : "",
  );
  fail(
    place,
    "FIELD_CONFLICT",
    `different fields are named ${quote(conflict[0].field.key)}. Give one an alias.${hints.join("")}`,
  );
}

/**
 * The fields that already share one response key. They are indexed so that testing one more field takes time in
 * proportion to that field alone. All type conditions are assumed to overlap here, so no conflict is missed.
 */
export interface MergedFields {
  readonly fields: Set<Field>;
  /**
   * The signature of all the fields. `undefined` if they disagree, under different type conditions; then no field
   * can join.
   */
  signature: string | undefined;
  /** The type conditions that the fields stand under, with `""` for none. */
  readonly conditions: Set<string>;
  /** The fields whose subfields are not in `subfields` yet. `subfieldsOf` adds them when they are needed. */
  pending: Collected[];
  readonly subfields: Map<string, MergedFields>;
}

/** Adds a group to the entry for its response key in `level`. */
export function merge(level: Map<string, MergedFields>, group: FieldGroup, rule: MergeRule): void {
  const first = group[0].field;
  const merged: MergedFields = level.get(first.key) ?? {
    fields: new Set(),
    signature: rule.signatureOf(first),
    conditions: new Set(),
    pending: [],
    subfields: new Map(),
  };
  level.set(first.key, merged);
  for (const each of group) {
    merged.conditions.add(each.on);
    if (merged.fields.has(each.field)) continue;
    merged.fields.add(each.field);
    if (rule.signatureOf(each.field) !== merged.signature) merged.signature = undefined;
    merged.pending.push(each);
  }
}

/** The subfields of all the merged fields, by response key. */
export function subfieldsOf(place: Place, merged: MergedFields, rule: MergeRule): Map<string, MergedFields> {
  for (const group of collectFromSets(place, innerSets(merged.pending), rule.replacements).values())
    merge(merged.subfields, group, rule);
  merged.pending = [];
  return merged.subfields;
}

/** Whether the fields of `group` can share the response key of `merged` with no conflict at any depth. */
export function canJoin(place: Place, merged: MergedFields, group: FieldGroup, rule: MergeRule): boolean {
  if (group.some(({ field }) => rule.signatureOf(field) !== merged.signature)) return false;
  const sets = innerSets(group.filter(({ field }) => !merged.fields.has(field)));
  if (!sets.length) return true;
  const subfields = subfieldsOf(place, merged, rule);
  return [...collectFromSets(place, sets, rule.replacements)].every(([key, fields]) => {
    const earlier = subfields.get(key);
    return !earlier || canJoin(below(place), earlier, fields, rule);
  });
}
