// The ways in which servers say why they refused a request, collected from vendors' docs, libraries' source and users'
// reports. Knowing one saves requests, but the table can never be complete, so batches and jobs must also be right for
// a server that is not listed. signs.ts reads the hints, and proofs.ts the proofs.
import type { GqlError } from "../types/response.js";
import type { Answer } from "./answer.js";
import type { FailureReason } from "./error.js";

export interface Refusal {
  /** A status, an error's code, or words in its message. A hint gives a response its reason, and may match broadly. */
  readonly hint: number | string | RegExp;
  /**
   * The vendor's whole message, which beside the hint shows that a write did not run. A resolver may write and then
   * raise any words, so "Token limit of 9 exceeded." can be proof, and "Saved, but token limit of 9 exceeded" cannot.
   * Absent if the refusal may come after a write.
   */
  readonly proof?: RegExp;
  /** What else must be as the vendor sends it, for the proof to hold. */
  readonly shape?: (error: GqlError, answer: Answer) => boolean;
  /**
   * A proof normally holds only in an answer with no `data` key. This names the exception:
   * - `null-data`: the vendor may send `data: null`, though nothing ran;
   * - `field`: the error is at a root field, and comes from a "guard" that refuses only that field, before its resolver.
   */
  readonly place?: "null-data" | "field";
  /** Hasura itself sends this refusal. If an error from Hasura matches any other row, an action passed it on. */
  readonly isSentByHasura?: true;
  /** The credentials themselves were refused, so every payload would get the same answer. */
  readonly refusesEveryPayload?: true;
}

export const SECONDARY_LIMIT: RegExp = /secondary rate limit|abuse detection mechanism/i;
export const ENVELOP_REFUSAL: RegExp = /^You are trying to access '(\w+)' too often$/;

const hasType = ({ type }: GqlError): boolean => !!type;
const guard = (message: RegExp): Refusal => ({ hint: message, proof: message, place: "field" });

// biome-ignore format: a table, with one row a line.
const THROTTLED: readonly Refusal[] = [
  { hint: 429 },
  // GitHub. Its secondary limit is also a bare `{ message }` whose last sentences vary, which no resolver can send.
  { hint: "RATE_LIMITED", proof: /^API rate limit (already )?exceeded\b/, shape: hasType },
  { hint: "RATE_LIMIT", proof: /^API rate limit (already )?exceeded\b/, shape: hasType },
  { hint: SECONDARY_LIMIT, proof: /^You have exceeded a secondary rate limit\. Please wait a few minutes before you try again\.$/ },
  { hint: SECONDARY_LIMIT, proof: /^You have (exceeded a secondary rate limit|triggered an abuse detection mechanism)\b/, shape: (_, { result }) => !result },
  guard(/^was submitted too quickly$/),
  { hint: "THROTTLED", proof: /^Throttled$/, shape: (_, { result }) => !!result?.extensions?.cost }, // Shopify
  { hint: "RATELIMITED" }, // Linear, with status 400
  { hint: "REQUEST_RATE_LIMITED", proof: /^Your request has been rate limited$/, shape: (_, { status }) => status === 503 }, // Apollo Router
  { hint: "rate-limit-exceeded", proof: /^rate limit of \d+ exceeded$/, isSentByHasura: true },
  { hint: /^Complexity budget exhausted/, proof: /^Complexity budget exhausted(, query cost \d+ budget remaining \d+ out of \d+ reset in \d+ seconds)?$/ }, // monday
  guard(/^ThrottlerException: Too Many Requests$/), // Nest
  guard(/^Too many requests, please try again in \d+ seconds\.$/), // graphql-rate-limit-directive
  { hint: /^You are trying to access '\w+' too often/ }, // @envelop/rate-limiter, whose proof is ENVELOP_REFUSAL
];

const ARMOR = /\b(Aliases|Cost|depth|Directives|Token) limit of \d+ exceeded/i;
/** The start of the message is left out of the match, so that `ownWords` can tell an echo of the rest. */
const EXCEEDS_MAX = /exceeds max (complexity|depth|breadth) of(?<=^Query .*)/;
const TOO_COMPLEX = /^Query (is )?too (large|complex)\b/;
const ROUTER_LIMIT =
  /^Maximum (aliases|root fields|height \(field count\)) limit exceeded in this operation$/;

