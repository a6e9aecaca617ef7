// Finds the cause of a failure that its words do not explain, by sending a control: a query that is known to pass.
import { type Answer, pointsAtPart, toError } from "../../client/answer.js";
import { refusesEveryone } from "../../client/judge.js";
import type { PartAnswer } from "../../client/share.js";
import { isTooSlow, suggestsLimit } from "../../client/signs.js";
import type { Task } from "../task.js";
import { findingsOn, withFinding } from "./kinds.js";
import { afterOutcomes, waitOrStop } from "./outage.js";
import type { Attempt, Decision, Rules, Settled, State, Trial } from "./state.js";

/** How often a suspect must fail alone where once could be bad luck. */
const CAREFUL_STRIKES = 3;
/** Before any success, this many payloads that fail in the same words are taken for a fault of the whole job. */
const MOST_LIKE_FAILURES = 100;

/** The task that a trial's step sends, or `undefined` for the control. */
export function taskFor({ trial, hasSucceeded, outage }: State, { keepsOrder }: Rules): Task | undefined {
  if (trial?.step === "alone") return trial.suspect;
  // A server that takes only the operations on its list refuses `{ __typename }`, so the tasks take turns with it.
  if (!trial || trial.step === "after" || hasSucceeded || outage.rounds % 2 === 0) return undefined;
  return trial.tasks[keepsOrder ? 0 : (outage.rounds >> 1) % trial.tasks.length];
}

function isServerFault({ reason, status = 0 }: Answer): boolean {
  return reason === "transient" || status >= 500;
}

/** Sends the tasks again in smaller requests. Tasks that were halved before say nothing against the size. */
export function shrink(state: State, tasks: readonly Task[], size: number, failure: Answer): Decision {
  const { reason, status } = failure;
  const mayBeSize = reason !== "transient" || status === 500 || isTooSlow(status, failure.failure?.code);
  const isNews = mayBeSize && tasks.every(({ cap }) => cap === Infinity);
  return { state, cap: { tasks, size: Math.ceil(size / 2) }, size: isNews ? { refused: size } : {} };
}

/** Decides about tasks that failed for no cause that is known. `failure` is the answer of `suspect`, if there is one. */
export function putOnTrial(
  state: State,
  attempt: Attempt,
  accused: Pick<Trial, "tasks" | "suspect" | "failure">,
  rules: Rules,
): Decision {
  const { tasks, suspect, failure } = accused;
  const size = attempt.tasks.length;
  if (attempt.trial?.step === "alone")
    return { state: { ...state, trial: { ...attempt.trial, step: "after", failure } } };
  if (attempt.trial) return waitOrStop(state, attempt, failure, rules);
  // One trial runs at a time. These tasks will get theirs if they fail again.
  if (state.trial) return { state };
  // A control has passed since these were halved, so the search for the one at fault goes straight on.
  if (!suspect && tasks.every(({ cap }) => cap < Infinity)) return shrink(state, tasks, size, failure);
  return { state: { ...state, trial: { ...accused, step: "before", size, strikes: 0 } } };
}

/** Ends a trial whose task has its outcome. If that passed alone, its company or the moment was at fault. */
export function closeTrial(state: State, trial: Trial, hasPassed: boolean): Decision {
  const closed = { ...state, trial: undefined };
  if (!hasPassed || trial.step !== "alone") return { state: closed };
  return shrink(
    withFinding(closed, trial.failure, { isShared: true }),
    trial.tasks,
    trial.size,
    trial.failure,
  );
}

function strikesNeeded(state: State, failure: PartAnswer): number {
  const { ownCount, isShared } = findingsOn(state, failure);
  const mayPass = isServerFault(failure) || suggestsLimit(failure.result?.errors);
  if (isShared || (mayPass && !(ownCount && state.hasSucceeded))) return CAREFUL_STRIKES;
  // A quota that refills slowly can let through each control and no suspect, but hardly across two different waits.
  return state.hasSucceeded && !ownCount ? 2 : 1;
}

/** The control may have taken the last of a quota, so the suspect waits, unless its kind of error is well known. */
function sendAlone(state: State, trial: Trial): Decision {
  const next: State = { ...state, trial: { ...trial, step: "alone" } };
  const isKnown = findingsOn(state, trial.failure).ownCount && strikesNeeded(state, trial.failure) === 1;
  return isKnown
    ? { state: next }
    : { state: next, wait: { doublings: trial.strikes + state.outage.rounds } };
}

function convict(state: State, suspect: Task, failure: PartAnswer): Decision {
  const ownCount = findingsOn(state, failure).ownCount + 1;
  // `{ __typename }` may pass without credentials.
  const most = failure.reason === "unauthorized" ? CAREFUL_STRIKES : MOST_LIKE_FAILURES;
  if (!state.hasSucceeded && !failure.result?.data && ownCount >= most) return { state, stop: failure };
  const settled: Settled[] = [[suspect, "failed"]];
  return {
    settled,
    state: afterOutcomes(withFinding({ ...state, trial: undefined }, failure, { ownCount }), settled),
  };
}

function afterPassingControl(state: State, trial: Trial, time: number): Decision {
  const { step, tasks, size, suspect, failure } = trial;
  // The server is up, so the job's patience starts afresh.
  const closed = { ...state, trial: undefined, outage: { ...state.outage, firstAt: time } };
  if (step === "down") return { state: closed };
  if (!suspect) return shrink(closed, tasks, size, failure);
  if (step === "before") {
    const wouldAskForLess =
      size === 1 && suspect.waiters.every(({ canShrink }) => canShrink?.(toError(failure)));
    return wouldAskForLess ? { state: closed, settled: [[suspect, "failed"]] } : sendAlone(state, trial);
  }
  const strikes = trial.strikes + 1;
  if (strikes < strikesNeeded(state, failure)) return sendAlone(state, { ...trial, strikes });
  return convict(state, suspect, failure);
}

function afterFailingControl(state: State, trial: Trial, control: PartAnswer): State {
  if (control.reason === "throttled") return state;
  const shared = withFinding(state, control, { isShared: true });
  // The same tasks bring a second outage if it is they that trip a limit, or crash the server. Their trial then goes on.
  if (trial.step !== "after")
    return state.outage.rounds ? shared : { ...shared, trial: { ...trial, step: "down" } };
  if (isServerFault(trial.failure)) return withFinding(shared, trial.failure, { isShared: true });
  return { ...shared, trial: { ...trial, step: "before" } };
}

/** Some servers add a general error, such as a warning, to every answer. */
function hasPassed(control: PartAnswer): boolean {
  const values = Object.values(control.result?.data ?? {});
  return !control.reason || (!pointsAtPart(control) && values.length > 0 && !values.includes(null));
}

export function afterControl(state: State, trial: Trial, attempt: Attempt, rules: Rules): Decision {
  const [control] = attempt.answers;
  if (hasPassed(control)) return afterPassingControl(state, trial, attempt.answeredAt);
  if (control.reason === "unauthorized" || refusesEveryone(control)) return { state, stop: control };
  return waitOrStop(afterFailingControl(state, trial, control), attempt, control, rules);
}
