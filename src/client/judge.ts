import type { GqlError, RequestBody } from "../types/response.js";
import { isArray, isObject } from "../values/objects.js";
import { type Answer, hasPath, isResult, isSuccess } from "./answer.js";
import type { FailureReason } from "./error.js";
import { signsIn } from "./signs.js";
import { limitWait, retryAfter, waitInErrors } from "./wait.js";

/** A response that has errors, or no GraphQL result. */
export interface FailedResponse {
  status: number;
  headers: Headers;
  /** The parsed JSON, or else the text. */
  body: unknown;
}

export interface Verdict {
  reason: FailureReason;
  /** How long to wait before the next request. */
  retryAfterMs?: number | undefined;
}

/** A query that any server which is up can answer. It is the control where no other is known to pass. */
export const FIRST_CONTROL: RequestBody = { query: "{ __typename }", variables: {} };

const WRONG_URL: readonly number[] = [301, 302, 303, 307, 308, 404, 405, 410];

/** A body that is no GraphQL result may itself be the error, as GitHub's `{ message }` is. */
export function errorsIn(body: unknown): GqlError[] {
  if (!isObject(body)) return [];
  const errors = isArray(body.errors) ? body.errors : [body.errors ?? body];
  return errors.map((error) => (isObject(error) ? error : { message: error }) as GqlError);
}

function reasonFor({ status, headers, body }: FailedResponse, errors: readonly GqlError[]): FailureReason {
  const result = isResult(status, body) ? body : undefined;
  const signs = signsIn(errors, status);
  const shows = (reason: FailureReason): boolean => signs.some((sign) => sign.reason === reason);

  const asksToWait = headers.has("retry-after") || headers.get("x-ratelimit-remaining") === "0";
  if (shows("throttled") || (asksToWait && !result?.data)) return "throttled";
  if (shows("too-large")) return "too-large";
  if (shows("unauthorized") && !(result && errors.some(hasPath))) return "unauthorized";
  // A 2xx with neither a result nor a complaint is taken for a cut-off answer, or a proxy's page.
  const isBroken =
    status === 500 || (isSuccess(status) && !(isObject(body) && (body.errors || body.hasNext)));
  return shows("transient") || (isBroken && !result) ? "transient" : "rejected";
}

/** Says what a failed response calls for. Retries, the queue and the command all act on this. */
export function judge(response: FailedResponse): Verdict {
  const { headers, body } = response;
  const errors = errorsIn(body);
  const reason = reasonFor(response, errors);
  const asked = retryAfter(headers) ?? waitInErrors(errors);
  return {
    reason,
    retryAfterMs: reason === "throttled" ? (asked ?? limitWait(headers, body, errors)) : asked,
  };
}

/** Whether an answer is about the URL or the credentials, so that any other payload would get it too. */
export function refusesEveryone({ status = 0, reason, failure, body, isClassified }: Answer): boolean {
  if (reason === "rejected") return !!failure && WRONG_URL.includes(status);
  if (reason !== "unauthorized") return false;
  return !!isClassified || signsIn(errorsIn(body), status).some(({ isFinal }) => isFinal);
}
