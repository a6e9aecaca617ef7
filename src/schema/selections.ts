// Checks fields and fragments against the schema.
import { at, fail, type Place, quote } from "../errors/place.js";
import type { Field, FragmentNode, Selection } from "../language/nodes.js";
import { type Checker, noteFault } from "./checker.js";
import { type FieldInfo, isComposite, type Lookup, namedType, type TypeInfo } from "./lookup.js";
import { unknownName } from "./suggest.js";
import { checkArguments, checkDirectives, lackOf } from "./values.js";

/** `undefined` where the schema has nothing to say: inside introspection. */
type Parent = TypeInfo | undefined;

const LEAF: TypeInfo = { name: "a leaf", kind: "scalar", fields: new Map(), possible: [] };
const TYPENAME: FieldInfo = { type: "String!", args: new Map() };
const INTROSPECTION: ReadonlyMap<string, FieldInfo> = new Map([
  ["__schema", { type: "__Schema!", args: new Map() }],
  ["__type", { type: "__Type", args: new Map([["name", "String!"]]) }],
]);
const INTROSPECTION_ARGUMENTS: FieldInfo["args"] = new Map([["includeDeprecated", "Boolean"]]);

/** Refuses a name that the type lacks. */
export function findField(
  lookup: Lookup,
  parent: TypeInfo,
  { name, place }: Pick<Field, "name" | "place">,
): FieldInfo {
  if (name === "__typename" && isComposite(parent)) return TYPENAME;
  return (
    (parent.name === lookup.roots.query ? INTROSPECTION.get(name) : undefined) ??
    parent.fields.get(name) ??
    unknownName(place, "UNKNOWN_FIELD", `${parent.name} has no field`, name, parent.fields.keys())
  );
}

/** A leaf is a type with no fields, so that whatever is selected in it is refused. */
function resultOf({ lookup }: Checker, { name, selections }: Field, { type }: FieldInfo): Parent {
  if (type.startsWith("__")) return undefined;
  const info = lookup.type(namedType(type));
  if (info && isComposite(info)) return info;
  return selections.length ? { ...LEAF, name: `the leaf ${quote(name)}` } : LEAF;
}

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
  // What is missing is missing from the options, not from the name in them.
  const owner =
    (node.name !== "operation" && node.place.step === "operation" && node.place.parent) || node.place;
  const lack = lackOf(node.name, node.args, info.args);
  if (lack) fail(owner, "MISSING_ARGUMENT", lack);
  const result = resultOf(checker, node, info);
  if (!node.selections.length && (!result || isComposite(result)))
    noteFault(checker, owner, "INVALID_INPUT", `${quote(node.name)} is not a leaf. Give it fields.`);
  return result;
}

/** The spec's "Fragments on Composite Types" and "Fragment Spread Is Possible". */
function conditionOf(checker: Checker, place: Place, on: string, parent: Parent): Parent {
  const { lookup } = checker;
  if (on.startsWith("__")) return undefined;
  const info =
    lookup.type(on) ?? unknownName(place, "UNKNOWN_TYPE", "the schema has no type", on, lookup.typeNames());
  const canApply = !parent || !lookup.isWhole || info.possible.some((name) => parent.possible.includes(name));
  if (!(isComposite(info) && canApply))
    noteFault(checker, place, "UNKNOWN_TYPE", `a fragment on ${quote(on)} can never apply here. Remove it.`);
  return info;
}

function checkFragment(checker: Checker, fragment: FragmentNode, parent: Parent): void {
  const type = conditionOf(checker, at(fragment.place, "on"), fragment.on, parent);
  if (checker.fragments.has(fragment)) return;
  checker.fragments.add(fragment);
  checkDirectives(checker, fragment.directives, "FRAGMENT_DEFINITION");
  checkSelections(checker, type, fragment.selections);
}

const LOCATIONS = { field: "FIELD", inline: "INLINE_FRAGMENT", spread: "FRAGMENT_SPREAD" } as const;

export function checkSelections(checker: Checker, parent: Parent, selections: readonly Selection[]): void {
  for (const node of selections) {
    let inner = parent;
    if (node.kind === "field") inner = checkField(checker, parent, node);
    else if (node.kind === "inline" && node.on) inner = conditionOf(checker, node.place, node.on, parent);
    else if (node.kind === "spread" && node.fragment) checkFragment(checker, node.fragment, parent);
    if (node.directives.length) checkDirectives(checker, node.directives, LOCATIONS[node.kind]);
    checkSelections(checker, inner, node.selections);
  }
}

/** A spread stands for the first of the definitions under its name. The others need their types to equal it. */
export function checkOtherFragments(checker: Checker): void {
  for (const fragment of checker.bound.fragments) checkFragment(checker, fragment, undefined);
}
