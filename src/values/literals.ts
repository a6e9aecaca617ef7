// Reads JavaScript values as GraphQL literals.
import { at, below, fail, type Place, spend } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { readEnumName, readName } from "../language/names.js";
import { type Argument, type Directive, NONE, type Value, type VariableNode } from "../language/nodes.js";
import { parseValue } from "../language/parser.js";
import { LONE_SURROGATE } from "../language/strings.js";
import { markerKind, type Variable } from "./markers.js";
import { type Dictionary, isArray, isDate, isPlain, isSkipped, keysOf, tagOf } from "./objects.js";

/** Makes the variable for a value or a descriptor. Where there is none, literals must be constant. */
export type Declare = (place: Place, name: string, input: unknown) => VariableNode;

export function invalidValue(place: Place, what: string): never {
  fail(place, "INVALID_VALUE", `${what} cannot stand here. Use plain data.`);
}

/** Refuses the values that JSON would turn into `null`. */
export function checkFinite(place: Place, value: unknown): void {
  if ((typeof value === "number" || isDate(value)) && !Number.isFinite(+value)) {
    invalidValue(place, "NaN, an infinity or an invalid Date");
  }
}

export function readLiteral(place: Place, value: unknown, declare?: Declare): Value {
  checkFinite(place, value);
  spend(place, 1);
  if (typeof value === "string") {
    spend(place, value.length >> 6);
    if (LONE_SURROGATE.test(value)) invalidValue(place, "a lone surrogate");
    return { kind: "string", text: JSON.stringify(value), source: value };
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
  // `map` would pass over holes, which have no literal.
  const items: Value[] = Array(list.length);
  for (let index = 0; index < list.length; index++)
    items[index] = readLiteral(below(place, index), list[index], declare);
  return { kind: "list", items };
}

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

/** Arguments, or the fields of an input object. `undefined` leaves its key out. */
export function readArguments(place: Place, object: unknown, declare?: Declare): Argument[] {
  if (markerKind(object)) invalidValue(place, `this ${markerKind(object)}`);
  return keysOf(place, object)
    .map((key) => [key, (object as Dictionary)[key]] as const)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({
      name: readName(place, key, key),
      value: readLiteral(at(place, key), value, declare),
      place,
    }));
}

/** The `directives` key of options, a config, a fragment or a descriptor that stands at `owner`. */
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
