// Checks arguments, directives and literals against the schema, and notes the type of each use of a variable.
import type { PassedArgument } from "../../builders/read/arguments.js";
import { at, type Place, quote } from "../../errors/place.js";
import type { Argument, Constant, Directive, Value } from "../../language/nodes.js";
import { readEnum } from "../../values/literals.js";
import { enumValue } from "../../values/markers.js";
import type { Declaration } from "../../variables/declaration.js";
import { DIRECTIVES } from "../format.js";
import { isInput, isRequired, itemType, namedType, type TypeInfo } from "../lookup.js";
import { refuseUnknownName } from "../suggest.js";
import { type Checker, deferError } from "./checker.js";
import { isDescriptorFor, looksLikeDescriptor, recordUse } from "./variables.js";

type ArgumentTypes = ReadonlyMap<string, string>;

const isInteger = (text: string): boolean => /^-?\d+$/.test(text);

/** Which literals each built-in scalar accepts. A custom scalar accepts any literal. */
const LITERALS: ReadonlyMap<string, (value: Constant) => boolean> = new Map([
  ["Boolean", ({ kind }: Constant) => kind === "boolean"],
  ["Float", ({ kind }: Constant) => kind === "number"],
  ["ID", ({ kind, text }: Constant) => kind === "string" || (kind === "number" && isInteger(text))],
  [
    "Int",
    ({ kind, text }: Constant) => kind === "number" && isInteger(text) && (Number(text) | 0) === Number(text),
  ],
  ["String", ({ kind }: Constant) => kind === "string"],
]);

function refuseValue(checker: Checker, place: Place, wanted: string): void {
  deferError(checker, place, "INVALID_VALUE", `the schema wants ${wanted.replace("=", "")} here.`);
}

/**
 * The spec's "Values of Correct Type". Returns the value, with each JavaScript string turned into an enum value
 * where `type` is an enum: `{ order: "YEAR" }` prints as `{order: YEAR}`. Custom scalars are serialized. A `type` of
 * `""` accepts anything.
 */
export function checkValue(checker: Checker, place: Place, given: Value, type: string): Value {
  const { scalars } = checker.lookup;
  const value = scalars ? scalars.serializeLiteral(checker, place, given, type) : given;
  if (scalars?.isUnwritable(value)) return value;
  if (value.kind === "variable") recordUse(checker, value as Declaration, type);
  if (value.kind === "variable" || value.kind === "reference") return value;
  if (value.kind === "null") {
    if (/!=?$/.test(type)) refuseValue(checker, place, type);
    return value;
  }
  const info = checker.lookup.type(namedType(type));
  const takesAnyLiteral = !info || (info.kind === "scalar" && !LITERALS.has(info.name));
  if (value.kind === "list") {
    const item = itemType(type);
    if (!item && !takesAnyLiteral) refuseValue(checker, place, type);
    return {
      kind: "list",
      items: value.items.map((each, index) => checkValue(checker, at(place, index), each, item)),
    };
  }
  if (takesAnyLiteral) return value;
  if (value.kind === "object") {
    if (isInput(info)) checkObject(checker, place, value.fields, info);
    else refuseValue(checker, place, type);
    return value;
  }
  if (info.kind === "enum") return checkEnum(checker, place, value, info);
  if (!LITERALS.get(info.name)?.(value)) refuseValue(checker, place, type);
  return value;
}

/** A JavaScript string, which has a `source`, becomes an enum value. A quoted string in GraphQL text is an error. */
function checkEnum(checker: Checker, place: Place, value: Constant, info: TypeInfo): Value {
  const name = value.source ?? value.text;
  const node = value.source === undefined ? value : readEnum(place, name);
  if (node !== value) checker.rewritten.push({ place, value: enumValue(name) });
  if (node.kind !== "enum") refuseValue(checker, place, `a value of ${info.name}, without quotes,`);
  else if (checker.lookup.hasFullDetail && !info.fields.has(name))
    checker.deferredErrors.push(() =>
      refuseUnknownName(place, "INVALID_VALUE", `${info.name} has no value`, name, info.fields.keys()),
    );
  return node;
}

