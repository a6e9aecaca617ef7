// Reads the payload that a caller passed: checks it, copies its values, and parses its text only on demand.
import { type Parsed, type Part, parsePayload, readPart } from "../batch/part.js";
import { GqlBuildError } from "../errors/error.js";
import { at, type Place, start } from "../errors/place.js";
import { GqlRequestError } from "../failures/error.js";
import { asText } from "../language/lexer.js";
import { isAst, readDocument, textOf } from "../language/source.js";
import type { DocumentBody } from "../types/document.js";
import type { OperationKind } from "../types/options.js";
import type { Settings } from "./settings.js";
import { type Snapshot, takeSnapshot } from "./values.js";

/**
 * A payload as it stood when the call was made. The methods parse the text on first use, which most calls never need.
 */
export interface Body extends Snapshot {
  /**
   * `undefined` if the text cannot be parsed. Such text is still sent, alone and with no retry, since the server may
   * accept syntax that our parser does not.
   */
  kind(): OperationKind | undefined;
  /** The parser's error, after `kind()` has returned `undefined`. */
  syntaxError(): GqlBuildError | undefined;
  /** The type that the operation declares for a variable, such as `"ID!"`, or `""` if the variable is not declared. */
  typeOf(name: string): string;
  /** The operation's name, as a list that is empty if there is none. */
  names(): string[];
  /** Whether the operation selects one root field, apart from `__typename`. */
  hasOneRoot(): boolean;
  /** The payload in the form that can be merged with others, or `undefined` if the payload must be sent alone. */
  part(): Part | undefined;
}

/** Runs `read`, and returns a `GqlBuildError` instead of throwing it. */
function attempt<T>(read: (place: Place) => T): { value?: T; error?: GqlBuildError } {
  try {
    return { value: read(start("payload")) };
  } catch (error) {
    if (error instanceof GqlBuildError) return { error };
    throw error;
  }
}

/** Whether the text has `@defer` or `@stream`. The text is not parsed, so a match inside a string counts too. */
export function needsStream(query: unknown): boolean {
  return /@[\s,]*(defer|stream)\b/.test(`${query}`);
}

/** Runs `write`, which copies or serialises a payload, and turns whatever it throws into an `INVALID_REQUEST` error. */
export function orRefuse<T>(write: () => T): T {
  try {
    return write();
  } catch (cause) {
    if (cause instanceof GqlRequestError) throw cause;
    if (cause instanceof GqlBuildError)
      throw new GqlRequestError("INVALID_REQUEST", cause.message, { cause });
    // A circular value overflows the stack, which throws a RangeError.
    const guess = cause instanceof RangeError ? "Does it contain itself?" : "See cause.";
    throw new GqlRequestError("INVALID_REQUEST", `The payload cannot be written as JSON. ${guess}`, {
      cause,
    });
  }
}

/** The text of a payload's `query`. A document is printed, and text is returned unchecked. */
function queryTextOf(given: DocumentBody): string {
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
  const query = queryTextOf(payload);
  const given = query === payload.query ? payload : { ...payload, query };
  const { operationName } = given;
  let parsed: { value?: Parsed; error?: GqlBuildError } | undefined;
  function parse(): Parsed | undefined {
    parsed ??= attempt((place) => parsePayload(place, { query, operationName }));
    return parsed.value;
  }
  const kind = (): OperationKind | undefined => parse()?.operation.kind;
  // Looking for the word first spares nearly every call a parse.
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
    const roots = selections.filter((node) => node.kind !== "field" || node.name !== "__typename");
    return roots.length === 1 && roots[0].kind === "field";
  }
  return {
    payload: snapshot.payload,
    files: snapshot.files,
    kind,
    syntaxError: () => parsed?.error,
    typeOf,
    names: () => [parse()?.operation.name ?? operationName ?? ""].filter(Boolean),
    hasOneRoot,
    part,
  };
}
