// Judges what reading and binding could not, since it depends on which values are equal.
import { fail, quote } from "../../errors/place.js";
import { type Selection, standIn } from "../../language/nodes.js";
import { checkUnique } from "../../language/parser.js";
import { printSelections, printValue } from "../../language/printer.js";
import { cannotInfer } from "../../variables/infer.js";
import type { Registry } from "../../variables/registry.js";
import { type Bound, refuseReference } from "./bind.js";
import { createConflictFinder, plainRule, refuseConflict } from "./merging.js";

/** `null`, `[]` and `{}` with no type are written inline, but a name in `keepVariables` must be declared. */
export function checkKept({ tree, variables, standIns }: Bound): void {
  for (const name of tree.kept) {
    const variable = tree.configVariables?.get(name)?.() ?? variables.find((each) => each.name === name);
    if (variable && standIn(standIns, variable).literal) cannotInfer(variable.place);
  }
}

export function checkChoices({ choices }: Bound, equals: Registry): void {
  for (const { node, candidates } of choices) {
    const meanings = candidates.map((each) =>
      each.kind === "variable" ? printValue(each, equals) : standIn(equals.standIns, each),
    );
    if (new Set(meanings).size === 1) continue;
    if (node.kind === "reference") refuseReference(node, "ambiguous");
    fail(node.place, "DUPLICATE_NAME", `${quote(`...${node.name}`)} is ambiguous. Rename a fragment.`);
  }
}

/** Whether these selections stand at the root, at any depth of fragments. */
function isAtRoot(selections: readonly Selection[], bound: Bound, equals: Registry): boolean {
  const lists = new Set([bound.selections]);
  for (const list of lists)
    for (const node of list)
      if (node.kind !== "field") lists.add(((node.kind === "spread" && node.fragment) || node).selections);
  return [...lists].some((list) => printSelections(list, equals) === printSelections(selections, equals));
}

export function checkSiblings(bound: Bound, equals: Registry): void {
  if (!bound.siblings.length) return;
  const findConflict = createConflictFinder(plainRule(equals));
  for (const siblings of bound.siblings) {
    if ("args" in siblings) checkUnique(siblings.place, siblings.args);
    else {
      const { place, selections } = siblings;
      let conflict = findConflict(place, selections);
      // Root fields that stand in different fragments are left to `separateRoots`.
      if (conflict && bound.selections.length > 1 && isAtRoot(selections, bound, equals))
        conflict = createConflictFinder(plainRule(equals))(
          place,
          selections.filter(({ kind }) => kind === "field"),
        );
      if (conflict) refuseConflict(place, conflict);
    }
  }
}
