import { at, expected, type Place } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { checkFinite, invalidValue, readDirectives, readLiteral } from "../language/literals.js";
import { markerKind } from "../language/markers.js";
import { readName } from "../language/names.js";
import { isArray, isPlain } from "../language/objects.js";
import { parseTypeAndDefault } from "../language/parser.js";
import type { Descriptor } from "../types/options.js";
import { cannotInfer, inferItems, inferScalar } from "./infer.js";

export interface Declaration {
  /** The registry changes this if the name is taken. */
  name: string;
  /** What follows `$name: `: the type, default and directives. Empty where `value` is a literal to write inline. */
  readonly type: string;
  readonly value: unknown;
  /** The argument that it is passed as. */
  readonly argument: string;
}

export const DESCRIPTOR_KEYS: readonly string[] = [
  "value",
  "type",
  "required",
  "list",
  "name",
  "default",
  "directives",
];

function isDescriptor(place: Place, input: unknown): input is Descriptor {
  if (!isPlain(input) || markerKind(input)) return false;
  let known = 0;
  let count = 0;
  for (const key in input) {
    count++;
    if (DESCRIPTOR_KEYS.some((other) => other === key)) known++;
  }
  if (known && (known < count || (count < 2 && "name" in input)))
    cannotInfer(place, "this could be data or a descriptor");
  return known > 0;
}

function nonNull(type: string): string {
  return type.endsWith("!") ? type : `${type}!`;
}

/** Reads a bare value or a descriptor. */
export function readDeclaration(place: Place, name: string, input: unknown): Declaration {
  if (typeof input !== "object")
    return { name, type: inferScalar(place, input), value: input, argument: name };
  const descriptor = isDescriptor(place, input) ? input : { value: input };
  const { value, default: fallback } = descriptor;
  const argument = descriptor.name ? readName(place, descriptor.name, "name") : name;
  const directives = readDirectives(place, descriptor.directives);
  let { type, list } = descriptor;
  let defaultValue = "";
  checkFinite(place, value);
  if (typeof value === "object" && markerKind(value)) invalidValue(place, `this ${markerKind(value)}`);

  if (type === undefined || type === null) {
    const sample = value ?? fallback ?? value;
    if (isArray(sample)) {
      type = inferItems(place, sample);
      if (type) list ||= [!sample.includes(null) && !sample.includes(undefined)];
    } else if (sample !== null && (list || !isPlain(sample) || Object.keys(sample).length)) {
      type = inferScalar(place, sample);
    }
    if (!type && !list) {
      // `null`, `[]` and `{}` fit every type as literals, and a guessed type would not.
      if (fallback !== undefined || directives) cannotInfer(place);
      return { name, type: "", value: readLiteral(place, sample), argument };
    }
    type ??= "String";
  } else if (typeof type !== "string" || !/^[_A-Za-z]\w{0,63}!?$/.test(type))
    [type, defaultValue] = parseText(at(place, "type"), type, parseTypeAndDefault);

  if (list && list !== true && !isArray(list)) expected(at(place, "list"), "true or [true]");
  if (list) type = `[${list !== true && list[0] ? nonNull(type) : type}]`;
  if (descriptor.required) type = nonNull(type);
  if (fallback !== undefined) {
    if (defaultValue) expected(place, "one default, not two");
    defaultValue = readLiteral(at(place, "default"), fallback);
  }
  return { name, type: type + (defaultValue && ` = ${defaultValue}`) + directives, value, argument };
}
