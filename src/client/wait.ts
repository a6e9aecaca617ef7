// Reads how long a server asks its client to wait.
import type { Unchecked } from "../types/payload.js";
import type { GqlError } from "../types/response.js";
import { type Answer, hasPath } from "./answer.js";
import { lowQuotaWait, spentQuotaWait } from "./quota.js";
import { SECONDARY_LIMIT } from "./signs.js";
import { dateIn, longest, readDuration, timeUntil } from "./times.js";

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
export function waitInWords(errors: readonly GqlError[]): number | undefined {
  return longest(
    errors.map(({ message }) =>
      typeof message === "string" ? readDuration(WAIT_IN_WORDS.exec(message)?.[1]) : undefined,
    ),
  );
}

/** The time that Shopify's leaky bucket needs to hold this request's cost. */
export function refillWait(body: Unchecked): number | undefined {
  const cost = body?.extensions?.cost;
  const lacking = cost?.requestedQueryCost - cost?.throttleStatus?.currentlyAvailable;
  const seconds = lacking / cost?.throttleStatus?.restoreRate;
  return Number.isFinite(seconds) ? Math.max(0, Math.ceil(seconds * 1000)) : undefined;
}

/** The wait of a throttled answer that names none. */
export function limitWait(headers: Headers, body: unknown, errors: readonly GqlError[]): number | undefined {
  const isSecondary = errors.some(
    ({ message }) => typeof message === "string" && SECONDARY_LIMIT.test(message),
  );
  // GitHub names its hourly reset on every answer. Its secondary limit, or one field's, has nothing to do with that.
  const mayBeQuota = !isSecondary && !errors.some(hasPath);
  const reset = spentQuotaWait(headers) ?? (mayBeQuota ? lowQuotaWait(headers) : undefined);
  return reset ?? refillWait(body) ?? (isSecondary ? MINUTE : undefined);
}

/** The wait that an answer asks for, or 0. "Try again in 5 minutes" is often a stock phrase, so words count only within `mostMs`. */
export function askedWait({ retryAfterMs = 0, isWaitInWords }: Answer, mostMs: number): number {
  return isWaitInWords && retryAfterMs >= mostMs ? 0 : retryAfterMs;
}

/** The wait after `failures` earlier tries. Up to a quarter is added at random, so that clients spread out. */
export function backoff(delayMs: number, failures: number): number {
  const doubled = Math.min(delayMs * 2 ** Math.min(failures, 30), Math.max(delayMs, LONGEST_BACKOFF));
  return doubled * (1 + Math.random() / 4);
}
