// Reads a graphql-js `DocumentNode` into our nodes. The document may have been made by hand, so every part is
// checked. The source text in its `loc` is not used, because a transform changes the nodes and leaves that text as
// it was.
import { at, below, expected, type Place, spend } from "../errors/place.js";
import type { Any } from "../types/payload.js";
import { addFragment, type Document, variableNode } from "./document.js";
import { readEnumName, readFragmentName, readKind, readName } from "./names.js";
import {
  type Argument,
  type Directive,
  type FragmentNode,
  field,
  fragmentNode,
  inlineFragment,
  NONE,
  type OperationNode,
  type Selection,
  spread,
  type Value,
  type VariableNode,
} from "./nodes.js";
import { checkUnique, NUMBER } from "./parser.js";
import { writeString } from "./strings.js";

type Node = Any;

/** Reads each node in the list under `key`, which may be absent. */
function readEach<T>(
  owner: Place,
  node: Node,
  key: string,
  read: (place: Place, item: Node) => T,
): readonly T[] {
  const place = at(owner, key);
  const list: unknown = node?.[key] ?? NONE;
  if (!Array.isArray(list)) expected(place, "a list");
  if (!list.length) return NONE;
  // Each node keeps a `Place` of its own in memory, and so counts twice towards the size limit.
  spend(place, 2 * list.length);
  return [...list].map((item, index) => read(at(place, index), item));
}

function nameOf(place: Place, node: Node, key = "name"): string {
  return readName(place, node?.[key]?.value, key);
}

function readValue(place: Place, node: Node, isConst: boolean): Value {
  const { kind, value } = node ?? {};
  const isNumber =
    (kind === "IntValue" || kind === "FloatValue") && typeof value === "string" && NUMBER.test(value);
  if (isNumber) return { kind: "number", text: value };
  if (kind === "StringValue" && typeof value === "string")
    return { kind: "string", text: writeString(place, value) };
  if (kind === "BooleanValue" && typeof value === "boolean") return { kind: "boolean", text: `${value}` };
  if (kind === "NullValue") return { kind: "null", text: "null" };
  if (kind === "EnumValue") return { kind: "enum", text: readEnumName(place, value, "value") };
  if (kind === "Variable" && !isConst) return { kind: "reference", name: nameOf(place, node), place };
  if (kind === "ObjectValue")
    return { kind: "object", fields: readArguments(below(place), node, "fields", isConst) };
  if (kind !== "ListValue") expected(place, isConst ? "a constant value" : "a value");
  return {
    kind: "list",
    items: readEach(below(place), node, "values", (here, item) => readValue(here, item, isConst)),
  };
}

function readArguments(place: Place, node: Node, key: string, isConst: boolean): readonly Argument[] {
  const args = readEach(place, node, key, (here, item) => ({
    name: nameOf(here, item),
    value: readValue(at(here, "value"), item.value, isConst),
    place,
  }));
  checkUnique(place, args);
  return args;
}

function readDirectives(place: Place, node: Node, isConst = false): readonly Directive[] {
  return readEach(place, node, "directives", (here, item) => ({
    name: nameOf(here, item),
    args: readArguments(here, item, "arguments", isConst),
    place,
  }));
}

function readType(place: Place, node: Node): string {
  if (node?.kind === "NamedType") return nameOf(place, node);
  if (node?.kind === "ListType") return `[${readType(below(place, "type"), node.type)}]`;
  if (node?.kind !== "NonNullType" || node.type?.kind === "NonNullType") expected(place, "a type");
  return `${readType(at(place, "type"), node.type)}!`;
}

function readVariable(place: Place, node: Node): VariableNode {
  const name = nameOf(at(place, "variable"), node?.variable);
  const defaultValue = node.defaultValue
    ? readValue(at(place, "defaultValue"), node.defaultValue, true)
    : undefined;
  return variableNode(
    name,
    readType(at(place, "type"), node.type),
    defaultValue,
    readDirectives(place, node, true),
  );
}

function readSelections(owner: Place, node: Node): readonly Selection[] {
  const place = below(owner, "selectionSet");
  const selections = readEach(place, node.selectionSet, "selections", readSelection);
  return selections.length ? selections : expected(place, "a field");
}

function conditionOf(place: Place, node: Node): string {
  return nameOf(at(place, "typeCondition"), node.typeCondition);
}

function readSelection(place: Place, node: Node): Selection {
  const directives = readDirectives(place, node);
  if (node?.kind === "InlineFragment")
    return inlineFragment(
      place,
      node.typeCondition ? conditionOf(place, node) : "",
      directives,
      readSelections(place, node),
    );
  if (node?.kind === "FragmentSpread" && !node.arguments?.length)
    return spread(place, readFragmentName(place, node.name?.value, "name"), directives);
  if (node?.kind !== "Field") expected(place, "a field, an inline fragment or a spread with no arguments");
  const name = nameOf(place, node);
  const key = node.alias ? nameOf(place, node, "alias") : name;
  const args = readArguments(place, node, "arguments", false);
  return field(
    place,
    key,
    name,
    args,
    directives,
    node.selectionSet ? readSelections(place, node) : undefined,
  );
}

/** `wanted` says, for the error, what may stand at this place. */
function readFragment(place: Place, node: Node, wanted: string): FragmentNode {
  if (node?.kind !== "FragmentDefinition" || node.variableDefinitions?.length) expected(place, wanted);
  const name = readFragmentName(place, node.name?.value, "name");
  return fragmentNode(
    { name, on: conditionOf(place, node), rank: 0, place },
    readDirectives(place, node),
    readSelections(place, node),
  );
}

function readOperation(place: Place, node: Node): OperationNode {
  const variables = readEach(place, node, "variableDefinitions", readVariable);
  const directives = readDirectives(place, node);
  checkUnique(place, variables);
  const kind = readKind(at(place, "operation"), node.operation);
  const name = node.name ? nameOf(place, node) : "";
  return { kind, name, variables, directives, selections: readSelections(place, node) };
}

/** Reads a document that holds fragment definitions, and nothing else. */
export function readAstFragments(place: Place, ast: unknown): readonly FragmentNode[] {
  return readEach(place, ast, "definitions", (here, node) =>
    readFragment(here, node, "a fragment with no variables"),
  );
}

export function readAst(place: Place, ast: unknown): Document {
  const document: Document = { operations: [], fragments: new Map() };
  const definitions = readEach(place, ast, "definitions", (here, node) => {
    if (node?.kind === "OperationDefinition") document.operations.push(readOperation(here, node));
    else
      addFragment(
        document.fragments,
        readFragment(here, node, "an operation, or a fragment with no variables"),
      );
  });
  return definitions.length ? document : expected(at(place, "definitions"), "a definition");
}
