// The lists of an operation's variables, and the changes that must be made to all the lists together.
import { finalNode, type Replacements } from "../language/nodes.js";
import type { Declaration } from "./declaration.js";

export interface VariableLists {
  /** Every variable, in the order that the caller wrote them. The first variable with a name keeps that name. */
  readonly variables: readonly Declaration[];
  /**
   * The same variables in the order of their printed declarations: a field's variables follow its subfields'
   * variables.
   */
  readonly declared: readonly Declaration[];
  /**
   * The variables that a fragment declares and no `$name` uses. Empty if the operation spreads a fragment that it
   * does not define, since the definition that the caller appends may use any of them.
   */
  readonly unused: readonly Declaration[];
  /** Leads from the variables in the tree to the variables in these lists, where `redeclare` has replaced them. */
  readonly replacements?: Replacements;
}

/**
 * Replaces each variable by the result of `change`. The tree is not rebuilt: the change is recorded in
 * `replacements`.
 */
export function redeclare<T extends VariableLists>(
  lists: T,
  change: (variable: Declaration) => Declaration,
): T {
  const replacements = new Map(lists.replacements);
  for (const variable of lists.variables) replacements.set(variable, change(variable));
  const [variables, declared, unused] = [lists.variables, lists.declared, lists.unused].map((list) =>
    list.map((variable) => finalNode(replacements, variable)),
  );
  return { ...lists, variables, declared, unused, replacements };
}

export function withoutVariables<T extends VariableLists>(
  lists: T,
  isLeftOut: (variable: Declaration) => unknown,
): T {
  if (!lists.variables.some(isLeftOut)) return lists;
  const isKept = (variable: Declaration): boolean => !isLeftOut(variable);
  return { ...lists, variables: lists.variables.filter(isKept), declared: lists.declared.filter(isKept) };
}
