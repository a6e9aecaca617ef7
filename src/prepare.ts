// `gqlPrepare`: parses a payload once, and returns a function that only fills in the values of its variables.
import { at, expected, fail, type Place, quote, start } from "./errors/place.js";
import { checkVariableUses } from "./language/document.js";
import { parsePayload, textOf } from "./language/source.js";
import type { DocumentBody, LooseVariables, TypedDocument } from "./types/document.js";
import type { LooseResult, NoVariables, Payload, Prepared, ResultOf, VariablesOf } from "./types/payload.js";
import type { RequestBody } from "./types/response.js";
import { type Dictionary, isObject, isPlain, setOwn } from "./values/objects.js";
import { checkContents } from "./variables/contents.js";
import { declaration } from "./variables/declaration.js";
import { isParam, type ParamMarker } from "./variables/params.js";

const LABEL = "prepared operation variables";

function placeOf(name: string): Place {
  return at(start(LABEL), name);
}

/** Refuses NaN, an infinity, an invalid date or a marker, at any depth of a value. */
function checkValue(name: string, value: unknown): void {
  // Most values are scalars, and the full check would make a prepared call several times slower.
  if (typeof value !== "object" && (typeof value !== "number" || Number.isFinite(value))) return;
  checkContents([declaration(placeOf(name), name, "", { [name]: value })]);
}

/**
 * Turns a payload with `param()`s into a function that takes their values and returns a payload. The query is
 * built once, not on each call. If the query is text or a document, each variable that has no value in
 * `variables` is a param.
 *
 * @example
 * const bookById = gqlPrepare(gqlQuery({ operation: "book", variables: { id: param<number>("Int!") }, fields: ["title"] }));
 * await client.request(bookById({ id: 1 }));
 */
export function gqlPrepare<Result = LooseResult, Variables = LooseVariables>(payload: {
  query: TypedDocument<Result, Variables>;
  operationName?: string | null | undefined;
  variables?: undefined;
}): Prepared<Result, Variables>;
export function gqlPrepare<P extends RequestBody>(payload: P): Prepared<ResultOf<P>, VariablesOf<P>>;
export function gqlPrepare(payload: DocumentBody): unknown {
  const place = start("gqlPrepare payload");
  if (!isObject(payload)) expected(place, "a payload such as { query, variables }");
  const given = payload.variables ?? {};
  if (!isPlain(given)) expected(at(place, "variables"), "an object");
  const { document, operation } = parsePayload(place, payload);
  checkVariableUses(at(place, "query"), document, operation);
  const params = operation.variables.filter(
    ({ name }) => !Object.hasOwn(given, name) || isParam(given[name]),
  );
  const markers = new Map(params.map(({ name }) => [name, given[name] as ParamMarker | undefined]));
  const required = params
    .filter(({ type, defaultValue }) => type.endsWith("!") && !defaultValue)
    .map(({ name }) => name);
  const baseVariables: Dictionary = { ...given };
  for (const name of markers.keys()) setOwn(baseVariables, name, undefined);
  const keys = Object.keys(baseVariables);
  const template = { ...payload, query: textOf(payload.query, document), variables: baseVariables };

  function prepared(values: unknown = {}): Payload {
    if (!isPlain(values)) expected(start(LABEL), "a plain object");
    const filled = { ...baseVariables };
    for (const name of Object.keys(values)) {
      if (!markers.has(name))
        fail(
          placeOf(name),
          "UNKNOWN_VARIABLE",
          `there is no such param. It takes: ${[...markers.keys()].join(", ") || "none"}.`,
        );
      const serialize = markers.get(name)?.serialize;
      const value = serialize ? serialize(placeOf(name), values[name]) : values[name];
      checkValue(name, value);
      setOwn(filled, name, value);
    }
    for (const name of required) {
      if (filled[name] === undefined || filled[name] === null)
        fail(placeOf(name), "INVALID_VARIABLE", `${quote(name)} is required. Give it a value.`);
    }
    // graphql-js reads `{ id: undefined }` as null, which would override the variable's default, so such keys are
    // removed. An `undefined` that the caller passed stays: clients that merge variables use it to clear a value.
    for (const name of keys)
      if (filled[name] === undefined && !Object.hasOwn(values, name)) delete filled[name];
    return { ...template, variables: filled } as Payload;
  }
  return Object.assign(prepared, { [PAYLOAD]: { ...template, variables: { ...given } } });
}

/**
 * The key under which a prepared operation keeps its payload. `Symbol.for` gives the ESM and CJS builds the
 * same key.
 */
const PAYLOAD: symbol = /* @__PURE__ */ Symbol.for("gql-braid.prepared");

/**
 * The payload that a prepared operation was made from, with its query as text. Gives `undefined` if
 * `prepared` did not come from `gqlPrepare`.
 */
export function payloadOf(prepared: unknown): Payload<LooseResult, NoVariables> | undefined {
  return typeof prepared === "function"
    ? (prepared as unknown as Record<symbol, Payload>)[PAYLOAD]
    : undefined;
}
