import { at, below, expected, fail, type Place, quote, spend, start } from "../errors/place.js";
import { type Document, type OperationNode, parseDocument, pickOperation } from "../language/document.js";
import { isSpread, type Selection } from "../language/nodes.js";
import { type Dictionary, isObject, setOwn } from "../language/objects.js";
import { decodeArguments, decodeDirectives, decodeValue, type Spelling } from "../language/values.js";
import { gqlPayload } from "../payload.js";
import type { GqlRequest } from "../types/options.js";
import type { Unchecked } from "../types/payload.js";
import type { RequestBody } from "../types/response.js";
import { cannotConvert } from "./entries.js";
import { EnumType, JSON_KEYS } from "./json-values.js";

interface Context {
  readonly document: Document;
  readonly spelling: Spelling;
}

/** `1.0` is 1, but digits that a number would lose stay as text that prints unquoted. */
function readDigits(text: string): unknown {
  const significant = text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  const number = Number(text);
  const isExact = significant.length <= 15 && Number.isFinite(number) && (number !== 0 || !significant);
  return isExact && (/[.e]/i.test(text) || Number.isSafeInteger(number)) ? number : new EnumType(text);
}

function spellingFor(place: Place, operation: OperationNode, values: Dictionary): Spelling {
  const definitions = new Map(operation.variables.map((definition) => [definition.name, definition]));
  const spelling: Spelling = {
    enum: (name) => new EnumType(name),
    digits: (text) => (text.length > 400 ? new EnumType(text) : readDigits(text)),
    variable(name) {
      const definition = definitions.get(name);
      if (!definition)
        fail(place, "UNKNOWN_VARIABLE", `${quote(`$${name}`)} is not declared. Add it to the operation.`);
      if (definition.directives)
        cannotConvert(
          place,
          `the directives on ${quote(`$${name}`)} have no place in this form. Remove them.`,
        );
      if (Object.hasOwn(values, name) && values[name] !== undefined) return values[name];
      if (definition.defaultValue) return decodeValue(place, definition.defaultValue, spelling);
      if (definition.type.endsWith("!"))
        cannotConvert(at(at(place, "variables"), name), "this required variable has no value to fill in.");
      return undefined;
    },
  };
  return spelling;
}

function withDirectives(place: Place, object: Dictionary, text: string, { spelling }: Context): Dictionary {
  if (!text) return object;
  const list = decodeDirectives(place, text, spelling);
  const directives = Object.fromEntries(list);
  if (Object.keys(directives).length < list.length)
    cannotConvert(place, "this form cannot repeat a directive. Keep one.");
  return { ...object, __directives: directives };
}

function writeSelections(place: Place, selections: readonly Selection[], context: Context): Dictionary {
  const groups = new Map<string, Selection[]>();
  const on: Dictionary[] = [];
  const allOn: string[] = [];

  function gather(here: Place, nodes: readonly Selection[], inherited: string): void {
    spend(here, nodes.length);
    for (const written of nodes) {
      const node = inherited ? { ...written, directives: inherited + written.directives } : written;
      const fragment = isSpread(node) ? context.document.fragments.get(node.name) : undefined;
      if (node.key) {
        if (!groups.get(node.key)?.push(node)) groups.set(node.key, [node]);
      } else if (node.name === "...") {
        // This form has no fragment without a type, so its directives move onto its fields.
        gather(below(here), node.selections, node.directives);
      } else if (isSpread(node) && !fragment) {
        if (node.directives)
          cannotConvert(here, "a spread with no definition cannot keep its directives. Define the fragment.");
        allOn.push(node.name.slice("...".length));
      } else {
        if (fragment?.directives)
          cannotConvert(
            here,
            "directives on a fragment's definition have no place in this form. Remove them.",
          );
        const body = writeSelections(below(here), (fragment ?? node).selections, context);
        on.push(
          withDirectives(
            here,
            { __typeName: fragment?.on ?? node.name.slice("... on ".length), ...body },
            node.directives,
            context,
          ),
        );
      }
    }
  }

  gather(place, selections, "");
  const object: Dictionary = {};
  for (const [key, fields] of groups) setOwn(object, key, writeField(at(place, key), fields, context));
  if (on.length) object.__on = on.length > 1 ? on : on[0];
  if (allOn.length) object.__all_on = allOn;
  return object;
}

function writeField(place: Place, fields: readonly Selection[], context: Context): unknown {
  const [{ key, name, args, directives }] = fields;
  if (JSON_KEYS.includes(key)) cannotConvert(place, "this key is reserved in this form. Use another alias.");
  if (fields.some((field) => field.name !== name || field.args !== args || field.directives !== directives)) {
    cannotConvert(
      place,
      "this key is selected twice in different ways, and an object holds it once. Give one an alias.",
    );
  }
  const selections = fields.flatMap((field) => field.selections);
  const body = selections.length ? writeSelections(below(place), selections, context) : {};
  const values = decodeArguments(place, args, context.spelling);
  if (key !== name) body.__aliasFor = name;
  if (Object.keys(values).length) body.__args = values;
  return directives || Object.keys(body).length ? withDirectives(place, body, directives, context) : true;
}

/**
 * Writes a request or a payload in graphql-query-to-json's form, with variable values filled in.
 *
 * @example
 * toJson(fromGraphQL("{ book(id: 1) { title } }")); // { query: { book: { title: true, __args: { id: 1 } } } }
 */
export function toJson(request: GqlRequest | RequestBody): Record<string, Unchecked> {
  const place = start({ label: "toJson request", spent: 0 });
  if (!isObject(request)) expected(place, "{ kind, options, config } or { query, variables }");
  const payload = "query" in request ? (request as RequestBody) : gqlPayload(request as GqlRequest);
  const values = payload.variables ?? {};
  if (!isObject(values)) expected(at(place, "variables"), "an object");
  const document = parseDocument(place, payload.query);
  const operation = pickOperation(place, document, payload.operationName);
  place.walk.spent = 0;
  const context: Context = { document, spelling: spellingFor(place, operation, values) };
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
