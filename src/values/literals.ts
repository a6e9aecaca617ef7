// Reads the JavaScript values in `args`, `directives` and defaults into nodes for GraphQL literals.
import { at, below, fail, type Place, spend } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { readEnumName, readName } from "../language/names.js";
import {
  type Argument,
  compact,
  type Directive,
  NONE,
  type Value,
  type VariableNode,
} from "../language/nodes.js";
import { parseValue } from "../language/parser.js";
import { writeString } from "../language/strings.js";
import { markerKind, type Variable } from "./markers.js";
import { type Dictionary, isArray, isDate, isPlain, isSkipped, keysOf, tagOf } from "./objects.js";

/**
 * Declares the variable for a `variable(name, input)` inside a literal. The functions here refuse variables
 * when they are given no `Declare`, as for a default value, which must be constant.
 */
export interface Declare {
  (place: Place, name: string, input: unknown): VariableNode;
  /** Reads each value, at every depth, in place of `readAsWritten`. A schema with custom scalars sets this. */
  readLiteral?: typeof readLiteral | undefined;
}

/** Throws the error for a value that GraphQL cannot express. `what` describes the value: `"this Map"`. */
export function invalidValue(place: Place, what: string): never {
  fail(place, "INVALID_VALUE", `${what} cannot stand here. Use plain data.`);
}

/** Refuses the values that JSON would turn into `null`. */
export function checkFinite(place: Place, value: unknown): void {
  if ((typeof value === "number" || isDate(value)) && !Number.isFinite(+value)) {
    invalidValue(place, "NaN, an infinity or an invalid Date");
  }
}

/**
 * Reads a value as a literal: `{ year: 1999, order: enumValue("YEAR") }` prints as
 * `{year: 1999, order: YEAR}`.
 */
export function readLiteral(place: Place, value: unknown, declare?: Declare): Value {
  return (declare?.readLiteral ?? readAsWritten)(place, value, declare);
}

/** Reads a value by its JavaScript type alone. What lies inside the value goes through `readLiteral` again. */
export function readAsWritten(place: Place, value: unknown, declare?: Declare): Value {
  checkFinite(place, value);
  spend(place, 1);
  if (typeof value === "string") {
    return { kind: "string", text: writeString(place, value), source: value };
  }
  if (typeof value === "number" || typeof value === "bigint") return { kind: "number", text: `${value}` };
  if (typeof value === "boolean") return { kind: "boolean", text: `${value}` };
  if (value === null) return { kind: "null", text: "null" };
  if (isDate(value)) return { kind: "string", text: JSON.stringify(value) };
  if (isArray(value)) return readList(place, value, declare);
  if (markerKind(value)) return readMarker(place, value as Variable, declare);
  if (!isPlain(value)) invalidValue(place, `this ${tagOf(value)}`);
  return { kind: "object", fields: readArguments(below(place), value, declare) };
}

function readList(place: Place, list: readonly unknown[], declare: Declare | undefined): Value {
  // Unlike `map`, `Array.from` visits the holes of a sparse list, so that they are refused.
  const items = Array.from(list, (item, index) => readLiteral(below(place, index), item, declare));
  return { kind: "list", items };
}

/**
 * Reads a `rawValue()`, an `enumValue()` or a `variable()`. A `fragment()` or a bare `param()` is refused.
 */
function readMarker(place: Place, marker: Variable, declare: Declare | undefined): Value {
  const kind = markerKind(marker);
  if (kind === "raw") return parseText(place, marker.value, (lexer) => parseValue(lexer, !declare));
  if (kind === "enum") return readEnum(place, marker.value);
  if (kind !== "variable" || !declare) invalidValue(place, `this ${kind}`);
  const name = readName(place, marker.name);
  return "value" in marker ? declare(place, name, marker.value) : { kind: "reference", name, place };
}

export function readEnum(place: Place, name: unknown): Value {
  return { kind: "enum", text: readEnumName(place, name) };
}

/** Reads an object as arguments, or as the fields of an input object. Keys set to `undefined` are omitted. */
export function readArguments(place: Place, object: unknown, declare?: Declare): Argument[] {
  if (markerKind(object)) invalidValue(place, `this ${markerKind(object)}`);
  const args: Argument[] = [];
  for (const key of keysOf(place, object)) {
    const value = (object as Dictionary)[key];
    if (value !== undefined)
      args.push({
        name: readName(place, key, key),
        value: readLiteral(at(place, key), value, declare),
        place,
      });
  }
  return compact(args);
}

/**
 * Reads the `directives` key of options, a config, a fragment or a descriptor, whose place is `owner`.
 * `{ live: true, cached: { ttl: 5 }, off: false }` gives the directives `live` and `cached`.
 */
export function readDirectives(owner: Place, input: unknown, declare?: Declare): readonly Directive[] {
  return isSkipped(input) ? NONE : readDirectivesAt(at(owner, "directives"), input, declare);
}

function readDirectivesAt(place: Place, input: unknown, declare: Declare | undefined): readonly Directive[] {
  if (isArray(input)) {
    spend(place, input.length);
    return input.flatMap((item, index) =>
      isSkipped(item) ? NONE : readDirectivesAt(below(place, index), item, declare),
    );
  }
  const keys = keysOf(place, input);
  spend(place, keys.length);
  return keys.flatMap((key) => {
    const args = (input as Dictionary)[key];
    if (isSkipped(args)) return NONE;
    const name = readName(place, key, key);
    return { name, args: args === true ? NONE : readArguments(at(place, key), args, declare), place };
  });
}
