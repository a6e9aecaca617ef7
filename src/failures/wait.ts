// Works out how long to wait before the next request: from what the server says, or by backoff. All in milliseconds.
import type { Any } from "../types/payload.js";
import type { GqlError } from "../types/response.js";
import { type Answer, hasPath } from "./answer.js";
import { type IsEcho, ownWords } from "./echo.js";
import { lowQuotaWait, spentQuotaWait } from "./quota.js";
import { dateIn, longest, readDuration, timeUntil } from "./times.js";
import { SECONDARY_LIMIT } from "./vendors.js";

const MINUTE = 60_000;
const LONGEST_BACKOFF = 10_000;
const WAIT_IN_WORDS = /\b(?:try again|retry|resets?) (?:in|after) (\d+(?:\.\d+)? (?:second|minute))/i;

/** The wait in `Retry-After`, or in monday's `retry_in_seconds`. */
export function statedWait(headers: Headers, errors: readonly GqlError[]): number | undefined {
  const inErrors = errors.map(({ extensions, retry_in_seconds: own }) => {
    const seconds = extensions?.retry_in_seconds ?? own;
    return typeof seconds === "number" && seconds >= 0 ? seconds * 1000 : undefined;
  });
  const inHeader =
    readDuration(headers.get("retry-after")) ?? timeUntil(dateIn(headers, "retry-after"), headers);
  return inHeader ?? longest(inErrors);
}

/** The wait in words such as "try again in 2 seconds". */
export function waitInWords(errors: readonly GqlError[], isEcho?: IsEcho): number | undefined {
  return longest(errors.map((error) => readDuration(ownWords(error, WAIT_IN_WORDS, isEcho)?.[1])));
}

/**
 * The time until Shopify's rate limit has regained enough points for this request. A cost of 150, with 50 points
 * available and 50 restored each second, gives 2000.
 */
export function refillWait(body: Any): number | undefined {
  const cost = body?.extensions?.cost;
  const lacking = cost?.requestedQueryCost - cost?.throttleStatus?.currentlyAvailable;
  const seconds = lacking / cost?.throttleStatus?.restoreRate;
  return Number.isFinite(seconds) ? Math.max(0, Math.ceil(seconds * 1000)) : undefined;
}

/**
 * The wait for a throttled response that states no wait: until a quota resets, or until Shopify's points refill, or a
 * minute for GitHub's secondary limit.
 */
export function limitWait(
  headers: Headers,
  body: unknown,
  errors: readonly GqlError[],
  isEcho?: IsEcho,
): number | undefined {
  const isSecondary = errors.some((error) => ownWords(error, SECONDARY_LIMIT, isEcho));
  // GitHub sends the reset time of its hourly quota with every response. That time does not apply to its secondary
  // limit, or to a limit on a single field.
  const mayBeQuota = !isSecondary && !errors.some(hasPath);
  const reset = spentQuotaWait(headers) ?? (mayBeQuota ? lowQuotaWait(headers) : undefined);
  return reset ?? refillWait(body) ?? (isSecondary ? MINUTE : undefined);
}

/**
 * The wait that an answer asks for, or 0. "Try again in 5 minutes" is often a stock phrase, so a wait that comes only
 * from an error's message is ignored unless it is shorter than `timeLeftMs`.
 */
export function askedWait({ retryAfterMs = 0, isWaitInWords }: Answer, timeLeftMs: number): number {
  return isWaitInWords && retryAfterMs >= timeLeftMs ? 0 : retryAfterMs;
}

/**
 * The wait before a retry: `delayMs`, doubled for each of `failures` earlier retries, up to ten seconds. Up to a
 * quarter is added at random, so that clients do not all retry together.
 */
export function backoff(delayMs: number, failures: number): number {
  const doubled = Math.min(delayMs * 2 ** Math.min(failures, 30), Math.max(delayMs, LONGEST_BACKOFF));
  return doubled * (1 + Math.random() / 4);
}
