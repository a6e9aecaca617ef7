// `toJson`: writes an operation as the object that the graphql-query-to-json package gives, and that
// json-to-graphql-query and `fromJson` read.
import { at, below, expected, type Place, quote, spend, start } from "../errors/place.js";
import { append } from "../language/collect.js";
import { type Document, pickOperation, refuseUndeclared } from "../language/document.js";
import {
  concat,
  type Directive,
  type Field,
  NONE,
  type OperationNode,
  type Selection,
} from "../language/nodes.js";
import { printSelections } from "../language/printer.js";
import { readDocument } from "../language/source.js";
import { gqlPayload } from "../payload.js";
import type { DocumentBody } from "../types/document.js";
import type { GqlRequest } from "../types/options.js";
import type { Any } from "../types/payload.js";
import { argumentsToData, directivesToData, toData, type ValueForms } from "../values/data.js";
import { type Dictionary, isObject, setOwn } from "../values/objects.js";
import { isParam, refuseParam } from "../variables/params.js";
import { cannotConvert } from "./entries.js";
import { EnumType, JSON_KEYS } from "./json-values.js";

interface Context {
  readonly document: Document;
  readonly forms: ValueForms;
}

/**
 * A number literal as a number, if no digit is lost: `1.0` gives 1. Otherwise gives an `EnumType`, which prints
 * without quotes: `9007199254740993` gives `new EnumType("9007199254740993")`.
 */
function readNumber(text: string): unknown {
  const significant = text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  const number = Number(text);
  const isExact = significant.length <= 15 && Number.isFinite(number) && (number !== 0 || !significant);
  return isExact && (/[.e]/i.test(text) || Number.isSafeInteger(number)) ? number : new EnumType(text);
}

/** How values are written in the JSON: an enum value as an `EnumType`, and a variable as its value or its default. */
function formsFor(place: Place, operation: OperationNode, values: Dictionary): ValueForms {
  const definitions = new Map(operation.variables.map((definition) => [definition.name, definition]));
  const forms: ValueForms = {
    enum: (name) => new EnumType(name),
    digits: (text) => (text.length > 400 ? new EnumType(text) : readNumber(text)),
    variable(name) {
      const definition = definitions.get(name) ?? refuseUndeclared(place, name);
      if (definition.directives.length)
        cannotConvert(
          place,
          `the directives on ${quote(`$${name}`)} have no place in this form. Remove them.`,
        );
      if (isParam(values[name])) refuseParam(place, name);
      if (Object.hasOwn(values, name) && values[name] !== undefined) return values[name];
      if (definition.defaultValue) return toData(place, definition.defaultValue, forms);
      if (definition.type.endsWith("!"))
        cannotConvert(at(at(place, "variables"), name), "this required variable has no value to fill in.");
      return undefined;
    },
  };
  return forms;
}

function withDirectives(
  place: Place,
  object: Dictionary,
  given: readonly Directive[],
  { forms }: Context,
): Dictionary {
  if (!given.length) return object;
  const list = directivesToData(place, given, forms);
  const directives = Object.fromEntries(list);
  if (Object.keys(directives).length < list.length)
    cannotConvert(place, "this form cannot repeat a directive. Keep one.");
  return { ...object, __directives: directives };
}

function writeSelections(place: Place, selections: readonly Selection[], context: Context): Dictionary {
  const groups = new Map<string, Field[]>();
  const on: Dictionary[] = [];
  const allOn: string[] = [];

  function gather(here: Place, nodes: readonly Selection[], inherited: readonly Directive[]): void {
    spend(here, nodes.length);
    for (const written of nodes) {
      const node = inherited.length
        ? { ...written, directives: concat(inherited, written.directives) }
        : written;
      const fragment = node.kind === "spread" ? context.document.fragments.get(node.name) : undefined;
      if (node.kind === "field") append(groups, node.key, node);
      else if (node.kind === "inline" && !node.on) {
        // The JSON has no fragment without a type condition, so the fragment's directives move onto its fields.
        gather(below(here), node.selections, node.directives);
      } else if (node.kind === "spread" && !fragment) {
        if (node.directives.length)
          cannotConvert(here, "a spread with no definition cannot keep its directives. Define the fragment.");
        allOn.push(node.name);
      } else {
        if (fragment?.directives.length)
          cannotConvert(
            here,
            "directives on a fragment's definition have no place in this form. Remove them.",
          );
        const body = writeSelections(below(here), (fragment ?? node).selections, context);
        on.push(
          withDirectives(
            here,
            { __typeName: node.kind === "inline" ? node.on : fragment?.on, ...body },
            node.directives,
            context,
          ),
        );
      }
    }
  }

  gather(place, selections, NONE);
  const object: Dictionary = {};
  for (const [key, fields] of groups) setOwn(object, key, writeField(at(place, key), fields, context));
  if (on.length) object.__on = on.length > 1 ? on : on[0];
  if (allOn.length) object.__all_on = allOn;
  return object;
}

/** Writes the `fields` that share one response key as a single value, with their subfields joined. */
function writeField(place: Place, fields: readonly Field[], context: Context): unknown {
  const [{ key, name, args, directives }] = fields;
  if (JSON_KEYS.includes(key)) cannotConvert(place, "this key is reserved in this form. Use another alias.");
  const headOf = (field: Field): string => printSelections([{ ...field, selections: NONE }], {});
  if (fields.length > 1 && new Set(fields.map(headOf)).size > 1) {
    cannotConvert(
      place,
      "this key is selected twice in different ways, and an object holds it once. Give one an alias.",
    );
  }
  const selections = fields.flatMap((field) => field.selections);
  const body = selections.length ? writeSelections(below(place), selections, context) : {};
  const values = argumentsToData(place, args, context.forms);
  if (key !== name) body.__aliasFor = name;
  if (Object.keys(values).length) body.__args = values;
  return directives.length || Object.keys(body).length
    ? withDirectives(place, body, directives, context)
    : true;
}

/**
 * Writes a request or a payload in graphql-query-to-json's form, with variable values filled in.
 *
 * @example
 * toJson(fromGraphQL("{ book(id: 1) { title } }")); // { query: { book: { title: true, __args: { id: 1 } } } }
 */
export function toJson(request: GqlRequest | DocumentBody): Record<string, Any> {
  const place = start("toJson request");
  if (!isObject(request)) expected(place, "{ kind, options, config } or { query, variables }");
  const payload = "query" in request ? (request as DocumentBody) : gqlPayload(request as GqlRequest);
  const values = payload.variables ?? {};
  if (!isObject(values)) expected(at(place, "variables"), "an object");
  const document = readDocument(place, payload.query);
  const operation = pickOperation(place, document, payload.operationName);
  // Writing the JSON walks the same values again, which must not count twice towards the size limit.
  place.input.spent = 0;
  const context: Context = { document, forms: formsFor(place, operation, values) };
  const here = at(place, operation.kind);
  return {
    [operation.kind]: withDirectives(
      here,
      writeSelections(here, operation.selections, context),
      operation.directives,
      context,
    ),
  };
}
