// Turns what the caller wrote for a variable into a `Declaration`. That is either a bare value, such as `1`, or a
// descriptor, such as `{ type: "ID", required: true, value: 1 }`.
import { at, expected, fail, type Place, quote } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { readName } from "../language/names.js";
import type { Value } from "../language/nodes.js";
import { parseTypeAndDefault } from "../language/parser.js";
import type { Descriptor } from "../types/options.js";
import { checkFinite, invalidValue, readDirectives, readLiteral } from "../values/literals.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isObject, isPlain, tagOf } from "../values/objects.js";
import { type Declaration, declaration } from "./declaration.js";
import { cannotInfer, inferItems, inferScalar } from "./infer.js";
import { isParam } from "./params.js";

const DESCRIPTOR_KEYS: readonly string[] = [
  "value",
  "type",
  "required",
  "list",
  "name",
  "default",
  "directives",
];

export function isDescriptorKey(key: string): boolean {
  return DESCRIPTOR_KEYS.includes(key);
}

/** Marks the descriptors that `wrapAsValue` makes. Parsed JSON cannot hold a symbol, and both builds get the same key. */
const WRAPPED: symbol = /* @__PURE__ */ Symbol.for("gql-braid.value");

export function isWrappedValue(input: unknown): boolean {
  return !!(input as Record<symbol, unknown> | undefined)?.[WRAPPED];
}

/**
 * For `descriptors: false`: puts an entry of `variables` in a descriptor of our own, so that no key of the entry can be
 * taken for a descriptor's. An adapter's copy of the options may hold such descriptors already.
 */
export function wrapAsValue(input: unknown): unknown {
  return isWrappedValue(input) ? input : { value: input, [WRAPPED]: true };
}

/** A plain object, or an instance of a class that has no JSON form of its own. */
export function mayBeDescriptor(input: unknown): input is Dictionary {
  return (
    isObject(input) &&
    !markerKind(input) &&
    ((tagOf(input) === "Object" && !("toJSON" in input)) || isPlain(input))
  );
}

/**
 * Tells a descriptor from data by its keys, and refuses an object that could be either: `{ name: "Ann" }`, or
 * `{ type: "a", colour: "red" }`.
 */
function isDescriptor(place: Place, input: unknown): input is Descriptor {
  if (!mayBeDescriptor(input)) return false;
  let descriptorKeyCount = 0;
  let unknownKey: string | undefined;
  for (const key of Object.keys(input)) {
    if (isDescriptorKey(key)) descriptorKeyCount++;
    else unknownKey = key;
  }
  if (descriptorKeyCount && unknownKey)
    cannotInfer(place, `this could be data, or a descriptor with the unknown key ${quote(unknownKey)}`);
  if (descriptorKeyCount === 1 && "name" in input) cannotInfer(place, "this could be data or a descriptor");
  return descriptorKeyCount > 0;
}

export function nonNull(type: string): string {
  return type.endsWith("!") ? type : `${type}!`;
}

/** Applies a descriptor's `list`: for `ID`, `true` gives `[ID]` and `[true]` gives `[ID!]`. */
function listOf(place: Place, type: string, list: unknown): string {
  if (list === true) return `[${type}]`;
  if (!isArray(list)) expected(at(place, "list"), "true or [true]");
  return `[${list[0] ? nonNull(type) : type}]`;
}

/**
 * The type for a value that has no written type: `[1, 2]` gives `[Int!]`. Returns `""` for `null`, `[]` and `{}`.
 * No guess would be safe for them, so they are written into the query as literals and not declared.
 */
function inferType(place: Place, sample: unknown, list: unknown): string {
  if (isArray(sample)) {
    const { type, hasNull } = inferItems(place, sample);
    return type || list ? listOf(place, type ?? "String", list || [!hasNull]) : "";
  }
  if (list) return listOf(place, sample === null ? "String" : inferScalar(place, sample), list);
  return sample === null || (isPlain(sample) && !Object.keys(sample).length)
    ? ""
    : inferScalar(place, sample);
}

/** Whether a type is as simple as `ID` or `ID!`, and so needs no parser. */
export function isNamedType(text: unknown): text is string {
  return typeof text === "string" && /^[_A-Za-z]\w{0,63}!?$/.test(text);
}

function readType(
  place: Place,
  text: unknown,
  list: unknown,
): { type: string; defaultValue?: Value | undefined } {
  const read = isNamedType(text) ? { type: text } : parseText(at(place, "type"), text, parseTypeAndDefault);
  return list ? { ...read, type: listOf(place, read.type, list) } : read;
}

/** The only marker that may be the value of a variable is `param()`, which needs a type. */
function checkMarker(place: Place, value: unknown, type: unknown): void {
  const kind = markerKind(value);
  if (kind && kind !== "param") invalidValue(place, `this ${kind}`);
  if (kind && !type) expected(place, 'a type for this param, as in param("Int!")');
}

/** Under `descriptors: false`, the usual remedy for an object with no type would not work. */
function refuseUntypedObjects(place: Place, value: unknown): void {
  if ([value].flat().some((item) => isPlain(item) && Object.keys(item).length))
    fail(place, "INVALID_VARIABLE", "with descriptors: false, an object needs a schema. Or pass it in args.");
}

/** Makes the variable `name` from a bare value or a descriptor. `root` is explained at `Declaration`. */
export function declare(place: Place, name: string, input: unknown, root = -1): Declaration {
  if (typeof input !== "object") return declaration(place, name, inferScalar(place, input), input, root);
  const descriptor: Descriptor = isDescriptor(place, input) ? input : { value: input };
  const { value, list, required, default: givenDefault } = descriptor;
  const givenType = descriptor.type ?? (isParam(value) ? value.type : undefined);
  const argument = descriptor.name ? readName(place, descriptor.name, "name") : name;
  const directives = readDirectives(place, descriptor.directives);
  checkFinite(place, value);
  if (typeof value === "object") checkMarker(place, value, givenType);

  // With no value the type is inferred from the default. With neither, `null` must stay distinct from `undefined`.
  const sample = value ?? givenDefault ?? value;
  const written =
    givenType === undefined || givenType === null ? undefined : readType(place, givenType, list);
  if (!written && isWrappedValue(input)) refuseUntypedObjects(place, value);
  const type = written?.type ?? inferType(place, sample, list);
  if (!type && (givenDefault !== undefined || directives.length)) cannotInfer(place);
  if (givenDefault !== undefined && written?.defaultValue) expected(place, "one default, not two");
  return {
    kind: "variable",
    name,
    type: type && required ? nonNull(type) : type,
    defaultValue:
      givenDefault === undefined ? written?.defaultValue : readLiteral(at(place, "default"), givenDefault),
    directives,
    literal: type ? undefined : readLiteral(place, sample),
    place,
    value,
    argument,
    root,
  };
}
