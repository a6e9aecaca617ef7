// What the roots that share a response key have selected, and whether one more can join them.
// All type conditions are taken to overlap here, so that no conflict is missed.
import { below, type Place } from "../../errors/place.js";
import { type Collected, collectFields, innerSelections } from "../../language/collect.js";
import type { Field } from "../../language/nodes.js";

export type Signature = (field: Field) => string;

/** The fields under one response key, at any depth. */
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
export function merge(level: Map<string, Merged>, group: readonly Collected[], signatureOf: Signature): void {
  const first = group[0].field;
  const merged: Merged = level.get(first.key) ?? {
    fields: new Set(),
    signature: signatureOf(first),
    conditions: new Set(),
    pending: [],
    inner: new Map(),
  };
  level.set(first.key, merged);
  for (const each of group) {
    merged.conditions.add(each.on);
    if (merged.fields.has(each.field)) continue;
    merged.fields.add(each.field);
    if (signatureOf(each.field) !== merged.signature) merged.signature = undefined;
    merged.pending.push(each);
  }
}

function innerOf(place: Place, merged: Merged, signatureOf: Signature): Map<string, Merged> {
  for (const group of collectFields(place, innerSelections(merged.pending)).values())
    merge(merged.inner, group, signatureOf);
  merged.pending = [];
  return merged.inner;
}

/** Whether GraphQL can merge `group` with the fields that hold its key. */
export function canMerge(
  place: Place,
  merged: Merged,
  group: readonly Collected[],
  signatureOf: Signature,
): boolean {
  if (group.some(({ field }) => signatureOf(field) !== merged.signature)) return false;
  const selections = innerSelections(group.filter(({ field }) => !merged.fields.has(field)));
  if (!selections.length) return true;
  const inner = innerOf(place, merged, signatureOf);
  return [...collectFields(place, selections)].every(([key, fields]) => {
    const held = inner.get(key);
    return !held || canMerge(below(place), held, fields, signatureOf);
  });
}

/**
 * Whether a repeated mutation root only opens the same namespace again, rather than asking for a second write:
 * it adds a field, and repeats none that has arguments.
 */
export function isSameNamespace(
  place: Place,
  merged: Merged,
  group: readonly Collected[],
  signatureOf: Signature,
): boolean {
  let addsField = false;
  let repeatsArguments = false;
  function compare(here: Place, held: Merged, fields: readonly Collected[]): void {
    repeatsArguments ||= fields.some(({ field }) => field.args.length > 0);
    const inner = innerOf(here, held, signatureOf);
    for (const [key, next] of collectFields(here, innerSelections(fields))) {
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
