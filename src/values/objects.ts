// Tests and small operations on the JavaScript values that users pass in.
import { at, expected, type Place } from "../errors/place.js";

export type Dictionary = Record<string, unknown>;

/** `Array.isArray`, typed so that it also narrows read-only arrays. */
export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray;

/** Any object but an array. */
export function isObject(value: unknown): value is Dictionary {
  return typeof value === "object" && !!value && !isArray(value);
}

/** Whether `value` is an object literal, even from another realm such as an iframe, or has no prototype. */
export function isPlain(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/**
 * The built-in tag of a value, such as `"Date"` or `"File"`. Unlike `instanceof`, this works across realms.
 */
export function tagOf(value: unknown): string {
  const text = {}.toString.call(value);
  // Most values are ordinary objects, and skipping `slice` for them speeds up builders/direct.ts.
  return text === "[object Object]" ? "Object" : text.slice(8, -1);
}

export function isDate(value: unknown): value is Date {
  return typeof value === "object" && tagOf(value) === "Date";
}

/**
 * Whether `value` is `false`, `null` or `undefined`, as `flag && "title"` is when the caller turns it off.
 */
export function isSkipped(value: unknown): value is false | null | undefined {
  return value === false || value === null || value === undefined;
}

/** Whether an object has a getter, of its own or from any of its classes. */
export function hasGetter(object: object | null): boolean {
  if (!object) return false;
  const members = Object.entries(Object.getOwnPropertyDescriptors(object));
  return (
    members.some(([key, { get }]) => get && key !== "__proto__") || hasGetter(Object.getPrototypeOf(object))
  );
}

/**
 * The keys of an object such as `variables` or `args`. `[]` is accepted as having no keys. A list with items,
 * a Map, a scalar or an instance with only getters is refused, since its contents would be lost.
 */
export function keysOf(place: Place, value: unknown): string[] {
  const keys = isObject(value) ? Object.keys(value) : [];
  if (keys.length) return keys;
  if (isArray(value) ? value.length : tagOf(value) !== "Object") expected(place, "an object");
  if (isObject(value) && !isPlain(value) && hasGetter(value))
    expected(place, "an object with its own keys, as getters are not read");
  return keys;
}

/** Refuses a non-object, or an own key that is not in `known`: a misspelt key would otherwise be ignored. */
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

/**
 * A deep copy of the plain objects and lists in `value`. Instances of classes are not copied. `copies` maps
 * each original to its copy, so that shared and circular references keep their shape.
 */
export function copyData<T>(value: T, copies: Map<unknown, unknown> = new Map()): T {
  if (!isArray(value) && !isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const copy = (isArray(value) ? [] : {}) as Dictionary;
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, copyData(item, copies));
  return copy as T;
}

/**
 * Whether JSON would write `value` as `null` though it is not: NaN, an infinity, or an invalid date, whether
 * a Date or an object from dayjs, moment or Luxon.
 */
export function isLostInJson(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  try {
    return hasJsonForm(value) && Number.isNaN(value.valueOf()) && (isDate(value) || value.toJSON() === null);
  } catch {
    // `valueOf()` throws for Temporal's dates and times, which are always valid.
    return false;
  }
}

/** Whether `value` has a `toJSON` method, whose result JSON writes in place of the object's keys. */
export function hasJsonForm(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && typeof (value as Dictionary | null)?.toJSON === "function";
}
