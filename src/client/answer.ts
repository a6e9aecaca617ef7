import type { GqlError, GqlResult } from "../types/response.js";
import { isArray, isObject } from "../values/objects.js";
import { type FailureReason, GqlRequestError, type GqlRequestErrorCode } from "./error.js";

/** What one HTTP exchange gave. It has a `result` or a `failure`, and a `reason` unless all went well. */
export interface Answer {
  readonly status?: number | undefined;
  readonly headers?: Headers | undefined;
  readonly result?: GqlResult | undefined;
  /** The parsed JSON or the text of a failed response. */
  readonly body?: unknown;
  /** Why there is no GraphQL result. */
  readonly failure?: {
    readonly code: GqlRequestErrorCode;
    readonly message: string;
    readonly cause?: unknown;
  };
  /** A sentence about the exchange that the server's own errors do not give. */
  readonly hint?: string | undefined;
  /** Whether it is certain that the request reached no server. */
  readonly isUnconnected?: boolean;
  /** Whether `fetch` followed a redirect, so that this may be the answer to another request than ours. */
  readonly isRedirected?: boolean;
  readonly reason?: FailureReason | undefined;
  readonly retryAfterMs?: number | undefined;
  /** Whether nothing but the words of an error gave `retryAfterMs`. */
  readonly isWaitInWords?: boolean | undefined;
  /** Whether the user's `classify` gave the reason. */
  readonly isClassified?: boolean;
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** Outside 2xx a result must have errors, since frameworks write their own failures with a `data` key. */
export function isResult(status: number, body: unknown): body is GqlResult {
  if (!isObject(body) || !isObject(body.data ?? {}) || body.hasNext === true) return false;
  const errors = body.errors ?? [];
  return isArray(errors) && (errors.length > 0 || (!!body.data && isSuccess(status)));
}

export function hasPath(error: GqlError): boolean {
  return isArray(error?.path) && error.path.length > 0;
}

/** Whether an error points at a place in the request: by path, by location, or by Hasura's own kind of path. */
export function hasPlace(error: GqlError): boolean {
  return (
    hasPath(error) || !!error?.locations?.length || /^\$\.selectionSet\./.test(`${error?.extensions?.path}`)
  );
}

export function pointsAtPart({ result }: Answer): boolean {
  return !!result?.errors?.some(hasPlace);
}

/** Whether two requests failed in the same words. */
export function failedAlike(first: Answer, second: Answer): boolean {
  const words = ({ status, reason, failure, result }: Answer): string =>
    JSON.stringify([
      status,
      reason,
      failure?.code,
      [...new Set(result?.errors?.map((each) => each?.message))],
    ]);
  return words(first) === words(second);
}

function summarise([first, ...others]: readonly GqlError[]): string {
  const given: unknown = typeof first === "string" ? first : first?.message;
  const message = typeof given === "string" ? given : "The server sent an error with no message.";
  return others.length ? `${message} (and ${others.length} more)` : message;
}

/** A new error for an answer that has a reason. */
export function toError(answer: Answer): GqlRequestError {
  const { status, headers, reason, retryAfterMs, result, hint } = answer;
  const { code, message, ...cause } = answer.failure ?? {
    code: "GRAPHQL_ERROR",
    message: summarise(result?.errors ?? []),
  };
  return new GqlRequestError(code, hint ? `${message} ${hint}` : message, {
    data: result?.data,
    errors: result?.errors,
    extensions: result?.extensions,
    status,
    headers,
    reason,
    retryAfterMs,
    ...cause,
  });
}
