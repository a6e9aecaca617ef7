// Gives each variable the schema's type for the place where it is used.
import { fail, type Place, quote } from "../errors/place.js";
import { markerKind } from "../language/markers.js";
import { isPlain } from "../language/objects.js";
import type { Descriptor } from "../types/options.js";
import { DESCRIPTOR_KEYS } from "../variables/descriptor.js";
import { type Lookup, namedType } from "./lookup.js";

/** An entry of `variables`, waiting to learn its type. */
export interface Pending {
  readonly place: Place;
  readonly input: unknown;
  /** The strictest type that any use of it needs. */
  type?: string;
  /** Whether a `$name` or a `variable()` has referred to it. */
  isReferred?: boolean;
  /** Set where the argument has settled that it is one, as when `name` renames it. */
  isDescriptor?: boolean;
}

const BUILT_IN: readonly string[] = ["Boolean", "Float", "ID", "Int", "String"];

export function looksLikeDescriptor(input: unknown): input is Descriptor {
  if (!isPlain(input) || markerKind(input)) return false;
  const keys = Object.keys(input);
  return keys.some((key) => key !== "name") && keys.every((key) => DESCRIPTOR_KEYS.includes(key));
}

/** An object is data wherever the schema could take it as data. */
export function asDescriptor(lookup: Lookup, input: unknown, type: string): Descriptor | undefined {
  if (!looksLikeDescriptor(input)) return undefined;
  const info = lookup.type(namedType(type));
  if (info?.kind === "input")
    return Object.keys(input).every((key) => info.fields.has(key)) ? undefined : input;
  if (info?.kind !== "scalar" || BUILT_IN.includes(info.name)) return input;
  // A custom scalar may be any JSON, so only its own name marks a descriptor.
  return typeof input.type === "string" && namedType(input.type) === info.name ? input : undefined;
}

function strictness(type: string): number {
  return type.replace(/!=$/, "").split("!").length;
}

export function use(pending: Pending, type: string): void {
  if (!type) return;
  if (!pending.type || strictness(type) > strictness(pending.type)) pending.type = type;
}

/** The descriptor for the core builder. `toLiteral` prepares a default. */
export function describe(
  lookup: Lookup,
  { place, input, type, isDescriptor }: Pending,
  toLiteral: (value: unknown, type: string) => unknown,
): unknown {
  if (!type) return input;
  const { list: _, ...descriptor } = isDescriptor
    ? (input as Descriptor)
    : (asDescriptor(lookup, input, type) ?? { value: input });
  const written = typeof descriptor.type === "string" ? descriptor.type : "";
  if (written && namedType(written) !== namedType(type)) {
    fail(
      place,
      "INVALID_VARIABLE",
      `the schema wants ${type.replace("=", "")} here, not ${quote(namedType(written))}. Leave type out.`,
    );
  }
  // Where the schema has a default, a variable with no value must be nullable for that default to apply.
  const exact = type.replace(descriptor.value === undefined ? /!?=$/ : /=$/, "");
  descriptor.type = exact + (written.includes("=") ? ` ${written.slice(written.indexOf("="))}` : "");
  if (descriptor.default !== undefined) descriptor.default = toLiteral(descriptor.default, type);
  return descriptor;
}
