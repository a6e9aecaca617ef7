// What every converter needs to write options, and to refuse input at its own path.
import { read } from "../builders/read/read.js";
import { PLAIN } from "../builders/read/reader.js";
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

/** What a converter returns: hand it to `gqlPayload`, as it is or edited. */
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

/** A copy without the keys that say nothing. */
export function compact<T extends object>(object: T): T {
  const copy: Partial<T> = {};
  for (const key in object) if (!isEmpty(object[key])) copy[key] = object[key];
  return copy as T;
}

/** The shortest form of a field: a name, `{ name: [fields] }` or options. A root always gets options. */
export function shortest(place: Place, field: Options): Entry {
  const { operation, fields } = field;
  if (!place.level || typeof operation !== "string" || !isEmpty(field.args) || !isEmpty(field.directives))
    return compact(field);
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

/** Copies an object whose keys must be names. `undefined` leaves its key out. */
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

/** Returns our form for a value that means something special in another library, or else `undefined`. */
export type Special = (place: Place, value: unknown, isItem: boolean) => unknown;

/** Another library's argument value as one of ours. */
export function convertValue(place: Place, value: unknown, special: Special, isItem = false): unknown {
  const own = markerKind(value) ? value : special(place, value, isItem);
  if (own === undefined && isArray(value)) {
    return itemsOf(below(place), value).map(([here, item]) => convertValue(here, item, special, true));
  }
  if (
    own === undefined &&
    (isPlain(value) || (isObject(value) && tagOf(value) === "Object" && !value.toJSON))
  ) {
    return convertArguments(below(place), value, special);
  }
  const leaf = own === undefined ? value : own;

  readLiteral(place, leaf, (here, name) => declaration(here, name, "", undefined));
  // Its list or object has counted it already.
  place.input.spent--;
  return leaf;
}

export function convertArguments(place: Place, args: unknown, special: Special): Dictionary {
  return mapNames(place, args, (here, value) => convertValue(here, value, special));
}

/** Text that stands for one field or fragment. */
export function checkHead(place: Place, text: unknown): string {
  if (typeof text === "string" && NAME.test(text)) return readName(place, text);
  parseText(place, text, parseHead);
  return text as string;
}

export function checkSelections(place: Place, text: string): string {
  parseText(place, text, parseSelections);
  return text;
}

export function declareType(place: Place, type: unknown): Descriptor {
  parseText(place, type, parseTypeAndDefault);
  return { type: type as string };
}

/** Adds values to declarations. A value with none stays too, and is sent if something uses it. */
export function withValues(place: Place, declared: Dictionary, values: unknown): Dictionary {
  const given = mapNames(place, values ?? {}, (_, value, name) => ({
    ...(Object.hasOwn(declared, name) ? (declared[name] as Descriptor) : {}),
    value,
  }));
  return { ...declared, ...given };
}

/**
 * Where a spread has no definition, the caller will append one, which may use any of the `declared` variables.
 */
export function keepingVariables(request: Converted, declared: readonly string[]): Converted {
  if (!declared.length || !hasOpenSpread(request)) return request;
  return { ...request, config: { ...request.config, keepVariables: declared } };
}

/** What is wrong with the request is left for the builder to say. */
function hasOpenSpread({ kind, options, config }: Converted): boolean {
  try {
    const names = read(kind, options, config, PLAIN).definitions?.names ?? [];
    const defined = new Set(config.fragments?.map(({ name }) => name));
    return [...names].some((name) => !defined.has(name));
  } catch (error) {
    if (error instanceof GqlBuildError) return false;
    throw error;
  }
}
