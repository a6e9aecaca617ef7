// How servers say why they refused. From vendors' docs and their users' reports; Linear's are second-hand.

export interface Signs {
  readonly statuses: readonly number[];
  /** In an error's `type` (GitHub) or `extensions.code`. */
  readonly codes: readonly string[];
  /** In an error's message, or in the `message` of a body that is no GraphQL result. */
  readonly message?: RegExp;
}

export const SECONDARY_LIMIT: RegExp = /secondary rate limit|abuse detection mechanism/i;

export const SIGNS: Readonly<Record<"throttled" | "too-large" | "unauthorized" | "transient", Signs>> = {
  throttled: {
    statuses: [429],
    codes: [
      "RATE_LIMITED", // GitHub, with status 200
      "RATE_LIMIT", // GitHub, with status 200
      "THROTTLED", // Shopify, with status 200
      "RATELIMITED", // Linear, with status 400
    ],
    message: SECONDARY_LIMIT, // GitHub, with status 200 or 403
  },
  "too-large": {
    statuses: [413, 414],
    codes: [
      "MAX_NODE_LIMIT_EXCEEDED", // GitHub
      "RESOURCE_LIMITS_EXCEEDED", // GitHub, with partial data
      "MAX_COST_EXCEEDED", // Shopify
      "MAX_ALIASES_LIMIT", // Apollo Router
      "MAX_ROOT_FIELDS_LIMIT", // Apollo Router
      "MAX_HEIGHT_LIMIT", // Apollo Router
    ],
    message: /\b(Aliases|Cost|depth|Directives|Token) limit of \d+ exceeded/i, // graphql-armor
  },
  unauthorized: {
    statuses: [401, 403],
    codes: [
      "UNAUTHENTICATED", // Apollo Server and others
      "invalid-jwt", // Hasura, with status 200
    ],
  },
  transient: { statuses: [408, 502, 503, 504], codes: [] },
};

/** Whether a smaller request may pass. GitHub answers a query that is too slow with 502 or 504. */
export function isTooSlow(status: number | undefined, code?: string): boolean {
  return status === 502 || status === 504 || code === "TIMEOUT";
}
