// The client's record of how a request ended, and the questions that calls and bulk jobs ask about that record.
import type { Part } from "../batch/part.js";
import { rootFields } from "../batch/root-fields.js";
import { withoutLocations } from "../batch/split.js";
import type { DocumentBody } from "../types/document.js";
import type { GqlError, GqlResult } from "../types/response.js";
import { copyData, type Dictionary, isArray, isObject } from "../values/objects.js";
import type { IsEcho } from "./echo.js";
import { type FailureReason, GqlRequestError, type GqlRequestErrorCode } from "./error.js";

/**
 * How one HTTP request ended. An answer has either a GraphQL `result` or a `failure`. `reason` is set whenever
 * something went wrong, which includes a result with errors.
 */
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
  /** Advice to add to the error's message, such as that the URL redirects. */
  readonly hint?: string | undefined;
  /** True if no connection was made, so that the request certainly reached no server. */
  readonly isUnconnected?: boolean;
  /** Whether `fetch` followed a redirect. The first server may then have run the request, whatever this answer says. */
  readonly isRedirected?: boolean;
  readonly reason?: FailureReason | undefined;
  readonly retryAfterMs?: number | undefined;
  /** Whether `retryAfterMs` comes only from an error's message, such as "try again in 5 minutes". See `askedWait`. */
  readonly isWaitInWords?: boolean | undefined;
  /** Whether the user's `classify` gave the reason. */
  readonly isClassified?: boolean;
  /** Set if the credentials were refused, and the user's `refresh` then threw `cause`. */
  readonly refreshFailure?: { readonly cause: unknown } | undefined;
  /** Whether words in an error's message were in the request, so that the server may only be quoting them. */
  readonly isEcho?: IsEcho | undefined;
}

/** A payload's share of the answer to a request. */
export interface PartAnswer extends Answer {
  /** The errors whose path or location certainly lies inside this payload. */
  readonly inside: readonly GqlError[];
}

/** What there is to know about a payload when its answer is judged. */
export interface SentPayload {
  readonly body: { readonly payload: Dictionary; hasOneRoot(): boolean };
  /** The parsed payload, ready to merge. `undefined` for a payload that must be sent alone. */
  readonly part: Part | undefined;
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/**
 * Whether a response's body is a complete GraphQL result. Outside 2xx a result must have errors, since web frameworks
 * write their own failures with a `data` key: a 500 with `{ data: { code: 7 } }` is not a result.
 */
export function isResult(status: number, body: unknown): body is GqlResult {
  if (!isObject(body) || !isObject(body.data ?? {}) || body.hasNext === true) return false;
  const errors = body.errors ?? [];
  return isArray(errors) && (errors.length > 0 || (!!body.data && isSuccess(status)));
}

export function hasPath(error: GqlError): boolean {
  return isArray(error?.path) && error.path.length > 0;
}

/** Whether an error points at a place in the request: by `path`, by `locations`, or by Hasura's `extensions.path`. */
export function hasPlace(error: GqlError): boolean {
  return (
    hasPath(error) || !!error?.locations?.length || /^\$\.selectionSet\./.test(`${error?.extensions?.path}`)
  );
}

/** Whether any error in the answer points at a place in the request, rather than at the request as a whole. */
export function pointsIntoRequest({ result }: Answer): boolean {
  return !!result?.errors?.some(hasPlace);
}

/** Whether one of the payloads has a root field with this key, or was not parsed and so might have. */
export function mayHaveRoot(payloads: readonly Partial<SentPayload>[], key: string): boolean {
  return payloads.some(({ part }) => !part || rootFields(part).some((root) => root.key === key));
}

/**
 * Whether an error was raised during execution, which a `path` normally shows. But graphql-ruby gives validation errors
 * a path too, starting at the operation or a fragment: `["query Q", "bok"]`. A path that starts like that counts only
 * if a payload may have a root field with that key.
 */
export function isFromResolver(error: GqlError, payloads: readonly Partial<SentPayload>[]): boolean {
  if (!hasPath(error)) return false;
  const step = `${error.path?.[0]}`;
  return !/^(query|mutation|fragment)\b/.test(step) || mayHaveRoot(payloads, step);
}

/**
 * Whether an answer holds a root field, or an error that a resolver raised. `false` means only that there is no such
 * sign: proof that a mutation did not run is in proofs.ts.
 */
export function hasRun({ result }: Answer, payloads: readonly Partial<SentPayload>[] = [{}]): boolean {
  if (Object.keys(result?.data ?? {}).length) return true;
  return !!result?.errors?.some((error) => isFromResolver(error, payloads));
}

/** Whether two requests failed with the same status, reason, failure code and error messages. */
export function failedAlike(first: Answer, second: Answer): boolean {
  const summaryOf = ({ status, reason, failure, result }: Answer): string =>
    JSON.stringify([
      status,
      reason,
      failure?.code,
      [...new Set(result?.errors?.map((each) => each?.message))],
    ]);
  return summaryOf(first) === summaryOf(second);
}

/**
 * Chooses between the answers to two tries of a payload. The later answer wins, unless only the earlier has data:
 * partial data followed by a 503 gives the partial data.
 */
export function better(earlier: Answer | undefined, later: Answer): Answer {
  return earlier?.result?.data && !later.result?.data ? earlier : later;
}

/** A copy of an answer that can be given to other callers: the errors alone, with no data, paths or locations. */
export function withoutOwnParts({ result, ...answer }: Answer): Answer {
  const errors = result?.errors?.map((error) => {
    if (typeof error !== "object" || !error) return error;
    const { path: _, ...rest } = withoutLocations(error);
    return copyData(rest) as typeof error;
  });
  return { ...answer, result: errors && { errors } };
}

function summarise([first, ...others]: readonly GqlError[]): string {
  const given: unknown = typeof first === "string" ? first : first?.message;
  const message = typeof given === "string" ? given : "The server sent an error with no message.";
  return others.length ? `${message} (and ${others.length} more)` : message;
}

/** Makes the error that a caller gets for a failed answer. */
export function toError(answer: Answer, request?: DocumentBody): GqlRequestError {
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
    request,
    ...cause,
    ...answer.refreshFailure,
  });
}
