import { standIn } from "../../language/nodes.js";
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
import type { Operation } from "../render.js";
import { alignValues } from "./align.js";
import type { Bound } from "./bind.js";
import { checkChoices, checkKept, checkSiblings } from "./checks.js";
import { plainRule, type Rule } from "./merging.js";
import { separateRoots } from "./roots.js";

export interface SettledOperation extends Operation {
  /** The rule that the roots' response keys were chosen by, for a schema's further checks. */
  readonly mergeRule: Rule;
}

/** Finds what is equal, checks what depends on that, gives out response keys, and then names. It changes nothing. */
export function settle(given: Bound, ruleFor: typeof plainRule = plainRule): SettledOperation {
  checkKept(given);
  const bound = unifyParams(withoutVariables(given, (each) => each.literal));
  checkContents(bound.variables);
  const equality = findEqualNodes(bound);
  checkChoices(bound, equality);
  checkSiblings(bound, equality);
  const mergeRule = ruleFor(equality);
  const final = withoutUnused(separateRoots(bound, mergeRule));
  const naming = nameAll(final, alignValues(final, equality));
  return {
    kind: final.tree.kind,
    name: final.tree.name,
    variables: declarationsOf(final.declared, naming),
    values: valuesOf(declarationsOf(final.variables, naming)),
    directives: final.directives,
    selections: final.selections,
    standIns: naming.standIns,
    mergeRule,
  };
}

function unifyParams(bound: Bound): Bound {
  return (bound.variables.find(holdsParam)?.value as ParamMarker | undefined)?.unify(bound) ?? bound;
}

/** The `variables` of a fragment may go unused. One that is one with a used variable keeps its place in the order. */
function withoutUnused(bound: Bound): Bound {
  if (!bound.unused.length) return bound;
  const { standIns } = nameAll(bound);
  const unused = new Set(bound.unused);
  const used = new Set(
    bound.variables.filter((each) => !unused.has(each)).map((each) => standIn(standIns, each)),
  );
  return withoutVariables(bound, (each) => !used.has(standIn(standIns, each)));
}

/** Gives the final names, with the names that the config reserves or keeps. */
function nameAll(bound: Bound, valueSources?: ReadonlyMap<Declaration, Declaration>): Naming {
  const { kind, kept, configVariables, definitions } = bound.tree;
  // A config variable in `keepVariables` keeps its name even if a field's variable has that name first. Only a
  // param goes before it, since a param is never renamed.
  function ownerOfName(first: Declaration): Declaration | undefined {
    if (!kept.includes(first.name) || holdsParam(first)) return undefined;
    const configured = configVariables?.get(first.name)?.();
    return configured && standIn(bound.standIns, configured);
  }
  return assignNames(bound, kind, {
    valueSources,
    ownerOfName,
    reservedVariables: configVariables?.keys(),
    reservedFragments: definitions?.names,
  });
}
