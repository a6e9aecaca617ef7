// What proves that a write did not run, and so may be sent again. A resolver may write and then raise any error, and
// a gateway may pass on any code. So while client/signs.ts matches broadly, a proof must match a vendor's whole
// message or shape: "Syntax Error: Token limit of 9 exceeded." is proof, and "Saved, but token limit of 9 exceeded"
// is not.
import { rootFields } from "../../batch/root-fields.js";
import { type Answer, hasPath, isSuccess } from "../../client/answer.js";
import { errorsIn } from "../../client/judge.js";
import { hasRun } from "../../client/ran.js";
import { codeOf, signsIn } from "../../client/signs.js";
import type { GqlError } from "../../types/response.js";
import { isObject } from "../../values/objects.js";
import type { Task } from "../task.js";
import type { Attempt } from "./state.js";

/** Whether one error of an answer shows that the server refused to run the request. */
type Proof = (error: GqlError, answer: Answer) => boolean;

const says =
  (whole: RegExp): Proof =>
  ({ message }) =>
    typeof message === "string" && whole.test(message);

const hasCode =
  (...codes: readonly unknown[]): Proof =>
  ({ extensions }) =>
    codes.includes(extensions?.code);

const both =
  (first: Proof, second: Proof): Proof =>
  (error, answer) =>
    first(error, answer) && second(error, answer);

/** Refusals for size from servers that send `data: null` though nothing ran. */
const REFUSALS_WITH_NULL_DATA: readonly Proof[] = [
  says(/^Query is too complex\.$/), // async-graphql
  says(/^operation has complexity \d+, which exceeds the limit of \d+$/), // gqlgen
  says(/^maximum query (complexity|depth) exceeded \d+ > \d+$/), // graphql-java
  says(/^The query exceeds the maximum cost of \d+\. Actual cost is \d+$/), // Saleor
];

/** Refusals of a whole request for its size. */
const SIZE_REFUSALS: readonly Proof[] = [
  ...REFUSALS_WITH_NULL_DATA,
  // graphql-armor
  says(/^Syntax Error: (Aliases|Query Cost|Query depth|Directives) limit of \d+ exceeded, found [\d.]+\.$/),
  says(/^Syntax Error: Token limit of \d+ exceeded\.$/),
  says(/^Query has (complexity|depth) of \d+, which exceeds max \1 of \d+$/), // graphql-ruby
  says(/^Query (complexity|depth|breadth) of \d+ exceeds max \1 of \d+$/), // Pothos, as a validation rule
  says(/^Max query (complexity|depth) should be \d+ but got \d+\.$/), // webonyx
  says(/^Query too complex$/), // Linear
  hasCode("MAX_COST_EXCEEDED"), // Shopify
  hasCode("MAX_ALIASES_LIMIT", "MAX_ROOT_FIELDS_LIMIT", "MAX_HEIGHT_LIMIT"), // Apollo Router
  hasCode("COST_ESTIMATED_TOO_EXPENSIVE"), // Apollo Router
  hasCode("HC0047"), // Hot Chocolate
  ({ type }) => type === "MAX_NODE_LIMIT_EXCEEDED", // GitHub
];

/** Refusals of a whole request, for any cause. They count only in an answer with no `data` key. */
const REFUSALS: readonly Proof[] = [
  ...SIZE_REFUSALS,
  ({ type }) => type === "RATE_LIMITED" || type === "RATE_LIMIT", // GitHub
  // GitHub's secondary limit is a bare `{ message }`, whose last sentences vary. No resolver can send that shape.
  both(
    says(/^You have (exceeded a secondary rate limit|triggered an abuse detection mechanism)\b/),
    (_, { result }) => !result,
  ),
  says(/^You have exceeded a secondary rate limit\. Please wait a few minutes before you try again\.$/), // GitHub
  both(hasCode("THROTTLED"), (_, { result }) => !!result?.extensions?.cost), // Shopify
  both(hasCode("REQUEST_RATE_LIMITED"), (_, { status }) => status === 503), // Apollo Router
  says(
    /^Complexity budget exhausted(, query cost \d+ budget remaining \d+ out of \d+ reset in \d+ seconds)?$/,
  ), // monday
];

const HASURA_REFUSALS: readonly Proof[] = [
  hasCode("rate-limit-exceeded"),
  both(hasCode("invalid-jwt"), says(/^Could not verify JWT: .+$/)),
];

/**
 * Whether an error is a vendor's own refusal. Hasura's errors have `extensions.path`, such as `"$"`. Another
 * vendor's words in such an error come from an action, which Hasura reports with no `data` key after earlier
 * writes ran.
 */
function isVendorRefusal(error: GqlError, answer: Answer): boolean {
  const matches = (proof: Proof): boolean => proof(error, answer);
  const isFromHasura = `${error.extensions?.path}`.startsWith("$");
  return HASURA_REFUSALS.some(matches) || (!isFromHasura && REFUSALS.some(matches));
}

const ENVELOP_REFUSAL = /^You are trying to access '(\w+)' too often$/;

/** The messages of "guards": checks that run before one field's resolver, and refuse only that field. */
const GUARDS: readonly RegExp[] = [
  /^was submitted too quickly$/, // GitHub
  /^ThrottlerException: Too Many Requests$/, // Nest
  /^Too many requests, please try again in \d+ seconds\.$/, // graphql-rate-limit-directive
  /^Query exceeds maximum (depth|breadth|complexity) \(\1: \d+, max: \d+\)$/, // Pothos
];

const VALIDATION_CODES: readonly unknown[] = [
  "GRAPHQL_PARSE_FAILED",
  "GRAPHQL_VALIDATION_FAILED",
  "validation-failed",
];

export function hasValidationCode(error: GqlError): boolean {
  return VALIDATION_CODES.includes(codeOf(error));
}

