// The error that the client throws, with its codes and reasons.
import { CLASS_NAME, isInstance } from "../errors/error.js";
import type { DocumentBody } from "../types/document.js";
import type { GqlError, GqlResult } from "../types/response.js";

/** Why a call failed. Codes are stable; the sentences beside them may change. */
export type GqlRequestErrorCode =
  | "GRAPHQL_ERROR"
  | "HTTP_ERROR"
  | "INVALID_RESPONSE"
  | "NETWORK_ERROR"
  | "TIMEOUT"
  | "ABORTED"
  | "INVALID_REQUEST";

export const REASONS = ["throttled", "too-large", "unauthorized", "transient", "rejected"] as const;

/**
 * Why a request failed, in terms of what may help:
 * - `throttled`: waiting;
 * - `too-large`: a smaller request;
 * - `unauthorized`: other credentials;
 * - `transient`: another try;
 * - `rejected`: nothing but a change to the request.
 */
export type FailureReason = (typeof REASONS)[number];

interface Details extends GqlResult {
  status?: number | undefined;
  headers?: Headers | undefined;
  reason?: FailureReason | undefined;
  retryAfterMs?: number | undefined;
  request?: DocumentBody | undefined;
  cause?: unknown;
}

/**
 * A call that gave errors, or no GraphQL result. It never holds the request's headers.
 *
 * @example
 * if (error instanceof GqlRequestError) console.log(error.code, error.reason, error.errors);
 */
export class GqlRequestError extends Error {
  override readonly name: string = "GqlRequestError";
  readonly code: GqlRequestErrorCode;
  /** The response's errors; empty when no GraphQL result came. */
  readonly errors: GqlError[];
  /** Any partial data that came with the errors. */
  readonly data: unknown;
  readonly extensions: Record<string, unknown> | undefined;
  /** The HTTP status, if a response came. */
  readonly status: number | undefined;
  /** The response's headers. Not enumerable, so that a logged error shows no cookie. */
  declare readonly headers: Headers | undefined;
  /** The payload that you passed. Not enumerable, so that a logged error shows no variable. */
  declare readonly request?: DocumentBody | undefined;
  /** What kind of failure this was. Absent after an abort or a call's timeout, and if no request was sent. */
  readonly reason: FailureReason | undefined;
  /** How long the server asked you to wait, if it said. */
  readonly retryAfterMs: number | undefined;

  constructor(code: GqlRequestErrorCode, message: string, details: Details = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.errors = details.errors ?? [];
    this.data = details.data;
    this.extensions = details.extensions;
    this.status = details.status;
    this.reason = details.reason;
    this.retryAfterMs = details.retryAfterMs;
    for (const key of ["headers", "request"] as const)
      Object.defineProperty(this, key, { value: details[key], configurable: true, writable: true });
  }

  /** @internal */
  get [CLASS_NAME](): string {
    return "GqlRequestError";
  }

  /** Makes `instanceof` hold across copies of this package, such as its ESM and CJS builds. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the class that `instanceof` names, which may be a subclass.
    return isInstance(error, this);
  }
}

/** A copy of an error, with another message, other data or another request. */
export function amend(
  error: GqlRequestError,
  changes: { message?: string; data?: unknown; request?: DocumentBody | undefined },
): GqlRequestError {
  const { code, message, headers, request, cause, ...details } = error;
  return new GqlRequestError(code, changes.message ?? message, {
    ...details,
    headers,
    request,
    ...changes,
    ...(cause !== undefined && { cause }),
  });
}

/** The codes of the errors that the client throws with no answer from the server. */
const THROWN_CODES: readonly string[] = ["TIMEOUT", "ABORTED", "INVALID_REQUEST"];

/**
 * Adds the caller's payload to an error that the client threw. The error is copied, since one error may end the calls
 * of several callers. What a user's hook threw is returned as it is.
 */
export function withRequest<T>(error: T, request: DocumentBody | undefined): T | GqlRequestError {
  const isOurs = error instanceof GqlRequestError && Object.hasOwn(Object.getPrototypeOf(error), CLASS_NAME);
  return isOurs && THROWN_CODES.includes(error.code) && !error.request ? amend(error, { request }) : error;
}

/** The library's own errors stay as they are. Any other error was thrown by a callback of the user's. */
export function toFailure(error: unknown, request: DocumentBody | undefined): GqlRequestError {
  if (error instanceof GqlRequestError) return withRequest(error, request);
  return new GqlRequestError("ABORTED", "A callback threw; see cause.", { cause: error, request });
}
