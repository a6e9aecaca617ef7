// Finds fields and types in the schema, and matches a field's arguments to what it was given.
import { fail, quote } from "../errors/place.js";
import type { FieldInfo, TypeInfo } from "./lookup.js";
import type { PassPlace } from "./pass.js";
import { unknownName } from "./suggest.js";
import { asDescriptor, looksLikeDescriptor, use } from "./variables.js";

/** `undefined` where the schema has nothing to say: inside introspection. */
export type Parent = TypeInfo | undefined;

/** What a head is in the schema. */
export interface Target {
  readonly inner: Parent;
  readonly field?: FieldInfo | undefined;
  /** Reads "Book.title has no argument". */
  readonly lack: string;
  /** The arguments given so far. */
  readonly given: Set<string>;
}

export function typeNamed(place: PassPlace, name: string): Parent {
  const { lookup } = place.walk;
  if (name.startsWith("__")) return undefined;
  return (
    lookup.type(name) ??
    unknownName(place, "UNKNOWN_TYPE", "the schema has no type", name, lookup.typeNames())
  );
}

export function fieldNamed(place: PassPlace, parent: Parent, name: string): FieldInfo | undefined {
  if (!parent || name === "__typename" || name === "__schema" || name === "__type") return undefined;
  const { fields } = parent;
  return (
    fields.get(name) ??
    unknownName(place, "UNKNOWN_FIELD", `${parent.name} has no field`, name, fields.keys())
  );
}

export function requireArguments(place: PassPlace, name: string, { field, given }: Target): void {
  for (const [argument, type] of field?.args ?? []) {
    if (type.endsWith("!") && !given.has(argument))
      fail(place, "MISSING_ARGUMENT", `${quote(name)} needs the argument ${argument}: ${type}.`);
  }
}

/** Types the entries of `variables` that become arguments: those that the head and `args` did not use. */
export function passVariables(place: PassPlace, { field, lack, given }: Target): void {
  const { scopes, lookup } = place.walk;
  if (!field) return;
  for (const [key, pending] of scopes[scopes.length - 1]) {
    if (pending.isReferred) continue;
    const { input } = pending;
    const own = field.args.get(key);
    const descriptor = own
      ? asDescriptor(lookup, input, own)
      : looksLikeDescriptor(input)
        ? input
        : undefined;
    const name = typeof descriptor?.name === "string" ? descriptor.name : key;
    use(
      pending,
      field.args.get(name) ?? unknownName(pending.place, "UNKNOWN_ARGUMENT", lack, name, field.args.keys()),
    );
    pending.isDescriptor = !!descriptor;
    given.add(name);
  }
}
