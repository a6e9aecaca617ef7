// Looks inside variables' values for what JSON would mangle. It takes any depth, and reads each object once.
import { fail, quote } from "../errors/place.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, hasJsonForm, isArray, isLostInJson, tagOf } from "../values/objects.js";
import type { Declaration } from "./declaration.js";
import { isParam } from "./params.js";

function faultOf(value: unknown): string | undefined {
  const marker = typeof value === "object" && markerKind(value);
  if (marker === "param") return 'a param. Write that object in args, with variable("name", param()) in it';
  if (marker)
    return `a marker (${marker}), which belongs in args. Use plain data, such as a string for an enum`;
  return isLostInJson(value) ? "NaN, an infinity or an invalid date, which would be sent as null" : undefined;
}

/** Whether JSON sends its keys. A stream is for an upload library to deal with. */
export function isContainer(value: unknown): value is Dictionary {
  if (hasJsonForm(value)) return false;
  return isArray(value) || (tagOf(value) === "Object" && typeof (value as Dictionary).pipe !== "function");
}

export function checkContents(variables: readonly Declaration[]): void {
  let seen: Set<unknown> | undefined;
  for (const { value, place } of variables) {
    if (typeof value !== "object" || isParam(value)) continue;
    seen ??= new Set();
    const pending: Dictionary[] = [{ value }];
    for (const holder of pending) {
      for (const item of Object.values(holder)) {
        const fault = faultOf(item);
        if (fault) {
          const key = Object.keys(holder).find((each) => Object.is(holder[each], item)) as string;
          fail(place, "INVALID_VALUE", `${quote(key)} in its value is ${fault}.`);
        }
        if (!isContainer(item) || seen.has(item)) continue;
        seen.add(item);
        pending.push(item);
      }
    }
  }
}
