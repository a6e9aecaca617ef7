import { below, fail, quote, spend } from "../errors/place.js";
import { advance, atName, expect, expectName, type Lexer, skip } from "./lexer.js";
import { NONE, type Selection, selection, spreadOf } from "./nodes.js";

export const NUMBER: RegExp = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Items up to and including the `close` token; `""` closes at the end of the text. */
export function parseUntil<T>(lexer: Lexer, close: string, parseItem: (lexer: Lexer) => T, minimum = 0): T[] {
  const { place } = lexer;
  const items: T[] = [];
  if (close && close !== ")") lexer.place = below(place);
  while (lexer.token !== close || items.length < minimum) {
    if (!lexer.token) expect(lexer, close);
    spend(place, 1);
    items.push(parseItem(lexer));
  }
  lexer.place = place;
  advance(lexer);
  return items;
}

/** Returns the value with its spacing made regular. Numbers and strings stay as they were written. */
export function parseValue(lexer: Lexer): string {
  const { token, binder } = lexer;
  if (skip(lexer, "[")) return `[${parseUntil(lexer, "]", parseValue).join(", ")}]`;
  if (skip(lexer, "{")) return `{${parsePairs(lexer, "}")}}`;
  if (binder && skip(lexer, "$")) return binder.variable(lexer.place, expectName(lexer));
  if (token[0] === '"' || NUMBER.test(token)) return advance(lexer);
  return expectName(lexer, "a value");
}

/** Arguments, or the fields of an input object. */
export function parsePairs(lexer: Lexer, close = "", minimum?: number): string {
  const names = new Set<string>();
  const pairs = parseUntil(
    lexer,
    close,
    () => {
      const name = expectName(lexer);
      if (names.has(name)) fail(lexer.place, "DUPLICATE_NAME", `${quote(name)} is given twice. Keep one.`);
      names.add(name);
      expect(lexer, ":");
      return `${name}: ${parseValue(lexer)}`;
    },
    minimum,
  );
  return (lexer.binder?.isSorted ? pairs.sort() : pairs).join(", ");
}

function parseArguments(lexer: Lexer): string {
  return skip(lexer, "(") ? parsePairs(lexer, ")", 1) : "";
}

export function directive(name: string, args: string): string {
  return ` @${name}${args && `(${args})`}`;
}

export function parseDirectives(lexer: Lexer): string {
  let directives = "";
  while (skip(lexer, "@")) {
    spend(lexer.place, 1);
    directives += directive(expectName(lexer), parseArguments(lexer));
  }
  return directives;
}

function parseType(lexer: Lexer, place = lexer.place): string {
  let type: string;
  if (skip(lexer, "[")) {
    type = `[${parseType(lexer, below(place))}]`;
    expect(lexer, "]");
  } else type = expectName(lexer, "a type");
  return skip(lexer, "!") ? `${type}!` : type;
}

/** A type reference, and its default or `""`. */
export function parseTypeAndDefault(lexer: Lexer): [type: string, defaultValue: string] {
  return [parseType(lexer), skip(lexer, "=") ? parseValue(lexer) : ""];
}

export function parseSelectionSet(lexer: Lexer): Selection[] {
  expect(lexer, "{");
  const selections = parseUntil(lexer, "}", parseSelection, 1);
  lexer.binder?.check?.(lexer.place, selections);
  return selections;
}

/** With `isHead`, an inline fragment may end without a selection set, which comes from `fields` instead. */
export function parseSelection(lexer: Lexer, isHead?: boolean): Selection {
  if (skip(lexer, "...")) {
    const name = skip(lexer, "on") ? `... on ${expectName(lexer, "a type")}` : "...";
    if (name === "..." && atName(lexer)) {
      const spread = name + advance(lexer);
      return spreadOf(lexer.binder?.spread?.(lexer.place, spread), parseDirectives(lexer), spread);
    }
    return selection(
      "",
      name,
      "",
      parseDirectives(lexer),
      isHead && !lexer.token ? NONE : parseSelectionSet(lexer),
    );
  }
  const key = expectName(lexer, "a field");
  const name = skip(lexer, ":") ? expectName(lexer) : key;
  return selection(
    key,
    name,
    parseArguments(lexer),
    parseDirectives(lexer),
    lexer.token === "{" ? parseSelectionSet(lexer) : NONE,
  );
}
