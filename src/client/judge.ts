import type { GqlError } from "../types/response.js";
import { isArray, isObject } from "../values/objects.js";
import { type Answer, hasPath, hasPlace, isResult, isSuccess } from "./answer.js";
import type { FailureReason } from "./error.js";
import { signsIn, suggestsWait } from "./signs.js";
import { limitWait, statedWait, waitInWords } from "./wait.js";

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

const WRONG_URL: readonly number[] = [301, 302, 303, 307, 308, 404, 405, 410];

/** A body that is no GraphQL result may itself be the error, as GitHub's `{ message }` is. */
export function errorsIn(body: unknown): GqlError[] {
  if (!isObject(body)) return [];
  const errors = isArray(body.errors) ? body.errors : [body.errors ?? body];
  return errors.map((error) => (isObject(error) ? error : { message: error }) as GqlError);
}

/** Whether the headers of a response with no data say that it was throttled. */
function headersThrottle(headers: Headers, errors: readonly GqlError[]): boolean {
  if (headers.has("retry-after")) return true;
  if (headers.get("x-ratelimit-remaining") !== "0") return false;
  // The last request of a quota can be a bad one, whose errors point into it.
  return !errors.length || !errors.every(hasPlace) || suggestsWait(errors);
}

/** GitHub gives a caller with no token a limit of 0, which no wait will raise. */
function hasNoQuota(status: number, headers: Headers): boolean {
  const isRefused = status === 401 || status === 403;
  return isRefused && headers.get("x-ratelimit-limit") === "0" && !headers.has("retry-after");
}

function reasonFor(response: FailedResponse, errors: readonly GqlError[]): FailureReason {
  const { status, headers, body } = response;
  if (hasNoQuota(status, headers)) return "unauthorized";
  const result = isResult(status, body) ? body : undefined;
  const signs = signsIn(errors, status);
  const shows = (reason: FailureReason): boolean => signs.some((sign) => sign.reason === reason);

  if (shows("throttled") || (!result?.data && headersThrottle(headers, errors))) return "throttled";
  if (shows("too-large")) return "too-large";
  if (shows("unauthorized") && !(result && errors.some(hasPath))) return "unauthorized";
  // A 2xx with neither a result nor a complaint is taken for a cut-off answer, or a proxy's page.
  const isBroken =
    status === 500 || (isSuccess(status) && !(isObject(body) && (body.errors || body.hasNext)));
  return shows("transient") || (isBroken && !result) ? "transient" : "rejected";
}

/** Says what a failed response calls for. Retries, the queue and the command all act on this. */
export function judge(response: FailedResponse): Verdict & Pick<Answer, "isWaitInWords"> {
  const { headers, body } = response;
  const errors = errorsIn(body);
  const reason = reasonFor(response, errors);
  const stated = statedWait(headers, errors);
  const inWords = waitInWords(errors);
  const ofLimit = reason === "throttled" ? limitWait(headers, body, errors) : undefined;
  return {
    reason,
    retryAfterMs: stated ?? inWords ?? ofLimit,
    isWaitInWords: inWords !== undefined && (stated ?? ofLimit) === undefined,
  };
}

/** Whether an answer is about the URL or the credentials, so that any other payload would get it too. */
export function refusesEveryone({ status = 0, reason, failure, body, isClassified }: Answer): boolean {
  if (reason === "rejected") return !!failure && WRONG_URL.includes(status);
  if (reason !== "unauthorized") return false;
  return !!isClassified || signsIn(errorsIn(body), status).some(({ isFinal }) => isFinal);
}
