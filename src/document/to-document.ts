import { type DocumentNode, parse, separateOperations } from "graphql";
import { at, expected, fail, quote, start } from "../errors/place.js";
import { parseDocument, pickOperation } from "../language/document.js";
import { templateOf } from "../prepare.js";
import type { LooseVariables } from "../types/document.js";
import type { NoVariables, Prepared, ResultOf, VariablesOf } from "../types/payload.js";
import type { RequestBody } from "../types/response.js";
import { remember } from "../values/recent.js";
import { isParam } from "../variables/params.js";

/** A document that carries its types, in the form that Apollo Client, urql and graphql-request read. */
export interface TypedDocumentNode<Result, Variables> extends DocumentNode {
  /** Never present. */
  __apiType?: (variables: Variables) => Result;
}

/** Clients compare documents by identity, so one source keeps its document, and recent texts do too. */
const bySource = new WeakMap<object, { readonly key: string; readonly document: DocumentNode }>();
const byKey = new Map<string, DocumentNode>();
const MOST_TEXTS = 500;

/** Of several operations, `name` picks the one that the document holds, since clients take no other. A lone one may have any name. */
function readDocument(query: string, name: string): DocumentNode {
  const place = start("toDocument source");
  // For its errors, which have a code and a path.
  const own = parseDocument(at(place, "query"), query);
  const mustPick = !!name && own.operations.length > 1;
  if (mustPick) pickOperation(at(place, "operationName"), own, name);
  const document = parse(query, { noLocation: true });
  return mustPick ? separateOperations(document)[name] : document;
}

/**
 * A prepared operation or a payload as a document, the same one each time. A document holds no values, so give
 * the client a payload's `variables` with it.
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
  const template = templateOf(source);
  const { query, variables, operationName } = (template ?? source ?? {}) as RequestBody;
  if (typeof query !== "string") expected(place, "a prepared operation or a payload");
  const entries = Object.entries(variables ?? {});
  const fixed = entries.find(([, value]) => value !== undefined && !isParam(value));
  if (fixed && (template || entries.some(([, value]) => isParam(value)))) {
    const sentence = `${quote(fixed[0])} has a fixed value, which a document cannot hold. Make it a param, or write it in args.`;
    fail(at(at(place, "variables"), fixed[0]), "INVALID_VARIABLE", sentence);
  }
  const key = `${operationName ?? ""} ${query}`;
  const known = bySource.get(source);
  const document =
    known?.key === key
      ? known.document
      : remember(byKey, MOST_TEXTS, key, () => readDocument(query, operationName ?? ""));
  bySource.set(source, { key, document });
  return document;
}
