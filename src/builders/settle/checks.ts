// The checks that cannot be made while reading or binding, mostly because they depend on which variables are equal.
import { describePlace, fail, quote } from "../../errors/place.js";
import { type FragmentNode, finalNode } from "../../language/nodes.js";
import { checkUnique } from "../../language/parser.js";
import { printValue } from "../../language/printer.js";
import { cannotInfer } from "../../variables/infer.js";
import type { Equality } from "../../variables/registry.js";
import { type Bound, refuseReference } from "../bind/bind.js";
import type { SiblingSelections } from "../read/tree.js";
import { createConflictFinder, refuseConflict, ruleWithoutSchema } from "./merging.js";

/**
 * Refuses a name in `keepVariables` whose value is `null`, `[]` or `{}` with no type. Such a value is normally
 * written inline, but text that is added later needs a declaration, and a declaration needs a type. `names` are the
 * kept names that such text may use.
 */
export function checkKeptVariables({ tree, variables, replacements }: Bound, names: readonly string[]): void {
  for (const name of names) {
    const variable = tree.configVariables?.get(name)?.() ?? variables.find((each) => each.name === name);
    if (variable && finalNode(replacements, variable).literal) cannotInfer(variable.place);
  }
}

/** Refuses a `$name` or a spread that has several candidates, unless the candidates are all equal. */
export function checkAmbiguousNames({ ambiguousNames }: Bound, equality: Equality): void {
  for (const [candidates, node] of ambiguousNames) {
    const meanings = candidates.map((each) =>
      each.kind === "variable" ? printValue(each, equality) : finalNode(equality.replacements, each),
    );
    const other = meanings.findIndex((meaning) => meaning !== meanings[0]);
    if (other < 0) continue;
    if (node.kind === "reference") refuseReference(node, "ambiguous");
    const hints = [0, other].map((index) => ` One is at ${describePlace(candidates[index].place).path}.`);
    fail(
      node.place,
      "DUPLICATE_NAME",
      `${quote(`...${node.name}`)} is ambiguous. Rename a fragment.${hints.join("")}`,
    );
  }
}

/** The named fragments that are spread at the root, directly or through other fragments. Equal fragments count once. */
function fragmentsAtRoot({ selections }: Bound, equality: Equality): Set<FragmentNode> {
  const fragments = new Set<FragmentNode>();
  const sets = new Set([selections]);
  for (const set of sets) {
    for (const node of set) {
      if (node.kind === "inline") sets.add(node.selections);
      if (node.kind !== "spread" || !node.fragment) continue;
      fragments.add(finalNode(equality.replacements, node.fragment));
      sets.add(node.fragment.selections);
    }
  }
  return fragments;
}

/** Refuses an argument that is given twice, and different fields that share a response key in one selection set. */
export function checkSiblings(bound: Bound, equality: Equality): void {
  if (!bound.siblings.length) return;
  const findConflict = createConflictFinder(ruleWithoutSchema(equality));
  let rootFragments: Set<FragmentNode> | undefined;

  /** Whether the fields of a selection set are root fields of the operation. */
  function isAtRoot({ isTopLevel, fragment }: SiblingSelections): boolean {
    if (!isTopLevel) return false;
    rootFragments ??= fragmentsAtRoot(bound, equality);
    return !fragment || rootFragments.has(finalNode(equality.replacements, fragment));
  }

  for (const siblings of bound.siblings) {
    if ("args" in siblings) checkUnique(siblings.place, siblings.args);
    else {
      const { place, selections } = siblings;
      let conflict = findConflict(place, [{ selections }]);
      // Root fields in different fragments get aliases from `separateRoots`, so only the set's own fields count.
      if (conflict && bound.selections.length > 1 && isAtRoot(siblings)) {
        const ownFields = selections.filter(({ kind }) => kind === "field");
        conflict = createConflictFinder(ruleWithoutSchema(equality))(place, [{ selections: ownFields }]);
      }
      if (conflict) refuseConflict(place, conflict);
    }
  }
}
