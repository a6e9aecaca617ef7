// The third stage: decides the response keys of the roots, and the names of variables and fragments.
import { finalNode } from "../../language/nodes.js";
import { checkContents } from "../../variables/contents.js";
import type { Declaration } from "../../variables/declaration.js";
import { withoutVariables } from "../../variables/lists.js";
import { holdsParam, type ParamMarker } from "../../variables/params.js";
import {
  assignNames,
  declarationsOf,
  findEqualNodes,
  type Naming,
  valuesOf,
} from "../../variables/registry.js";
import type { Bound } from "../bind/bind.js";
import type { Operation } from "../render.js";
import { findValueSources } from "./align.js";
import { checkAmbiguousNames, checkKeptVariables, checkSiblings } from "./checks.js";
import { type MergeRule, ruleWithoutSchema } from "./merging.js";
import { nameAfterRoots } from "./operation-name.js";
import { separateRoots } from "./root-keys.js";

export interface SettledOperation extends Operation {
  /** The rule that the roots' response keys were chosen by, for a schema's further checks. */
  readonly mergeRule: MergeRule;
}

/**
 * Turns a bound operation into a printable operation, and leaves `given` unchanged. For `book(id: 1)` and
 * `book(id: 2)`, each with a variable `id`:
 * 1. `findEqualNodes` finds that the two variables differ.
 * 2. `separateRoots` finds that the roots therefore cannot share a key, and aliases the second as `book_2`.
 * 3. `assignNames` names the variables `$id` and `$id_2`.
 *
 * A schema passes `createMergeRule`, since it knows more about which fields can share a key.
 */
export function settle(
  given: Bound,
  createMergeRule: typeof ruleWithoutSchema = ruleWithoutSchema,
): SettledOperation {
  if (given.hasUndefinedSpread) checkKeptVariables(given, given.tree.kept);
  // A variable with a `literal` is written inline, so it takes no part in naming.
  const bound = unifyParams(withoutVariables(given, (each) => each.literal));
  checkContents(bound.variables);
  const equality = findEqualNodes(bound);
  checkAmbiguousNames(bound, equality);
  checkSiblings(bound, equality);
  const mergeRule = createMergeRule(equality);
  const keyed = withoutUnused(separateRoots(bound, mergeRule));
  const naming = assignNamesWithConfig(keyed, findValueSources(keyed, equality));
  const { kind, name, nameOperation, place } = keyed.tree;
  return {
    kind,
    name: nameOperation
      ? nameAfterRoots(place, keyed.selections, (roots) => nameOperation({ kind, roots }))
      : name,
    variables: declarationsOf(keyed.declared, naming),
    values: valuesOf(declarationsOf(keyed.variables, naming)),
    directives: keyed.directives,
    selections: keyed.selections,
    replacements: naming.replacements,
    mergeRule,
  };
}

/** Makes the params of each name a single variable. The function comes from the first param: see `ParamMarker`. */
function unifyParams(bound: Bound): Bound {
  return (bound.variables.find(holdsParam)?.value as ParamMarker | undefined)?.unify(bound) ?? bound;
}

/**
 * Drops the variables that a fragment declares and nothing uses. An unused variable that will be merged with a used
 * variable stays, so that the order of the declarations does not change.
 */
function withoutUnused(bound: Bound): Bound {
  if (!bound.unused.length) return bound;
  const { replacements } = assignNamesWithConfig(bound);
  const unused = new Set(bound.unused);
  const used = new Set(
    bound.variables.filter((each) => !unused.has(each)).map((each) => finalNode(replacements, each)),
  );
  return withoutVariables(bound, (each) => !used.has(finalNode(replacements, each)));
}

/** Gives the final names, with the names that the config reserves or keeps. */
function assignNamesWithConfig(bound: Bound, valueSources?: ReadonlyMap<Declaration, Declaration>): Naming {
  const { kind, kept, configVariables, definitions } = bound.tree;
  // A config variable in `keepVariables` keeps its name even if a field's variable has that name first. Only a
  // param goes before it, since a param is never renamed.
  function ownerOfName(first: Declaration): Declaration | undefined {
    if (!kept.includes(first.name) || holdsParam(first)) return undefined;
    const configured = configVariables?.get(first.name)?.();
    return configured && finalNode(bound.replacements, configured);
  }
  return assignNames(bound, kind, {
    valueSources,
    ownerOfName,
    reservedVariables: configVariables?.keys(),
    reservedFragments: definitions?.names,
  });
}
