// Gives each variable the schema's type for the places where it is used.
import { fail, quote } from "../../errors/place.js";
import type { Descriptor } from "../../types/options.js";
import type { Declaration } from "../../variables/declaration.js";
import { isDescriptorKey, isWrappedValue, mayBeDescriptor } from "../../variables/descriptor.js";
import { isParam, stricterType } from "../../variables/params.js";
import { isCustomScalar, isInput, itemType, type Lookup, namedType } from "../lookup.js";
import { type Checker, deferError } from "./checker.js";

/** Whether an object has only a descriptor's keys. `{ name }` alone is data. */
export function looksLikeDescriptor(input: unknown): input is Descriptor {
  if (!mayBeDescriptor(input)) return false;
  const keys = Object.keys(input);
  return keys.some((key) => key !== "name") && keys.every(isDescriptorKey);
}

/**
 * Whether the input for a variable of `type` is a descriptor. An object that the schema could take as data is
 * data: `{ type: "Int", value: 1 }` is a descriptor for an `Int`, but data for an input object with fields `type`
 * and `value`.
 */
export function isDescriptorFor(lookup: Lookup, input: unknown, type: string): input is Descriptor {
  if (!looksLikeDescriptor(input)) return false;
  if (isParam(input.value) || isWrappedValue(input)) return true;
  const info = lookup.type(namedType(type));
  if (info && isInput(info)) return !Object.keys(input).every((key) => info.fields.has(key));
  if (!info || !isCustomScalar(info)) return true;
  // A custom scalar may be any JSON, so an object is a descriptor only if its `type` names that scalar.
  return typeof input.type === "string" && namedType(input.type) === info.name;
}

/**
 * The loosest type for a variable that is used both as `first` and as `second`, by the spec's "All Variable Usages
 * Are Allowed". `[ID!]` and `[ID]!` give `[ID!]!`. `Int` and `String` give `undefined`, since no type fits both.
 */
function typeFittingBoth(first: string, second: string): string | undefined {
  const end = second.endsWith("!") ? "!" : (/!=?$/.exec(first)?.[0] ?? "");
  const [firstItem, secondItem] = [itemType(first), itemType(second)];
  if (!firstItem && !secondItem)
    return namedType(first) === namedType(second) ? namedType(first) + end : undefined;
  const item = firstItem && secondItem && typeFittingBoth(firstItem, secondItem);
  return item ? `[${item}]${end}` : undefined;
}

const withoutDefaultMark = (type: string): string => type.replace("=", "");

/** Records that a variable is used where the schema expects `type`, and narrows the variable's type to fit. */
export function recordUse(checker: Checker, variable: Declaration, type: string): void {
  if (!type) return;
  const { variableTypes } = checker;
  const earlier = variableTypes.get(variable) ?? type;
  const fitting = earlier === type ? type : typeFittingBoth(earlier, type);
  if (!fitting) {
    const sentence = `it is used both as ${withoutDefaultMark(earlier)} and as ${withoutDefaultMark(type)}. Give each use its own variable.`;
    deferError(checker, variable.place, "INVALID_VARIABLE", sentence);
  }
  variableTypes.set(variable, fitting ?? earlier);
}

/** A copy of a descriptor without `list`, since the schema's type has the lists. */
function withoutList({ list: _, ...descriptor }: Descriptor): Descriptor {
  return descriptor;
}

/**
 * The caller's input for a variable, as a descriptor with the schema's type: `1` for an `ID!` argument gives `{
 * value: 1, type: "ID!" }`. `undefined` if no use of the variable has a type in the schema.
 */
function descriptorOf(
  { lookup, variableTypes, passedAsArguments, givenAsDescriptors }: Checker,
  variable: Declaration,
): Descriptor | undefined {
  const type = variableTypes.get(variable);
  if (!type) return undefined;
  const input = variable.value;
  const isDescriptor = givenAsDescriptors.has(variable) || isDescriptorFor(lookup, input, type);
  const descriptor: Descriptor = isDescriptor ? withoutList(input as Descriptor) : { value: input };
  const { value } = descriptor;
  const given = descriptor.type ?? (isParam(value) ? value.type : undefined);
  const writtenText = typeof given === "string" ? given : "";
  if (writtenText && namedType(writtenText) !== namedType(type)) {
    const sentence = `the schema wants ${withoutDefaultMark(type)} here, not ${quote(namedType(writtenText))}. Leave type out.`;
    fail(variable.place, "INVALID_VARIABLE", sentence);
  }
  // Where the schema has a default, a variable with no value must be nullable for that default to apply.
  const exact = type.replace(value === undefined || isParam(value) ? /!?=$/ : /=$/, "");
  const [writtenType] = writtenText.split("=");
  const writtenDefault = writtenText.slice(writtenType.length);
  // TypeScript cannot see that text such as `"book(id: $id)"` uses a param, so the param is typed as the caller
  // wrote it. The variable then takes the stricter of the written type and the schema's type.
  const isParamUsedByName =
    isParam(value) && variable.place.parent?.step === "variables" && !passedAsArguments.has(variable);
  const final = (isParamUsedByName && stricterType(exact, writtenType.replace(/\s/g, ""))) || exact;
  descriptor.type = writtenDefault ? `${final} ${writtenDefault}` : final;
  return descriptor;
}

/**
 * As `descriptorOf`, with custom scalars serialized. With scalars, a variable that the schema gave no type has a
 * descriptor too if the caller wrote its type.
 */
export function descriptorToSend(checker: Checker, variable: Declaration): Descriptor | undefined {
  const { scalars } = checker.lookup;
  const typed = descriptorOf(checker, variable);
  if (!scalars) return typed;
  const { value: input, place } = variable;
  const descriptor =
    typed ?? (isParam(input) ? { value: input } : looksLikeDescriptor(input) ? input : undefined);
  return descriptor && scalars.serializeDescriptor(place, descriptor);
}
