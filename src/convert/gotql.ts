// `fromGotql`: converts the query objects of the gotql package.
import { at, below, fail, type Place, quote, start } from "../errors/place.js";
import { readKind, readName } from "../language/names.js";
import { readDocument } from "../language/source.js";
import type { Entry, FragmentDefinition, OperationKind, Options } from "../types/options.js";
import { rawValue, variable } from "../values/markers.js";
import { checkKeys, type Dictionary, isArray, isPlain } from "../values/objects.js";
import {
  type Converted,
  type ConvertSpecial,
  cannotConvert,
  checkHead,
  checkSelections,
  convertArguments,
  itemsOf,
  keepVariablesForSpreads,
  mapNames,
  propertiesOf,
  readTypeAsDescriptor,
  shortestEntry,
  withoutEmpty,
} from "./entries.js";
import { toDefinition } from "./from-nodes.js";

/**
 * A value that is written without quotes, as in gotql.
 *
 * @example
 * fromGotql({ operation: { name: "books", args: { order: literal`YEAR` }, fields: ["id"] } }, "query");
 */
export function literal(
  text: TemplateStringsArray | string | number | boolean | null,
  ...parts: unknown[]
): { value: string; escape: false } {
  return { value: isArray(text) ? String.raw({ raw: text }, ...parts) : `${text}`, escape: false };
}

/**
 * Converts gotql's special values: `"$id"` is a variable, `{ value, escape: false }` is written without quotes,
 * and `{ value, escape: true }` is a string.
 */
function createConvertSpecial(declared: Dictionary): ConvertSpecial {
  return (place, value, isItem) => {
    if (typeof value === "string" && value[0] === "$") {
      if (Object.hasOwn(declared, value.slice(1))) return variable(value.slice(1));
      // In a list, an undeclared `"$name"` stays an ordinary string, as in gotql.
      if (isItem) return undefined;
      fail(
        place,
        "UNKNOWN_VARIABLE",
        `${quote(value)} is not in variables. For text, write { value, escape: true }.`,
      );
    }
    if (
      !isPlain(value) ||
      !Object.hasOwn(value, "value") ||
      Object.keys(value).some((key) => key !== "value" && key !== "escape")
    ) {
      return undefined;
    }
    // gotql also writes a lone `{ value }` unquoted, unless it is falsy or in a list.
    if (!("escape" in value) && (isItem || !value.value)) return undefined;
    if (!["string", "number", "boolean"].includes(typeof value.value))
      cannotConvert(place, "expected a string, number or boolean as its value.");
    return value.escape ? `${value.value}` : rawValue(`${value.value}`);
  };
}

function readField(
  place: Place,
  operation: Options["operation"],
  { args, fields }: Dictionary,
  convertSpecial: ConvertSpecial,
): Entry {
  const entries = itemsOf(below(place, "fields"), fields ?? []).flatMap(([here, item]): Entry[] => {
    if (typeof item === "string") return [checkSelections(here, item)];
    return propertiesOf(here, item).map(([inner, key, body]) => {
      checkKeys(inner, body, ["args", "fields"]);
      return readField(inner, checkHead(inner, key), body, convertSpecial);
    });
  });
  return shortestEntry(place, {
    operation,
    args: convertArguments(at(place, "args"), args ?? {}, convertSpecial),
    fields: entries,
  });
}

function readFragments(place: Place, texts: unknown): FragmentDefinition[] {
  return itemsOf(place, texts ?? []).flatMap(([here, text]) => {
    const { operations, fragments } = readDocument(here, text);
    if (operations.length) cannotConvert(here, "expected fragments alone, and found an operation.");
    return [...fragments.values()].map((node) => toDefinition(here, node));
  });
}

/**
 * Reads a query object written for gotql.
 *
 * @example
 * gqlPayload(fromGotql({ operation: { name: "book", args: { id: 1 }, fields: ["title"] } }, "query"));
 */
export function fromGotql(object: object, kind: OperationKind = "query"): Converted {
  readKind(start("fromGotql kind"), kind);
  const place = start("fromGotql object");
  checkKeys(place, object, ["name", "operation", "variables", "fragments"]);
  const variables = mapNames(at(place, "variables"), object.variables ?? {}, (here, declaration) => {
    checkKeys(here, declaration, ["type", "value"]);
    return { ...readTypeAsDescriptor(at(here, "type"), declaration.type), value: declaration.value };
  });
  const here = at(place, "operation");
  const { operation } = object;
  checkKeys(here, operation, ["name", "alias", "args", "fields"]);
  const head = operation.alias
    ? { name: readName(here, operation.name, "name"), alias: readName(here, operation.alias, "alias") }
    : checkHead(at(here, "name"), operation.name);
  const config = withoutEmpty({
    operationName: object.name ? readName(place, object.name, "name") : undefined,
    variables,
    fragments: readFragments(at(place, "fragments"), object.fragments),
  });
  const options = [readField(here, head, operation, createConvertSpecial(variables))];
  return keepVariablesForSpreads({ kind, options, config }, Object.keys(variables));
}
