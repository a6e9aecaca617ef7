// Writes parsed GraphQL nodes as options.
import { below, type Place } from "../errors/place.js";
import type { Directive, FragmentNode, Selection } from "../language/nodes.js";
import type { Directives, Entry, FragmentDefinition } from "../types/options.js";
import { AS_ARGS, argumentsToData, directivesToData } from "../values/data.js";
import { shortestEntry, withoutEmpty } from "./entries.js";

/** Directives as an object by name, or as a list if a directive is repeated. */
export function toDirectives(place: Place, directives: readonly Directive[]): Directives {
  const list = directivesToData(place, directives, AS_ARGS);
  const map = Object.fromEntries(list);
  return Object.keys(map).length === list.length ? map : list.map(([name, args]) => ({ [name]: args }));
}

export function toEntry(place: Place, node: Selection): Entry {
  const directives = toDirectives(place, node.directives);
  const fields = node.selections.map((inner) => toEntry(below(place), inner));
  if (node.kind === "spread") return withoutEmpty({ operation: node.name, namedFragment: true, directives });
  if (node.kind === "inline") {
    const head = node.on ? { operation: node.on, inlineFragment: true } : { operation: "..." };
    return withoutEmpty({ ...head, directives, fields });
  }
  const { key, name } = node;
  const args = argumentsToData(place, node.args, AS_ARGS);
  return shortestEntry(place, {
    operation: key === name ? name : { name, alias: key },
    args,
    directives,
    fields,
  });
}

export function toDefinition(
  place: Place,
  { name, on, directives, selections }: FragmentNode,
): FragmentDefinition {
  const fields = selections.map((node) => toEntry(below(place), node));
  return withoutEmpty({ name, on, directives: toDirectives(place, directives), fields });
}
