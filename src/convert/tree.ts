// Writes parsed GraphQL as options.
import { below, type Place } from "../errors/place.js";
import { type FragmentNode, isSpread, type Selection } from "../language/nodes.js";
import { AS_ARGS, decodeArguments, decodeDirectives } from "../language/values.js";
import type { Directives, Entry, FragmentDefinition } from "../types/options.js";
import { compact, shortest } from "./entries.js";

export function toDirectives(place: Place, text: string): Directives | undefined {
  if (!text) return undefined;
  const list = decodeDirectives(place, text, AS_ARGS);
  const map = Object.fromEntries(list);
  return Object.keys(map).length === list.length ? map : list.map(([name, args]) => ({ [name]: args }));
}

export function toEntry(place: Place, node: Selection): Entry {
  const { key, name } = node;
  const directives = toDirectives(place, node.directives);
  const fields = node.selections.map((inner) => toEntry(below(place), inner));
  if (key) {
    const args = node.args ? decodeArguments(place, node.args, AS_ARGS) : undefined;
    return shortest(place, {
      operation: key === name ? name : { name, alias: key },
      args,
      directives,
      fields,
    });
  }
  if (isSpread(node))
    return compact({ operation: name.slice("...".length), namedFragment: true, directives });
  if (name === "...") return compact({ operation: name, directives, fields });
  return compact({ operation: name.slice("... on ".length), inlineFragment: true, directives, fields });
}

export function toDefinition(
  place: Place,
  { name, on, directives, selections }: FragmentNode,
): FragmentDefinition {
  const fields = selections.map((node) => toEntry(below(place), node));
  return compact({ name: name.slice("...".length), on, directives: toDirectives(place, directives), fields });
}
