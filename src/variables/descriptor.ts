// Reads a bare value or a descriptor as the declaration of a variable.
import { at, expected, type Place, quote } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { readName } from "../language/names.js";
import { parseTypeAndDefault } from "../language/parser.js";
import type { Descriptor } from "../types/options.js";
import { checkFinite, invalidValue, readDirectives, readLiteral } from "../values/literals.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isObject, isPlain, tagOf } from "../values/objects.js";
import { type Declaration, declaration } from "./declaration.js";
import { cannotInfer, inferItems, inferScalar } from "./infer.js";
import { isParam } from "./params.js";

export function isDescriptorKey(key: string): boolean {
  switch (key) {
    case "value":
    case "type":
    case "required":
    case "list":
    case "name":
    case "default":
    case "directives":
      return true;
    default:
      return false;
  }
}

/** A plain object, or an instance of a class that has no JSON form of its own. */
export function mayBeDescriptor(input: unknown): input is Dictionary {
  return (
    isObject(input) &&
    !markerKind(input) &&
    ((tagOf(input) === "Object" && !("toJSON" in input)) || isPlain(input))
  );
}

function isDescriptor(place: Place, input: unknown): input is Descriptor {
  if (!mayBeDescriptor(input)) return false;
  let known = 0;
  let other: string | undefined;
  for (const key of Object.keys(input)) {
    if (isDescriptorKey(key)) known++;
    else other = key;
  }
  if (known && other)
    cannotInfer(place, `this could be data, or a descriptor with the unknown key ${quote(other)}`);
  if (known === 1 && "name" in input) cannotInfer(place, "this could be data or a descriptor");
  return known > 0;
}

function nonNull(type: string): string {
  return type.endsWith("!") ? type : `${type}!`;
}

function listOf(place: Place, type: string, list: unknown): string {
  if (list === true) return `[${type}]`;
  if (!isArray(list)) expected(at(place, "list"), "true or [true]");
  return `[${list[0] ? nonNull(type) : type}]`;
}

/** `""` for `null`, `[]` and `{}`, which fit every type as literals, where a guessed type would not. */
function inferType(place: Place, sample: unknown, list: unknown): string {
  if (typeof sample !== "object" && !list) return inferScalar(place, sample);
  if (isArray(sample)) {
    const { type, hasNull } = inferItems(place, sample);
    return type || list ? listOf(place, type ?? "String", list || [!hasNull]) : "";
  }
  if (list) return listOf(place, sample === null ? "String" : inferScalar(place, sample), list);
  return sample === null || (isPlain(sample) && !Object.keys(sample).length)
    ? ""
    : inferScalar(place, sample);
}

function readType(variable: Declaration, text: unknown, list: unknown): void {
  const { place } = variable;
  if (typeof text === "string" && /^[_A-Za-z]\w{0,63}!?$/.test(text)) variable.type = text;
  else Object.assign(variable, parseText(at(place, "type"), text, parseTypeAndDefault));
  if (list) variable.type = listOf(place, variable.type, list);
}

function checkMarker(place: Place, value: unknown, type: unknown): void {
  const kind = markerKind(value);
  if (kind && kind !== "param") invalidValue(place, `this ${kind}`);
  if (kind && !type) expected(place, 'a type for this param, as in param("Int!")');
}

/** Fills in a declaration from what the caller gave. */
export function describe(variable: Declaration, input: unknown): Declaration {
  const { place } = variable;
  const descriptor: Descriptor = isDescriptor(place, input) ? input : { value: input };
  const { value, list, required, name, directives, default: fallback } = descriptor;
  const type = descriptor.type ?? (isParam(value) ? value.type : undefined);
  variable.value = value;
  if (name) variable.argument = readName(place, name, "name");
  variable.directives = readDirectives(place, directives);
  checkFinite(place, value);
  if (typeof value === "object") checkMarker(place, value, type);

  const sample = value ?? fallback ?? value;
  if (type === undefined || type === null) variable.type = inferType(place, sample, list);
  else readType(variable, type, list);
  if (!variable.type) {
    if (fallback !== undefined || variable.directives.length) cannotInfer(place);
    variable.literal = readLiteral(place, sample);
  } else if (required) variable.type = nonNull(variable.type);
  if (fallback !== undefined) {
    if (variable.defaultValue) expected(place, "one default, not two");
    variable.defaultValue = readLiteral(at(place, "default"), fallback);
  }
  return variable;
}

export function declare(place: Place, name: string, input: unknown): Declaration {
  if (typeof input !== "object") return declaration(place, name, inferScalar(place, input), input);
  return describe(declaration(place, name, "", undefined), input);
}
