// What proves that a write did not run, and so may be sent again. A resolver may write and then raise any error, and
// a gateway may pass on any code. So while a sign may match broadly, a proof must match a vendor's whole message or
// shape, as vendors.ts gives them.
import { rootFields } from "../batch/root-fields.js";
import type { GqlError } from "../types/response.js";
import { isObject } from "../values/objects.js";
import {
  type Answer,
  hasPath,
  hasRun,
  isSuccess,
  mayHaveRoot,
  type PartAnswer,
  type SentPayload,
} from "./answer.js";
import { ownWords } from "./echo.js";
import { errorsIn } from "./judge.js";
import { codeOf, hasHint } from "./signs.js";
import {
  ENVELOP_REFUSAL,
  GRAPHQL_JS_INVALID_REQUEST,
  HASURA_INVALID_REQUEST,
  REFUSALS,
  type Refusal,
} from "./vendors.js";

/** The mutations of one request, and the answer to that request. */
export interface Writes {
  readonly tasks: readonly SentPayload[];
  readonly answer: Answer;
}

/** Whether one error of an answer shows that the server refused to run the request. */
type Proof = (error: GqlError, writes: Writes) => boolean;

/**
 * Whether a code, without its vendor's message, can show that nothing ran. Hasura passes on the code of a failed action
 * in a 200 with no `data` key, after the request's earlier writes ran.
 */
function isCodeEnough(writes: Writes): boolean {
  return isOneWrite(writes) || !isSuccess(writes.answer.status ?? 200);
}

/** Whether an error is this refusal, as its vendor sends it. */
function isExactly(refusal: Refusal, error: GqlError, writes: Writes): boolean {
  const { hint, proof, shape } = refusal;
  const { answer } = writes;
  if (!proof || !hasHint(error, refusal, answer.isEcho) || shape?.(error, answer) === false) return false;
  return !!ownWords(error, proof, answer.isEcho) || (typeof hint === "string" && isCodeEnough(writes));
}

/** Whether an error is a guard's refusal of one field. */
function isFromGuard(error: GqlError, { isEcho }: Answer): boolean {
  return Object.values(REFUSALS)
    .flat()
    .some(({ proof, place }) => place === "field" && proof && ownWords(error, proof, isEcho));
}

/** Hasura's errors have `extensions.path`, such as `"$"` or `"$.selectionSet.save"`. */
function isFromHasura(error: GqlError): boolean {
  return `${error.extensions?.path}`.startsWith("$");
}

/** Whether an error is a vendor's refusal of the whole request. */
function isVendorRefusal(error: GqlError, writes: Writes): boolean {
  const rows = Object.values(REFUSALS)
    .flat()
    .filter(({ isSentByHasura }) => isSentByHasura || !isFromHasura(error));
  return rows.some((row) => row.place !== "field" && isExactly(row, error, writes));
}

const VALIDATION_CODES: readonly unknown[] = [
  "GRAPHQL_PARSE_FAILED",
  "GRAPHQL_VALIDATION_FAILED",
  "validation-failed",
];

export function hasValidationCode(error: GqlError): boolean {
  return VALIDATION_CODES.includes(codeOf(error));
}

/**
 * Whether an error with a validation code is about this request, rather than passed on by a Hasura action. Hasura's own
 * `validation-failed` points at a root field or the variables, or is in one of a few known messages. The other codes
 * need a location in the query, or a message of graphql-js.
 */
