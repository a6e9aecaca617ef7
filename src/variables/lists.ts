import { type StandIns, standIn } from "../language/nodes.js";
import type { Declaration } from "./declaration.js";

/** The variables of one operation. */
export interface VariableLists {
  /** In the order they were met, which decides who keeps a name. */
  readonly variables: readonly Declaration[];
  /** The same, in the order they are declared. */
  readonly declared: readonly Declaration[];
  /** Those of fragments that nothing uses. A definition that the caller appends may use any, so then there are none. */
  readonly unused: readonly Declaration[];
  /** The variables above, for those in the tree that they have replaced. */
  readonly standIns?: StandIns;
}

/** Puts another declaration in the place of each variable, without a walk through the tree. */
export function redeclare<T extends VariableLists>(
  lists: T,
  change: (variable: Declaration) => Declaration,
): T {
  const standIns = new Map(lists.standIns);
  for (const variable of lists.variables) standIns.set(variable, change(variable));
  const [variables, declared, unused] = [lists.variables, lists.declared, lists.unused].map((list) =>
    list.map((variable) => standIn(standIns, variable)),
  );
  return { ...lists, variables, declared, unused, standIns };
}

export function withoutVariables<T extends VariableLists>(
  lists: T,
  isLeftOut: (variable: Declaration) => unknown,
): T {
  if (!lists.variables.some(isLeftOut)) return lists;
  const isKept = (variable: Declaration): boolean => !isLeftOut(variable);
  return { ...lists, variables: lists.variables.filter(isKept), declared: lists.declared.filter(isKept) };
}
