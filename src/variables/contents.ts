// Checks the insides of variables' values for anything that JSON would send wrongly, such as `NaN` or a marker.
import { fail, quote } from "../errors/place.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, hasJsonForm, isArray, isLostInJson, tagOf } from "../values/objects.js";
import type { Declaration } from "./declaration.js";
import { isParam } from "./params.js";

/** The end of an error message if `value` cannot be sent inside a variable, and else `undefined`. */
function faultOf(value: unknown): string | undefined {
  const marker = typeof value === "object" && markerKind(value);
  if (marker === "param") return 'a param. Write that object in args, with variable("name", param()) in it';
  if (marker)
    return `a marker (${marker}), which belongs in args. Use plain data, such as a string for an enum`;
  return isLostInJson(value) ? "NaN, an infinity or an invalid date, which would be sent as null" : undefined;
}

/**
 * Whether a value is a list, or an object that JSON sends key by key. An object with `toJSON` is not, and neither
 * is a stream, which is left to an upload library.
 */
export function isContainer(value: unknown): value is Dictionary {
  if (hasJsonForm(value)) return false;
  return isArray(value) || (tagOf(value) === "Object" && typeof (value as Dictionary).pipe !== "function");
}

/** Throws at the first value that cannot be sent. Any depth is fine, and an object that occurs twice is read once. */
export function checkContents(variables: readonly Pick<Declaration, "value" | "place">[]): void {
  let seen: Set<unknown> | undefined;
  for (const { value, place } of variables) {
    if (typeof value !== "object" || isParam(value)) continue;
    seen ??= new Set();
    const pending: Dictionary[] = [{ value }];
    for (const container of pending) {
      for (const item of Object.values(container)) {
        const fault = faultOf(item);
        if (fault) {
          const key = Object.keys(container).find((each) => Object.is(container[each], item)) as string;
          fail(place, "INVALID_VALUE", `${quote(key)} in its value is ${fault}.`);
        }
        if (!isContainer(item) || seen.has(item)) continue;
        seen.add(item);
        pending.push(item);
      }
    }
  }
}
