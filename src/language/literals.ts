import { at, below, fail, type Place, spend } from "../errors/place.js";
import type { Binder } from "./binder.js";
import { LONE_SURROGATE, parseText } from "./lexer.js";
import { markerKind, type Variable } from "./markers.js";
import { readName } from "./names.js";
import { join } from "./nodes.js";
import { type Dictionary, isArray, isDate, isPlain, isSkipped, keysOf, tagOf } from "./objects.js";
import { directive, parseValue } from "./parser.js";

export function invalidValue(place: Place, what: string): never {
  fail(place, "INVALID_VALUE", `${what} cannot stand here. Use plain data.`);
}

/** Refuses the values that JSON would turn into `null`. */
export function checkFinite(place: Place, value: unknown): void {
  if ((typeof value === "number" || isDate(value)) && !Number.isFinite(+value)) {
    invalidValue(place, "NaN, an infinity or an invalid Date");
  }
}

/** A JavaScript value as a GraphQL literal. */
export function readLiteral(place: Place, value: unknown, binder?: Binder): string {
  checkFinite(place, value);
  spend(place, typeof value === "string" ? 1 + (value.length >> 6) : 1);
  if (typeof value === "string" || isDate(value)) {
    return LONE_SURROGATE.test(value as string)
      ? invalidValue(place, "a lone surrogate")
      : JSON.stringify(value);
  }
  if (
    value === null ||
    typeof value === "number" ||
    typeof value === "boolean" ||
    typeof value === "bigint"
  ) {
    return `${value}`;
  }
  if (isArray(value)) {
    return `[${Array.from(value, (item, index) => readLiteral(below(place, index), item, binder)).join(", ")}]`;
  }
  const kind = markerKind(value);
  const marker = value as Variable;
  if (kind === "raw") return parseText(place, marker.value, parseValue, binder);
  if (kind === "variable" && binder) return binder.variable(place, readName(place, marker.name), marker);
  if (kind === "enum") return readName(place, marker.value, undefined, ["true", "false", "null"]);
  if (kind || !isPlain(value)) invalidValue(place, `this ${kind ?? tagOf(value)}`);
  return `{${readPairs(below(place), value, binder)}}`;
}

/** Arguments, or the fields of an input object. `undefined` leaves its key out. */
export function readPairs(place: Place, object: unknown, binder?: Binder): string {
  if (markerKind(object)) invalidValue(place, `this ${markerKind(object)}`);
  let pairs = "";
  for (const name of keysOf(place, object)) {
    const value = (object as Dictionary)[name];
    const here = at(place, name);
    if (value !== undefined)
      pairs = join(pairs, `${readName(here, name)}: ${readLiteral(here, value, binder)}`);
  }
  return pairs;
}

/** The `directives` key of options, a config, a fragment or a descriptor that stands at `owner`. */
export function readDirectives(
  owner: Place,
  input: unknown,
  binder?: Binder,
  step: string | number = "directives",
): string {
  if (isSkipped(input)) return "";
  const place = at(owner, step);
  const keys = isArray(input) ? input : keysOf(place, input);
  spend(place, keys.length);
  return keys
    .map((name, index) => {
      if (keys === input) return readDirectives(below(place), name, binder, index);
      const here = at(place, name as string);
      const args = (input as Dictionary)[name as string];
      return isSkipped(args)
        ? ""
        : directive(readName(here, name), args === true ? "" : readPairs(here, args, binder));
    })
    .join("");
}
