// Fields with one response key must agree on name and arguments: the spec's "Field Selection Merging".
import { deeper, fail, type Place, quote } from "../../errors/place.js";
import {
  append,
  type Collected,
  collectFields,
  createVisits,
  innerSelections,
} from "../../language/collect.js";
import type { Field, Selection, VariableNode } from "../../language/nodes.js";
import { printArguments } from "../../language/printer.js";
import type { Declaration } from "../../variables/declaration.js";

/** Variables that are alike count as one here. Where fields merge for that reason, `alignValues` makes it so. */
export function likeName(variable: VariableNode): string {
  return ((variable as Declaration).likeness ?? variable).name;
}

/** Equal for fields that may share a response key. */
export function signatureOf({ name, args }: Field): string {
  return args.length ? `${name}(${printArguments(args, likeName)})` : name;
}

export function refuseConflict(place: Place, key: string): never {
  fail(place, "FIELD_CONFLICT", `different fields are named ${quote(key)}. Give one an alias.`);
}

/**
 * Returns a check for siblings below the root. With no schema there is no telling whether two type conditions
 * overlap, so it takes them not to: no valid input is refused.
 */
export function createSiblingCheck(): (place: Place, selections: readonly Selection[]) => void {
  const isFirstVisit = createVisits();
  function check(place: Place, selections: readonly Selection[], level: number): void {
    for (const [key, group] of collectFields(place, selections)) {
      if (group.length < 2) continue;
      const byCondition = new Map<string, Collected[]>();
      for (const each of group) append(byCondition, each.on, each);
      for (const fields of byCondition.values()) {
        if (fields.length < 2 || !isFirstVisit(fields)) continue;
        const signature = signatureOf(fields[0].field);
        if (fields.some(({ field }) => signatureOf(field) !== signature)) refuseConflict(place, key);
        check(place, innerSelections(fields), deeper(place, level));
      }
    }
  }
  return (place, selections) => check(place, selections, 0);
}