function isRequestInvalid(error: GqlError, writes: Writes): boolean {
  if (!hasValidationCode(error)) return false;
  if (isCodeEnough(writes)) return true;
  const says = (words: RegExp): boolean => !!ownWords(error, words, writes.answer.isEcho);
  if (codeOf(error) !== "validation-failed")
    return !isFromHasura(error) && (hasLocation(error) || GRAPHQL_JS_INVALID_REQUEST.some(says));
  const [path, root] = /^\$\.(?:variableValues|selectionSet\.(\w+))/.exec(`${error.extensions?.path}`) ?? [];
  if (!root) return !!path || HASURA_INVALID_REQUEST.some(says);
  return writes.tasks.some(
    ({ part }) => part && rootFields(part).some(({ key, name }) => root === key || root === name),
  );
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
export function isOneWrite({ tasks }: Writes): boolean {
  return tasks.length === 1 && tasks[0].body.hasOneRoot();
}

/** Whether the answer has errors, and each of them matches at least one of the proofs. */
function everyError(writes: Writes, ...proofs: readonly Proof[]): boolean {
  const errors = errorsIn(writes.answer.body);
  return errors.length > 0 && errors.every((error) => proofs.some((proof) => proof(error, writes)));
}

/**
 * Whether a single write got a 429 before its resolver ran. Mercurius sends such a 429 with `data: null` and
 * `Retry-After`. An error below the root field, as at `["save", "author"]`, shows that the resolver did run.
 */
function isThrottledAtItsRoot(writes: Writes): boolean {
  const { status, headers, result, body } = writes.answer;
  if (status !== 429 || !isOneWrite(writes)) return false;
  if (errorsIn(body).some((error) => hasPath(error) && error.path?.length !== 1)) return false;
  return result?.data === undefined || !!headers?.has("retry-after");
}

/**
 * Whether an answer with `data: null` is a refusal. By the spec, a `data` key means that execution began, so
 * only known exceptions count, such as Mercurius's validation errors.
 */
function isRefusedWithNullData(writes: Writes, status: number): boolean {
  const isTooLarge: Proof = (error) =>
    REFUSALS["too-large"].some(
      (row) =>
        (isClientError(status) ? row.place !== "field" : row.place === "null-data") &&
        isExactly(row, error, writes),
    );
  if (!isClientError(status)) return everyError(writes, isTooLarge);
  // A server may strip the path from a resolver's error and leave its location. So a location shows a validation
  // error only under a status that says "invalid request".
  const invalid = status === 400 || status === 422 ? [hasValidationCode, hasLocation] : [hasValidationCode];
  return everyError(writes, ...invalid, isTooLarge);
}

/**
 * Whether a single write was refused with a known code for a throttle or bad credentials, or by a guard. This
 * is no proof for merged writes: Hasura passes on an action's error with no path and no data, after earlier
 * writes ran.
 */
function isOneWriteRefused(writes: Writes): boolean {
  const rows = [...REFUSALS.throttled, ...REFUSALS.unauthorized.filter((row) => row.refusesEveryPayload)];
  const hasRefusingCode: Proof = (error) =>
    rows.some((row) => typeof row.hint === "string" && hasHint(error, row, undefined));
  return (
    isOneWrite(writes) && everyError(writes, hasRefusingCode, (error) => isFromGuard(error, writes.answer))
  );
}

/**
 * Whether an answer with no `data` key is a refusal. Only the status, the body and the user's `classify`
 * count. Headers do not: `x-ratelimit-remaining: 0` also comes with the request that ran and used up the
 * quota.
 */
function isRefusedWithoutData(writes: Writes, status: number): boolean {
  const { isClassified, reason } = writes.answer;
  if (isClientError(status) || everyError(writes, isRequestInvalid, isVendorRefusal)) return true;
  if (isSuccess(status) && everyError(writes, hasLocation)) return true;
  if (isClassified) return reason === "throttled" || reason === "unauthorized" || reason === "too-large";
  return isOneWriteRefused(writes);
}

/**
 * Whether a body that is no GraphQL result still holds a root field that was asked for. A middleware may set
 * a 429 or a 409 on the answer to a write that ran. WordPress's `{ data: { status: 401 } }` holds no such
 * field.
 */
function holdsRootField({ tasks, answer: { body } }: Writes): boolean {
  const keys = isObject(body) && isObject(body.data) ? Object.keys(body.data) : [];
  return keys.some((key) => mayHaveRoot(tasks, key));
}

/** Whether the server refused a request as a whole, before it ran any write. */
export function ranNothing(writes: Writes): boolean {
  const { answer, tasks } = writes;
  const { status, result, isUnconnected, isRedirected } = answer;
  if (status === undefined) return !!isUnconnected;
  if (isRedirected || result?.data || holdsRootField(writes)) return false;
  // The connection was lost after the status came, so nobody knows whether the body had data.
  if (answer.failure?.code === "NETWORK_ERROR") return false;
  // A gateway that lost or gave up on the server behind it cannot know what ran there, whatever errors it passes on.
  if ((status === 502 || status === 504) && !answer.isClassified) return false;
  const hasDataKey = result?.data === null;
  // @envelop/rate-limiter checks every field first, and runs nothing if any field is over its limit.
  // Its errors have a path, so the same words with no path were passed on by something else.
  const isFromEnvelop: Proof = (error) => hasPath(error) && !!ownWords(error, ENVELOP_REFUSAL, answer.isEcho);
  if (!hasDataKey && everyError(writes, isFromEnvelop)) return true;
  if (isThrottledAtItsRoot(writes)) return true;
  if (hasRun(answer, tasks)) return false;
  return hasDataKey ? isRefusedWithNullData(writes, status) : isRefusedWithoutData(writes, status);
}

/**
 * Whether a guard refused every root field of a payload. The error's path must be the root field itself, not a
 * field below.
 */
export function wasStoppedByGuard({ part }: SentPayload, answer: PartAnswer): boolean {
  if (!part || !answer.inside.length) return false;
  return rootFields(part).every(({ key, name }) =>
    answer.inside.some((error) => {
      if (error.path?.length !== 1 || error.path[0] !== key) return false;
      return ownWords(error, ENVELOP_REFUSAL, answer.isEcho)?.[1] === name || isFromGuard(error, answer);
    }),
  );
}

/**
 * Whether every error hints at a limit on size that its vendor checks before anything runs. That blames the payload,
 * but is no proof, since the words or the shape may not be the vendor's.
 */
export function isCalledTooLarge(writes: Writes): boolean {
  return everyError(writes, (error) =>
    REFUSALS["too-large"].some((row) => row.proof && hasHint(error, row, writes.answer.isEcho)),
  );
}
