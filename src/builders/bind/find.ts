// Finds the variables that an unbound `$name` may refer to.
import { spend } from "../../errors/place.js";
import { append } from "../../language/collect.js";
import { NONE } from "../../language/nodes.js";
import type { Declaration } from "../../variables/declaration.js";
import { findDefinitions } from "../read/free.js";
import { useVariable } from "../read/scopes.js";
import type { Mention, Tree, UnboundName } from "../read/tree.js";

/**
 * Where an unbound name is used. Inside a named fragment, `outer` is the spread of that fragment, and so on
 * outwards.
 */
export interface Site {
  readonly unbound: UnboundName;
  readonly outer: Site | undefined;
  /** The depth in the operation, counted through the spreads, for the limit on nesting. */
  readonly level: number;
}

type VariablesByName = Map<string, Declaration[]>;

/** The variables among `mentions`, and in the fragments that are spread there. */
function variablesAmong(tree: Tree, mentions: readonly Mention[]): VariablesByName {
  const found: VariablesByName = new Map();
  const lists = new Set([mentions]);
  for (const list of lists) {
    spend(tree.place, list.length >> 4);
    for (const each of list) {
      if (each.kind === "variable") append(found, each.name, each);
      else for (const definition of findDefinitions(tree, each)) lists.add(definition.mentions);
    }
  }
  return found;
}

/**
 * Returns a function that lists the candidates for a `$name`. The first of these places that has the name decides:
 * 1. the nearest enclosing `variables`, also outside the fragment that holds the name;
 * 2. `config.variables`;
 * 3. anywhere in the same root;
 * 4. anywhere in the operation.
 */
export function createVariableFinder(tree: Tree): (site: Site, name: string) => readonly Declaration[] {
  const mentionsByRoot = new Map<number, Mention[]>();
  const known = new Map<readonly Mention[], VariablesByName>();
  function among(mentions: readonly Mention[], name: string): Declaration[] | undefined {
    if (!known.has(mentions)) known.set(mentions, variablesAmong(tree, mentions));
    return known.get(mentions)?.get(name);
  }

  function find(site: Site, name: string): readonly Declaration[] {
    const enclosing = useVariable(site.unbound.scope, name);
    if (enclosing) return [enclosing];
    if (site.outer) return find(site.outer, name);
    const configured = tree.configVariables?.get(name);
    if (configured) return [configured()];
    // Few names get this far, so the mentions are grouped only now.
    if (!mentionsByRoot.size) for (const each of tree.mentions) append(mentionsByRoot, each.root, each);
    return among(mentionsByRoot.get(site.unbound.root) ?? NONE, name) ?? among(tree.mentions, name) ?? NONE;
  }
  return find;
}
