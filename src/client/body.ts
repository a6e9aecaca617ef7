import { type Parsed, type Part, parsePayload, readPart } from "../batch/part.js";
import { GqlBuildError } from "../errors/error.js";
import { type Place, start } from "../errors/place.js";
import type { OperationKind } from "../types/options.js";
import type { RequestBody } from "../types/response.js";
import { GqlRequestError } from "./error.js";
import type { Settings } from "./options.js";
import { type Snapshot, takeSnapshot } from "./values.js";

/** A payload as it stood when the call was made. Most are sent without ever being parsed. */
export interface Body extends Snapshot {
  /** `undefined` for text that cannot be read. That is still sent, once and alone: the server has the last word. */
  kind(): OperationKind | undefined;
  /** Why `kind` found none. */
  syntaxError(): GqlBuildError | undefined;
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
    const guess = cause instanceof RangeError ? "Does it contain itself?" : "See cause.";
    throw new GqlRequestError("INVALID_REQUEST", `The payload cannot be written as JSON. ${guess}`, {
      cause,
    });
  }
}

export function readBody(given: RequestBody, { json }: Settings): Body {
  if (typeof given?.query !== "string")
    throw new GqlRequestError("INVALID_REQUEST", "Expected a payload such as { query, variables }.");
  const { query, operationName } = given;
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
  const { payload, files } = orRefuse(() => takeSnapshot(given, { hasOwnJson, typeOf }));
  function part(): Part | undefined {
    if (files.size || needsStream(query) || !parse()) return undefined;
    return attempt((place) => readPart(place, payload, parse())).value;
  }
  return { payload, files, kind, syntaxError: () => parsed?.error, part };
}
