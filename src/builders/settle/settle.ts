import { fail, quote } from "../../errors/place.js";
import { NONE } from "../../language/nodes.js";
import { checkUnique } from "../../language/parser.js";
import { printValue } from "../../language/printer.js";
import { checkContents } from "../../variables/contents.js";
import type { Declaration } from "../../variables/declaration.js";
import { isParam, type ParamMarker } from "../../variables/params.js";
import { findLikenesses, nameFragments, nameVariables, valuesOf } from "../../variables/registry.js";
import type { Operation } from "../render.js";
import { alignValues } from "./align.js";
import { type Bound, type Choice, refuseReference } from "./bind.js";
import type { Signature } from "./merged.js";
import { separateRoots } from "./roots.js";
import { createSiblingCheck, likeName, signatureOf } from "./siblings.js";

/** Finds what is equal, gives out response keys, and then the final names. */
export function settle(bound: Bound, rootSignature: Signature = signatureOf): Operation {
  const { tree, fragments } = bound;
  const hasObjects = bound.variables.some(({ value }) => typeof value === "object");
  const all = hasObjects ? checkObjects(bound.variables) : bound.variables;
  const hasRepeats = giveAllNames(bound, all);
  const hasLikenesses = hasRepeats && findLikenesses(all);
  bound.choices.forEach(checkChoice);
  if (bound.doubts.length) clearDoubts(bound);

  const fragmentCount = fragments.length;
  if (bound.selections.length > 1) bound.selections = separateRoots(bound, rootSignature);
  if (hasLikenesses) alignValues(bound);
  const variables = all.every(({ isUsed }) => isUsed) ? all : withoutUnused(bound, all);
  if (hasLikenesses || variables !== all || fragments.length > fragmentCount) giveAllNames(bound, variables);

  const areAllPrinted = !hasRepeats && variables === bound.variables;
  return {
    kind: tree.kind,
    name: tree.name,
    variables: areAllPrinted ? bound.declared : bound.declared.filter(isPrinted),
    values: valuesOf(variables),
    directives: bound.directives,
    selections: bound.selections,
  };
}

function isPrinted({ isUsed, literal, sameAs }: Declaration): boolean {
  return isUsed && !literal && !sameAs;
}

/** Leaves out variables that are written as literals, makes the params of a name one, and looks inside values. */
function checkObjects(variables: readonly Declaration[]): readonly Declaration[] {
  const declared = variables.filter(({ literal }) => !literal);
  const param = declared.find(({ value }) => isParam(value))?.value as ParamMarker | undefined;
  const all = param?.unify(declared) ?? declared;
  checkContents(all);
  return all;
}

/** Returns whether the name of a variable repeats. */
function giveAllNames({ tree, fragments }: Bound, variables: readonly Declaration[]): boolean {
  const hasRepeats = nameVariables(tree.kind, variables, tree.configVariables?.keys() ?? NONE);
  if (tree.definitions) nameFragments(fragments, tree.definitions.names);
  return hasRepeats;
}

/** The `variables` of a fragment may go unused. A definition that the caller appends may use any, though. */
function withoutUnused({ hasOpenSpread }: Bound, variables: readonly Declaration[]): readonly Declaration[] {
  const used = new Set(variables.filter(({ isUsed }) => isUsed || hasOpenSpread).map(({ name }) => name));
  for (const variable of variables) variable.isUsed = used.has(variable.name);
  return variables.filter(({ isUsed }) => isUsed);
}

function clearDoubts({ doubts }: Bound): void {
  const checkSiblings = createSiblingCheck();
  for (const doubt of doubts) {
    if ("args" in doubt) checkUnique(doubt.place, doubt.args);
    else checkSiblings(doubt.place, doubt.selections);
  }
}

function checkChoice({ node, candidates }: Choice): void {
  const meanings = new Set(
    candidates.map((each) => ("kind" in each ? printValue(each, likeName) : each.name)),
  );
  if (meanings.size === 1) return;
  if (node.kind === "reference") refuseReference(node, "ambiguous");
  fail(node.place, "DUPLICATE_NAME", `${quote(`...${node.name}`)} is ambiguous. Rename a fragment.`);
}
