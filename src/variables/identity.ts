import { below, type Place, spend } from "../errors/place.js";
import { isArray, isDate, isPlain } from "../language/objects.js";

/** Values, and descriptions of content, that have been given a number. */
export type Numbers = Map<unknown, number>;

/**
 * Gives equal values one number: plain data and dates by content, anything else by identity.
 * Each object is read once, however often it is met.
 */
export function numberOf(place: Place, numbers: Numbers, value: unknown): number {
  // A string gets a prefix, so that it cannot pass for the content of an object.
  const key = typeof value === "string" ? `"${value}` : value;
  let number = numbers.get(key);
  if (number) return number;
  const numberInside = (item: unknown): number => numberOf(below(place), numbers, item);
  let content = key;
  if (isArray(value)) {
    spend(place, value.length >> 6);
    content = `[${value.map(numberInside)}`;
  } else if (isPlain(value)) {
    content = `{${Object.keys(value)
      .sort()
      .map((name) => [numberInside(name), numberInside(value[name])])}`;
  } else if (isDate(value)) content = `${+value}`;
  number = numbers.get(content) ?? numbers.size + 1;
  numbers.set(content, number).set(key, number);
  return number;
}
