// Reads how long a server asks its client to wait.
import type { Unchecked } from "../types/payload.js";
import type { GqlError } from "../types/response.js";
import { hasPath } from "./answer.js";
import { SECONDARY_LIMIT } from "./signs.js";

const MINUTE = 60_000;
const LONGEST_BACKOFF = 10_000;
const WAIT_IN_WORDS = /\b(?:try again|retry|resets?) (?:in|after) (\d+(?:\.\d+)?) (second|minute)/i;
const QUOTA_PREFIXES: readonly string[] = [
  "ratelimit",
  "x-ratelimit",
  "x-ratelimit-requests",
  "x-ratelimit-complexity",
  "x-contentful-ratelimit",
];

/** Some servers write seconds as `3s`. */
function numberIn(headers: Headers, name: string): number | undefined {
  const text = headers.get(name) ?? "";
  return /^\d+(\.\d+)?s?$/.test(text) ? Number.parseFloat(text) : undefined;
}

/** HTTP dates are in GMT, though the asctime form does not say so. */
function dateIn(headers: Headers, name: string): number | undefined {
  const text = headers.get(name) ?? "";
  if (!/\d:\d\d/.test(text)) return undefined;
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text) || undefined;
}

/** The time until a moment on the server's clock. `Date` has whole seconds, so it counts only when ours is well off. */
function until(time: number | undefined, headers: Headers): number | undefined {
  const ours = Date.now();
  const theirs = dateIn(headers, "date") ?? ours;
  return time && Math.max(0, time - (Math.abs(theirs - ours) > 5000 ? theirs : ours));
}

export function retryAfter(headers: Headers): number | undefined {
  const seconds = numberIn(headers, "retry-after");
  return seconds === undefined ? until(dateIn(headers, "retry-after"), headers) : seconds * 1000;
}

function longest(waits: readonly (number | undefined)[]): number | undefined {
  const given = waits.filter((wait) => wait !== undefined);
  return given.length ? given.reduce((a, b) => Math.max(a, b)) : undefined;
}

/** monday's `retry_in_seconds`, or words such as "try again in 2 seconds". */
export function waitInErrors(errors: readonly GqlError[]): number | undefined {
  return longest(
    errors.map(({ message, extensions, retry_in_seconds: own }) => {
      const seconds = extensions?.retry_in_seconds ?? own;
      if (typeof seconds === "number" && seconds >= 0) return seconds * 1000;
      const [, count, unit] = (typeof message === "string" && WAIT_IN_WORDS.exec(message)) || [];
      return unit ? Number(count) * (unit.toLowerCase() === "minute" ? MINUTE : 1000) : undefined;
    }),
  );
}

interface Quota {
  readonly limit?: number | undefined;
  readonly remaining: number | undefined;
  readonly resetMs: number | undefined;
}

/** GitHub gives epoch seconds, Linear epoch milliseconds, and others seconds from now. Their sizes tell them apart. */
function resetIn(headers: Headers, prefix: string): number | undefined {
  const reset = numberIn(headers, `${prefix}-reset`);
  if (reset === undefined) return undefined;
  if (reset < 1e9) return reset * 1000;
  return until(reset < 1e12 ? reset * 1000 : reset, headers);
}

function quotasIn(headers: Headers): Quota[] {
  const quotas: Quota[] = QUOTA_PREFIXES.map((prefix) => ({
    limit: numberIn(headers, `${prefix}-limit`),
    remaining: numberIn(headers, `${prefix}-remaining`),
    resetMs: resetIn(headers, prefix),
  }));
  // The IETF's draft lists its policies in one header: "default";r=0;t=50
  for (const policy of headers.get("ratelimit")?.split(",") ?? []) {
    const [remaining, seconds] = [/;\s*r=(\d+)/, /;\s*t=(\d+)/].map((pattern) => pattern.exec(policy)?.[1]);
    if (remaining && seconds) quotas.push({ remaining: Number(remaining), resetMs: Number(seconds) * 1000 });
  }
  return quotas;
}

function latestReset(headers: Headers, counts: (quota: Quota) => boolean): number | undefined {
  return longest(quotasIn(headers).map((quota) => (counts(quota) ? quota.resetMs : undefined)));
}

/** The time until the quotas that are used up start again. */
export function spentQuotaWait(headers: Headers): number | undefined {
  return latestReset(headers, ({ remaining }) => remaining === 0);
}

/** Whether a request may cost more than is left. Where no limit is given, GitHub's stands in. */
function isLow({ limit = 5000, remaining = 0 }: Quota): boolean {
  return remaining <= limit / 10;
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
  const reset = spentQuotaWait(headers) ?? (mayBeQuota ? latestReset(headers, isLow) : undefined);
  return reset ?? refillWait(body) ?? (isSecondary ? MINUTE : undefined);
}

/** The wait after `failures` earlier tries. Up to a quarter is added at random, so that clients spread out. */
export function backoff(delayMs: number, failures: number): number {
  const doubled = Math.min(delayMs * 2 ** Math.min(failures, 30), Math.max(delayMs, LONGEST_BACKOFF));
  return doubled * (1 + Math.random() / 4);
}
