// Reads a query in any form that it may come in: a string, graphql-codegen's `String` object, or a `DocumentNode`.
import { at, expected, type Place } from "../errors/place.js";
import { readAst } from "./ast.js";
import { type Document, parseDocument, pickOperation } from "./document.js";
import { asText } from "./lexer.js";
import type { OperationNode } from "./nodes.js";
import { printFragment, printOperation } from "./printer.js";

export function isAst(source: unknown): boolean {
  return (source as { kind?: unknown } | undefined)?.kind === "Document";
}

export function readDocument(place: Place, source: unknown): Document {
  if (isAst(source)) return readAst(place, source);
  return parseDocument(place, asText(source) ?? expected(place, "a string or a DocumentNode"));
}

/** A payload's text, parsed, and the operation that it runs. */
export interface Parsed {
  readonly document: Document;
  readonly operation: OperationNode;
}

export function parsePayload(place: Place, payload: { query?: unknown; operationName?: unknown }): Parsed {
  const document = readDocument(at(place, "query"), payload.query);
  return { document, operation: pickOperation(at(place, "operationName"), document, payload.operationName) };
}

/** The text to send for a source that has been read as `document`. Text stays as it was written. */
export function textOf(source: unknown, { operations, fragments }: Document): string {
  const text = asText(source);
  if (text !== undefined) return text;
  const printed = operations.map((operation) => printOperation(operation, {}));
  return [...printed, ...[...fragments.values()].map((fragment) => printFragment(fragment))].join(" ");
}
