// Checks arguments, directives and literals against the schema, and notes the type of each use of a variable.
import type { PassedArgument } from "../builders/read/arguments.js";
import { at, type Place, quote } from "../errors/place.js";
import type { Argument, Constant, Directive, Value } from "../language/nodes.js";
import { readEnum } from "../values/literals.js";
import type { Declaration } from "../variables/declaration.js";
import { type Checker, noteFault } from "./checker.js";
import { DIRECTIVES } from "./format.js";
import { isRequired, itemType, namedType, type TypeInfo } from "./lookup.js";
import { unknownName } from "./suggest.js";
import { isDescriptorFor, looksLikeDescriptor, noteUse } from "./variables.js";

type Types = ReadonlyMap<string, string>;

const isWhole = (text: string): boolean => /^-?\d+$/.test(text);

/** The literals that each built-in scalar takes. A custom one takes any. */
const LITERALS: ReadonlyMap<string, (value: Constant) => boolean> = new Map([
  ["Boolean", ({ kind }: Constant) => kind === "boolean"],
  ["Float", ({ kind }: Constant) => kind === "number"],
  ["ID", ({ kind, text }: Constant) => kind === "string" || (kind === "number" && isWhole(text))],
  [
    "Int",
    ({ kind, text }: Constant) => kind === "number" && isWhole(text) && (Number(text) | 0) === Number(text),
  ],
  ["String", ({ kind }: Constant) => kind === "string"],
]);

function refuseValue(checker: Checker, place: Place, wanted: string): void {
  noteFault(checker, place, "INVALID_VALUE", `the schema wants ${wanted.replace("=", "")} here.`);
}

/** The spec's "Values of Correct Type". Returns the value, with enum values for the strings that mean one. */
export function checkValue(checker: Checker, place: Place, value: Value, type: string): Value {
  if (value.kind === "variable") noteUse(checker, value as Declaration, type);
  if (value.kind === "variable" || value.kind === "reference") return value;
  if (value.kind === "null") {
    if (/!=?$/.test(type)) refuseValue(checker, place, type);
    return value;
  }
  const info = checker.lookup.type(namedType(type));
  const takesAny = !info || (info.kind === "scalar" && !LITERALS.has(info.name));
  if (value.kind === "list") {
    const item = itemType(type);
    if (!item && !takesAny) refuseValue(checker, place, type);
    return {
      kind: "list",
      items: value.items.map((each, index) => checkValue(checker, at(place, index), each, item)),
    };
  }
  if (takesAny) return value;
  if (value.kind === "object") {
    if (info.kind === "input" || info.kind === "oneOf") checkObject(checker, place, value.fields, info);
    else refuseValue(checker, place, type);
    return value;
  }
  if (info.kind === "enum") return checkEnum(checker, place, value, info);
  if (!LITERALS.get(info.name)?.(value)) refuseValue(checker, place, type);
  return value;
}

function checkEnum(checker: Checker, place: Place, value: Constant, info: TypeInfo): Value {
  const name = value.source ?? value.text;
  const node = value.source === undefined ? value : readEnum(place, name);
  if (node !== value) checker.enums.push({ place, name });
  if (node.kind !== "enum") refuseValue(checker, place, `a value of ${info.name}, without quotes,`);
  else if (checker.lookup.isWhole && !info.fields.has(name))
    checker.faults.push(() =>
      unknownName(place, "INVALID_VALUE", `${info.name} has no value`, name, info.fields.keys()),
    );
  return node;
}

function checkObject(checker: Checker, place: Place, fields: readonly Argument[], info: TypeInfo): void {
  const isOneOf = info.kind === "oneOf";
  // The one field of a `@oneOf` input may not be null, though its type says so.
  const typeOf = (name: string): string | undefined => {
    const type = info.fields.get(name)?.type;
    return type && isOneOf ? `${type}!` : type;
  };
  for (const field of fields) {
    const type = typeOf(field.name) ?? refuseName(field, `${info.name} has no field`, info.fields.keys());
    field.value = checkValue(checker, at(field.place, field.name), field.value, type);
  }
  if (isOneOf && fields.length !== 1) refuseValue(checker, place, `exactly one field of ${info.name}`);
  for (const [name, { type }] of info.fields) {
    if (isLacking(fields, name, type))
      noteFault(checker, place, "MISSING_ARGUMENT", `${info.name} needs the field ${name}: ${type}.`);
  }
}

function refuseName({ name, place }: Argument, lack: string, known: Iterable<string>): never {
  unknownName(at(place, name), "UNKNOWN_ARGUMENT", lack, name, known);
}

function isLacking(given: readonly Argument[], name: string, type: string): boolean {
  return isRequired(type) && !given.some((argument) => argument.name === name);
}

/** A sentence about the first required argument that is not given. */
export function lackOf(owner: string, given: readonly Argument[], types: Types): string | undefined {
  for (const [name, type] of types)
    if (isLacking(given, name, type)) return `${quote(owner)} needs the argument ${name}: ${type}.`;
  return undefined;
}

/** Only now can it be told whether an entry of `variables` is a descriptor, and so which argument it is. */
function checkPassed(checker: Checker, argument: PassedArgument, types: Types, owner: string): void {
  const variable = argument.value as Declaration;
  const { value: input, place } = variable;
  const own = types.get(variable.name);
  checker.passed.add(variable);
  if (own ? isDescriptorFor(checker.lookup, input, own) : looksLikeDescriptor(input)) {
    checker.described.add(variable);
    const { name } = input as { name?: unknown };
    if (typeof name === "string") argument.name = name;
  }
  const type = types.get(argument.name);
  if (!type) unknownName(place, "UNKNOWN_ARGUMENT", `${owner} has no argument`, argument.name, types.keys());
  noteUse(checker, variable, type);
}

export function checkArguments(
  checker: Checker,
  args: readonly Argument[],
  types: Types,
  owner: string,
): void {
  for (const argument of args) {
    if ("isPassed" in argument) checkPassed(checker, argument as PassedArgument, types, owner);
    else {
      const type = types.get(argument.name) ?? refuseName(argument, `${owner} has no argument`, types.keys());
      argument.value = checkValue(checker, at(argument.place, argument.name), argument.value, type);
    }
  }
}

/** A directive that the schema lacks, such as `@client`, is left as it is. `location` is in the spec's words. */
export function checkDirectives(checker: Checker, directives: readonly Directive[], location: string): void {
  const { lookup } = checker;
  for (const directive of directives) {
    const { name, args } = directive;
    const types = lookup.type(DIRECTIVES)?.fields.get(name)?.args;
    if (!types) continue;
    checkArguments(checker, args, types, `@${name}`);
    const place = at(directive.place, name);
    const lack = lackOf(`@${name}`, args, types);
    if (lack) noteFault(checker, place, "MISSING_ARGUMENT", lack);
    const allowed = lookup.locations?.[name]?.split(" ");
    if (!allowed) continue;
    if (!allowed.includes(location))
      noteFault(checker, place, "INVALID_INPUT", `@${name} cannot stand on a ${location}. Remove it.`);
    if (!allowed.includes("repeatable") && directives.find((other) => other.name === name) !== directive)
      noteFault(checker, place, "DUPLICATE_NAME", `@${name} is given twice. Keep one.`);
  }
}
