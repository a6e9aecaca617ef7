// Gathers every variable and fragment of one payload under names of their own.
import type { FragmentNode, VariableNode } from "../language/nodes.js";
import { printFragment, printType } from "../language/printer.js";
import type { OperationKind } from "../types/options.js";
import { type Dictionary, isDate, setOwn } from "../values/objects.js";
import type { Declaration } from "./declaration.js";
import { createNumbering } from "./identity.js";
import { giveNames } from "./naming.js";

/** Whether the server makes an object or a list of it, which a resolver could edit. */
function isCompound({ value, defaultValue }: Declaration): boolean {
  if (value === undefined) return defaultValue?.kind === "object" || defaultValue?.kind === "list";
  return typeof value === "object" && value !== null && !isDate(value);
}

function createIdentify(isExact: boolean): (variable: Declaration) => string {
  const { ofText, ofValue } = createNumbering(isExact);
  return (variable) => `${ofText(printType(variable))} ${ofValue(variable.place, variable.value)}`;
}

/**
 * Variables share a declaration if they have the same name, type and default, and their values are sent alike.
 * Returns whether a name repeats.
 */
export function nameVariables(
  kind: OperationKind,
  variables: readonly Declaration[],
  reserved: Iterable<string>,
): boolean {
  return giveNames<Declaration, VariableNode>(variables, reserved, () => {
    const identify = createIdentify(true);
    // Each write gets an object of its own, so that a resolver that edits its input spoils no other.
    return (variable) =>
      kind === "mutation" && isCompound(variable)
        ? `${identify(variable)} ${variable.root}`
        : identify(variable);
  });
}

function mayBeAlike(variable: Declaration): boolean {
  return typeof variable.value === "object" || isCompound(variable);
}

/** Notes each variable that has a name of its own only for how its value is sent. Returns whether there is one. */
export function findLikenesses(variables: readonly Declaration[]): boolean {
  if (!variables.some((variable) => variable.name !== variable.written && mayBeAlike(variable))) return false;
  const identify = createIdentify(false);
  const firsts = new Map<string, Declaration>();
  for (const variable of variables.filter(mayBeAlike)) {
    const key = `${variable.written} ${identify(variable)}`;
    const first = firsts.get(key) ?? variable;
    firsts.set(key, first);
    if (first.name !== variable.name) variable.likeness = first;
  }
  return variables.some(({ likeness }) => likeness);
}

/** Each fragment must come after those that it spreads, whose names are part of its text. */
export function nameFragments(fragments: readonly FragmentNode[], reserved: Iterable<string>): void {
  giveNames<FragmentNode, FragmentNode>(fragments, reserved, () => {
    const { ofText } = createNumbering(true);
    return (fragment) => `${ofText(printFragment(fragment))}`;
  });
}

/** A payload's `variables`. */
export function valuesOf(variables: readonly Declaration[]): Dictionary {
  const values: Dictionary = {};
  for (const { name, value, sameAs } of variables) if (!sameAs) setOwn(values, name, value);
  return values;
}
