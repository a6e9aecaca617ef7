// The rules of the grammar for values, types and selections. Whole documents are in document.ts.
import { below, fail, type Place, quote, spend } from "../errors/place.js";
import { advance, atString, expect, expectName, type Lexer, skip, unexpected } from "./lexer.js";
import {
  type Argument,
  compact,
  type Directive,
  type FragmentNode,
  field,
  fragmentNode,
  inlineFragment,
  NONE,
  type Selection,
  spread,
  type Value,
} from "./nodes.js";

export const NUMBER: RegExp = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

const STAR_REMEDY =
  ' "*" needs builders from loadSchema or a generated module, with no adapter or one with keepsResult, and stands alone in a list below the root.';

/**
 * Parses at least `minimum` items, and then moves past the token `close`. A `close` of `""` means the end of the
 * text.
 */
export function parseUntil<T>(lexer: Lexer, close: string, parseItem: (lexer: Lexer) => T, minimum = 0): T[] {
  const { place } = lexer;
  const items: T[] = [];
  if (close === "}" || close === "]") lexer.place = below(place);
  while (lexer.token !== close || items.length < minimum) {
    if (!lexer.token) expect(lexer, close);
    spend(place, 1);
    items.push(parseItem(lexer));
  }
  lexer.place = place;
  advance(lexer);
  return compact(items);
}

/** The spec's "Argument Uniqueness", which holds for input objects and variables too. */
export function checkUnique(place: Place, items: readonly { readonly name: string }[]): void {
  if (items.length < 2) return;
  const names = new Set<string>();
  for (const { name } of items) {
    if (names.has(name)) fail(place, "DUPLICATE_NAME", `${quote(name)} is given twice. Keep one.`);
    names.add(name);
  }
}

/** With `isConst`, as for a default value, a variable is a syntax error. */
export function parseValue(lexer: Lexer, isConst: boolean): Value {
  const { token, place } = lexer;
  if (skip(lexer, "["))
    return { kind: "list", items: parseUntil(lexer, "]", () => parseValue(lexer, isConst)) };
  if (skip(lexer, "{")) return { kind: "object", fields: parsePairs(lexer, "}", isConst, 0) };
  if (!isConst && skip(lexer, "$")) return { kind: "reference", name: expectName(lexer), place };
  if (atString(lexer)) return { kind: "string", text: advance(lexer) };
  if (NUMBER.test(token)) return { kind: "number", text: advance(lexer) };
  const text = expectName(lexer, "a value");
  if (text === "true" || text === "false") return { kind: "boolean", text };
  return { kind: text === "null" ? "null" : "enum", text };
}

/** Arguments, or the fields of an input object. */
function parsePairs(lexer: Lexer, close: string, isConst: boolean, minimum: number): Argument[] {
  const { place } = lexer;
  const parsePair = (): Argument => {
    const name = expectName(lexer);
    expect(lexer, ":");
    return { name, value: parseValue(lexer, isConst), place };
  };
  const pairs = parseUntil(lexer, close, parsePair, minimum);
  checkUnique(place, pairs);
  return pairs;
}

function parseArguments(lexer: Lexer, isConst: boolean): readonly Argument[] {
  return skip(lexer, "(") ? parsePairs(lexer, ")", isConst, 1) : NONE;
}

export function parseDirectives(lexer: Lexer, isConst = false): readonly Directive[] {
  if (lexer.token !== "@") return NONE;
  const { place } = lexer;
  const directives: Directive[] = [];
  while (skip(lexer, "@")) {
    spend(place, 1);
    directives.push({ name: expectName(lexer), args: parseArguments(lexer, isConst), place });
  }
  return directives;
}

function parseType(lexer: Lexer, place: Place): string {
  let type: string;
  if (skip(lexer, "[")) {
    type = `[${parseType(lexer, below(place))}]`;
    expect(lexer, "]");
  } else type = expectName(lexer, "a type");
  return skip(lexer, "!") ? `${type}!` : type;
}

export function parseTypeAndDefault(lexer: Lexer): { type: string; defaultValue: Value | undefined } {
  const type = parseType(lexer, lexer.place);
  return { type, defaultValue: skip(lexer, "=") ? parseValue(lexer, true) : undefined };
}

export function parseSelectionSet(lexer: Lexer): Selection[] {
  expect(lexer, "{");
  return parseUntil(lexer, "}", parseSelection, 1);
}

/** Selections with no braces around them. */
export function parseSelections(lexer: Lexer): Selection[] {
  return parseUntil(lexer, "", parseSelection);
}

/** One selection whose subfields may be given apart from the text, so `... on Book` needs no braces. */
export function parseHead(lexer: Lexer): Selection {
  return parseSelection(lexer, true);
}

function parseSelection(lexer: Lexer, isHead = false): Selection {
  const { place } = lexer;
  if (skip(lexer, "...")) {
    const on = skip(lexer, "on") ? expectName(lexer, "a type") : "";
    if (!on && lexer.isName) return spread(place, advance(lexer), parseDirectives(lexer));
    const directives = parseDirectives(lexer);
    return inlineFragment(place, on, directives, isHead && !lexer.token ? NONE : parseSelectionSet(lexer));
  }
  if (lexer.token === "*") unexpected(lexer, "a field", undefined, STAR_REMEDY);
  const key = expectName(lexer, "a field");
  const name = skip(lexer, ":") ? expectName(lexer) : key;
  const args = parseArguments(lexer, false);
  const directives = parseDirectives(lexer);
  return field(place, key, name, args, directives, lexer.token === "{" ? parseSelectionSet(lexer) : NONE);
}

/** A fragment definition, from just after the keyword `fragment`. */
export function parseFragment(lexer: Lexer): FragmentNode {
  if (lexer.token === "on") unexpected(lexer, "a fragment's name");
  const name = expectName(lexer);
  expect(lexer, "on");
  const on = expectName(lexer, "a type");
  return fragmentNode(
    { name, on, rank: 0, place: lexer.place },
    parseDirectives(lexer),
    parseSelectionSet(lexer),
  );
}

/** Text that holds one or more fragment definitions, and nothing else. */
export function parseFragments(lexer: Lexer): FragmentNode[] {
  const parseOne = (): FragmentNode => {
    expect(lexer, "fragment");
    return parseFragment(lexer);
  };
  return parseUntil(lexer, "", parseOne, 1);
}
