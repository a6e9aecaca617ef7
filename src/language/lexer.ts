import { expected, fail, type Place, quote, spend } from "../errors/place.js";
import type { Binder } from "./binder.js";

/** A cursor over GraphQL text, one token ahead. */
export interface Lexer {
  place: Place;
  binder: Binder | undefined;
  readonly source: string;
  /** The current token; `""` at the end. A string stays as it was written. */
  token: string;
  start: number;
  end: number;
}

/** Matches half of a surrogate pair, which is not a character and has no GraphQL spelling. */
export const LONE_SURROGATE: RegExp = /\p{Cs}/u;

/** An escape that is valid but for its case, or else one character. Surrogates are valid only as a pair of `\uXXXX`. */
const STRING_STOP =
  /\\(?:["\\/bfnrt]|ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|u(?!d[89a-f])[\da-f]{4}|u\{(?!\w{9}|0*d[89a-f]\w\w\})0*(?:10|[\da-f])?[\da-f]{1,4}\})|["\\\n\r]/gi;

// No pattern repeats a group: on megabytes of text that would overflow the regex engine's stack.
// A number takes in whatever may not follow one, so that `1a` is one bad token rather than two good ones.
const TOKEN = /[_A-Za-z]\w*|\.\.\.|-?\d[\d.]*(?:[eE][+-])?[\w.]*|#[^\n\r]*|"""|.|/sy;
const IGNORED = /[\t\n\r ,\ufeff]*/y;

/** Parses the whole of `text` with one rule of the grammar. */
export function parseText<T>(place: Place, text: unknown, rule: (lexer: Lexer) => T, binder?: Binder): T {
  if (typeof text !== "string") expected(place, "a string");
  if (text.length > 2 ** 24) fail(place, "LIMIT_EXCEEDED", "more than 16 MB of text. Split the request.");
  spend(place, text.length >> 6);
  const lexer: Lexer = { place, binder, source: text, token: "", start: text.search(LONE_SURROGATE), end: 0 };
  if (lexer.start >= 0) unexpected(lexer, "a character", "a lone surrogate");
  advance(lexer);
  const result = rule(lexer);
  if (lexer.token) unexpected(lexer, "the end");
  return result;
}

/** Moves on, and returns the token that was current. */
export function advance(lexer: Lexer): string {
  const { source: text, token } = lexer;
  do {
    IGNORED.lastIndex = lexer.end;
    IGNORED.test(text);
    lexer.start = TOKEN.lastIndex = IGNORED.lastIndex;
    TOKEN.test(text);
    lexer.end = TOKEN.lastIndex;
  } while (text[lexer.start] === "#");
  const next = text.slice(lexer.start, lexer.end);
  lexer.token = next;
  if (next[0] === '"') {
    const stops = next[1] ? /\\?"""/g : STRING_STOP;
    let stop: string | undefined;
    stops.lastIndex = lexer.end;
    do stop = stops.exec(text)?.[0];
    while (/^\\(?!.*\\U)[^A-Z]/.test(stop as string));
    if (stop !== next) unexpected(lexer, stop?.[0] === "\\" ? "a valid escape" : "a closing quote");
    lexer.end = stops.lastIndex;
    lexer.token = text.slice(lexer.start, lexer.end);
  }
  return token;
}

/** Moves past `token` if it is the current one. */
export function skip(lexer: Lexer, token: string): boolean {
  return lexer.token === token && !!advance(lexer);
}

export function expect(lexer: Lexer, token: string): void {
  if (!skip(lexer, token)) unexpected(lexer, quote(token));
}

export function atName(lexer: Lexer): boolean {
  return /^[_A-Za-z]/.test(lexer.token);
}

export function expectName(lexer: Lexer, what = "a name"): string {
  return atName(lexer) ? advance(lexer) : unexpected(lexer, what);
}

export function unexpected(
  { place, source: text, token, start }: Lexer,
  what: string,
  found?: string,
): never {
  // A string's content may be a secret, so it stays out of the message.
  found ??= token[0] === '"' ? "a string" : token ? quote(token) : "the end";
  let line = 1;
  let column = 1;
  for (let index = 0; index < start; index++, column++) {
    if (text[index] === "\n" || (text[index] === "\r" && text[index + 1] !== "\n")) {
      line++;
      column = 0;
    }
  }
  fail(place, "SYNTAX_ERROR", `expected ${what}, found ${found} at line ${line}, column ${column}.`, {
    line,
    column,
  });
}
