import { at, expected, type Place } from "../errors/place.js";

export type Dictionary = Record<string, unknown>;

export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray;

/** Any object but an array. */
export function isObject(value: unknown): value is Dictionary {
  return typeof value === "object" && !!value && !isArray(value);
}

/** An object literal from any realm, or an object with no prototype. */
export function isPlain(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** The built-in kind of a value from any realm, such as `Date` or `File`. */
export function tagOf(value: unknown): string {
  const text = {}.toString.call(value);
  // Most are ordinary objects, and cutting the text costs more than all the rest.
  return text === "[object Object]" ? "Object" : text.slice(8, -1);
}

export function isDate(value: unknown): value is Date {
  return typeof value === "object" && tagOf(value) === "Date";
}

/** An entry that the caller switched off. */
export function isSkipped(value: unknown): value is false | null | undefined {
  return (value ?? false) === false;
}

/** The keys of a name-to-value object. `[]` means none; a Map is refused, as its entries would be lost. */
export function keysOf(place: Place, value: unknown): string[] {
  const keys = isObject(value) ? Object.keys(value) : [];
  if (!keys.length && (isArray(value) ? value.length : tagOf(value) !== "Object"))
    expected(place, "an object");
  return keys;
}

/** Refuses a misspelt key, which would otherwise be lost. */
export function checkKeys(
  place: Place,
  object: unknown,
  known: readonly string[],
): asserts object is Dictionary {
  if (!isObject(object)) expected(place, "an object");
  for (const key in object) {
    if (!known.includes(key) && Object.hasOwn(object, key))
      expected(at(place, key), `one of the keys ${known.join(", ")}`);
  }
}

/** Sets an own property, even one named `__proto__`. */
export function setOwn(target: Dictionary, key: string, value: unknown): void {
  if (key !== "__proto__") target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A copy that shares no plain object or list with `value`. Instances of classes stay as they are. */
export function copyData<T>(value: T, copies: Map<unknown, unknown> = new Map()): T {
  if (!isArray(value) && !isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const copy = (isArray(value) ? [] : {}) as Dictionary;
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, copyData(item, copies));
  return copy as T;
}

/** NaN, an infinity, or an invalid date, whether a Date or one of dayjs, moment or Luxon. JSON writes these as `null`. */
export function isLostInJson(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  try {
    return hasJsonForm(value) && Number.isNaN(value.valueOf()) && (isDate(value) || value.toJSON() === null);
  } catch {
    // Temporal's values refuse to be numbers.
    return false;
  }
}

export function hasJsonForm(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && typeof (value as Dictionary | null)?.toJSON === "function";
}
