// Gives equal things one number, in time that is linear in their size however often they are met.
import { deeper, fail, type Place } from "../errors/place.js";
import { markerKind } from "../values/markers.js";
import { hasJsonForm, isArray, isDate, isPlain } from "../values/objects.js";

/** V8 hashes a string of over 16 kB by its length alone, so a Map of such strings is a list. */
const CHUNK = 8192;

export interface Numbering {
  ofText(text: string): number;
  /** Plain data and dates go by their content, and anything else by identity. Small data is spelt out, not numbered. */
  ofValue(place: Place, value: unknown): number | string;
}

/**
 * With `isExact`, values are equal only if they are sent alike. Without, as GraphQL sees an input object or
 * an instant: the order of keys does not count, nor how a date is written.
 */
export function createNumbering(isExact: boolean): Numbering {
  const [texts, contents, others] = [0, 1, 2].map(() => new Map<unknown, number>());
  /** The latest long strings by a sample of each, since one that many roots share must not be read for each. */
  const recent = new Map<string, [text: string, number: number][]>();
  let count = 0;

  function numberIn(table: Map<unknown, number>, key: unknown): number {
    if (!table.has(key)) table.set(key, ++count);
    return table.get(key) as number;
  }

  function ofText(text: string): number {
    if (text.length <= CHUNK) return numberIn(texts, text);
    const sample = text.length + text.slice(0, 64) + text.slice(-64);
    const alike = recent.get(sample) ?? [];
    const known = alike.find(([other]) => other === text);
    if (known) return known[1];
    const chunks: number[] = [];
    for (let index = 0; index < text.length; index += CHUNK)
      chunks.push(ofText(text.slice(index, index + CHUNK)));
    const number = ofContent(`chunks ${chunks}`);
    recent.set(sample, [[text, number], ...alike.slice(0, 7)]);
    return number;
  }

  function ofContent(description: string): number {
    return numberIn(contents, ofText(description));
  }

  function describe(
    place: Place,
    value: object,
    inner: (item: unknown) => number | string,
  ): string | undefined {
    if (isArray(value)) {
      if (value.length > 2 ** 26)
        fail(place, "LIMIT_EXCEEDED", "this list is too long to compare. Split the request.");
      return `list ${value.length} ${value.map(inner)}`;
    }
    if (isDate(value)) return `date ${+value}`;
    if (!isPlain(value) || markerKind(value)) return undefined;
    const keys = isExact ? Object.keys(value) : Object.keys(value).sort();
    return keys.reduce((text, key) => `${text} ${ofText(key)}:${inner(value[key])}`, "object");
  }

  function ofValue(place: Place, value: unknown, level: number = place.level): number | string {
    if (typeof value === "string") return ofText(value);
    if (typeof value !== "object" || !value || others.has(value)) return numberIn(others, value);
    const inner = (item: unknown): number | string => ofValue(place, item, deeper(place, level));
    let description = describe(place, value, inner);
    if (description === undefined) return numberIn(others, value);
    if (hasJsonForm(value) && (isExact || !isDate(value))) {
      const sent = value.toJSON();
      if (sent !== value) description += ` sent as ${inner(sent)}`;
    }
    // Describing small data again costs less than keeping an entry for each of its objects.
    if (description.length < 64 && !hasJsonForm(value)) return `(${description})`;
    const number = ofContent(description);
    others.set(value, number);
    return number;
  }

  return { ofText, ofValue };
}
