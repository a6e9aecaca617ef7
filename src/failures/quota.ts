// Reads what a response's headers say about the caller's quotas.
import { longest, readDuration, timeUntil } from "./times.js";

interface Quota {
  readonly limit: number | undefined;
  readonly remaining: number | undefined;
  readonly resetMs: number | undefined;
}

/** Each prefix stands for three headers: `<prefix>-limit`, `<prefix>-remaining` and `<prefix>-reset`. */
const PREFIXES: readonly string[] = [
  "ratelimit",
  "x-ratelimit",
  "x-ratelimit-requests",
  "x-ratelimit-complexity",
  "x-contentful-ratelimit",
];

/** The limit to assume when there is no `<prefix>-limit` header. This is GitHub's hourly limit. */
const USUAL_LIMIT = 5000;
/** The limit to assume when a `RateLimit` header comes with no limit or policy. */
const USUAL_POLICY_LIMIT = 100;

function readCount(text: string | null | undefined): number | undefined {
  return text && /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
}

/**
 * Milliseconds until a quota resets. GitHub gives epoch seconds, Linear epoch milliseconds, and others seconds from
 * now. The size of the number tells which: `60` is a minute from now, and `1700000000` is a date.
 */
function readReset(text: string | null | undefined, headers: Headers): number | undefined {
  const number = readCount(text) ?? 0;
  if (number < 1e9) return readDuration(text);
  return timeUntil(number < 1e12 ? number * 1000 : number, headers);
}

function parameter(text: string | undefined, name: string): string | undefined {
  return new RegExp(`(?:^|[;,])\\s*${name}=([\\d.]+)`).exec(text ?? "")?.[1];
}

/**
 * Reads the `RateLimit` header of the IETF's drafts. Earlier drafts write `limit=100, remaining=0, reset=50`. Later
 * drafts write `"day";r=0;t=50`, with the limit in `RateLimit-Policy`.
 */
function draftQuotasIn(headers: Headers): Quota[] {
  const header = headers.get("ratelimit");
  if (!header) return [];
  const toQuota = (limit?: string, remaining?: string, reset?: string): Quota[] =>
    remaining
      ? [
          {
            limit: readCount(limit) ?? USUAL_POLICY_LIMIT,
            remaining: readCount(remaining),
            resetMs: readReset(reset, headers),
          },
        ]
      : [];
  const nameOf = (item: string): string => item.split(";")[0].trim();
  const policies = headers.get("ratelimit-policy")?.split(",") ?? [];
  return [
    ...toQuota(parameter(header, "limit"), parameter(header, "remaining"), parameter(header, "reset")),
    ...header.split(",").flatMap((item) => {
      const policy = policies.find((each) => nameOf(each) === nameOf(item));
      return toQuota(parameter(policy, "q"), parameter(item, "r"), parameter(item, "t"));
    }),
  ];
}

/**
 * All quotas in the headers, except any with a limit of 0, which no wait restores. GitHub gives 0 if there is no token.
 */
function quotasIn(headers: Headers | undefined): Quota[] {
  if (!headers) return [];
  const separate = PREFIXES.map((prefix) => ({
    limit: readCount(headers.get(`${prefix}-limit`)),
    remaining: readCount(headers.get(`${prefix}-remaining`)),
    resetMs: readReset(headers.get(`${prefix}-reset`), headers),
  }));
  return [...separate, ...draftQuotasIn(headers)].filter(({ limit }) => limit !== 0);
}

function isSpent({ remaining }: Quota): boolean {
  return remaining === 0;
}

function isLow({ limit = USUAL_LIMIT, remaining = 0 }: Quota): boolean {
  return remaining <= limit / 10;
}

function latestReset(quotas: readonly Quota[]): number | undefined {
  return longest(quotas.map(({ resetMs }) => resetMs));
}

export function isQuotaSpent(headers: Headers | undefined): boolean {
  return quotasIn(headers).some(isSpent);
}

/** Milliseconds until every used-up quota has reset, or `undefined` if the headers do not say. */
export function spentQuotaWait(headers: Headers | undefined): number | undefined {
  return latestReset(quotasIn(headers).filter(isSpent));
}

/**
 * Milliseconds until every quota with a tenth or less left has reset. A request can cost more than such a quota has.
 */
export function lowQuotaWait(headers: Headers): number | undefined {
  return latestReset(quotasIn(headers).filter(isLow));
}
