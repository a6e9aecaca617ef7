// Turns the checked text of arguments and directives back into data, for the converters and schema-aware builders.
import { type Place, spend } from "../errors/place.js";
import { advance, type Lexer, parseText, skip } from "./lexer.js";
import { enumValue, rawValue, variable } from "./markers.js";
import { type Dictionary, setOwn } from "./objects.js";
import { parseUntil } from "./parser.js";

/** What stands for the values that JSON lacks. */
export interface Spelling {
  /** `undefined` leaves a key out, and is `null` in a list, as a variable with no value is in GraphQL. */
  variable(name: string): unknown;
  enum(name: string): unknown;
  /** A number whose digits a JavaScript number would not give back, such as `1.0`. */
  digits(text: string): unknown;
}

/** Values as `args` takes them. */
export const AS_ARGS: Spelling = { variable: (name) => variable(name), enum: enumValue, digits: rawValue };

export function decodeValue(place: Place, text: string, spelling: Spelling): unknown {
  return parseText(place, text, (lexer) => readValue(lexer, spelling));
}

export function decodeArguments(place: Place, text: string, spelling: Spelling): Dictionary {
  return parseText(place, text, (lexer) => readPairs(lexer, "", spelling));
}

export function decodeDirectives(
  place: Place,
  text: string,
  spelling: Spelling,
): [name: string, args: Dictionary | true][] {
  return parseText(place, text, (lexer) =>
    parseUntil(lexer, "", (): [string, Dictionary | true] => {
      skip(lexer, "@");
      return [advance(lexer), skip(lexer, "(") ? readPairs(lexer, ")", spelling) : true];
    }),
  );
}

function readPairs(lexer: Lexer, close: string, spelling: Spelling): Dictionary {
  const pairs: Dictionary = {};
  parseUntil(lexer, close, () => {
    const name = advance(lexer);
    skip(lexer, ":");
    const value = readValue(lexer, spelling);
    if (value !== undefined) setOwn(pairs, name, value);
  });
  return pairs;
}

function readValue(lexer: Lexer, spelling: Spelling): unknown {
  const token = advance(lexer);
  if (token === "[") return parseUntil(lexer, "]", () => readValue(lexer, spelling) ?? null);
  if (token === "{") return readPairs(lexer, "}", spelling);
  if (token === "$") return spelling.variable(advance(lexer));
  if (token.startsWith('"""')) return decodeBlockString(lexer.place, token.slice(3, -3));
  if (token[0] === '"') return decodeString(token.slice(1, -1));
  if (/^[-\d]/.test(token))
    return `${Number(token)}` === token && !isUnsafeWhole(token) ? Number(token) : spelling.digits(token);
  return token === "true" || token === "false" || token === "null" ? JSON.parse(token) : spelling.enum(token);
}

/** Such a number may print as it was written, yet hold another value. */
function isUnsafeWhole(token: string): boolean {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}

function decodeString(body: string): string {
  return body.replace(/\\(?:u\{(\w+)\}|u\w{4}|.)/g, (sequence: string, hex?: string): string =>
    hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : JSON.parse(`"${sequence}"`),
  );
}

/** The spec's `BlockStringValue()`: without the common indent, or blank lines at either end. */
function decodeBlockString(place: Place, body: string): string {
  // Lines count as values, and the split stops past that limit, so that a flood of them is refused early.
  const lines = body.replace(/\\"""/g, '"""').split(/\r\n?|\n/, 1e6);
  spend(place, lines.length);
  let indent = body.length;
  let start = -1;
  let end = 0;
  lines.forEach((line, index) => {
    const width = line.search(/[^ \t]/);
    if (width < 0) return;
    if (start < 0) start = index;
    if (index && width < indent) indent = width;
    end = index + 1;
  });
  return lines
    .map((line, index) => line.slice(index && indent))
    .slice(start, end)
    .join("\n");
}
