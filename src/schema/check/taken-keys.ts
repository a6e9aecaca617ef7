// Finds the response keys that a `"*"` must leave to the fragments in its list, because they would conflict.
import { findDefinitions } from "../../builders/read/free.js";
import type { Definition, Tree } from "../../builders/read/tree.js";
import type { Place } from "../../errors/place.js";
import { flatMap } from "../../language/collect.js";
import { NONE, type Selection } from "../../language/nodes.js";
import type { Lookup, TypeInfo } from "../lookup.js";

/** The definition for each spread of the tree, by the spread's place. A `"*"` is expanded before spreads are bound. */
function definitionsOfSpreads(tree: Tree): Map<Place, Definition | undefined> {
  const bodies = [tree, ...(tree.definitions?.known.values() ?? NONE)];
  const unbound = flatMap(bodies, ({ mentions }) => mentions.filter((each) => each.kind === "unbound"));
  return new Map(unbound.map((each) => [each.node.place, findDefinitions(tree, each)[0]]));
}

/**
 * Returns a function that lists the keys that selections on `type` give to a field with arguments, or to another
 * field: `title` for `... on Book { title(lang: "fr") }`. A fragment counts only if it applies to every object of
 * `type`. Otherwise the other objects would silently lose that field.
 */
export function createTakenKeyFinder(
  lookup: Lookup,
  tree: Tree,
): (type: TypeInfo, selections: readonly Selection[]) => readonly string[] {
  let definitions: Map<Place, Definition | undefined> | undefined;
  /** The keys of each named fragment, by type. Many lists may spread one large fragment. */
  const known = new Map<Definition, Map<string, readonly string[]>>();

  function alwaysApplies(on: string, type: TypeInfo): boolean {
    const { possible } = lookup.type(on || type.name) ?? {};
    return !!possible && type.possible.every((name) => possible.includes(name));
  }

  function keysOfFragment(type: TypeInfo, definition: Definition): readonly string[] {
    const byType = known.get(definition) ?? new Map<string, readonly string[]>();
    if (!byType.has(type.name)) {
      // The empty entry ends the search if the fragment spreads itself, which `bind` refuses later.
      known.set(definition, byType.set(type.name, NONE));
      byType.set(type.name, [...new Set(keysOf(type, definition.selections))]);
    }
    return byType.get(type.name) ?? NONE;
  }

  function keysOf(type: TypeInfo, selections: readonly Selection[]): readonly string[] {
    return flatMap(selections, (node) => {
      if (node.kind === "field") return node.args.length || node.key !== node.name ? [node.key] : NONE;
      if (node.kind === "inline") return alwaysApplies(node.on, type) ? keysOf(type, node.selections) : NONE;
      definitions ??= definitionsOfSpreads(tree);
      const definition = definitions.get(node.place);
      return definition && alwaysApplies(definition.on, type) ? keysOfFragment(type, definition) : NONE;
    });
  }
  return keysOf;
}
