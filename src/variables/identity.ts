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

/**
 * When two values count as equal.
 * - `"sent alike"`: they give the same JSON, with keys in the same order.
 * - `"equal in GraphQL"`: the order of keys does not count, and neither does how a date's `toJSON` writes it.
 */
export type Comparison = "sent alike" | "equal in GraphQL";

/** Ids can be compared only with other ids from the same instance. */
export class Ids {
  readonly #isExact: boolean;
  readonly #byText = new Map<unknown, number>();
  readonly #byDescription = new Map<unknown, number>();
  /** For values other than strings: primitives by value, and objects by reference. */
  readonly #byValue = new Map<unknown, number>();
  /**
   * Up to eight recent long texts for each key, which is made of a text's length and its first and last 64
   * characters. Many roots may share one long string, which must not be cut into chunks again for each root.
   */
  readonly #recentLongTexts = new Map<string, [text: string, id: number][]>();
  #count = 0;

  constructor(comparison: Comparison) {
    this.#isExact = comparison === "sent alike";
  }

  ofText(text: string): number {
    if (text.length <= CHUNK_LENGTH) return this.#idIn(this.#byText, text);
    const sample = text.length + text.slice(0, 64) + text.slice(-64);
    const candidates = this.#recentLongTexts.get(sample) ?? [];
    const known = candidates.find(([other]) => other === text);
    if (known) return known[1];
    const chunks: number[] = [];
    for (let index = 0; index < text.length; index += CHUNK_LENGTH)
      chunks.push(this.ofText(text.slice(index, index + CHUNK_LENGTH)));
    const id = this.#ofDescription(`chunks ${chunks}`);
    this.#recentLongTexts.set(sample, [[text, id], ...candidates.slice(0, 7)]);
    return id;
  }

  /**
   * Plain objects, lists and dates are compared by content, and any other object, such as a file, by reference. The
   * id of a small object or list is a description of its content.
   */
  ofValue(place: Place, value: unknown, level: number = place.level): number | string {
    if (typeof value === "string") return this.ofText(value);
    if (typeof value !== "object" || !value || this.#byValue.has(value))
      return this.#idIn(this.#byValue, value);
    const idOfItem = (item: unknown): number | string => this.ofValue(place, item, deeper(place, level));
    let description = this.#describe(place, value, idOfItem);
    if (description === undefined) return this.#idIn(this.#byValue, value);
    if (hasJsonForm(value) && (this.#isExact || !isDate(value))) {
      const sent = value.toJSON();
      if (sent !== value) description += ` sent as ${idOfItem(sent)}`;
    }
    // Describing small data again costs less than keeping an entry for each of its objects.
    if (description.length < 64 && !hasJsonForm(value)) return `(${description})`;
    const id = this.#ofDescription(description);
    this.#byValue.set(value, id);
    return id;
  }

  #idIn(table: Map<unknown, number>, key: unknown): number {
    if (!table.has(key)) table.set(key, ++this.#count);
    return table.get(key) as number;
  }

  #ofDescription(description: string): number {
    return this.#idIn(this.#byDescription, this.ofText(description));
  }

  /** The content of a list, date or plain object, in terms of the ids of its items. `undefined` for any other object. */
  #describe(place: Place, value: object, idOfItem: (item: unknown) => number | string): string | undefined {
    if (isArray(value)) {
      if (value.length > 2 ** 26)
        fail(place, "LIMIT_EXCEEDED", "this list is too long to compare. Split the request.");
      return `list ${value.length} ${value.map(idOfItem)}`;
    }
    if (isDate(value)) return `date ${+value}`;
    if (!isPlain(value) || markerKind(value)) return undefined;
    const keys = this.#isExact ? Object.keys(value) : Object.keys(value).sort();
    return keys.reduce((text, key) => `${text} ${this.ofText(key)}:${idOfItem(value[key])}`, "object");
  }
}
