// `fromStruct`: converts the JSON of the Python package graphql-from-struct.
import { at, below, expected, type Place, start } from "../errors/place.js";
import { NAME, readFragmentName, readName } from "../language/names.js";
import { NUMBER } from "../language/parser.js";
import type { Descriptor, Directives, Entry, FragmentDefinition, Options } from "../types/options.js";
import { enumValue, rawValue, variable } from "../values/markers.js";
import { checkKeys, type Dictionary, isArray, isObject } from "../values/objects.js";
import { hasRepeats } from "../variables/naming.js";
import {
  type Converted,
  type ConvertSpecial,
  cannotConvert,
  checkHead,
  checkSelections,
  convertArguments,
  convertValue,
  itemsOf,
  keepVariablesForSpreads,
  propertiesOf,
  readTypeAsDescriptor,
  shortestEntry,
  withoutEmpty,
  withValues,
} from "./entries.js";

function isQuoted(text: string): boolean {
  const bare = text.replace(/\\./gs, "");
  return /^"[^"]*"$/.test(bare) || (text.length >= 6 && text.startsWith('"""') && text.endsWith('"""'));
}

/**
 * graphql-from-struct takes some strings for GraphQL text: `"YEAR"` is an enum value, `"true"` a boolean, `"1"` a
 * number, `"$id"` a variable, and `'"a"'` the string `a`. Any other string, such as `"a b"`, stays a string.
 */
const convertSpecial: ConvertSpecial = (_, value) => {
  if (typeof value !== "string") return undefined;
  if (NAME.test(value))
    return ["true", "false", "null"].includes(value) ? JSON.parse(value) : enumValue(value);
  if (value[0] === "$" && NAME.test(value.slice(1))) return variable(value.slice(1));
  return NUMBER.test(value) || isQuoted(value) ? rawValue(value) : undefined;
};

function readDirectives(place: Place, directives: unknown): Directives {
  const entries = propertiesOf(place, directives ?? {}).map(([here, key, value]) => {
    const name = readName(here, key.replace(/^@/, ""));
    if (isObject(value)) return [name, convertArguments(here, value, convertSpecial)];
    if (name !== "include" && name !== "skip") expected(here, "an object of arguments");
    return [name, { if: convertValue(here, value, convertSpecial) }];
  });
  return Object.fromEntries(entries);
}

function readField(place: Place, key: string, body: unknown): Entry {
  checkKeys(place, body, ["@fields", "@args", "@alias", "@directives"]);
  const alias = body["@alias"];
  return shortestEntry(place, {
    operation: alias
      ? { name: readName(place, key), alias: readName(place, alias, "@alias") }
      : checkHead(place, key),
    args: convertArguments(at(place, "@args"), body["@args"] ?? {}, convertSpecial),
    directives: readDirectives(at(place, "@directives"), body["@directives"]),
    fields: readFields(below(place, "@fields"), body["@fields"] ?? []),
  });
}

/** One field, or a list of them. */
function readFields(place: Place, input: unknown): Entry[] {
  return (isArray(input) ? itemsOf(place, input) : [[place, input] as const]).flatMap(
    ([here, item]): Entry[] =>
      typeof item === "string"
        ? [checkSelections(here, item)]
        : propertiesOf(here, item).map((property) => readField(...property)),
  );
}

/** `"Type"` or `{ Type: default }`. */
function readDeclaration(place: Place, declaration: unknown): Descriptor {
  if (typeof declaration === "string") return readTypeAsDescriptor(place, declaration);
  const properties = propertiesOf(place, declaration);
  if (properties.length !== 1) expected(place, '"Type" or { Type: default }');
  const [[here, type, value]] = properties;
  return { ...readTypeAsDescriptor(here, type), default: convertValue(here, value, convertSpecial) };
}

function readFragments(place: Place, fragments: unknown): FragmentDefinition[] {
  return itemsOf(place, fragments ?? []).flatMap(([outer, item]) =>
    propertiesOf(outer, item).map(([here, on, body]) => {
      checkKeys(here, body, ["@fragment_name", "@fields"]);
      const name = readFragmentName(here, body["@fragment_name"], "@fragment_name");
      return { name, on: readName(here, on), fields: readFields(below(here, "@fields"), body["@fields"]) };
    }),
  );
}

/**
 * graphql-from-struct prints a repeated mutation twice under one key, so the server runs the mutation once. Our
 * builders would alias the second root and run both. Roots that may repeat therefore go inside one inline
 * fragment.
 */
function keepRepeatsMerged(roots: Entry[]): Entry[] {
  const keys = roots.map((root) => {
    const operation = typeof root === "string" ? root : (root as Options).operation;
    return typeof operation === "string" ? operation : operation.alias;
  });
  const mayRepeat = hasRepeats(keys) || keys.some((key) => !NAME.test(key ?? ""));
  return mayRepeat ? [{ operation: "...", fields: roots }] : roots;
}

/** Reads the long form, which has `@queries` or `@mutations` at the top. */
function readDocument(top: Place, object: Dictionary): Converted {
  const key = object["@mutations"] === undefined ? "@queries" : "@mutations";
  checkKeys(top, object, [key, "@fragments", "@variables"]);
  const operations = itemsOf(at(top, key), object[key]);
  if (operations.length !== 1)
    cannotConvert(
      at(top, key),
      `a request runs one operation, and this has ${operations.length}. Convert each apart.`,
    );
  const [[place, operation]] = operations;
  checkKeys(place, operation, ["@operation_name", "@args", "@query"]);
  const declared = propertiesOf(at(place, "@args"), operation["@args"] ?? {}).map(
    ([here, name, declaration]) => {
      if (name[0] !== "$") expected(here, 'a variable such as "$id"');
      return [readName(here, name.slice(1)), readDeclaration(here, declaration)];
    },
  );
  const name = operation["@operation_name"];
  const roots = readFields(at(place, "@query"), operation["@query"]);
  const config = withoutEmpty({
    operationName: name ? readName(place, name, "@operation_name") : undefined,
    variables: withValues(at(top, "@variables"), Object.fromEntries(declared), object["@variables"]),
    fragments: readFragments(at(top, "@fragments"), object["@fragments"]),
  });
  const request: Converted =
    key === "@queries"
      ? { kind: "query", options: roots, config }
      : { kind: "mutation", options: keepRepeatsMerged(roots), config };
  return keepVariablesForSpreads(
    request,
    declared.map(([name]) => name as string),
  );
}

/**
 * Reads JSON written for the Python package graphql-from-struct.
 *
 * @example
 * gqlPayload(fromStruct({ book: { "@args": { id: 1 }, "@fields": ["title"] } }));
 */
export function fromStruct(object: object): Converted {
  const place = start("fromStruct object");
  if (isObject(object) && Object.keys(object).some((key) => key[0] === "@"))
    return readDocument(place, object);
  return { kind: "query", options: readFields(place, object), config: {} };
}
