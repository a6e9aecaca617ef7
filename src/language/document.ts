// Parses a whole GraphQL document, picks the operation to run, and checks that its variables are declared.
import { fail, type Place, quote } from "../errors/place.js";
import { advance, atString, expect, expectName, type Lexer, parseText, skip, unexpected } from "./lexer.js";
import { isKind } from "./names.js";
import { type FragmentNode, NONE, type OperationNode, type VariableNode } from "./nodes.js";
import {
  checkUnique,
  parseDirectives,
  parseFragment,
  parseSelectionSet,
  parseTypeAndDefault,
  parseUntil,
} from "./parser.js";
import { printFragment } from "./printer.js";
import { type Substitution, substituteInDirectives, substituteInSelections } from "./substitute.js";

/** A parsed document. Its `$name`s and spreads do not point at their definitions yet. */
export interface Document {
  readonly operations: OperationNode[];
  readonly fragments: Map<string, FragmentNode>;
}

/** The executable grammar of the September 2025 spec. Descriptions have no effect on execution, and are passed over. */
export function parseDocument(place: Place, text: unknown): Document {
  const document: Document = { operations: [], fragments: new Map() };
  // An editor does not show a byte-order mark, so it must not count as a column.
  const source = typeof text === "string" ? text.replace(/^\ufeff/, "") : text;
  parseText(place, source, (lexer) => parseUntil(lexer, "", () => parseDefinition(lexer, document), 1));
  return document;
}

/** The spec's `GetOperation()`. */
export function pickOperation(place: Place, { operations }: Document, name: unknown): OperationNode {
  const isNamed = name !== undefined && name !== null && name !== "";
  const matches = isNamed ? operations.filter((operation) => operation.name === name) : operations;
  if (matches.length === 1) return matches[0];
  if (!operations.length) fail(place, "UNKNOWN_OPERATION", "the text holds no operation.");
  if (isNamed && matches.length)
    fail(place, "DUPLICATE_NAME", `several operations are named ${quote(matches[0].name)}. Rename one.`);
  const names = operations
    .slice(0, 100)
    .map((operation) => (operation.name ? quote(operation.name) : "an anonymous one"));
  const problem = isNamed ? "no operation has that name" : "the text holds several operations";
  fail(place, "UNKNOWN_OPERATION", `${problem}. Set operationName to one of: ${names.join(", ")}.`);
}

function parseDefinition(lexer: Lexer, { operations, fragments }: Document): void {
  if (lexer.token === "{") {
    const selections = parseSelectionSet(lexer);
    operations.push({ kind: "query", name: "", variables: NONE, directives: NONE, selections });
    return;
  }
  if (atString(lexer)) advance(lexer);
  const kind = lexer.token;
  if (isKind(kind)) {
    advance(lexer);
    operations.push({
      kind,
      name: lexer.isName ? advance(lexer) : "",
      variables: skip(lexer, "(") ? parseVariables(lexer) : NONE,
      directives: parseDirectives(lexer),
      selections: parseSelectionSet(lexer),
    });
  } else if (skip(lexer, "fragment")) addFragment(fragments, parseFragment(lexer));
  else unexpected(lexer, '"query", "mutation", "subscription" or "fragment"');
}

/**
 * Adds a definition. An exact repeat is allowed, since joining documents often causes one. A different fragment
 * with the same name is refused.
 */
export function addFragment(fragments: Document["fragments"], fragment: FragmentNode): void {
  const { name, place } = fragment;
  const earlier = fragments.get(name);
  if (earlier && printFragment(earlier) !== printFragment(fragment))
    fail(place, "DUPLICATE_NAME", `different fragments are named ${quote(name)}. Rename one.`);
  fragments.set(name, fragment);
}

function parseVariables(lexer: Lexer): VariableNode[] {
  const variables = parseUntil(lexer, ")", parseVariable, 1);
  checkUnique(lexer.place, variables);
  return variables;
}

function parseVariable(lexer: Lexer): VariableNode {
  if (atString(lexer)) advance(lexer);
  expect(lexer, "$");
  const name = expectName(lexer);
  expect(lexer, ":");
  const { type, defaultValue } = parseTypeAndDefault(lexer);
  return variableNode(name, type, defaultValue, parseDirectives(lexer, true));
}

export function variableNode(
  name: string,
  type: string,
  defaultValue: VariableNode["defaultValue"],
  directives: VariableNode["directives"],
): VariableNode {
  return { kind: "variable", name, type, defaultValue, directives, literal: undefined };
}

export function refuseUndeclared(place: Place, name: string): never {
  fail(place, "UNKNOWN_VARIABLE", `${quote(`$${name}`)} is not declared. Add it to the operation.`);
}

/** The spec's "All Variable Uses Defined". A spread with no definition is passed over. */
export function checkVariableUses(place: Place, { fragments }: Document, operation: OperationNode): void {
  const declared = new Set(operation.variables.map(({ name }) => name));
  const bodies = new Set<OperationNode | FragmentNode>([operation]);
  const check: Substitution = {
    variable: (use) => (declared.has(use.name) ? use : refuseUndeclared(place, use.name)),
    spread(node) {
      bodies.add(fragments.get(node.name) ?? operation);
      return node;
    },
  };
  for (const { directives, selections } of bodies) {
    substituteInDirectives(directives, check.variable);
    substituteInSelections(selections, check);
  }
}
