// Helpers that all converters share. They walk another library's input with a `Place` for each part, so that an
// error has a path into that input, and they write the result as options.
import { DEFAULT_DIALECT, read } from "../builders/read/read.js";
import { GqlBuildError } from "../errors/error.js";
import { at, below, expected, fail, type Place, spend } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { NAME, readName } from "../language/names.js";
import { parseHead, parseSelections, parseTypeAndDefault } from "../language/parser.js";
import type { Config, Descriptor, Entry, OperationKind, Options } from "../types/options.js";
import { readLiteral } from "../values/literals.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isObject, isPlain, keysOf, setOwn, tagOf } from "../values/objects.js";
import { declaration } from "../variables/declaration.js";

/** What a converter returns: a request to pass to `gqlPayload`, edited or not. */
export interface Converted {
  kind: OperationKind;
  options: Entry[];
  config: Config;
}

export function cannotConvert(place: Place, sentence: string): never {
  fail(place, "CANNOT_CONVERT", sentence);
}

function isEmpty(value: unknown): boolean {
  if (isArray(value)) return !value.length;
  return value === undefined || (isObject(value) && !Object.keys(value).length);
}

/** A copy without the keys whose value is `undefined`, `[]` or `{}`. */
export function withoutEmpty<T extends object>(object: T): T {
  const copy: Partial<T> = {};
  for (const key in object) if (!isEmpty(object[key])) copy[key] = object[key];
  return copy as T;
}

/**
 * The shortest entry for a field: `"title"`, `{ shop: ["city"] }`, or options if the field has arguments,
 * directives or an alias. A root always stays options.
 */
export function shortestEntry(place: Place, field: Options): Entry {
  const { operation, fields } = field;
  if (!place.level || typeof operation !== "string" || !isEmpty(field.args) || !isEmpty(field.directives))
    return withoutEmpty(field);
  return fields?.length ? { [operation]: fields } : operation;
}

/** A list's items, each at its place. */
export function itemsOf(place: Place, list: unknown): [Place, unknown][] {
  if (!isArray(list)) expected(place, "a list");
  spend(place, list.length);
  return Array.from(list, (item, index) => [at(place, index), item]);
}

/** An object's properties, each at its place. */
export function propertiesOf(place: Place, object: unknown): [Place, string, unknown][] {
  const keys = keysOf(place, object);
  spend(place, keys.length);
  return keys.map((key) => [at(place, key), key, (object as Dictionary)[key]]);
}

/**
 * Maps the values of an object whose keys must be GraphQL names. A key is dropped if its value is or maps to
 * `undefined`.
 */
export function mapNames(
  place: Place,
  object: unknown,
  map: (place: Place, value: unknown, name: string) => unknown,
): Dictionary {
  const copy: Dictionary = {};
  for (const [here, name, value] of propertiesOf(place, object)) {
    const mapped = value === undefined ? undefined : map(here, value, readName(here, name));
    if (mapped !== undefined) setOwn(copy, name, mapped);
  }
  return copy;
}

/**
 * Converts a value that has a special meaning in another library, such as `new EnumType("A")` to `enumValue("A")`.
 * Returns `undefined` for an ordinary value. `isItem` says whether the value is an item of a list.
 */
export type ConvertSpecial = (place: Place, value: unknown, isItem: boolean) => unknown;

/** Converts an argument's value from another library, applying `convertSpecial` at every depth. */
export function convertValue(
  place: Place,
  value: unknown,
  convertSpecial: ConvertSpecial,
  isItem = false,
): unknown {
  const converted = markerKind(value) ? value : convertSpecial(place, value, isItem);
  if (converted === undefined && isArray(value)) {
    return itemsOf(below(place), value).map(([here, item]) => convertValue(here, item, convertSpecial, true));
  }
  if (
    converted === undefined &&
    (isPlain(value) || (isObject(value) && tagOf(value) === "Object" && !value.toJSON))
  ) {
    return convertArguments(below(place), value, convertSpecial);
  }
  const leaf = converted === undefined ? value : converted;

  // The literal is read only to refuse a bad value, such as NaN, at its path in the caller's input.
  readLiteral(place, leaf, (here, name) => declaration(here, name, "", undefined));
  // `readLiteral` counted the value towards the size limit, and so did the list or object that holds the value.
  place.input.spent--;
  return leaf;
}

export function convertArguments(place: Place, args: unknown, convertSpecial: ConvertSpecial): Dictionary {
  return mapNames(place, args, (here, value) => convertValue(here, value, convertSpecial));
}

/** Returns `text` if it is one field or fragment with no subfields, such as `b: book(id: 1)`, and throws otherwise. */
export function checkHead(place: Place, text: unknown): string {
  if (typeof text === "string" && NAME.test(text)) return readName(place, text);
  parseText(place, text, parseHead);
  return text as string;
}

export function checkSelections(place: Place, text: string): string {
  parseText(place, text, parseSelections);
  return text;
}

export function readTypeAsDescriptor(place: Place, type: unknown): Descriptor {
  parseText(place, type, parseTypeAndDefault);
  return { type: type as string };
}

/**
 * Adds each of `values` to the descriptor of the same name in `declared`. A value with no declaration is kept too,
 * and is sent if the operation uses that variable.
 */
export function withValues(place: Place, declared: Dictionary, values: unknown): Dictionary {
  const given = mapNames(place, values ?? {}, (_, value, name) => ({
    ...(Object.hasOwn(declared, name) ? (declared[name] as Descriptor) : {}),
    value,
  }));
  return { ...declared, ...given };
}

/**
 * Keeps the `declared` variables in the payload, even if unused, when the request spreads a fragment that it does
 * not define. The caller will append that definition to the query, and the definition may use any of the
 * variables.
 */
export function keepVariablesForSpreads(request: Converted, declared: readonly string[]): Converted {
  if (!declared.length || !hasUndefinedSpread(request)) return request;
  return { ...request, config: { ...request.config, keepVariables: declared } };
}

/**
 * Whether the request spreads a fragment that it does not define. False for an invalid request: the builder
 * reports that.
 */
function hasUndefinedSpread({ kind, options, config }: Converted): boolean {
  try {
    const names = read(kind, options, config, DEFAULT_DIALECT).definitions?.names ?? [];
    const defined = new Set(config.fragments?.map(({ name }) => name));
    return [...names].some((name) => !defined.has(name));
  } catch (error) {
    if (error instanceof GqlBuildError) return false;
    throw error;
  }
}
