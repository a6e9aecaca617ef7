import { type Place, spend } from "../errors/place.js";

/** Matches half of a surrogate pair, which is not a character and has no GraphQL spelling. */
export const LONE_SURROGATE: RegExp = /\p{Cs}/u;

/** The value between a string's quotes, or `undefined` if an escape is wrong. The spec's "String Value". */
export function decodeString(body: string): string | undefined {
  let isValid = true;
  const value = body.replace(
    /\\(?:u\{([\dA-Fa-f]{1,8})\}|(u[\dA-Fa-f]{4}|["\\/bfnrt]))?/g,
    (sequence: string, hex?: string, asInJson?: string): string => {
      if (asInJson) return JSON.parse(`"${sequence}"`);
      const point = +`0x${hex}`;
      isValid &&= point < 0xd800 || (point > 0xdfff && point <= 0x10ffff);
      return isValid ? String.fromCodePoint(point) : "";
    },
  );
  return isValid && !LONE_SURROGATE.test(value) ? value : undefined;
}

/** The spec's `BlockStringValue()`: without the common indent, or blank lines at either end. */
export function decodeBlockString(place: Place, body: string): string {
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
