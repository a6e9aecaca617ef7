import { fail, type Place, quote } from "../errors/place.js";
import type { OperationKind } from "../types/options.js";
import { advance, atName, expect, expectName, type Lexer, parseText, skip, unexpected } from "./lexer.js";
import type { FragmentNode, Selection } from "./nodes.js";
import { parseDirectives, parseSelectionSet, parseTypeAndDefault, parseUntil } from "./parser.js";
import { printFragment } from "./printer.js";
import { AS_WRITTEN } from "./written.js";

interface VariableDefinition {
  readonly name: string;
  readonly type: string;
  /** A constant value, or `""`. */
  readonly defaultValue: string;
  readonly directives: string;
}

export interface OperationNode {
  readonly kind: OperationKind;
  /** `""` for an anonymous operation. */
  readonly name: string;
  readonly variables: readonly VariableDefinition[];
  readonly directives: string;
  readonly selections: readonly Selection[];
}

/** Spreads in a document are not yet tied to their definitions. */
export interface Document {
  readonly operations: OperationNode[];
  /** By the name they are spread with: `...F`. */
  readonly fragments: Map<string, FragmentNode>;
}

/** The executable grammar of the September 2025 spec. Descriptions have no effect on execution, and are passed over. */
export function parseDocument(place: Place, text: unknown): Document {
  const document: Document = { operations: [], fragments: new Map() };
  // An editor does not show a byte-order mark, so it must not count as a column.
  const source = typeof text === "string" ? text.replace(/^\ufeff/, "") : text;
  parseText(
    place,
    source,
    (lexer) => parseUntil(lexer, "", () => parseDefinition(lexer, document), 1),
    AS_WRITTEN,
  );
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

function skipDescription(lexer: Lexer): boolean {
  return lexer.token[0] === '"' && !!advance(lexer);
}

function parseDefinition(lexer: Lexer, { operations, fragments }: Document): void {
  const isDescribed = skipDescription(lexer);
  const kind = lexer.token;
  if (kind === "{" && !isDescribed) {
    operations.push({
      kind: "query",
      name: "",
      variables: [],
      directives: "",
      selections: parseSelectionSet(lexer),
    });
  } else if (kind === "query" || kind === "mutation" || kind === "subscription") {
    advance(lexer);
    operations.push({
      kind,
      name: atName(lexer) ? advance(lexer) : "",
      variables: parseVariableDefinitions(lexer),
      directives: parseDirectives(lexer),
      selections: parseSelectionSet(lexer),
    });
  } else if (skip(lexer, "fragment")) {
    const fragment = parseFragment(lexer);
    const earlier = fragments.get(fragment.name);
    // Joining documents often repeats a definition, which is harmless if it is the same one.
    if (earlier && printFragment(earlier) !== printFragment(fragment)) {
      fail(
        lexer.place,
        "DUPLICATE_NAME",
        `different fragments are named ${quote(fragment.name.slice(3))}. Rename one.`,
      );
    }
    fragments.set(fragment.name, fragment);
  } else unexpected(lexer, '"query", "mutation", "subscription" or "fragment"');
}

function parseFragment(lexer: Lexer): FragmentNode {
  if (lexer.token === "on") unexpected(lexer, "a fragment's name");
  const name = `...${expectName(lexer)}`;
  expect(lexer, "on");
  const on = expectName(lexer, "a type");
  return {
    name,
    written: name,
    on,
    directives: parseDirectives(lexer),
    selections: parseSelectionSet(lexer),
    rank: 0,
  };
}

function parseVariableDefinitions(lexer: Lexer): VariableDefinition[] {
  if (!skip(lexer, "(")) return [];
  const { binder } = lexer;
  const names = new Set<string>();
  lexer.binder = undefined;
  const parseVariable = (): VariableDefinition => {
    skipDescription(lexer);
    expect(lexer, "$");
    const name = expectName(lexer);
    if (names.has(name))
      fail(lexer.place, "DUPLICATE_NAME", `${quote(`$${name}`)} is declared twice. Keep one.`);
    names.add(name);
    expect(lexer, ":");
    const [type, defaultValue] = parseTypeAndDefault(lexer);
    return { name, type, defaultValue, directives: parseDirectives(lexer) };
  };
  const definitions = parseUntil(lexer, ")", parseVariable, 1);
  lexer.binder = binder;
  return definitions;
}
