// Makes fields that the server merges use the very same variables, as GraphQL requires.
import { append } from "../../language/collect.js";
import { finalNode } from "../../language/nodes.js";
import { printValue } from "../../language/printer.js";
import { substituteInArguments } from "../../language/substitute.js";
import type { Declaration } from "../../variables/declaration.js";
import type { Equality } from "../../variables/registry.js";
import type { Bound } from "../bind/bind.js";
import { createWalk, signatureOf } from "./merging.js";

/**
 * Two fields may share a response key if their variables are equal in GraphQL's sense. But `assignNames` merges
 * only variables that are sent alike, so `{ a: 1, b: 2 }` and `{ b: 2, a: 1 }` would become `$filter` and
 * `$filter_2`, and the server would refuse the two fields as a conflict.
 *
 * This maps each variable to the earliest variable that it must be merged with, which may be itself. `assignNames`
 * then compares by that variable's value. Returns `undefined` if no variable needs this.
 */
export function findValueSources(
  bound: Bound,
  equality: Equality,
): Map<Declaration, Declaration> | undefined {
  // Equal scalars are always sent alike, so only objects, lists and defaults need the work below.
  if (![...equality.duplicates].some(({ value, defaultValue }) => defaultValue || typeof value === "object"))
    return undefined;
  /** For each variable, the equal variables that fields with the same response key use. */
  const partners = new Map<Declaration, Declaration[]>();
  // The walk gets no replacements: equal fragments each have their own variables, so every copy must be visited.
  const findPartners = createWalk({ divide: (group) => [group] }, (group) => {
    const firstByUse = new Map<string, Declaration>();
    for (const { field } of group) {
      const signature = signatureOf(field, equality);
      substituteInArguments(field.args, (use) => {
        const variable = finalNode(bound.replacements, use) as Declaration;
        const key = printValue(use, equality) + signature;
        const first = firstByUse.get(key) ?? variable;
        if (group.length > 1) firstByUse.set(key, first);
        append(partners, variable, first);
        append(partners, first, variable);
        return use;
      });
    }
    return undefined;
  });
  findPartners(bound.tree.place, [bound]);

  // Being partners carries over: if A must be merged with B, and B with C, then all three take the earliest value.
  const sources = new Map<Declaration, Declaration>();
  for (const first of bound.variables) {
    const connected = new Set(sources.has(first) ? [] : [first]);
    for (const variable of connected) {
      sources.set(variable, first);
      for (const partner of partners.get(variable) ?? []) connected.add(partner);
    }
  }
  return sources;
}
