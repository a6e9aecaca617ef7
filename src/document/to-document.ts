// `toDocument`: turns a payload or a prepared operation into a `DocumentNode`, for clients that take no text.
import { type DocumentNode, parse, separateOperations } from "graphql";
import { at, expected, fail, quote, start } from "../errors/place.js";
import { parseDocument, pickOperation } from "../language/document.js";
import { payloadOf } from "../prepare.js";
import type { LooseVariables } from "../types/document.js";
import type { NoVariables, Prepared, ResultOf, VariablesOf } from "../types/payload.js";
import type { RequestBody } from "../types/response.js";
import { remember } from "../values/recent.js";
import { isParam } from "../variables/params.js";

/** A document that carries its types, in the form that Apollo Client, urql and graphql-request read. */
export interface TypedDocumentNode<Result, Variables> extends DocumentNode {
  /** Carries the types for the compiler. This key does not exist at run time. */
  __apiType?: (variables: Variables) => Result;
}

/**
 * The document of each payload or prepared operation, for as long as that object lives. Clients compare
 * documents by identity, so the same source must give the same document.
 */
const bySource = new WeakMap<object, { readonly key: string; readonly document: DocumentNode }>();
/** The documents of recent operation names and texts, for a payload that is built anew on each render. */
const byKey = new Map<string, DocumentNode>();
const MAX_CACHED_TEXTS = 500;

/**
 * Parses `query` with graphql-js. If the text has several operations, the document keeps only the operation
 * called `name` and its fragments, since clients take one operation. Otherwise `name` is ignored.
 */
function parseOperation(query: string, name: string): DocumentNode {
  const place = start("toDocument source");
  // Our own parser runs first, because its errors have a code and a path.
  const parsed = parseDocument(at(place, "query"), query);
  const mustPick = !!name && parsed.operations.length > 1;
  if (mustPick) pickOperation(at(place, "operationName"), parsed, name);
  const document = parse(query, { noLocation: true });
  return mustPick ? separateOperations(document)[name] : document;
}

/**
 * Turns a prepared operation or a payload into a typed `DocumentNode`. The same source always gives the same
 * document. A document holds no values, so pass a payload's `variables` to the client as well.
 *
 * @example
 * const { data } = useQuery(toDocument(bookById), { variables: { id } });
 */
export function toDocument<Result, Variables>(
  prepared: Prepared<Result, Variables>,
): TypedDocumentNode<Result, Variables>;
export function toDocument<P extends RequestBody>(
  payload: P,
): TypedDocumentNode<ResultOf<P>, NoVariables extends VariablesOf<P> ? LooseVariables : VariablesOf<P>>;
export function toDocument(source: object): DocumentNode {
  const place = start("toDocument source");
  const template = payloadOf(source);
  const { query, variables, operationName } = (template ?? source ?? {}) as RequestBody;
  if (typeof query !== "string") expected(place, "a prepared operation or a payload");
  const entries = Object.entries(variables ?? {});
  const fixed = entries.find(([, value]) => value !== undefined && !isParam(value));
  // With params, the caller passes the client only their values, so a fixed value would never be sent.
  if (fixed && (template || entries.some(([, value]) => isParam(value)))) {
    const sentence = `${quote(fixed[0])} has a fixed value, which a document cannot hold. Make it a param, or write it in args.`;
    fail(at(at(place, "variables"), fixed[0]), "INVALID_VARIABLE", sentence);
  }
  // The client sends the values of a document's variables as they are, so nothing would call `serialize`.
  const custom = entries.find(([, value]) => isParam(value) && value.serialize);
  if (custom) {
    const sentence = `${quote(custom[0])} needs a custom scalar's serialize, which a document cannot call. Call the prepared operation, and pass on its payload and variables.`;
    fail(at(at(place, "variables"), custom[0]), "INVALID_VARIABLE", sentence);
  }
  const key = `${operationName ?? ""} ${query}`;
  const known = bySource.get(source);
  const document =
    known?.key === key
      ? known.document
      : remember(byKey, MAX_CACHED_TEXTS, key, () => parseOperation(query, operationName ?? ""));
  bySource.set(source, { key, document });
  return document;
}
