// Malformed input is copied as it is, for the core builder to refuse in its own words.
import { isOptions } from "../builders/selections.js";
import { at, below, inConfig, quote, spend } from "../errors/place.js";
import { markerKind } from "../language/markers.js";
import { NAME } from "../language/names.js";
import { isSpread, type Selection, selection } from "../language/nodes.js";
import { type Dictionary, isArray, isObject, isSkipped } from "../language/objects.js";
import { AS_ARGS, decodeArguments, decodeDirectives } from "../language/values.js";
import { parseHead, parseSelections } from "../language/written.js";
import { openScope, typeArguments, typeDirectives } from "./arguments.js";
import {
  fieldNamed,
  type Parent,
  passVariables,
  requireArguments,
  type Target,
  typeNamed,
} from "./fields.js";
import type { PassPlace } from "./pass.js";

/** Checks a parsed field or fragment, but not yet the selections inside it. */
function checkHead(place: PassPlace, parent: Parent, node: Selection): Target {
  const { key, name } = node;
  const field = key ? fieldNamed(place, parent, name) : undefined;
  const lack = `${parent?.name}.${name} has no argument`;
  const args = node.args ? decodeArguments(place, node.args, AS_ARGS) : {};
  typeArguments(place, args, field?.args, lack);
  for (const directive of node.directives && decodeDirectives(place, node.directives, AS_ARGS)) {
    typeDirectives(place, Object.fromEntries([directive as [string, unknown]]));
  }
  let inner = parent;
  // A leaf is a type with no fields, so that whatever is selected in it is refused.
  if (key)
    inner =
      field &&
      (place.walk.lookup.type(field.type) ?? {
        name: `the leaf ${quote(name)}`,
        kind: "scalar",
        fields: new Map(),
      });
  else if (isSpread(node)) checkSpread(place, name.slice("...".length));
  else if (name !== "...") inner = typeNamed(place, name.slice("... on ".length));
  return { inner, field, lack, given: new Set(Object.keys(args)) };
}

function checkNodes(place: PassPlace, parent: Parent, nodes: readonly Selection[]): void {
  for (const node of nodes) {
    const target = checkHead(place, parent, node);
    requireArguments(place, node.name, target);
    if (node.selections.length) checkNodes(below(place), target.inner, node.selections);
  }
}

function checkSpread(place: PassPlace, name: string): void {
  const { configured, definitions, fragments } = place.walk;
  for (const index of configured.get(name) ?? []) {
    fragments[index] = typeFragment(
      at(at(inConfig(place), "fragments"), index),
      definitions[index] as Dictionary,
    );
  }
}

/** Read at each spread if it refers to variables, since it may mean other ones there. */
function typeFragment(place: PassPlace, definition: Dictionary): Dictionary {
  const { walk } = place;
  const { checked, lookups } = walk;
  spend(place, 1);
  if (checked.has(definition) || typeof definition.on !== "string")
    return checked.get(definition) ?? definition;
  checked.set(definition, undefined);
  const copy = {
    ...definition,
    directives: typeDirectives(at(place, "directives"), definition.directives),
    fields: typeFields(below(place, "fields"), typeNamed(at(place, "on"), definition.on), definition.fields),
  };
  if (walk.lookups === lookups) checked.set(definition, copy);
  else checked.delete(definition);
  return copy;
}

function headOf(
  place: PassPlace,
  { operation, inlineFragment, fragment, namedFragment }: Dictionary,
): Selection | undefined {
  const name = isObject(operation) ? operation.name : operation;
  if (typeof name !== "string") return undefined;
  const prefix = namedFragment ? "..." : inlineFragment || fragment ? "... on " : "";
  if (!prefix && name === operation) return parseHead(place, name);
  return NAME.test(name) ? selection(prefix ? "" : name, prefix + name) : undefined;
}

/** `headPlace` and `fieldsPlace` are where `operation` and `fields` stand, which for a key is one place. */
function typeOptions(
  place: PassPlace,
  parent: Parent,
  options: Dictionary,
  headPlace: PassPlace,
  fieldsPlace: PassPlace,
): Dictionary {
  const head = headOf(headPlace, options);
  if (!head) return options;
  spend(place, 1);
  const variables = openScope(at(place, "variables"), options.variables);
  const target = checkHead(headPlace, parent, head);
  const args = typeArguments(at(place, "args"), options.args, target.field?.args, target.lack);
  if (isObject(args))
    for (const name of Object.keys(args)) if (args[name] !== undefined) target.given.add(name);
  passVariables(place, target);
  requireArguments(place, head.name, target);
  checkNodes(headPlace, target.inner, head.selections);
  const directives = typeDirectives(at(place, "directives"), options.directives);
  const fields = typeFields(fieldsPlace, target.inner, options.fields);
  place.walk.scopes.pop();
  return { ...options, variables, args, directives, fields };
}

export function typeFields(place: PassPlace, parent: Parent, entries: unknown): unknown {
  if (!isArray(entries)) return entries;
  spend(place, entries.length);
  return entries.map((entry, index) => typeEntry(at(place, index), parent, entry));
}

export function typeEntry(place: PassPlace, parent: Parent, entry: unknown): unknown {
  if (typeof entry === "string") {
    const nodes = NAME.test(entry) ? [selection(entry, entry)] : parseSelections(place, entry);
    checkNodes(place, parent, nodes);
    return entry;
  }
  if (!isObject(entry)) return entry;
  if (isOptions(entry, !place.level) as boolean)
    return typeOptions(place, parent, entry, at(place, "operation"), below(place, "fields"));
  if (markerKind(entry)) return typeFragment(place, entry);
  const keys = Object.entries(entry).map(([operation, fields]) => {
    const here = at(place, operation);
    spend(place, 1);
    return [
      operation,
      isSkipped(fields) ? fields : typeOptions(here, parent, { operation, fields }, here, below(here)).fields,
    ];
  });
  return keys.length ? Object.fromEntries(keys) : entry;
}
