import { type Parsed, type Part, parsePayload, readPart } from "../batch/part.js";
import { GqlBuildError } from "../errors/error.js";
import { at, type Place, start } from "../errors/place.js";
import { asText } from "../language/lexer.js";
import { isAst, readDocument, textOf } from "../language/source.js";
import type { DocumentBody } from "../types/document.js";
import type { OperationKind } from "../types/options.js";
import { GqlRequestError } from "./error.js";
import type { Settings } from "./options.js";
import { type Snapshot, takeSnapshot } from "./values.js";

/** A payload as it stood when the call was made. Most are sent without ever being parsed. */
export interface Body extends Snapshot {
  /** `undefined` for text that cannot be read. That is still sent, once and alone: the server has the last word. */
  kind(): OperationKind | undefined;
  /** Why `kind` found none. */
  syntaxError(): GqlBuildError | undefined;
  /** The type that the operation declares for a variable, or `""`. */
  typeOf(name: string): string;
  /** Whether the operation selects one root field, apart from `__typename`. */
  hasOneRoot(): boolean;
  /** `undefined` if it cannot share a request. */
  part(): Part | undefined;
}

/** What `read` gives, or the error with which it refuses. */
function attempt<T>(read: (place: Place) => T): { value?: T; error?: GqlBuildError } {
  try {
    return { value: read(start("payload")) };
  } catch (error) {
    if (error instanceof GqlBuildError) return { error };
    throw error;
  }
}

export function needsStream(query: unknown): boolean {
  return /@[\s,]*(defer|stream)\b/.test(`${query}`);
}

/** Runs a step of writing JSON, and refuses the call if that fails. */
export function orRefuse<T>(write: () => T): T {
  try {
    return write();
  } catch (cause) {
    if (cause instanceof GqlRequestError) throw cause;
    if (cause instanceof GqlBuildError)
      throw new GqlRequestError("INVALID_REQUEST", cause.message, { cause });
    const guess = cause instanceof RangeError ? "Does it contain itself?" : "See cause.";
    throw new GqlRequestError("INVALID_REQUEST", `The payload cannot be written as JSON. ${guess}`, {
      cause,
    });
  }
}

/** A document is printed at once. Text is left as it is, even if it cannot be parsed. */
function textIn(given: DocumentBody): string {
  const text = asText(given?.query);
  if (text !== undefined) return text;
  if (!isAst(given?.query))
    throw new GqlRequestError("INVALID_REQUEST", "Expected a payload such as { query, variables }.");
  const { value, error } = attempt((place) =>
    textOf(given.query, readDocument(at(place, "query"), given.query)),
  );
  if (error) throw new GqlRequestError("INVALID_REQUEST", error.message, { cause: error });
  return value as string;
}

export function readBody(payload: DocumentBody, { json }: Settings): Body {
  const query = textIn(payload);
  const given = query === payload.query ? payload : { ...payload, query };
  const { operationName } = given;
  let parsed: { value?: Parsed; error?: GqlBuildError } | undefined;
  function parse(): Parsed | undefined {
    parsed ??= attempt((place) => parsePayload(place, { query, operationName }));
    return parsed.value;
  }
  const kind = (): OperationKind | undefined => parse()?.operation.kind;
  if (query.includes("subscription") && kind() === "subscription") {
    throw new GqlRequestError(
      "INVALID_REQUEST",
      "A subscription needs a stream. Pass its payload to graphql-ws or graphql-sse.",
    );
  }

  const typeOf = (name: string): string =>
    parse()?.operation.variables.find((variable) => variable.name === name)?.type ?? "";
  const hasOwnJson = json.stringify !== JSON.stringify;
  const snapshot = orRefuse(() => takeSnapshot(given, { hasOwnJson, typeOf }));
  function part(): Part | undefined {
    if (snapshot.files.size || needsStream(query) || !parse()) return undefined;
    return attempt((place) => readPart(place, snapshot.payload, parse())).value;
  }
  function hasOneRoot(): boolean {
    const selections = parse()?.operation.selections ?? [];
    const writes = selections.filter((node) => node.kind !== "field" || node.name !== "__typename");
    return writes.length === 1 && writes[0].kind === "field";
  }
  return {
    payload: snapshot.payload,
    files: snapshot.files,
    kind,
    syntaxError: () => parsed?.error,
    typeOf,
    hasOneRoot,
    part,
  };
}
