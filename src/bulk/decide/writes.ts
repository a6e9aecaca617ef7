// Says of each mutation ("write") in a request whether it is `done`, `failed` or `unknown`. `failed` covers writes
// that ran and writes that did not. A write gets no status, and so is sent again, only if failures/proofs.ts shows
// that it did not run.
import { hasPath, hasRun, type PartAnswer, pointsIntoRequest } from "../../failures/answer.js";
import {
  hasValidationCode,
  isCalledTooLarge,
  isOneWrite,
  ranNothing,
  wasStoppedByGuard,
} from "../../failures/proofs.js";
import { suggestsWait } from "../../failures/signs.js";
import { waitLonger } from "./outage.js";
import type { Attempt, Decision, Judgement, Rules, State, Status } from "./state.js";

/**
 * Whether a single write got a 400 with `data: null`. That blames the write, but does not prove that it did
 * not run.
 */
function isLoneBadRequest(attempt: Attempt): boolean {
  const { status, result, isRedirected } = attempt.answer;
  return status === 400 && result?.data === null && !isRedirected && isOneWrite(attempt);
}

/**
 * Whether merged writes got a validation error that a gateway may have passed on from a subgraph, after the
 * writes ran. The error's locations are then in the subgraph's text, so they do not show which write is at
 * fault.
 */
function mayBeSubgraphError({ tasks, answer }: Attempt): boolean {
  return tasks.length > 1 && !hasRun(answer, tasks) && !!answer.result?.errors?.some(hasValidationCode);
}

/**
 * Whether a lone payload got no data, and an error about its size. With no `data` key, a payload of several writes does
 * not count: Hasura answers so when an action passes on such an error, after the earlier writes ran.
 */
function isLoneAndTooLarge(attempt: Attempt): boolean {
  const { result, isRedirected } = attempt.answer;
  const isLone = result?.data === null ? attempt.tasks.length === 1 : !result?.data && isOneWrite(attempt);
  return isLone && !isRedirected && isCalledTooLarge(attempt);
}

/** Whether the answer has no data, and the errors' paths name this write and no other. */
function isOnlyOneNamed({ answer, answers }: Attempt, index: number): boolean {
  const isNamed = ({ result }: PartAnswer): boolean => !!result?.errors?.some(hasPath);
  return !answer.result?.data && answers.every((each, other) => isNamed(each) === (other === index));
}

function statusIfMayHaveRun(attempt: Attempt, index: number): Status {
  const { reason, status = 500, result, inside } = attempt.answers[index];
  // After a timeout (408, or nginx's 499) or a 5xx, the server may still have finished the write.
  if (!result || status >= 499 || status === 408) return "unknown";
  if (!reason) return "done";
  if (mayBeSubgraphError(attempt)) return "unknown";
  return inside.length || isOnlyOneNamed(attempt, index) || isLoneAndTooLarge(attempt) ? "failed" : "unknown";
}

/**
 * Whether a lone payload that did not run would be refused again: it is too large, or the errors point into
 * it.
 */
function isRefusedForGood({ tasks, answers: [own] }: Attempt): boolean {
  return (
    tasks.length === 1 &&
    (own.reason === "too-large" || (own.reason === "rejected" && pointsIntoRequest(own)))
  );
}

export function judgeWrites(attempt: Attempt, { keepsOrder }: Rules): Judgement {
  const { tasks, answers } = attempt;
  if (isLoneBadRequest(attempt)) return { statuses: ["failed"] };
  const isAllRefused = ranNothing(attempt);
  const mayHaveRun = tasks.map((task, index) => !isAllRefused && !wasStoppedByGuard(task, answers[index]));
  const statuses = tasks.map((_, index): Status | undefined => {
    if (mayHaveRun[index]) return statusIfMayHaveRun(attempt, index);
    // This write did not run. But if a later write may have, sending this write again would break the order.
    const isOvertaken = keepsOrder && mayHaveRun.includes(true, index);
    return isOvertaken || isRefusedForGood(attempt) ? "failed" : undefined;
  });
  return { statuses };
}

function callsForWait({ reason, result, isEcho }: PartAnswer): boolean {
  return reason === "throttled" || suggestsWait(result?.errors, isEcho);
}

/** Whether a write is `failed` because of a limit that the next writes would meet too. */
export function failedOnLimit(status: Status | undefined, answer: PartAnswer): boolean {
  return status === "failed" && (answer.reason === "too-large" || callsForWait(answer));
}

/**
 * Spares the next writes a limit on which some writes have failed, since a `failed` write is never sent
 * again. The job waits if the errors speak of time. If the limit hit the end of a merged request, later
 * requests stop short of it: after `done, done, failed, failed`, no request holds more than two writes.
 */
export function avoidLimit(state: State, attempt: Attempt, isFailedByLimit: readonly boolean[]): Decision {
  const cause = attempt.answers.find((answer, index) => isFailedByLimit[index] && callsForWait(answer));
  const decision = cause ? waitLonger(state, attempt, cause) : { state };
  const lostLastWrites = isFailedByLimit.length > 1 && isFailedByLimit[isFailedByLimit.length - 1];
  return lostLastWrites
    ? { ...decision, size: { limit: Math.max(1, isFailedByLimit.indexOf(true)) } }
    : decision;
}
