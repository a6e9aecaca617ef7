// What proves that a write did not run. A resolver may write and then raise any error, and a gateway may pass on any
// code. So where client/signs.ts matches broadly, a proof is a vendor's whole message or shape, from start to end.
import { rootFields } from "../../batch/root-fields.js";
import { type Answer, hasPath, isSuccess } from "../../client/answer.js";
import { errorsIn } from "../../client/judge.js";
import { hasRun } from "../../client/ran.js";
import { codeOf, signsIn } from "../../client/signs.js";
import type { GqlError } from "../../types/response.js";
import type { Task } from "../task.js";
import type { Attempt } from "./state.js";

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

/** Refusals of a whole request, which count only in an answer with no `data` key. */
const REFUSALS: readonly Proof[] = [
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

  ({ type }) => type === "RATE_LIMITED" || type === "RATE_LIMIT" || type === "MAX_NODE_LIMIT_EXCEEDED", // GitHub
  // GitHub's secondary limit is a bare `{ message }`, whose last sentences vary. No resolver can send that shape.
  both(
    says(/^You have (exceeded a secondary rate limit|triggered an abuse detection mechanism)\b/),
    (_, { result }) => !result,
  ),
  says(/^You have exceeded a secondary rate limit\. Please wait a few minutes before you try again\.$/), // GitHub
  both(hasCode("THROTTLED"), (_, { result }) => !!result?.extensions?.cost), // Shopify
  both(hasCode("REQUEST_RATE_LIMITED"), (_, { status }) => status === 503), // Apollo Router
  hasCode("rate-limit-exceeded"), // Hasura
  both(hasCode("invalid-jwt"), says(/^Could not verify JWT: .+$/)), // Hasura
  says(
    /^Complexity budget exhausted(, query cost \d+ budget remaining \d+ out of \d+ reset in \d+ seconds)?$/,
  ), // monday
];

const ENVELOP_REFUSAL = /^You are trying to access '(\w+)' too often$/;

/** The messages of checks that stand before one field's resolver. */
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

/** nginx's 499 is a timeout. */
function isClientError(status: number): boolean {
  return status >= 400 && status < 499 && status !== 408;
}

/** A payload with two root fields is two writes, of which the first may have run. */
export function isOneWrite({ tasks }: Attempt): boolean {
  return tasks.length === 1 && tasks[0].body.hasOneRoot();
}

function everyError(answer: Answer, ...proofs: readonly Proof[]): boolean {
  const errors = errorsIn(answer.body);
  return errors.length > 0 && errors.every((error) => proofs.some((proof) => proof(error, answer)));
}

/** Mercurius adds `data: null` to the 429 of a limit before the resolver. With several writes, the earlier ones may have run. */
function isThrottledAtItsRoot(attempt: Attempt): boolean {
  const { status, headers, result, body } = attempt.answer;
  if (status !== 429 || !isOneWrite(attempt)) return false;
  if (errorsIn(body).some((error) => hasPath(error) && error.path?.length !== 1)) return false;
  return result?.data === undefined || !!headers?.has("retry-after");
}

/** By the spec, an answer has a `data` key once execution has begun. Mercurius gives its validation errors one too. */
function isRefusedWithNullData({ answer }: Attempt, status: number): boolean {
  if (!isClientError(status)) return everyError(answer, ...REFUSALS_WITH_NULL_DATA);
  return everyError(answer, hasLocation, hasValidationCode, ...REFUSALS);
}

/** Hasura passes on the code of an action's error with no path and no data, after the earlier writes of the request ran. */
function isLoneWriteRefused(attempt: Attempt): boolean {
  const hasRefusingCode: Proof = (error) =>
    signsIn([error]).some(({ code, reason, isFinal }) => code && (reason === "throttled" || isFinal));
  return isOneWrite(attempt) && everyError(attempt.answer, hasRefusingCode, ...GUARDS.map(says));
}

/** A quota that this very request used up shows in the headers as well, so only the status and the body count. */
function isRefusedWithoutData(attempt: Attempt, status: number): boolean {
  const { answer } = attempt;
  const { isClassified, reason } = answer;
  if (isClientError(status) || everyError(answer, hasValidationCode, ...REFUSALS)) return true;
  if (isSuccess(status) && everyError(answer, hasLocation)) return true;
  if (isClassified) return reason === "throttled" || reason === "unauthorized" || reason === "too-large";
  return isLoneWriteRefused(attempt);
}

/** Whether the server refused a request as a whole, before it ran any write. */
export function ranNothing(attempt: Attempt): boolean {
  const { answer, tasks } = attempt;
  const { status, result, isUnconnected, isRedirected } = answer;
  if (status === undefined) return !!isUnconnected;
  if (isRedirected || result?.data) return false;
  const hasDataKey = result?.data === null;
  // @envelop/rate-limiter checks every field first, and runs nothing if one is over its limit.
  if (!hasDataKey && everyError(answer, says(ENVELOP_REFUSAL))) return true;
  if (isThrottledAtItsRoot(attempt)) return true;
  if (hasRun(answer, tasks)) return false;
  return hasDataKey ? isRefusedWithNullData(attempt, status) : isRefusedWithoutData(attempt, status);
}

/** Whether a guard refused each root field of a task, at the very top of that field. */
export function isGuarded({ part }: Task, errors: readonly GqlError[]): boolean {
  if (!part || !errors.length) return false;
  return rootFields(part).every(({ key, name }) =>
    errors.some(({ path, message }) => {
      if (path?.length !== 1 || path[0] !== key || typeof message !== "string") return false;
      return ENVELOP_REFUSAL.exec(message)?.[1] === name || GUARDS.some((guard) => guard.test(message));
    }),
  );
}
