// Says of each mutation in a request whether it ran, did not run, or may have. It is sent again only on proof.
import { rootFields } from "../../batch/root-fields.js";
import { hasPath, pointsAtPart } from "../../client/answer.js";
import { errorsIn } from "../../client/judge.js";
import { isFromResolver, type PartAnswer } from "../../client/share.js";
import { codeOf, signsIn, suggestsLimit } from "../../client/signs.js";
import type { GqlError } from "../../types/response.js";
import type { Task } from "../task.js";
import { waitLonger } from "./outage.js";
import type { Attempt, Decision, Judgement, Rules, State, Status } from "./state.js";

const INVALID: readonly unknown[] = [
  "GRAPHQL_PARSE_FAILED",
  "GRAPHQL_VALIDATION_FAILED",
  "validation-failed",
];

/** nginx's 499 is a timeout. */
function isClientError(status: number): boolean {
  return status >= 400 && status < 499 && status !== 408;
}

function isSizeLimit(error: GqlError): boolean {
  return signsIn([error]).some(({ reason, isLate }) => reason === "too-large" && !isLate);
}

function isGuard(error: GqlError): boolean {
  return signsIn([error]).some((sign) => sign.isGuard);
}

/** Whether the server refused the request as a whole, before it ran any of it. */
function ranNothing({ answer, tasks }: Attempt): boolean {
  const { status, result, body, isUnconnected, isRedirected, isClassified, reason } = answer;
  if (status === undefined) return !!isUnconnected;
  const errors = errorsIn(body);
  if (isRedirected || result?.data || errors.some((error) => isFromResolver(error, tasks))) return false;
  const all = (test: (error: GqlError) => boolean): boolean => errors.length > 0 && errors.every(test);
  if (all((error) => isSizeLimit(error) || INVALID.includes(codeOf(error)))) return true;

  const isInvalid = all((error) => !!error.locations?.length);
  // By the spec, an answer has a `data` key once execution has begun. Mercurius gives its validation errors one too.
  if (result && "data" in result) return isInvalid && isClientError(status);
  if (isClientError(status) || (isInvalid && status < 300)) return true;
  if (isClassified) return reason === "throttled" || reason === "unauthorized" || reason === "too-large";
  // A quota that this very request used up shows in the headers as well, so only the body counts.
  return signsIn(errors).some((sign) => sign.reason === "throttled" || sign.isFinal);
}

/** Whether each root of a write has, at its very top, an error that passes `test`. */
function isRefusedAtRoots(
  { part }: Task,
  errors: readonly GqlError[],
  test: (error: GqlError) => boolean,
): boolean {
  const isRefused = (key: string): boolean =>
    errors.some((error) => error.path?.length === 1 && error.path[0] === key && test(error));
  return errors.length > 0 && !!part && rootFields(part).every(({ key }) => isRefused(key));
}

/** For a write that may have run. */
function statusOf({ reason, status = 500, result, inside }: PartAnswer, isCulprit: boolean): Status {
  if (!result || status >= 499 || status === 408) return "unknown";
  if (!reason) return "done";
  return inside.length || isCulprit ? "failed" : "unknown";
}

export function judgeWrites(attempt: Attempt, { keepsOrder }: Rules): Judgement {
  const { tasks, answer, answers } = attempt;
  const pathErrors = answers.map(({ result }) => result?.errors?.filter(hasPath) ?? []);
  const isAllRefused =
    ranNothing(attempt) ||
    tasks.every((task, index) => isRefusedAtRoots(task, pathErrors[index], isSizeLimit));
  const mayHaveRun = tasks.map(
    (task, index) => !isAllRefused && !isRefusedAtRoots(task, answers[index].inside, isGuard),
  );
  // When all data is lost, the only write that the errors name is the cause.
  const culprits = answer.result?.data
    ? []
    : pathErrors.flatMap((errors, index) => (errors.length ? index : []));

  const statuses = answers.map((own, index): Status | undefined => {
    if (mayHaveRun[index]) return statusOf(own, culprits.length === 1 && culprits[0] === index);
    if (keepsOrder && mayHaveRun.includes(true, index)) return "failed";
    const isFinal = own.reason === "too-large" || (own.reason === "rejected" && pointsAtPart(own));
    return tasks.length === 1 && isFinal ? "failed" : undefined;
  });
  return { statuses, suspect: undefined };
}

/** Whether a write failed for good in words that the next ones would meet too. */
export function metLimit(status: Status | undefined, { reason, result }: PartAnswer): boolean {
  return (
    status === "failed" && (reason === "throttled" || reason === "too-large" || suggestsLimit(result?.errors))
  );
}

/** Each write that meets a limit is lost, so the job waits, and never again tries a size that lost its last writes. */
export function easeOff(state: State, attempt: Attempt, limited: readonly boolean[]): Decision {
  const first = limited.indexOf(true);
  const decision = waitLonger(state, attempt, attempt.answers[first]);
  return limited[limited.length - 1] && limited.length > 1
    ? { ...decision, size: { limit: Math.max(1, first) } }
    : decision;
}
