// Finds the cause of a failure that its words do not explain, by sending a control and then the suspect alone.
import { type Answer, pointsAtPart, toError } from "../../client/answer.js";
import { controlPassed, isShutOut, readFirstControl, type ServerState } from "../../client/control.js";
import { isTooSlow, suggestsLimit, suggestsWait } from "../../client/signs.js";
import type { Task } from "../task.js";
import { ENOUGH_TRIALS, findingsOn, withFinding } from "./kinds.js";
import { afterOutcomes, renewOrStop, waitOrStop } from "./outage.js";
import type { Attempt, Decision, Rules, Settled, State, TaskAnswer, Trial } from "./state.js";

/** The tasks of a request that have no outcome, and no known cause. `failure` is the suspect's answer, if there is a suspect. */
export type Undecided = Pick<Trial, "tasks" | "suspect" | "failure">;

/** How often a suspect must fail alone where once could be bad luck. */
const CAREFUL_FAILURES = 3;
/** How often a job's first suspect must fail where a subgraph may be down. The waits add up to about four seconds. */
const SUBGRAPH_FAILURES = 4;
/** This many payloads that fail in a row are a stretch of bad payloads. */
const BAD_STRETCH = 10;
/** Before any success, this many payloads that fail in the same words are taken for a fault of the whole job. */
const MOST_LIKE_FAILURES = 100;

/**
 * The task that a trial sends next, or `undefined` for the control. A control that fails takes turns with the tasks
 * in `queue`: the server may take only the operations on its list, or the control's record may have been deleted.
 */
export function taskFor(state: State, trial: Trial, queue: readonly Task[], rules: Rules): Task | undefined {
  if (trial.step === "alone") return trial.suspect;
  if (trial.step === "after" || trial.failedProbes % 2 === 0) return undefined;
  // A write that meets an outage may end as `unknown`, so writes take turns only if none has got through.
  if (rules.isMutation && state.hasSucceeded) return undefined;
  return queue[rules.keepsOrder ? 0 : (trial.failedProbes >> 1) % queue.length];
}

function isServerFault({ reason, status = 0 }: Answer): boolean {
  return reason === "transient" || status >= 500;
}

/** Sends the tasks again in smaller requests. Tasks that were halved before say nothing against the job's size. */
export function shrink(state: State, tasks: readonly Task[], size: number, failure: Answer): Decision {
  const { reason, status } = failure;
  const mayBeSize = reason !== "transient" || status === 500 || isTooSlow(status, failure.failure?.code);
  const tellsAboutSize = mayBeSize && tasks.every(({ cap }) => cap === Infinity);
  return { state, cap: { tasks, size: Math.ceil(size / 2) }, size: tellsAboutSize ? { refused: size } : {} };
}

/** A gateway answers `{ __typename }` itself, so before any success no control can show that a subgraph is down. */
function maySubgraphBeDown({ hasSucceeded, hasControlPassed }: State, failure: Answer): boolean {
  return !hasSucceeded && hasControlPassed && !!failure.result?.data && !pointsAtPart(failure);
}

/** How often a suspect must fail alone before the fault counts as its own. */
function failuresNeeded(state: State, failure: TaskAnswer, { retryLimit }: Rules): number {
  const { ownCount, comesWithTime, comesWithCompany } = findingsOn(state, failure.kind);
  const errors = failure.result?.errors;
  // A plain loop would have tried this often.
  const least = failure.reason === "transient" ? retryLimit + 1 : 1;
  if (!ownCount && maySubgraphBeDown(state, failure)) return Math.max(least, SUBGRAPH_FAILURES);
  const mayPassLater = isServerFault(failure) || suggestsWait(errors);
  if (comesWithTime || (mayPassLater && !(ownCount && state.hasSucceeded)))
    return Math.max(least, CAREFUL_FAILURES);
  if (ownCount) return least;
  if (comesWithCompany || suggestsLimit(errors)) return CAREFUL_FAILURES;
  // A quota that refills slowly can let through each control and no suspect, but hardly across two different waits.
  return state.hasSucceeded ? 2 : 1;
}

/** Whether a payload has drawn this kind of error itself, and nothing suggests that waiting would help. */
function isFamiliar(state: State, failure: TaskAnswer, rules: Rules): boolean {
  return findingsOn(state, failure.kind).ownCount > 0 && failuresNeeded(state, failure, rules) === 1;
}

/**
 * Whether the job is in a stretch of bad payloads, where it takes a lone failure at its word, as a plain loop does.
 * With no success, the only control is `{ __typename }`, which soon has said all that it can.
 */
function isAllBad(state: State, { kind }: TaskAnswer): boolean {
  const isProven = findingsOn(state, kind).ownCount >= ENOUGH_TRIALS;
  return isProven && (!state.hasSucceeded || state.failedInARow >= BAD_STRETCH);
}

/** The control may have taken the last of a quota, so the suspect waits first, unless its error is familiar. */
function sendAlone(state: State, trial: Trial, rules: Rules): Decision {
  const next: State = { ...state, trial: { ...trial, step: "alone" } };
  if (isFamiliar(state, trial.failure, rules)) return { state: next };
  const doublings = trial.loneFailures + state.outage.rounds;
  return { state: next, wait: { doublings, reason: trial.failure.reason } };
}

function failAlone(state: State, suspect: Task, failure: TaskAnswer): Decision {
  const ownCount = findingsOn(state, failure.kind).ownCount + 1;
  // `{ __typename }` may pass without credentials.
  const most = failure.reason === "unauthorized" ? CAREFUL_FAILURES : MOST_LIKE_FAILURES;
  if (!state.hasSucceeded && !failure.result?.data && ownCount >= most) return { state, stop: failure };
  const settled: Settled[] = [[suspect, "failed"]];
  return { settled, state: afterOutcomes(withFinding(state, failure.kind, { ownCount }), settled) };
}

