// The spec's "String Value": writes a string token, or finds the end of one and checks its escapes.
import { fail, type Place, spend } from "../errors/place.js";

/** Matches half of a surrogate pair, which is not a character and has no GraphQL spelling. */
export const LONE_SURROGATE: RegExp = /\p{Cs}/u;

/** The token for a JavaScript string. Every escape that JSON writes is GraphQL's too, but for a lone surrogate's. */
export function writeString(place: Place, value: string): string {
  spend(place, value.length >> 6);
  if (LONE_SURROGATE.test(value))
    fail(place, "INVALID_VALUE", "a lone surrogate cannot stand here. Use plain data.");
  return JSON.stringify(value);
}

/** The length of the escape sequence that `text` starts with, or 0 if it is not valid. */
function escapeLength(text: string): number {
  if (/^\\["\\/bfnrt]/.test(text)) return 2;
  const [sequence = "", digits = ""] =
    /^\\u\{([\dA-Fa-f]{1,8})\}/.exec(text) ?? /^\\u([\dA-Fa-f]{4})/.exec(text) ?? [];
  const point = Number.parseInt(digits, 16);
  if (point <= 0x10ffff && !LONE_SURROGATE.test(String.fromCodePoint(point))) return sequence.length;
  // A surrogate is valid only as the leading half of a pair, both in the fixed-width form.
  return /^\\u[Dd][89ABab][\dA-Fa-f]{2}\\u[Dd][C-Fc-f][\dA-Fa-f]{2}/.test(text) ? 12 : 0;
}

/**
 * The index just past the string whose content starts at `from`. For a malformed string, returns what was expected
 * instead, such as `"a closing quote"`.
 */
export function endOfString(source: string, from: number, isBlock: boolean): number | string {
  const stops = isBlock ? /\\?"""/g : /["\\\n\r]/g;
  stops.lastIndex = from;
  for (let stop = stops.exec(source); stop && !/[\n\r]/.test(stop[0]); stop = stops.exec(source)) {
    if (stop[0].startsWith('"')) return stops.lastIndex;
    if (isBlock) continue;
    const length = escapeLength(source.slice(stop.index, stop.index + 12));
    if (!length) return "a valid escape";
    stops.lastIndex = stop.index + length;
  }
  return "a closing quote";
}