function hasLocation(error: GqlError): boolean {
  return !!error.locations?.length;
}

/**
 * Whether a status is a 4xx that refuses the request. 408 and nginx's 499 are timeouts, after which a write
 * may have run.
 */
function isClientError(status: number): boolean {
  return status >= 400 && status < 499 && status !== 408;
}

/**
 * Whether a request holds one payload with one root field. Of two root fields, the first may have run before
 * a refusal.
 */
export function isOneWrite({ tasks }: Attempt): boolean {
  return tasks.length === 1 && tasks[0].body.hasOneRoot();
}

/** Whether the answer has errors, and each of them matches at least one of the proofs. */
function everyError(answer: Answer, ...proofs: readonly Proof[]): boolean {
  const errors = errorsIn(answer.body);
  return errors.length > 0 && errors.every((error) => proofs.some((proof) => proof(error, answer)));
}

/**
 * Whether a single write got a 429 before its resolver ran. Mercurius sends such a 429 with `data: null` and
 * `Retry-After`. An error below the root field, as at `["save", "author"]`, shows that the resolver did run.
 */
function isThrottledAtItsRoot(attempt: Attempt): boolean {
  const { status, headers, result, body } = attempt.answer;
  if (status !== 429 || !isOneWrite(attempt)) return false;
  if (errorsIn(body).some((error) => hasPath(error) && error.path?.length !== 1)) return false;
  return result?.data === undefined || !!headers?.has("retry-after");
}

/**
 * Whether an answer with `data: null` is a refusal. By the spec, a `data` key means that execution began, so
 * only known exceptions count, such as Mercurius's validation errors.
 */
function isRefusedWithNullData({ answer }: Attempt, status: number): boolean {
  if (!isClientError(status)) return everyError(answer, ...REFUSALS_WITH_NULL_DATA);
  // A server may strip the path from a resolver's error and leave its location. So a location shows a validation
  // error only under a status that says "invalid request".
  const invalid = status === 400 || status === 422 ? [hasValidationCode, hasLocation] : [hasValidationCode];
  return everyError(answer, ...invalid, ...SIZE_REFUSALS);
}

/**
 * Whether a single write was refused with a known code for a throttle or bad credentials, or by a guard. This
 * is no proof for merged writes: Hasura passes on an action's error with no path and no data, after earlier
 * writes ran.
 */
function isOneWriteRefused(attempt: Attempt): boolean {
  const hasRefusingCode: Proof = (error) =>
    signsIn([error]).some(({ code, reason, isFinal }) => code && (reason === "throttled" || isFinal));
  return isOneWrite(attempt) && everyError(attempt.answer, hasRefusingCode, ...GUARDS.map(says));
}

/**
 * Whether an answer with no `data` key is a refusal. Only the status, the body and the user's `classify`
 * count. Headers do not: `x-ratelimit-remaining: 0` also comes with the request that ran and used up the
 * quota.
 */
function isRefusedWithoutData(attempt: Attempt, status: number): boolean {
  const { answer } = attempt;
  const { isClassified, reason } = answer;
  if (isClientError(status) || everyError(answer, hasValidationCode, isVendorRefusal)) return true;
  if (isSuccess(status) && everyError(answer, hasLocation)) return true;
  if (isClassified) return reason === "throttled" || reason === "unauthorized" || reason === "too-large";
  return isOneWriteRefused(attempt);
}

/**
 * Whether a body that is no GraphQL result still holds a root field that was asked for. A middleware may set
 * a 429 or a 409 on the answer to a write that ran. WordPress's `{ data: { status: 401 } }` holds no such
 * field.
 */
function holdsRootField({ tasks, answer: { body } }: Attempt): boolean {
  const keys = isObject(body) && isObject(body.data) ? Object.keys(body.data) : [];
  // An upload has no `part` to give its root fields, so any key may be a root field.
  return keys.some((key) =>
    tasks.some(({ part }) => !part || rootFields(part).some((root) => root.key === key)),
  );
}

/** Whether the server refused a request as a whole, before it ran any write. */
export function ranNothing(attempt: Attempt): boolean {
  const { answer, tasks } = attempt;
  const { status, result, isUnconnected, isRedirected } = answer;
  if (status === undefined) return !!isUnconnected;
  if (isRedirected || result?.data || holdsRootField(attempt)) return false;
  // The connection was lost after the status came, so nobody knows whether the body had data.
  if (answer.failure?.code === "NETWORK_ERROR") return false;
  // A gateway that lost or gave up on the server behind it cannot know what ran there, whatever errors it passes on.
  if ((status === 502 || status === 504) && !answer.isClassified) return false;
  const hasDataKey = result?.data === null;
  // @envelop/rate-limiter checks every field first, and runs nothing if any field is over its limit.
  // Its errors have a path, so the same words with no path were passed on by something else.
  if (!hasDataKey && everyError(answer, both(says(ENVELOP_REFUSAL), hasPath))) return true;
  if (isThrottledAtItsRoot(attempt)) return true;
  if (hasRun(answer, tasks)) return false;
  return hasDataKey ? isRefusedWithNullData(attempt, status) : isRefusedWithoutData(attempt, status);
}

/**
 * Whether a guard refused every root field of a task. The error's path must be the root field itself, not a
 * field below.
 */
export function wasStoppedByGuard({ part }: Task, errors: readonly GqlError[]): boolean {
  if (!part || !errors.length) return false;
  return rootFields(part).every(({ key, name }) =>
    errors.some(({ path, message }) => {
      if (path?.length !== 1 || path[0] !== key || typeof message !== "string") return false;
      return ENVELOP_REFUSAL.exec(message)?.[1] === name || GUARDS.some((guard) => guard.test(message));
    }),
  );
}
