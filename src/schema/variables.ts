// Gives each variable the schema's type for the places where it is used.
import { fail, quote } from "../errors/place.js";
import type { Descriptor } from "../types/options.js";
import type { Declaration } from "../variables/declaration.js";
import { isDescriptorKey, mayBeDescriptor } from "../variables/descriptor.js";
import { isParam, stricter } from "../variables/params.js";
import { type Checker, noteFault } from "./checker.js";
import { BUILT_IN_SCALARS, itemType, type Lookup, namedType } from "./lookup.js";

export function looksLikeDescriptor(input: unknown): input is Descriptor {
  if (!mayBeDescriptor(input)) return false;
  const keys = Object.keys(input);
  return keys.some((key) => key !== "name") && keys.every(isDescriptorKey);
}

/** An object is data wherever the schema could take it as data. */
export function isDescriptorFor(lookup: Lookup, input: unknown, type: string): input is Descriptor {
  if (!looksLikeDescriptor(input)) return false;
  if (isParam(input.value)) return true;
  const info = lookup.type(namedType(type));
  if (info?.kind === "input" || info?.kind === "oneOf")
    return !Object.keys(input).every((key) => info.fields.has(key));
  if (info?.kind !== "scalar" || BUILT_IN_SCALARS.includes(info.name)) return true;
  // A custom scalar may be any JSON, so only its own name marks a descriptor.
  return typeof input.type === "string" && namedType(input.type) === info.name;
}

/** The loosest type that may stand where either is expected: the spec's "All Variable Usages Are Allowed". */
function fittingBoth(first: string, second: string): string | undefined {
  const end = second.endsWith("!") ? "!" : (/!=?$/.exec(first)?.[0] ?? "");
  const [firstItem, secondItem] = [itemType(first), itemType(second)];
  if (!firstItem && !secondItem)
    return namedType(first) === namedType(second) ? namedType(first) + end : undefined;
  const item = firstItem && secondItem && fittingBoth(firstItem, secondItem);
  return item ? `[${item}]${end}` : undefined;
}

const shown = (type: string): string => type.replace("=", "");

export function noteUse(checker: Checker, variable: Declaration, type: string): void {
  if (!type) return;
  const { wanted } = checker;
  const earlier = wanted.get(variable) ?? type;
  const fitting = earlier === type ? type : fittingBoth(earlier, type);
  if (!fitting) {
    const sentence = `it is used both as ${shown(earlier)} and as ${shown(type)}. Give each use its own variable.`;
    noteFault(checker, variable.place, "INVALID_VARIABLE", sentence);
  }
  wanted.set(variable, fitting ?? earlier);
}

/** The caller's input for a variable, as a descriptor with the exact type. `undefined` where the schema has none. */
export function descriptorOf(
  { lookup, wanted, passed, described }: Checker,
  variable: Declaration,
): Descriptor | undefined {
  const type = wanted.get(variable);
  if (!type) return undefined;
  const input = variable.value;
  const isDescriptor = described.has(variable) || isDescriptorFor(lookup, input, type);
  const { list: _, ...descriptor } = isDescriptor ? (input as Descriptor) : ({ value: input } as Descriptor);
  const { value } = descriptor;
  const given = descriptor.type ?? (isParam(value) ? value.type : undefined);
  const written = typeof given === "string" ? given : "";
  if (written && namedType(written) !== namedType(type)) {
    const sentence = `the schema wants ${shown(type)} here, not ${quote(namedType(written))}. Leave type out.`;
    fail(variable.place, "INVALID_VARIABLE", sentence);
  }
  // Where the schema has a default, a variable with no value must be nullable for that default to apply.
  const exact = type.replace(value === undefined || isParam(value) ? /!?=$/ : /=$/, "");
  const [ownType] = written.split("=");
  const fallback = written.slice(ownType.length);
  // The compiler cannot see where text uses a param, and goes by the param's own type.
  const isForText = isParam(value) && variable.place.parent?.step === "variables" && !passed.has(variable);
  const final = (isForText && stricter(exact, ownType.replace(/\s/g, ""))) || exact;
  descriptor.type = fallback ? `${final} ${fallback}` : final;
  return descriptor;
}
