// Reads how long a server asks its client to wait.
import type { Unchecked } from "../types/payload.js";

const MINUTE = 60_000;
const LONGEST_BACKOFF = 10_000;

function numberIn(headers: Headers, name: string): number | undefined {
  const text = headers.get(name) ?? "";
  return /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
}

/** HTTP dates are in GMT, though the asctime form does not say so. */
function dateIn(headers: Headers, name: string): number | undefined {
  const text = headers.get(name) ?? "";
  if (!/\d:\d\d/.test(text)) return undefined;
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text) || undefined;
}

/** The time until a moment on the server's clock. `Date` has whole seconds, so it counts only when ours is well off. */
function until(time: number | undefined, headers: Headers, now: number): number | undefined {
  const theirs = dateIn(headers, "date") ?? now;
  return time && Math.max(0, time - (Math.abs(theirs - now) > 5000 ? theirs : now));
}

export function retryAfter(headers: Headers, now: number): number | undefined {
  const seconds = numberIn(headers, "retry-after");
  return seconds === undefined ? until(dateIn(headers, "retry-after"), headers, now) : seconds * 1000;
}

/** GitHub gives epoch seconds, Linear epoch milliseconds, and others seconds from now. Their sizes tell them apart. */
function resetIn(headers: Headers, quota: string, now: number): number | undefined {
  const reset = numberIn(headers, `${quota}-reset`);
  if (reset === undefined) return undefined;
  if (reset < 1e9) return reset * 1000;
  return until(reset < 1e12 ? reset * 1000 : reset, headers, now);
}

const QUOTAS: readonly string[] = ["x-ratelimit", "x-ratelimit-requests", "x-ratelimit-complexity"];

/** The time until the quotas that are used up start again. */
export function spentQuotaWait(headers: Headers, now: number): number | undefined {
  const spent = QUOTAS.filter((quota) => numberIn(headers, `${quota}-remaining`) === 0);
  return latestReset(headers, spent, now);
}

function latestReset(headers: Headers, quotas: readonly string[], now: number): number | undefined {
  const waits = quotas.flatMap((quota) => resetIn(headers, quota, now) ?? []);
  return waits.length ? Math.max(...waits) : undefined;
}

/** The time that Shopify's leaky bucket needs to hold this request's cost. */
export function refillWait(body: Unchecked): number | undefined {
  const cost = body?.extensions?.cost;
  const lacking = cost?.requestedQueryCost - cost?.throttleStatus?.currentlyAvailable;
  const seconds = lacking / cost?.throttleStatus?.restoreRate;
  return Number.isFinite(seconds) ? Math.max(0, Math.ceil(seconds * 1000)) : undefined;
}

/** The wait of a throttled answer that has no `Retry-After`. */
export function limitWait(
  headers: Headers,
  body: unknown,
  isSecondary: boolean,
  now: number,
): number | undefined {
  // GitHub names its hourly reset on every answer, and its secondary limit has nothing to do with that.
  const reset = spentQuotaWait(headers, now) ?? (isSecondary ? undefined : latestReset(headers, QUOTAS, now));
  return reset ?? refillWait(body) ?? (isSecondary ? MINUTE : undefined);
}

/** The wait after `failures` earlier tries. Up to a quarter is added at random, so that clients spread out. */
export function backoff(delayMs: number, failures: number): number {
  const doubled = Math.min(delayMs * 2 ** Math.min(failures, 30), Math.max(delayMs, LONGEST_BACKOFF));
  return doubled * (1 + Math.random() / 4);
}
