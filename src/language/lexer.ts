// Splits GraphQL text into tokens for the parser, and words syntax errors with their line and column.
import { expected, fail, type Place, quote, spend } from "../errors/place.js";
import { endOfString, LONE_SURROGATE } from "./strings.js";

/** A cursor over GraphQL text, one token ahead. */
export interface Lexer {
  place: Place;
  readonly source: string;
  /** The current token, or `""` at the end. A string token keeps its quotes and escapes. */
  token: string;
  isName: boolean;
  start: number;
  end: number;
}

const NAME_TOKEN = /[_A-Za-z]\w*/y;
// No pattern repeats a group: on megabytes of text that would overflow the regex engine's stack.
// The pattern for numbers also takes any letters and dots that follow, so `1a` is one bad token and not two good
// tokens.
const OTHER_TOKEN = /\.\.\.|-?\d[\d.]*(?:[eE][+-])?[\w.]*|#[^\n\r]*|"""|.|/sy;
const IGNORED = /[\t\n\r ,\ufeff]*/y;

/** The text of a string or a `String` object, such as graphql-codegen's `TypedDocumentString`. Else `undefined`. */
export function asText(source: unknown): string | undefined {
  return typeof source === "string" || source instanceof String ? `${source}` : undefined;
}

/** Parses the whole of `text` with one rule of the grammar. */
export function parseText<T>(place: Place, text: unknown, rule: (lexer: Lexer) => T): T {
  if (typeof text !== "string") expected(place, "a string");
  if (text.length > 2 ** 24) fail(place, "LIMIT_EXCEEDED", "more than 16 MB of text. Split the request.");
  spend(place, text.length >> 6);
  const lexer: Lexer = {
    place,
    source: text,
    token: "",
    isName: false,
    start: text.search(LONE_SURROGATE),
    end: 0,
  };
  if (lexer.start >= 0) unexpected(lexer, "a character", "a lone surrogate");
  advance(lexer);
  const result = rule(lexer);
  if (lexer.token) unexpected(lexer, "the end");
  return result;
}

/** The index just past the match of a sticky pattern at `from`, or 0 if there is no match. */
function endOfMatch(pattern: RegExp, source: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(source);
  return pattern.lastIndex;
}

/** Moves to the next token, and returns the token that was current. */
export function advance(lexer: Lexer): string {
  const { source, token } = lexer;
  do {
    lexer.start = endOfMatch(IGNORED, source, lexer.end);
    const endOfName = endOfMatch(NAME_TOKEN, source, lexer.start);
    lexer.isName = endOfName > 0;
    lexer.end = endOfName || endOfMatch(OTHER_TOKEN, source, lexer.start);
  } while (source[lexer.start] === "#");
  lexer.token = source.slice(lexer.start, lexer.end);
  if (atString(lexer)) {
    const end = endOfString(source, lexer.end, lexer.token === '"""');
    lexer.end = typeof end === "number" ? end : unexpected(lexer, end);
    lexer.token = source.slice(lexer.start, lexer.end);
  }
  return token;
}

/** If `token` is the current token, moves past it and returns true. */
export function skip(lexer: Lexer, token: string): boolean {
  if (lexer.token !== token) return false;
  advance(lexer);
  return true;
}

export function expect(lexer: Lexer, token: string): void {
  if (!skip(lexer, token)) unexpected(lexer, quote(token));
}

export function atString(lexer: Lexer): boolean {
  return lexer.token[0] === '"';
}

export function expectName(lexer: Lexer, what = "a name"): string {
  return lexer.isName ? advance(lexer) : unexpected(lexer, what);
}

function describeToken(lexer: Lexer): string {
  // A string's content may be a secret, so it stays out of the message.
  if (atString(lexer)) return "a string";
  return lexer.token ? quote(lexer.token) : "the end";
}

/** Throws a syntax error at the current token. `what` says what was expected there. */
export function unexpected(
  lexer: Lexer,
  what: string,
  found: string = describeToken(lexer),
  remedy = "",
): never {
  const { place, source, start } = lexer;
  let line = 1;
  let column = 1;
  for (let index = 0; index < start; index++, column++) {
    if (source[index] === "\n" || (source[index] === "\r" && source[index + 1] !== "\n")) {
      line++;
      column = 0;
    }
  }
  const sentence = `expected ${what}, found ${found} at line ${line}, column ${column}.${remedy}`;
  fail(place, "SYNTAX_ERROR", sentence, { line, column });
}