// biome-ignore format: a table, with one row a line.
const TOO_LARGE: readonly Refusal[] = [
  { hint: 413 },
  { hint: 414 },
  { hint: 431 },
  // GitHub. Its limit on resources comes with partial data.
  { hint: "MAX_NODE_LIMIT_EXCEEDED", proof: /^(This query|By the time) .+ possible nodes which exceeds the maximum limit of [\d,]+\.$/, shape: hasType },
  { hint: "RESOURCE_LIMITS_EXCEEDED" },
  // Shopify, whose message goes on with advice
  { hint: "MAX_COST_EXCEEDED", proof: /^Query cost is \d+, which exceeds the single query max cost limit\b/ },
  // Apollo Router
  { hint: "MAX_ALIASES_LIMIT", proof: ROUTER_LIMIT },
  { hint: "MAX_ROOT_FIELDS_LIMIT", proof: ROUTER_LIMIT },
  { hint: "MAX_HEIGHT_LIMIT", proof: ROUTER_LIMIT },
  { hint: "COST_ESTIMATED_TOO_EXPENSIVE", proof: /^query estimated cost \S+ exceeded configured maximum \S+$/ },
  { hint: "TOO_COMPLEX_QUERY", proof: /^Query cannot be executed\. The maximum allowed complexity/ }, // Contentful
  { hint: "HC0047", proof: /^The maximum allowed [a-z ]+ was exceeded\.$/ }, // Hot Chocolate
  // graphql-armor
  { hint: ARMOR, proof: /^Syntax Error: (Aliases|Query Cost|Query depth|Directives) limit of \d+ exceeded, found [\d.]+\.$/ },
  { hint: ARMOR, proof: /^Syntax Error: Token limit of \d+ exceeded\.$/ },
  { hint: EXCEEDS_MAX, proof: /^Query has (complexity|depth) of \d+, which exceeds max \1 of \d+$/ }, // graphql-ruby
  // Pothos, as a validation rule and as a plugin
  { hint: EXCEEDS_MAX, proof: /^Query (complexity|depth|breadth) of \d+ exceeds max \1 of \d+$/ },
  { hint: /^Query exceeds maximum (depth|breadth|complexity) \(/, proof: /^Query exceeds maximum (depth|breadth|complexity) \(\1: \d+, max: \d+\)$/, place: "field" },
  { hint: TOO_COMPLEX, proof: /^Query too complex$/ }, // Linear. The hint is GitLab's too.
  { hint: TOO_COMPLEX, proof: /^Query is too complex\.$/, place: "null-data" }, // async-graphql
  { hint: /^Max query (complexity|depth) should be \d+/, proof: /^Max query (complexity|depth) should be \d+ but got \d+\.$/ }, // webonyx
  { hint: /^operation has complexity \d+, which exceeds the limit/, proof: /^operation has complexity \d+, which exceeds the limit of \d+$/, place: "null-data" }, // gqlgen
  { hint: /^maximum query (complexity|depth) exceeded/, proof: /^maximum query (complexity|depth) exceeded \d+ > \d+$/, place: "null-data" }, // graphql-java
  { hint: /^The query exceeds the maximum cost of/, proof: /^The query exceeds the maximum cost of \d+\. Actual cost is \d+$/, place: "null-data" }, // Saleor
];

// biome-ignore format: a table, with one row a line.
const UNAUTHORIZED: readonly Refusal[] = [
  { hint: 401, refusesEveryPayload: true },
  { hint: 403 },
  { hint: "invalid-jwt", proof: /^Could not verify JWT: .+$/, shape: (_, { status }) => status === 200, refusesEveryPayload: true, isSentByHasura: true },
  { hint: "UNAUTHENTICATED" }, // Apollo Server and others
];

export const REFUSALS: Readonly<Record<Exclude<FailureReason, "rejected">, readonly Refusal[]>> = {
  throttled: THROTTLED,
  "too-large": TOO_LARGE,
  unauthorized: UNAUTHORIZED,
  transient: [{ hint: 408 }, { hint: 502 }, { hint: 503 }, { hint: 504 }],
};

/** Hasura's messages about a request or its variables. Their path is `$`, like that of an action's error. */
export const HASURA_INVALID_REQUEST: readonly RegExp[] = [
  /^(not a valid graphql query|no mutations exist|query is not allowed)$/,
  /^(unexpected variables in variableValues|expecting a value for non-nullable variable): /,
  /^(no such operation found in the document: |exactly one operation has to be present in the document)/,
  /^operationName cannot be used when an anonymous operation exists in the document$/,
];

/** How graphql-js's messages about an invalid request begin. Most servers also give them `locations`. */
export const GRAPHQL_JS_INVALID_REQUEST: readonly RegExp[] = [
  /^(Syntax Error: |Cannot query field "|Unknown (argument|type|directive|fragment) "|Variable "\$|Fields? "\w)/,
  /^(Expected value of type "|(Int|Float|String|Boolean|ID|Enum "\w+") cannot represent |Value "\w+" does not exist in ")/,
];
