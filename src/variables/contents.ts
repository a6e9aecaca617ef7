// Looks inside variables' values for what JSON would mangle. It takes any depth, and reads each object once.
import { fail, quote } from "../errors/place.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, tagOf } from "../values/objects.js";
import type { Declaration } from "./declaration.js";
import { isParam } from "./params.js";

function faultOf(value: unknown): string | undefined {
  const marker = typeof value === "object" && markerKind(value);
  if (marker)
    return `a marker (${marker}), which belongs in args. Use plain data, such as a string for an enum`;
  // Dates, and those of dayjs, moment and Luxon, are NaN as numbers when they are not valid.
  const number = hasJsonForm(value) ? value.valueOf?.() : value;
  const isLost = typeof number === "number" && !Number.isFinite(number);
  return isLost ? "NaN, an infinity or an invalid date, which would be sent as null" : undefined;
}

function hasJsonForm(value: unknown): value is object {
  return typeof value === "object" && typeof (value as Dictionary | null)?.toJSON === "function";
}

/** Whether JSON sends its keys. A stream is for an upload library to deal with. */
function isContainer(value: unknown): value is Dictionary {
  if (typeof value !== "object" || hasJsonForm(value)) return false;
  return isArray(value) || (tagOf(value) === "Object" && !("pipe" in Object(value)));
}

export function checkContents(variables: readonly Declaration[]): void {
  const seen = new Set<unknown>();
  for (const { value, place } of variables) {
    if (typeof value !== "object" || isParam(value)) continue;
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
