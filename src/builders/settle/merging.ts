// Fields with one response key must agree on name and arguments: the spec's "Field Selection Merging".
import { below, deeper, fail, type Place, quote } from "../../errors/place.js";
import { append, type Collected, collectFields, innerSelections } from "../../language/collect.js";
import type { Field, Selection, StandIns } from "../../language/nodes.js";
import { printArguments } from "../../language/printer.js";
import type { Equality } from "../../variables/registry.js";

export type Group = readonly Collected[];

/** What is known about when two fields can share a key. A schema knows more than the options alone. */
export interface Rule {
  /** Equal for fields that can. */
  signatureOf(field: Field): string;
  /** The sets of these fields that one object may have to answer together. */
  divide(group: Group): readonly Group[];
  /** One fragment for all that are equal, so that it is read once. */
  readonly standIns?: StandIns | undefined;
}

export function signatureOf({ name, args }: Field, equality: Equality): string {
  return args.length ? `${name}(${printArguments(args, equality)})` : name;
}

/** With no schema there is no telling whether two type conditions overlap. This takes them not to, and so refuses no valid input. */
function byCondition(group: Group): Group[] {
  const groups = new Map<string, Collected[]>();
  for (const each of group) append(groups, each.on, each);
  return [...groups.values()].filter(({ length }) => length > 1);
}

export function plainRule(equality: Equality): Rule {
  return {
    signatureOf: (field) => signatureOf(field, equality),
    divide: byCondition,
    standIns: equality.standIns,
  };
}

/**
 * Returns a function that goes through the sets of fields that `divide` gives, at any depth, until `visit` finds
 * something. Each set is visited once, since fragments that spread each other twice reach it by many paths.
 */
export function createWalk(
  { divide, standIns }: Omit<Rule, "signatureOf">,
  visit: (group: Group) => Field | undefined,
): (place: Place, selections: readonly Selection[]) => Field | undefined {
  const ids = new Map<Field, number>();
  const visited = new Set<string | readonly Selection[]>();
  const isNew = (key: string | readonly Selection[]): boolean => !visited.has(key) && !!visited.add(key);
  function keyOf(group: Group): string {
    for (const { field } of group) if (!ids.has(field)) ids.set(field, ids.size);
    return group.map(({ field }) => ids.get(field)).join();
  }

  function walk(place: Place, selections: readonly Selection[], level: number): Field | undefined {
    // Many fields may select nothing but one large fragment.
    const [only] = selections;
    if (
      selections.length === 1 &&
      only.kind === "spread" &&
      only.fragment &&
      !isNew(only.fragment.selections)
    )
      return undefined;

    for (const group of collectFields(place, selections, standIns).values()) {
      if (group.length === 1 && !group[0].field.selections.length) continue;
      for (const fields of divide(group).filter((each) => isNew(keyOf(each)))) {
        const found = visit(fields) ?? walk(place, innerSelections(fields), deeper(place, level));
        if (found) return found;
      }
    }
    return undefined;
  }

  // A walk has a limit of its own on the fields that it reads, so that one more check refuses nothing more.
  let input: Place["input"] | undefined;
  return (place, selections) => {
    input ??= { ...place.input, spent: 0 };
    return walk({ ...place, input }, selections, -1);
  };
}

/** Returns a function that finds a field that cannot share its key with an earlier one. */
export function createConflictFinder(rule: Rule): ReturnType<typeof createWalk> {
  return createWalk(rule, ([first, ...others]) => {
    const signature = others.length && rule.signatureOf(first.field);
    return others.find(({ field }) => rule.signatureOf(field) !== signature)?.field;
  });
}

export function refuseConflict(place: Place, { key }: Field): never {
  fail(place, "FIELD_CONFLICT", `different fields are named ${quote(key)}. Give one an alias.`);
}

/**
 * The fields that have been given one response key, indexed so that one more is compared in the time that it takes
 * to read it. All type conditions are taken to overlap here, so that no conflict is missed.
 */
export interface Merged {
  readonly fields: Set<Field>;
  /** `undefined` once fields under different type conditions disagree: then nothing more can join. */
  signature: string | undefined;
  readonly conditions: Set<string>;
  /** Those whose selections are not in `inner` yet. A level is filled in only when something asks for it. */
  pending: Collected[];
  readonly inner: Map<string, Merged>;
}

/** Adds fields with one key to `level`. */
export function merge(level: Map<string, Merged>, group: Group, rule: Rule): void {
  const first = group[0].field;
  const merged: Merged = level.get(first.key) ?? {
    fields: new Set(),
    signature: rule.signatureOf(first),
    conditions: new Set(),
    pending: [],
    inner: new Map(),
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

export function innerOf(place: Place, merged: Merged, rule: Rule): Map<string, Merged> {
  for (const group of collectFields(place, innerSelections(merged.pending), rule.standIns).values())
    merge(merged.inner, group, rule);
  merged.pending = [];
  return merged.inner;
}

export function canJoin(place: Place, merged: Merged, group: Group, rule: Rule): boolean {
  if (group.some(({ field }) => rule.signatureOf(field) !== merged.signature)) return false;
  const selections = innerSelections(group.filter(({ field }) => !merged.fields.has(field)));
  if (!selections.length) return true;
  const inner = innerOf(place, merged, rule);
  return [...collectFields(place, selections, rule.standIns)].every(([key, fields]) => {
    const held = inner.get(key);
    return !held || canJoin(below(place), held, fields, rule);
  });
}
