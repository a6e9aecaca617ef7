// Says of each mutation in a request whether it ran, did not run, or may have. A mutation is sent again only on proof.
import { hasPath, pointsAtPart } from "../../client/answer.js";
import { hasRun } from "../../client/ran.js";
import type { PartAnswer } from "../../client/share.js";
import { suggestsWait } from "../../client/signs.js";
import { waitLonger } from "./outage.js";
import { hasValidationCode, isGuarded, isOneWrite, ranNothing } from "./proofs.js";
import type { Attempt, Decision, Judgement, Rules, State, Status } from "./state.js";

/** A 400 with `data: null` blames the write, but does not show that nothing ran. */
function isLoneBadRequest(attempt: Attempt): boolean {
  const { status, result, isRedirected } = attempt.answer;
  return status === 400 && result?.data === null && !isRedirected && isOneWrite(attempt);
}

/** A gateway may pass on a subgraph's validation error after the writes ran. Its locations are then in the subgraph's text. */
function mayBePassedOn({ tasks, answer }: Attempt): boolean {
  return tasks.length > 1 && !hasRun(answer, tasks) && !!answer.result?.errors?.some(hasValidationCode);
}

/** Whether all data is lost, and the errors name this write and no other. */
function isOnlyOneNamed({ answer, answers }: Attempt, index: number): boolean {
  const isNamed = ({ result }: PartAnswer): boolean => !!result?.errors?.some(hasPath);
  return !answer.result?.data && answers.every((each, other) => isNamed(each) === (other === index));
}

function statusIfMayHaveRun(attempt: Attempt, index: number): Status {
  const { reason, status = 500, result, inside } = attempt.answers[index];
  if (!result || status >= 499 || status === 408) return "unknown";
  if (!reason) return "done";
  if (mayBePassedOn(attempt)) return "unknown";
  return inside.length || isOnlyOneNamed(attempt, index) ? "failed" : "unknown";
}

/** Whether a write that did not run would be refused again, whatever the job did first. */
function isRefusedForGood({ tasks, answers: [own] }: Attempt): boolean {
  return (
    tasks.length === 1 && (own.reason === "too-large" || (own.reason === "rejected" && pointsAtPart(own)))
  );
}

export function judgeWrites(attempt: Attempt, { keepsOrder }: Rules): Judgement {
  const { tasks, answers } = attempt;
  if (isLoneBadRequest(attempt)) return { statuses: ["failed"] };
  const isAllRefused = ranNothing(attempt);
  const mayHaveRun = tasks.map((task, index) => !isAllRefused && !isGuarded(task, answers[index].inside));
  const statuses = tasks.map((_, index): Status | undefined => {
    if (mayHaveRun[index]) return statusIfMayHaveRun(attempt, index);
    // To send a write after a later one has run would break the order.
    const isOvertaken = keepsOrder && mayHaveRun.includes(true, index);
    return isOvertaken || isRefusedForGood(attempt) ? "failed" : undefined;
  });
  return { statuses };
}

function callsForWait({ reason, result }: PartAnswer): boolean {
  return reason === "throttled" || suggestsWait(result?.errors);
}

/** Whether a write failed for good on a limit that the next writes would meet too. */
export function metLimit(status: Status | undefined, answer: PartAnswer): boolean {
  return status === "failed" && (answer.reason === "too-large" || callsForWait(answer));
}

/** Each write that meets a limit is lost. So the job waits out a limit on time, and never again tries a size that lost its last writes. */
export function easeOff(state: State, attempt: Attempt, limited: readonly boolean[]): Decision {
  const cause = attempt.answers.find((answer, index) => limited[index] && callsForWait(answer));
  const decision = cause ? waitLonger(state, attempt, cause) : { state };
  const lostLastWrites = limited.length > 1 && limited[limited.length - 1];
  return lostLastWrites ? { ...decision, size: { limit: Math.max(1, limited.indexOf(true)) } } : decision;
}
