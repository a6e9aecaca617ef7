// Parses text with every name left as written, for those who look at it before the builder does.
import type { Place } from "../errors/place.js";
import type { Binder } from "./binder.js";
import { parseText } from "./lexer.js";
import { NAME, readName } from "./names.js";
import { type Selection, selection } from "./nodes.js";
import { parseSelection, parseUntil } from "./parser.js";

export const AS_WRITTEN: Binder = { variable: (_, name) => `$${name}` };

/** The one field or fragment that an `operation` or a key stands for. */
export function parseHead(place: Place, text: unknown): Selection {
  if (typeof text === "string" && NAME.test(text)) return selection(readName(place, text), text);
  return parseText(place, text, (lexer) => parseSelection(lexer, true), AS_WRITTEN);
}

/** Selections with no braces around them, as written in `fields`. */
export function parseSelections(place: Place, text: string): Selection[] {
  return parseText(place, text, (lexer) => parseUntil(lexer, "", parseSelection), AS_WRITTEN);
}
