import { deeper } from "../../errors/place.js";
import { append, collectFields, createVisits, innerSelections } from "../../language/collect.js";
import type { Field, Selection, VariableNode } from "../../language/nodes.js";
import { printArguments } from "../../language/printer.js";
import type { Declaration } from "../../variables/declaration.js";
import type { Bound } from "./bind.js";
import { signatureOf } from "./siblings.js";

/** In the order that their signature has them. */
function variablesOf({ args }: Field): Declaration[] {
  const found: VariableNode[] = [];
  printArguments(args, (variable) => `${found.push(variable)}`);
  return found as Declaration[];
}

/**
 * Fields that share a response key are one field to the server, so they need the very same variables. Where
 * theirs are only alike, as input objects with keys in another order are, all take the value of the first.
 */
export function alignValues({ tree: { place }, selections, variables, fragments }: Bound): void {
  const partners = new Map<Declaration, Declaration[]>();
  const isFirstVisit = createVisits();
  function pairUp(siblings: readonly Selection[], level: number): void {
    for (const group of collectFields(place, siblings).values()) {
      if (!isFirstVisit(group)) continue;
      const firsts = new Map<string, Declaration[]>();
      for (const { field } of group) {
        const own = variablesOf(field);
        const signature = signatureOf(field);
        const first = firsts.get(signature) ?? own;
        firsts.set(signature, first);
        for (const [index, variable] of own.entries()) {
          append(partners, variable, first[index]);
          append(partners, first[index], variable);
        }
      }
      pairUp(innerSelections(group), deeper(place, level));
    }
  }
  // Equal fragments have variables of their own, so each must be visited.
  for (const fragment of fragments) fragment.sameAs = undefined;
  pairUp(selections, -1);

  for (const first of variables) {
    const aligned = new Set([first]);
    for (const variable of aligned) {
      variable.value = first.value;
      variable.root = first.root;
      for (const partner of partners.get(variable) ?? []) aligned.add(partner);
      partners.delete(variable);
    }
  }
}
