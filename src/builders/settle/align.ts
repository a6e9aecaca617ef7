import { append } from "../../language/collect.js";
import { standIn } from "../../language/nodes.js";
import { printValue } from "../../language/printer.js";
import { substituteInArguments } from "../../language/substitute.js";
import type { Declaration } from "../../variables/declaration.js";
import type { Equality } from "../../variables/registry.js";
import type { Bound } from "./bind.js";
import { createWalk, signatureOf } from "./merging.js";

/**
 * Fields that share a response key are one field to the server, so they need the very same variables. Theirs may be
 * only equal, as input objects with keys in another order are. Returns the first of each such set, for each of it.
 */
export function alignValues(bound: Bound, equality: Equality): Map<Declaration, Declaration> | undefined {
  // Scalars that are equal are also sent alike.
  if (![...equality.duplicates].some(({ value, defaultValue }) => defaultValue || typeof value === "object"))
    return undefined;
  const partners = new Map<Declaration, Declaration[]>();
  // Equal fragments have variables of their own, so each is read.
  const pairUp = createWalk({ divide: (group) => [group] }, (group) => {
    const firsts = new Map<string, Declaration>();
    for (const { field } of group) {
      const signature = signatureOf(field, equality);
      substituteInArguments(field.args, (use) => {
        const variable = standIn(bound.standIns, use) as Declaration;
        const key = printValue(use, equality) + signature;
        const first = firsts.get(key) ?? variable;
        if (group.length > 1) firsts.set(key, first);
        append(partners, variable, first);
        append(partners, first, variable);
        return use;
      });
    }
    return undefined;
  });
  pairUp(bound.tree.place, bound.selections);

  const leaders = new Map<Declaration, Declaration>();
  for (const first of bound.variables) {
    const aligned = new Set(leaders.has(first) ? [] : [first]);
    for (const variable of aligned) {
      leaders.set(variable, first);
      for (const partner of partners.get(variable) ?? []) aligned.add(partner);
    }
  }
  return leaders;
}
