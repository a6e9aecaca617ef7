// Gives a failed response its `FailureReason`, and the time to wait before the next request.
import type { GqlError } from "../types/response.js";
import { isArray, isObject } from "../values/objects.js";
import { type Answer, hasPath, hasPlace, isResult, isSuccess } from "./answer.js";
import type { IsEcho } from "./echo.js";
import type { FailureReason } from "./error.js";
import { signsOf, suggestsWait } from "./signs.js";
import { limitWait, statedWait, waitInWords } from "./wait.js";

/** A response that has errors, or no GraphQL result. */
export interface FailedResponse {
  status: number;
  headers: Headers;
  /** The parsed JSON, or else the text. */
  body: unknown;
}

/** Why a response failed. The `classify` option returns this. */
export interface Verdict {
  reason: FailureReason;
  /** How long to wait before the next request. */
  retryAfterMs?: number | undefined;
}

const WRONG_URL_STATUSES: readonly number[] = [301, 302, 303, 307, 308, 404, 405, 410];

/** The errors in any JSON body. A body with no `errors` counts as an error itself, as GitHub's `{ message }` does. */
export function errorsIn(body: unknown): GqlError[] {
  if (!isObject(body)) return [];
  const errors = isArray(body.errors) ? body.errors : [body.errors ?? body];
  return errors.map((error) => (isObject(error) ? error : { message: error }) as GqlError);
}

/** Whether the headers of a response with no data say that it was throttled. */
function headersShowThrottling(headers: Headers, errors: readonly GqlError[], isEcho?: IsEcho): boolean {
  if (headers.has("retry-after")) return true;
  if (headers.get("x-ratelimit-remaining") !== "0") return false;
  // A bad query can be the request that uses up the quota. If every error points into the query and none mentions a
  // rate limit, the failure is the query's own.
  return !errors.length || !errors.every(hasPlace) || suggestsWait(errors, isEcho);
}

/** GitHub gives a caller with no token a limit of 0, which no wait will raise. */
function hasNoQuota(status: number, headers: Headers): boolean {
  const isRefused = status === 401 || status === 403;
  return isRefused && headers.get("x-ratelimit-limit") === "0" && !headers.has("retry-after");
}

function reasonFor(response: FailedResponse, errors: readonly GqlError[], isEcho?: IsEcho): FailureReason {
  const { status, headers, body } = response;
  if (hasNoQuota(status, headers)) return "unauthorized";
  const result = isResult(status, body) ? body : undefined;
  const shows = (reason: Exclude<FailureReason, "rejected">): boolean =>
    signsOf(reason, errors, { status, isEcho }).length > 0;

  if (shows("throttled") || (!result?.data && headersShowThrottling(headers, errors, isEcho)))
    return "throttled";
  if (shows("too-large")) return "too-large";
  // An error with a path denies access to a single field, so the credentials themselves were accepted.
  if (shows("unauthorized") && !(result && errors.some(hasPath))) return "unauthorized";
  // A 2xx with no result and no errors is taken for a cut-off answer or a proxy's page, so another try may succeed.
  const isBroken =
    status === 500 || (isSuccess(status) && !(isObject(body) && (body.errors || body.hasNext)));
  return shows("transient") || (isBroken && !result) ? "transient" : "rejected";
}

/**
 * Says why a response failed and how long to wait. Retries, batching, bulk jobs and the command line all act on this.
 */
export function judge(response: FailedResponse, isEcho?: IsEcho): Verdict & Pick<Answer, "isWaitInWords"> {
  const { headers, body } = response;
  const errors = errorsIn(body);
  const reason = reasonFor(response, errors, isEcho);
  const stated = statedWait(headers, errors);
  const inWords = waitInWords(errors, isEcho);
  const untilLimitLifts = reason === "throttled" ? limitWait(headers, body, errors, isEcho) : undefined;
  return {
    reason,
    retryAfterMs: stated ?? inWords ?? untilLimitLifts,
    isWaitInWords: inWords !== undefined && (stated ?? untilLimitLifts) === undefined,
  };
}

/**
 * Whether a failure is due to the URL or the credentials, so that any other payload would fail too. A 404 page or a 401
 * counts. A 403 does not, since a firewall may send it for a single payload.
 */
export function refusesEveryPayload({ status = 0, reason, failure, body, isClassified }: Answer): boolean {
  if (reason === "rejected") return !!failure && WRONG_URL_STATUSES.includes(status);
  if (reason !== "unauthorized") return false;
  return !!isClassified || signsOf(reason, errorsIn(body), { status }).some((row) => row.refusesEveryPayload);
}

/** Whether new credentials may help. A 403 with no other sign means that the credentials are good, but not allowed. */
export function mayNeedRefresh({ status, reason, body, isClassified }: Answer): boolean {
  if (reason !== "unauthorized") return false;
  return !!isClassified || signsOf(reason, errorsIn(body), { status }).some(({ hint }) => hint !== 403);
}
