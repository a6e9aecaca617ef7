// Checks fields and fragments against the schema.
import { at, fail, type Place, quote } from "../../errors/place.js";
import type { Field, FragmentNode, Selection } from "../../language/nodes.js";
import { type FieldInfo, isComposite, type Lookup, namedType, type TypeInfo } from "../lookup.js";
import { refuseUnknownName } from "../suggest.js";
import { type Checker, deferError } from "./checker.js";
import { checkArguments, checkDirectives, describeMissingArgument } from "./values.js";

/** The type on which fields are selected. `undefined` below `__schema` and `__type`, whose types the lookup lacks. */
type Parent = TypeInfo | undefined;

const LEAF: TypeInfo = { name: "a leaf", kind: "scalar", fields: new Map(), possible: [] };
const TYPENAME: FieldInfo = { type: "String!", args: new Map() };
const INTROSPECTION: ReadonlyMap<string, FieldInfo> = new Map([
  ["__schema", { type: "__Schema!", args: new Map() }],
  ["__type", { type: "__Type", args: new Map([["name", "String!"]]) }],
]);
const INTROSPECTION_ARGUMENTS: FieldInfo["args"] = new Map([["includeDeprecated", "Boolean"]]);

/** Finds a field of `parent`, or a meta-field such as `__typename`. Throws `UNKNOWN_FIELD` if there is none. */
export function findField(
  lookup: Lookup,
  parent: TypeInfo,
  { name, place }: Pick<Field, "name" | "place">,
): FieldInfo {
  if (name === "__typename" && isComposite(parent)) return TYPENAME;
  return (
    (parent.name === lookup.roots.query ? INTROSPECTION.get(name) : undefined) ??
    parent.fields.get(name) ??
    refuseUnknownName(place, "UNKNOWN_FIELD", `${parent.name} has no field`, name, parent.fields.keys())
  );
}

/**
 * The type on which a field's subfields are checked. A scalar or an enum gives a type with no fields, so that any
 * subfield is refused: `title { x }` gives `the leaf "title" has no field "x"`.
 */
function resultTypeOf({ lookup }: Checker, { name, selections }: Field, { type }: FieldInfo): Parent {
  if (type.startsWith("__")) return undefined;
  const info = lookup.type(namedType(type));
  if (info && isComposite(info)) return info;
  return selections.length ? { ...LEAF, name: `the leaf ${quote(name)}` } : LEAF;
}

/** Checks a field's name and arguments, and returns the type on which to check its subfields. */
function checkField(checker: Checker, parent: Parent, node: Field): Parent {
  if (!parent) {
    if (node.name === "*")
      fail(node.place, "SYNTAX_ERROR", '"*" cannot stand in introspection. Name each field.');
    checkArguments(checker, node.args, INTROSPECTION_ARGUMENTS, node.name);
    return undefined;
  }
  const info = findField(checker.lookup, parent, node);
  checker.fields.set(node, { type: info.type, parent });
  checkArguments(checker, node.args, info.args, `${parent.name}.${node.name}`);
  // Missing arguments or subfields are reported at the field's options: `options[0]`, not `options[0].operation`.
  const optionsPlace =
    (node.name !== "operation" && node.place.step === "operation" && node.place.parent) || node.place;
  const missing = describeMissingArgument(node.name, node.args, info.args);
  if (missing) fail(optionsPlace, "MISSING_ARGUMENT", missing);
  const result = resultTypeOf(checker, node, info);
  if (!node.selections.length && (!result || isComposite(result)))
    deferError(checker, optionsPlace, "INVALID_INPUT", `${quote(node.name)} is not a leaf. Give it fields.`);
  return result;
}

/**
 * Checks a fragment's `on`, and returns that type. The spec's "Fragments on Composite Types" and "Fragment Spread
 * Is Possible".
 */
function checkTypeCondition(checker: Checker, place: Place, on: string, parent: Parent): Parent {
  const { lookup } = checker;
  if (on.startsWith("__")) return undefined;
  const info =
    lookup.type(on) ??
    refuseUnknownName(place, "UNKNOWN_TYPE", "the schema has no type", on, lookup.typeNames());
  const canApply =
    !parent || !lookup.hasFullDetail || info.possible.some((name) => parent.possible.includes(name));
  if (!(isComposite(info) && canApply))
    deferError(checker, place, "UNKNOWN_TYPE", `a fragment on ${quote(on)} can never apply here. Remove it.`);
  return info;
}

/** Checks a fragment's type condition at every spread, and its body at the first spread only. */
function checkFragment(checker: Checker, fragment: FragmentNode, parent: Parent): void {
  const type = checkTypeCondition(checker, at(fragment.place, "on"), fragment.on, parent);
  if (checker.checkedFragments.has(fragment)) return;
  checker.checkedFragments.add(fragment);
  checkDirectives(checker, fragment.directives, "FRAGMENT_DEFINITION");
  checkSelections(checker, type, fragment.selections);
}

const LOCATIONS = { field: "FIELD", inline: "INLINE_FRAGMENT", spread: "FRAGMENT_SPREAD" } as const;

export function checkSelections(checker: Checker, parent: Parent, selections: readonly Selection[]): void {
  for (const node of selections) {
    let inner = parent;
    if (node.kind === "field") inner = checkField(checker, parent, node);
    else if (node.kind === "inline" && node.on)
      inner = checkTypeCondition(checker, node.place, node.on, parent);
    else if (node.kind === "spread" && node.fragment) checkFragment(checker, node.fragment, parent);
    if (node.directives.length) checkDirectives(checker, node.directives, LOCATIONS[node.kind]);
    checkSelections(checker, inner, node.selections);
  }
}

/**
 * Checks the definitions that no spread points at. When a fragment is defined twice under one name, spreads point
 * at the first definition. The second must get the same variable types and enum values, or the two would differ.
 */
export function checkRemainingFragments(checker: Checker): void {
  for (const fragment of checker.bound.fragments) checkFragment(checker, fragment, undefined);
}