function checkObject(checker: Checker, place: Place, fields: readonly Argument[], info: TypeInfo): void {
  const isOneOf = info.kind === "oneOf";
  // The fields of a `@oneOf` input are declared nullable, but the field that is given must not be null.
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
    if (isMissing(fields, name, type))
      deferError(checker, place, "MISSING_ARGUMENT", `${info.name} needs the field ${name}: ${type}.`);
  }
}

function refuseName({ name, place }: Argument, opening: string, known: Iterable<string>): never {
  refuseUnknownName(at(place, name), "UNKNOWN_ARGUMENT", opening, name, known);
}

function isMissing(given: readonly Argument[], name: string, type: string): boolean {
  return isRequired(type) && !given.some((argument) => argument.name === name);
}

/** A sentence about the first required argument that is not given. */
export function describeMissingArgument(
  owner: string,
  given: readonly Argument[],
  types: ArgumentTypes,
): string | undefined {
  for (const [name, type] of types)
    if (isMissing(given, name, type)) return `${quote(owner)} needs the argument ${name}: ${type}.`;
  return undefined;
}

/**
 * Checks an entry of a field's `variables` that is passed as an argument. The argument is named by the entry's
 * key, unless the entry is a descriptor with a `name`: `{ bookId: { name: "id", value: 1 } }` fills the argument
 * `id`.
 */
function checkPassedVariable(
  checker: Checker,
  argument: PassedArgument,
  types: ArgumentTypes,
  owner: string,
): void {
  const variable = argument.value as Declaration;
  const { value: input, place } = variable;
  const typeOfSameName = types.get(variable.name);
  checker.passedAsArguments.add(variable);
  if (typeOfSameName ? isDescriptorFor(checker.lookup, input, typeOfSameName) : looksLikeDescriptor(input)) {
    checker.givenAsDescriptors.add(variable);
    const { name } = input as { name?: unknown };
    if (typeof name === "string") argument.name = name;
  }
  const type = types.get(argument.name);
  if (!type)
    refuseUnknownName(place, "UNKNOWN_ARGUMENT", `${owner} has no argument`, argument.name, types.keys());
  recordUse(checker, variable, type);
}

/** Checks the given arguments, and updates them in place. `owner` names the field or directive in messages. */
export function checkArguments(
  checker: Checker,
  args: readonly Argument[],
  types: ArgumentTypes,
  owner: string,
): void {
  for (const argument of args) {
    if ("isPassed" in argument) checkPassedVariable(checker, argument as PassedArgument, types, owner);
    else {
      const type = types.get(argument.name) ?? refuseName(argument, `${owner} has no argument`, types.keys());
      argument.value = checkValue(checker, at(argument.place, argument.name), argument.value, type);
    }
  }
}

/**
 * Checks the directives at one `location`, such as `FIELD`. A directive that the schema lacks, such as `@client`,
 * is not checked.
 */
export function checkDirectives(checker: Checker, directives: readonly Directive[], location: string): void {
  const { lookup } = checker;
  for (const directive of directives) {
    const { name, args } = directive;
    const types = lookup.type(DIRECTIVES)?.fields.get(name)?.args;
    if (!types) continue;
    checkArguments(checker, args, types, `@${name}`);
    const place = at(directive.place, name);
    const missing = describeMissingArgument(`@${name}`, args, types);
    if (missing) deferError(checker, place, "MISSING_ARGUMENT", missing);
    const allowed = lookup.locations?.[name]?.split(" ");
    if (!allowed) continue;
    if (!allowed.includes(location))
      deferError(checker, place, "INVALID_INPUT", `@${name} cannot stand on a ${location}. Remove it.`);
    if (!allowed.includes("repeatable") && directives.find((other) => other.name === name) !== directive)
      deferError(checker, place, "DUPLICATE_NAME", `@${name} is given twice. Keep one.`);
  }
}
