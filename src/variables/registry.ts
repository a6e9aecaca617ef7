// Decides which variables and fragments of one payload are merged, and what each is called. There are two steps:
// 1. `findEqualNodes` finds what GraphQL takes for equal, so that fields can be compared by their arguments.
// 2. `assignNames` gives the names that are sent.
import { type FragmentNode, finalNode, type Replacements } from "../language/nodes.js";
import { printFragment, printTypeAndDefault } from "../language/printer.js";
import type { OperationKind } from "../types/options.js";
import { type Dictionary, isDate, setOwn } from "../values/objects.js";
import type { Declaration } from "./declaration.js";
import { type Comparison, Ids } from "./identity.js";
import { EMPTY_SET, mergeOrRename, repeatedNames } from "./naming.js";

/** The variables and fragments of one payload. Their order matters: the first with a name keeps that name. */
export interface NamedNodes {
  readonly variables: readonly Declaration[];
  /** A fragment comes after the fragments that it spreads, because their final names are part of its text. */
  readonly fragments: readonly FragmentNode[];
  /** The replacements that earlier stages made, which the result includes. */
  readonly replacements?: Replacements | undefined;
}

/** What was merged or renamed. The tree is not changed: the printer follows `replacements`. */
export interface Naming {
  /** Leads from each variable or fragment to the merged or renamed node that is printed for it. */
  readonly replacements: Replacements | undefined;
  /** The variables that were merged into an earlier variable, and so need no declaration of their own. */
  readonly duplicates: ReadonlySet<Declaration>;
}

/**
 * Pass this to a print function as its options, and arguments that GraphQL takes for equal print as the same text.
 */
export interface Equality extends Naming {
  readonly isSorted: true;
}

export interface NamingOptions {
  /** Maps a variable to an equal variable whose value it is compared by, so that the two are merged. */
  readonly valueSources?: ReadonlyMap<Declaration, Declaration> | undefined;
  /** Given the first variable with a name, returns a later variable that must keep the name instead, if any. */
  readonly ownerOfName?: (first: Declaration) => Declaration | undefined;
  /** Names that the caller wrote elsewhere, which a renamed variable must not get. */
  readonly reservedVariables?: Iterable<string> | undefined;
  /** Names that the caller wrote elsewhere, which a renamed fragment must not get. */
  readonly reservedFragments?: Iterable<string> | undefined;
}

/**
 * Finds the variables and fragments that GraphQL takes for equal. Variables are equal if they agree in name, type,
 * default, directives and value, where the order of an object's keys does not count: `{ a: 1, b: 2 }` equals
 * `{ b: 2, a: 1 }`. The names in the result serve only to compare fields, and are never sent.
 */
export function findEqualNodes(nodes: NamedNodes): Equality {
  const { replacements, duplicates } = resolveCollisions(nodes, "equal in GraphQL", describeVariable, {});
  return { replacements, duplicates, isSorted: true };
}

/**
 * Gives variables and fragments their final names. Two variables with one name are merged if their declarations
 * match and their values are sent as the same JSON. Otherwise the later variable is renamed:
 *
 *     id: 1 and id: 1   gives   ($id: Int)               { id: 1 }
 *     id: 1 and id: 2   gives   ($id: Int, $id_2: Int)   { id: 1, id_2: 2 }
 *
 * Object or list variables that different roots of a mutation declare are not merged, even if they are equal: a
 * resolver that edits its input would change the input of the next write.
 */
export function assignNames(nodes: NamedNodes, kind: OperationKind, options: NamingOptions = {}): Naming {
  function variableKey(variable: Declaration, ids: Ids): string {
    const source = options.valueSources?.get(variable) ?? variable;
    const root = kind === "mutation" && isObjectOrList(source) ? source.root : "";
    return `${describeVariable(source, ids)} ${root}`;
  }
  return resolveCollisions(nodes, "sent alike", variableKey, options);
}

/** Text that is the same for two variables if they agree in name, type, default, directives and value. */
function describeVariable(variable: Declaration, ids: Ids): string {
  return `${ids.ofText(variable.name)} ${ids.ofText(printTypeAndDefault(variable))} ${ids.ofValue(variable.place, variable.value)}`;
}

/** Whether a resolver gets an object or a list for this variable, from its value or else from its default. */
function isObjectOrList({ value, defaultValue }: Declaration): boolean {
  if (value === undefined) return defaultValue?.kind === "object" || defaultValue?.kind === "list";
  return typeof value === "object" && value !== null && !isDate(value);
}

/** Merges or renames the variables by `variableKey`, and then the fragments by their text. */
function resolveCollisions(
  { variables, fragments, replacements: earlier }: NamedNodes,
  comparison: Comparison,
  variableKey: (variable: Declaration, ids: Ids) => string,
  { ownerOfName, reservedVariables, reservedFragments }: NamingOptions,
): Naming {
  const repeatedVariables = repeatedNames(variables);
  const repeatedFragments = repeatedNames(fragments);
  if (!repeatedVariables.size && !repeatedFragments.size)
    return { replacements: earlier, duplicates: EMPTY_SET };
  const replacements = new Map(earlier);
  const ids = new Ids(comparison);
  const duplicates = mergeOrRename(variables, replacements, {
    repeated: repeatedVariables,
    mergeKey: (variable) => variableKey(variable, ids),
    reserved: reservedVariables,
    ownerOfName,
  });
  // The text has the variables' new names, so fragments that use `$id` and `$id_2` stay apart.
  mergeOrRename(fragments, replacements, {
    repeated: repeatedFragments,
    mergeKey: (fragment) => ids.ofText(printFragment(fragment, { replacements })),
    reserved: reservedFragments,
  });
  return { replacements, duplicates };
}

/** The declarations to print: `variables` in their order, under their final names, and without the duplicates. */
export function declarationsOf(
  variables: readonly Declaration[],
  { replacements, duplicates }: Naming,
): readonly Declaration[] {
  return replacements
    ? variables.filter((each) => !duplicates.has(each)).map((each) => finalNode(replacements, each))
    : variables;
}

/** The `variables` object of a payload: each declaration's value under its name. */
export function valuesOf(declarations: readonly Declaration[]): Dictionary {
  const values: Dictionary = {};
  for (const { name, value } of declarations) setOwn(values, name, value);
  return values;
}
