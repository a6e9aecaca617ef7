// Gathers every variable and fragment of one payload under names of their own.
import { type FragmentNode, type StandIns, standIn } from "../language/nodes.js";
import { printFragment, printType, type Spelling } from "../language/printer.js";
import type { OperationKind } from "../types/options.js";
import { type Dictionary, isDate, setOwn } from "../values/objects.js";
import type { Declaration } from "./declaration.js";
import { createNumbering } from "./identity.js";
import { giveNames, NOTHING, repeatsAmong } from "./naming.js";

/** What is to be named. Earlier ones keep their names. */
export interface Entries {
  readonly variables: readonly Declaration[];
  /** Each after those that it spreads, whose names are part of its text. */
  readonly fragments: readonly FragmentNode[];
  /** What earlier stages have put in the place of nodes in the tree. */
  readonly standIns?: StandIns | undefined;
}

export interface Rules {
  /** With a kind, variables are one only if they are sent alike. Without, if GraphQL takes them for equal. */
  readonly kind?: OperationKind;
  /** For a variable that must take the value of another. */
  readonly leaders?: ReadonlyMap<Declaration, Declaration> | undefined;
  /** The variable that keeps the name of `first`, if that is not to keep it itself. */
  readonly keeperOf?: (first: Declaration) => Declaration;
  /** The names that several variables have, if that is known. */
  readonly repeated?: ReadonlySet<string>;
  /** Whether it is known that no two variables are equal, which spares comparing their values again. */
  readonly areAllDifferent?: boolean;
  /** Names that the caller wrote elsewhere. */
  readonly reservedVariables?: Iterable<string> | undefined;
  readonly reservedFragments?: Iterable<string> | undefined;
}

/** Printing with it spells alike whatever it has found to be one. */
export interface Registry extends Spelling {
  /** The names that several variables have. */
  readonly repeated: ReadonlySet<string>;
  /** The variables that another's declaration stands for. */
  readonly shared: ReadonlySet<Declaration>;
}

/** Whether the server makes an object or a list of it, which a resolver could edit. */
function isCompound({ value, defaultValue }: Declaration): boolean {
  if (value === undefined) return defaultValue?.kind === "object" || defaultValue?.kind === "list";
  return typeof value === "object" && value !== null && !isDate(value);
}

/**
 * Variables are one if they have the same name, type, default and value, and fragments if they have the same text.
 * With no rules, this finds what GraphQL takes for equal, and the names that it gives serve only to compare.
 */
export function register({ variables, fragments, standIns: earlier }: Entries, rules: Rules = {}): Registry {
  const { kind, repeated = repeatsAmong(variables) } = rules;
  const repeatedFragments = repeatsAmong(fragments);
  const isSorted = !kind;
  if (!repeated.size && !repeatedFragments.size)
    return { standIns: earlier, isSorted, repeated, shared: NOTHING };
  const standIns = new Map(earlier);
  const { ofText, ofValue } = createNumbering(!!kind);
  function identify(own: Declaration): unknown {
    if (rules.areAllDifferent) return own;
    const variable = rules.leaders?.get(own) ?? own;
    // Each write gets an object of its own, so that a resolver that edits its input spoils no other.
    const root = kind === "mutation" && isCompound(variable) ? variable.root : "";
    return `${ofText(own.name)} ${ofText(printType(variable))} ${ofValue(variable.place, variable.value)} ${root}`;
  }
  const shared = giveNames(variables, repeated, standIns, identify, rules.reservedVariables, rules.keeperOf);
  const textOf = (fragment: FragmentNode): number => ofText(printFragment(fragment, { standIns }));
  giveNames(fragments, repeatedFragments, standIns, textOf, rules.reservedFragments);
  return { standIns, isSorted, repeated, shared };
}

/** The declarations to print for `variables`, in their order. */
export function declarationsOf(
  variables: readonly Declaration[],
  { standIns, shared }: Registry,
): readonly Declaration[] {
  return standIns
    ? variables.filter((each) => !shared.has(each)).map((each) => standIn(standIns, each))
    : variables;
}

/** A payload's `variables`. */
export function valuesOf(declarations: readonly Declaration[]): Dictionary {
  const values: Dictionary = {};
  for (const { name, value } of declarations) setOwn(values, name, value);
  return values;
}
