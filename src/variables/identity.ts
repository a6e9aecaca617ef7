// Gives texts and values short ids, such that equal ones get the same id. Comparing many variables then takes time
// linear in the size of their values, however many variables share one large value.
import { deeper, fail, type Place } from "../errors/place.js";
import { markerKind } from "../values/markers.js";
import { hasJsonForm, isArray, isDate, isPlain } from "../values/objects.js";

/**
 * V8 hashes a string of over 16 kB by its length alone, which makes a Map of such strings as slow as a list. So a
 * longer text than this is identified by the ids of its chunks.
 */
const CHUNK_LENGTH = 8192;

export interface Ids {
  ofText(text: string): number;
  /**
   * Plain objects, lists and dates are compared by content, and any other object, such as a file, by reference. The
   * id of a small object or list is a description of its content.
   */
  ofValue(place: Place, value: unknown): number | string;
}

/**
 * When two values count as equal.
 * - `"sent alike"`: they give the same JSON, with keys in the same order.
 * - `"equal in GraphQL"`: the order of keys does not count, and neither does how a date's `toJSON` writes it.
 */
export type Comparison = "sent alike" | "equal in GraphQL";

/** Ids can be compared only with other ids from the same call of this function. */
export function createIds(comparison: Comparison): Ids {
  const isExact = comparison === "sent alike";
  const idsByText = new Map<unknown, number>();
  const idsByDescription = new Map<unknown, number>();
  /** For values other than strings: primitives by value, and objects by reference. */
  const idsByValue = new Map<unknown, number>();
  /**
   * Up to eight recent long texts for each key, which is made of a text's length and its first and last 64
   * characters. Many roots may share one long string, which must not be cut into chunks again for each root.
   */
  const recentLongTexts = new Map<string, [text: string, id: number][]>();
  let count = 0;

  function idIn(table: Map<unknown, number>, key: unknown): number {
    if (!table.has(key)) table.set(key, ++count);
    return table.get(key) as number;
  }

  function ofText(text: string): number {
    if (text.length <= CHUNK_LENGTH) return idIn(idsByText, text);
    const sample = text.length + text.slice(0, 64) + text.slice(-64);
    const candidates = recentLongTexts.get(sample) ?? [];
    const known = candidates.find(([other]) => other === text);
    if (known) return known[1];
    const chunks: number[] = [];
    for (let index = 0; index < text.length; index += CHUNK_LENGTH)
      chunks.push(ofText(text.slice(index, index + CHUNK_LENGTH)));
    const id = ofDescription(`chunks ${chunks}`);
    recentLongTexts.set(sample, [[text, id], ...candidates.slice(0, 7)]);
    return id;
  }

  function ofDescription(description: string): number {
    return idIn(idsByDescription, ofText(description));
  }

  /**
   * The content of a list, date or plain object, in terms of the ids of its items. `undefined` for any other
   * object.
   */
  function describe(
    place: Place,
    value: object,
    idOfItem: (item: unknown) => number | string,
  ): string | undefined {
    if (isArray(value)) {
      if (value.length > 2 ** 26)
        fail(place, "LIMIT_EXCEEDED", "this list is too long to compare. Split the request.");
      return `list ${value.length} ${value.map(idOfItem)}`;
    }
    if (isDate(value)) return `date ${+value}`;
    if (!isPlain(value) || markerKind(value)) return undefined;
    const keys = isExact ? Object.keys(value) : Object.keys(value).sort();
    return keys.reduce((text, key) => `${text} ${ofText(key)}:${idOfItem(value[key])}`, "object");
  }

  function ofValue(place: Place, value: unknown, level: number = place.level): number | string {
    if (typeof value === "string") return ofText(value);
    if (typeof value !== "object" || !value || idsByValue.has(value)) return idIn(idsByValue, value);
    const idOfItem = (item: unknown): number | string => ofValue(place, item, deeper(place, level));
    let description = describe(place, value, idOfItem);
    if (description === undefined) return idIn(idsByValue, value);
    if (hasJsonForm(value) && (isExact || !isDate(value))) {
      const sent = value.toJSON();
      if (sent !== value) description += ` sent as ${idOfItem(sent)}`;
    }
    // Describing small data again costs less than keeping an entry for each of its objects.
    if (description.length < 64 && !hasJsonForm(value)) return `(${description})`;
    const id = ofDescription(description);
    idsByValue.set(value, id);
    return id;
  }

  return { ofText, ofValue };
}
