import { standIn } from "../../language/nodes.js";
import { checkContents } from "../../variables/contents.js";
import type { Declaration } from "../../variables/declaration.js";
import { withoutVariables } from "../../variables/lists.js";
import { holdsParam, type ParamMarker } from "../../variables/params.js";
import { declarationsOf, type Registry, register, valuesOf } from "../../variables/registry.js";
import type { Operation } from "../render.js";
import { alignValues } from "./align.js";
import type { Bound } from "./bind.js";
import { checkChoices, checkKept, checkSiblings } from "./checks.js";
import { plainRule } from "./merging.js";
import { separateRoots } from "./roots.js";

/** Finds what is equal, checks what depends on that, gives out response keys, and then names. It changes nothing. */
export function settle(given: Bound, ruleFor: typeof plainRule = plainRule): Operation {
  checkKept(given);
  const bound = unifyParams(withoutVariables(given, (each) => each.literal));
  checkContents(bound.variables);
  const equals = register(bound);
  checkChoices(bound, equals);
  checkSiblings(bound, equals);
  const final = withoutUnused(separateRoots(bound, ruleFor(equals)), equals);
  const registry = nameAll(final, equals, alignValues(final, equals));
  return {
    kind: final.tree.kind,
    name: final.tree.name,
    variables: declarationsOf(final.declared, registry),
    values: valuesOf(declarationsOf(final.variables, registry)),
    directives: final.directives,
    selections: final.selections,
    standIns: registry.standIns,
  };
}

function unifyParams(bound: Bound): Bound {
  return (bound.variables.find(holdsParam)?.value as ParamMarker | undefined)?.unify(bound) ?? bound;
}

/** The `variables` of a fragment may go unused. One that is one with a used variable keeps its place in the order. */
function withoutUnused(bound: Bound, equals: Registry): Bound {
  if (!bound.unused.length) return bound;
  const { standIns } = nameAll(bound, equals);
  const unused = new Set(bound.unused);
  const used = new Set(
    bound.variables.filter((each) => !unused.has(each)).map((each) => standIn(standIns, each)),
  );
  return withoutVariables(bound, (each) => !used.has(standIn(standIns, each)));
}

function nameAll(
  bound: Bound,
  { repeated, shared }: Registry,
  leaders?: ReadonlyMap<Declaration, Declaration>,
): Registry {
  const { kind, kept, configVariables, definitions } = bound.tree;
  const keeperOf = (first: Declaration): Declaration =>
    standIn(
      bound.standIns,
      (kept.includes(first.name) && !holdsParam(first) && configVariables?.get(first.name)?.()) || first,
    );
  return register(bound, {
    kind,
    repeated,
    areAllDifferent: !shared.size,
    leaders,
    keeperOf,
    reservedVariables: configVariables?.keys(),
    reservedFragments: definitions?.names,
  });
}
