// Says what a `$name` or a spread may mean, where reading could not.
import { spend } from "../../errors/place.js";
import { append } from "../../language/collect.js";
import { NONE } from "../../language/nodes.js";
import type { Declaration } from "../../variables/declaration.js";
import { findDefinitions } from "../read/free.js";
import { useVariable } from "../read/scopes.js";
import type { Mention, OpenName, Tree } from "../read/tree.js";

/** Where a name stands: at `open`, in a fragment that is spread at `outer`, and so on out to the operation. */
export interface Site {
  readonly open: OpenName;
  readonly outer: Site | undefined;
  readonly level: number;
}

type VariablesByName = Map<string, Declaration[]>;

/** The variables among `mentions`, and in the fragments that they spread. */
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

/** A `$name` means the nearest enclosing `variables` entry, then the config's, then the root's own, then the payload's. */
export function createFinder(tree: Tree): (site: Site, name: string) => readonly Declaration[] {
  const mentionsByRoot = new Map<number, Mention[]>();
  for (const each of tree.mentions) append(mentionsByRoot, each.root, each);
  const known = new Map<readonly Mention[], VariablesByName>();
  function among(mentions: readonly Mention[], name: string): Declaration[] | undefined {
    if (!known.has(mentions)) known.set(mentions, variablesAmong(tree, mentions));
    return known.get(mentions)?.get(name);
  }

  function find(site: Site, name: string): readonly Declaration[] {
    const enclosing = useVariable(site.open.scope, name);
    if (enclosing) return [enclosing];
    if (site.outer) return find(site.outer, name);
    const configured = tree.configVariables?.get(name);
    if (configured) return [configured()];
    return among(mentionsByRoot.get(site.open.root) ?? NONE, name) ?? among(tree.mentions, name) ?? NONE;
  }
  return find;
}