/** A task that took the control's turn has failed too. Before any success, a task with an error inside it becomes the suspect. */
function afterFailedTurn(state: State, trial: Trial, attempt: Attempt, rules: Rules): Decision {
  const [[task], [failure]] = [attempt.tasks, attempt.answers];
  const next: Trial = { ...trial, failedProbes: trial.failedProbes + 1 };
  const isSuspect = !state.hasSucceeded && failure.inside.length > 0;
  const changes = isSuspect && ({ step: "before", tasks: [task], size: 1, suspect: task, failure } as const);
  return waitOrStop({ ...state, trial: { ...next, ...changes } }, attempt, failure, rules);
}

/** Decides about the tasks of a request that failed for no cause that is known. */
export function putOnTrial(state: State, attempt: Attempt, undecided: Undecided, rules: Rules): Decision {
  const { tasks, suspect, failure } = undecided;
  const size = attempt.tasks.length;
  if (attempt.trial?.step === "alone")
    return { state: { ...state, trial: { ...attempt.trial, step: "after", failure } } };
  if (attempt.trial) return afterFailedTurn(state, attempt.trial, attempt, rules);

  const isKnown = isFamiliar(state, failure, rules);
  // The bad payload is among these tasks, so they are halved, and not the request that they were in.
  if (!suspect && isKnown)
    return { ...shrink(state, tasks, size, failure), cap: { tasks, size: Math.ceil(tasks.length / 2) } };
  // One trial runs at a time, so this request was wasted. Its tasks will get their trial if they fail again.
  if (state.trial) return { state, slowsDown: isKnown };
  // A control has passed since these tasks were halved, so the search for the bad payload goes straight on.
  if (!suspect && tasks.every(({ cap }) => cap < Infinity)) return shrink(state, tasks, size, failure);
  // A short outage looks just like a payload that crashes the server, so a server's fault always gets both controls.
  const skipsControl = isKnown && !isServerFault(failure);
  if (skipsControl && size === 1 && isAllBad(state, failure)) return failAlone(state, tasks[0], failure);
  const step = skipsControl && !rules.isMutation ? "alone" : "before";
  return { state: { ...state, trial: { ...undecided, step, size, loneFailures: 0, failedProbes: 0 } } };
}

/** Ends a trial whose task has its outcome. If the suspect passed alone, its company or the moment was at fault. */
export function closeTrial(state: State, trial: Trial, hasPassed: boolean): Decision {
  const closed = { ...state, trial: undefined };
  if (!hasPassed || trial.step !== "alone") return { state: closed };
  return shrink(closed, trial.tasks, trial.size, trial.failure);
}

function afterPassingControl(state: State, given: Trial, time: number, rules: Rules): Decision {
  const trial = { ...given, failedProbes: 0 };
  const { step, tasks, size, suspect, failure } = trial;
  // The server is up, so the job's patience starts afresh.
  const closed = { ...state, trial: undefined, outage: { ...state.outage, firstAt: time } };
  if (step === "down") return { state: closed };
  if (!suspect) return shrink(closed, tasks, size, failure);
  if (
    size === 1 &&
    step === "before" &&
    suspect.waiters.every(({ canShrink }) => canShrink?.(toError(failure)))
  )
    return { state: closed, settled: [[suspect, "failed"]] };
  if (step === "before") return sendAlone(state, trial, rules);
  const loneFailures = trial.loneFailures + 1;
  if (loneFailures < failuresNeeded(state, failure, rules))
    return sendAlone(state, { ...trial, loneFailures }, rules);
  return failAlone({ ...state, trial: undefined }, suspect, failure);
}

function afterFailingControl(state: State, given: Trial, control: TaskAnswer): State {
  const trial = { ...given, failedProbes: given.failedProbes + 1 };
  const known = { ...withFinding(state, control.kind, { comesWithTime: true }), trial };
  // If the server fails again as soon as these tasks are sent, they may be the cause, so keep testing them.
  if (trial.step !== "after")
    return state.outage.rounds ? known : { ...known, trial: { ...trial, step: "down" } };
  if (isServerFault(trial.failure)) return withFinding(known, trial.failure.kind, { comesWithTime: true });
  return { ...known, trial: { ...trial, step: "before" } };
}

function readControl(state: State, trial: Trial, { tasks, answers: [control] }: Attempt): ServerState {
  const { valueCount } = tasks[0];
  if (valueCount === undefined && !state.hasControlPassed) return readFirstControl(control, trial.failure);
  if (controlPassed(control, valueCount)) return "up";
  return isShutOut(control) ? "shut-out" : "down";
}

export function afterControl(state: State, trial: Trial, attempt: Attempt, rules: Rules): Decision {
  const [control] = attempt.answers;
  const server = readControl(state, trial, attempt);
  if (server === "up") {
    const hasControlPassed = state.hasControlPassed || !control.reason;
    return afterPassingControl({ ...state, hasControlPassed }, trial, attempt.answeredAt, rules);
  }
  if (server === "down")
    return waitOrStop(afterFailingControl(state, trial, control), attempt, control, rules);
  if (control.reason === "throttled") return waitOrStop(state, attempt, control, rules);
  // A firewall that takes only named operations refuses `{ __typename }` and merged requests, but not a payload alone.
  if (!state.hasSucceeded && trial.size > 1 && trial.step === "before" && control.status === 403)
    return { state: { ...state, trial: { ...trial, step: "alone", suspect: trial.tasks[0] } } };
  return renewOrStop(state, attempt, control, rules);
}
