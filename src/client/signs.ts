// The signs by which servers say why they refused a request: statuses, error codes and messages, collected from
// vendors' docs, libraries' source and users' reports. Knowing a sign saves requests, but the table can never be
// complete, so batches and jobs must also be right for a server that is not listed. A sign is only a hint, so its
// pattern may match broadly. Proof that a mutation did not run is in bulk/decide/proofs.ts.
import type { GqlError } from "../types/response.js";
import type { FailureReason } from "./error.js";

export interface Sign {
  readonly reason: FailureReason;
  readonly status?: number;
  /** In an error's `extensions.code`, `type` (GitHub) or `errorType` (AppSync). */
  readonly code?: string;
  /** In an error's message, or in the `message` of a body that is no GraphQL result. */
  readonly message?: RegExp;
  /** The credentials themselves were refused, so every payload would get the same answer. */
  readonly isFinal?: true;
}

export const SECONDARY_LIMIT: RegExp = /secondary rate limit|abuse detection mechanism/i;

const SIGNS: readonly Sign[] = [
  { reason: "throttled", status: 429 },
  { reason: "throttled", code: "RATE_LIMITED" }, // GitHub, with status 200
  { reason: "throttled", code: "RATE_LIMIT" }, // GitHub, with status 200
  { reason: "throttled", message: SECONDARY_LIMIT }, // GitHub, with status 200 or 403
  { reason: "throttled", code: "THROTTLED" }, // Shopify, with status 200
  { reason: "throttled", code: "RATELIMITED" }, // Linear, with status 400
  { reason: "throttled", code: "REQUEST_RATE_LIMITED" }, // Apollo Router, with status 503
  { reason: "throttled", code: "rate-limit-exceeded" }, // Hasura
  { reason: "throttled", message: /^Complexity budget exhausted/ }, // monday, with status 200
  { reason: "throttled", message: /^was submitted too quickly$/ }, // GitHub
  { reason: "throttled", message: /^ThrottlerException: Too Many Requests$/ }, // Nest
  { reason: "throttled", message: /^You are trying to access '\w+' too often/ }, // @envelop/rate-limiter
  // graphql-rate-limit-directive
  { reason: "throttled", message: /^Too many requests, please try again in \d+ seconds\.$/ },

  { reason: "too-large", status: 413 },
  { reason: "too-large", status: 414 },
  { reason: "too-large", status: 431 },
  { reason: "too-large", code: "MAX_NODE_LIMIT_EXCEEDED" }, // GitHub
  { reason: "too-large", code: "RESOURCE_LIMITS_EXCEEDED" }, // GitHub, with partial data
  { reason: "too-large", code: "MAX_COST_EXCEEDED" }, // Shopify
  { reason: "too-large", code: "MAX_ALIASES_LIMIT" }, // Apollo Router
  { reason: "too-large", code: "MAX_ROOT_FIELDS_LIMIT" }, // Apollo Router
  { reason: "too-large", code: "MAX_HEIGHT_LIMIT" }, // Apollo Router
  { reason: "too-large", code: "COST_ESTIMATED_TOO_EXPENSIVE" }, // Apollo Router
  { reason: "too-large", code: "TOO_COMPLEX_QUERY" }, // Contentful
  { reason: "too-large", code: "HC0047" }, // Hot Chocolate
  { reason: "too-large", message: /\b(Aliases|Cost|depth|Directives|Token) limit of \d+ exceeded/i }, // graphql-armor
  { reason: "too-large", message: /^Query .* exceeds max (complexity|depth|breadth) of/ }, // graphql-ruby, Pothos
  { reason: "too-large", message: /^Query (is )?too (large|complex)\b/ }, // GitLab, Linear, async-graphql
  { reason: "too-large", message: /^operation has complexity \d+, which exceeds the limit/ }, // gqlgen
  { reason: "too-large", message: /^Max query (complexity|depth) should be \d+/ }, // webonyx
  { reason: "too-large", message: /^maximum query (complexity|depth) exceeded/ }, // graphql-java
  { reason: "too-large", message: /^The query exceeds the maximum cost of/ }, // Saleor
  { reason: "too-large", message: /^Query exceeds maximum (depth|breadth|complexity) \(/ }, // Pothos

  { reason: "unauthorized", isFinal: true, status: 401 },
  { reason: "unauthorized", isFinal: true, code: "invalid-jwt" }, // Hasura, with status 200
  { reason: "unauthorized", status: 403 },
  { reason: "unauthorized", code: "UNAUTHENTICATED" }, // Apollo Server and others

  { reason: "transient", status: 408 },
  { reason: "transient", status: 502 },
  { reason: "transient", status: 503 },
  { reason: "transient", status: 504 },
];

const TIME_WORDS =
  /rate[ _-]?limit|limit[ _-]exceeded|quota|throttl|too[ _-](many[ _-]requests|quickly|often)|try again/i;
const SIZE_WORDS = /too[ _](many|complex|large)|exceed/i;

export function codeOf(error: GqlError): unknown {
  return error?.extensions?.code ?? error?.type ?? error?.errorType;
}

function matchesSign(error: GqlError, { code, message }: Sign): boolean {
  if (code) return [error?.extensions?.code, error?.type, error?.errorType].includes(code);
  return typeof error?.message === "string" && !!message?.test(error.message);
}

export function signsIn(errors: readonly GqlError[], status?: number): Sign[] {
  return SIGNS.filter((sign) =>
    sign.status ? sign.status === status : errors.some((error) => matchesSign(error, sign)),
  );
}

function anyErrorMatches(words: RegExp, errors: readonly GqlError[]): boolean {
  return errors.some((error) => words.test(`${codeOf(error)} ${error?.message ?? error}`));
}

/**
 * Whether any error reads like a limit that lifts with time. "Quota reached" does, and "The title exceeds 80
 * characters" does not.
 */
export function suggestsWait(errors: readonly GqlError[] = []): boolean {
  return anyErrorMatches(TIME_WORDS, errors);
}

/**
 * Whether any error reads like a limit on either rate or size. The test is loose, and matches "The title exceeds 80
 * characters" too, so use it only as a ground for caution.
 */
export function suggestsLimit(errors: readonly GqlError[] = []): boolean {
  return suggestsWait(errors) || anyErrorMatches(SIZE_WORDS, errors);
}

/** Whether the request may have taken too long, so that a smaller request may pass. GitHub then answers 502 or 504. */
export function isTooSlow(status: number | undefined, code?: string): boolean {
  return status === 502 || status === 504 || code === "TIMEOUT";
}
