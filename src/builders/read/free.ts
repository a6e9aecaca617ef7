// What a spread means, and which `$name`s it leaves to the place where it stands.
import { deeper, spend } from "../../errors/place.js";
import { NONE } from "../../language/nodes.js";
import { useVariable } from "./scopes.js";
import type { Definition, OpenName, Tree } from "./tree.js";

/** A spread by name means `config.fragments`, and else a `fragment()`. */
export function findDefinitions(
  { definitions: all }: Tree,
  { node, definitions }: OpenName,
): readonly Definition[] {
  if (definitions || node.kind !== "spread") return definitions ?? NONE;
  return all?.configured.get(node.name) ?? all?.embedded.get(node.name) ?? NONE;
}

/**
 * The `$name`s that an open name leaves to the place where it stands: for a spread, those that neither its fragment
 * nor any inside that declares. `known` keeps them for each fragment, and holds until another `fragment()` is read.
 */
export function freeNamesOf(
  tree: Tree,
  open: OpenName,
  known: Map<Definition, Set<string>>,
  level = 0,
): readonly string[] {
  const { node } = open;
  const [definition] = findDefinitions(tree, open);
  if (!definition) return node.kind === "reference" ? [node.name] : NONE;
  const free = known.get(definition) ?? new Set();
  if (!known.has(definition)) {
    known.set(definition, free);
    for (const inner of definition.mentions) {
      if (inner.kind !== "open") continue;
      for (const name of freeNamesOf(tree, inner, known, deeper(node.place, level)))
        if (!useVariable(inner.scope, name)) free.add(name);
    }
  }
  spend(node.place, free.size);
  return [...free];
}
