// Finds the definitions that a spread refers to, and a fragment's free names: the `$name`s that it uses but does
// not declare.
import { deeper, spend } from "../../errors/place.js";
import { NONE } from "../../language/nodes.js";
import { useVariable } from "./scopes.js";
import type { Definition, Tree, UnboundName } from "./tree.js";

/**
 * The definitions that a spread may refer to. A name is looked up in `config.fragments`, and then among
 * `fragment()` objects.
 */
export function findDefinitions(
  { definitions: all }: Tree,
  { node, definitions }: UnboundName,
): readonly Definition[] {
  if (definitions || node.kind !== "spread") return definitions ?? NONE;
  return all?.configured.get(node.name) ?? all?.embedded.get(node.name) ?? NONE;
}

/**
 * The `$name`s that must be resolved at the place of an unbound name. For `$id` that is `id` itself. For a spread,
 * they are the free names of its fragment and of the fragments which that fragment spreads. `known` caches the
 * names for each fragment, and can go stale when another `fragment()` is read.
 */
export function freeNamesOf(
  tree: Tree,
  unbound: UnboundName,
  known: Map<Definition, Set<string>>,
  level = 0,
): readonly string[] {
  const { node } = unbound;
  const [definition] = findDefinitions(tree, unbound);
  if (!definition) return node.kind === "reference" ? [node.name] : NONE;
  const free = known.get(definition) ?? new Set();
  if (!known.has(definition)) {
    known.set(definition, free);
    for (const inner of definition.mentions) {
      if (inner.kind !== "unbound") continue;
      for (const name of freeNamesOf(tree, inner, known, deeper(node.place, level)))
        if (!useVariable(inner.scope, name)) free.add(name);
    }
  }
  spend(node.place, free.size);
  return [...free];
}
