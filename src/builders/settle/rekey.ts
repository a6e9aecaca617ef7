// Changes the response keys of root fields, for the builders and for `gqlBatch`.
import { deeper, type Place, spend } from "../../errors/place.js";
import { type Field, type FragmentNode, fragmentNode, type Selection } from "../../language/nodes.js";
import { mapShared } from "../../language/substitute.js";

/**
 * Gives each field of `selections` the response key that `keyOf` returns, also inside fragments but not in
 * subfields. A named fragment may be spread elsewhere too, so a fragment that must change is copied, and the copy
 * is added to `fragments`.
 */
export function rekey(
  place: Place,
  selections: readonly Selection[],
  keyOf: (field: Field) => string,
  fragments: FragmentNode[],
): readonly Selection[] {
  let copies: Map<FragmentNode, FragmentNode> | undefined;

  function copyOf(fragment: FragmentNode, level: number): FragmentNode {
    const inner = rekeyAll(fragment.selections, level);
    const copy =
      inner === fragment.selections ? fragment : fragmentNode(fragment, fragment.directives, inner);
    if (copy !== fragment) fragments.push(copy);
    copies ??= new Map();
    copies.set(fragment, copy);
    return copy;
  }

  function rekeyOne(node: Selection, level: number): Selection {
    if (node.kind === "field") {
      const key = keyOf(node);
      return key === node.key ? node : { ...node, key };
    }
    if (node.kind === "inline") {
      const inner = rekeyAll(node.selections, level);
      return inner === node.selections ? node : { ...node, selections: inner };
    }
    const fragment = node.fragment && (copies?.get(node.fragment) ?? copyOf(node.fragment, level));
    return fragment === node.fragment ? node : { ...node, fragment };
  }

  function rekeyAll(nodes: readonly Selection[], level: number): readonly Selection[] {
    spend(place, nodes.length);
    return mapShared(nodes, (node) => rekeyOne(node, node.kind === "field" ? level : deeper(place, level)));
  }

  return rekeyAll(selections, 0);
}
