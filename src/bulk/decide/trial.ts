// Finds the cause of a failure that the server's words do not explain. The search is called a "trial", and compares:
// - the "control": a query that should pass. It has succeeded earlier in the job, or else is `{ __typename }`.
// - the "suspect": the request's only task, or the task that the errors point at. It is sent alone.
//
//   control   suspect alone   control again   the cause            so the job
//   fails                                     an outage            waits, and then sends the tasks again
//   passes    passes                          the shared request   sends the other tasks again, in halves
//   passes    fails           passes          the suspect          marks the suspect `failed`, after `failuresNeeded` tries
//
// If the errors point at no task, there is no suspect, and the request is halved until a task fails alone.
import { type Answer, pointsIntoRequest, toError } from "../../failures/answer.js";
import { controlPassed, isShutOut, readFirstControl, type ServerState } from "../../failures/control.js";
import { isTooSlow, suggestsLimit, suggestsWait } from "../../failures/signs.js";
import type { Task } from "../task.js";
import { ENOUGH_TRIALS, findingsOn, withFinding } from "./kinds.js";
import { noteOutcomes, renewOrStop, waitOrStop } from "./outage.js";
import type { Attempt, Decision, Rules, Settled, State, TaskAnswer, Trial } from "./state.js";

/**
 * The tasks of a request that have no outcome, and no known cause. `failure` is the suspect's answer, if
 * there is a suspect.
 */
export type Undecided = Pick<Trial, "tasks" | "suspect" | "failure">;

/** How often a suspect must fail alone where a single failure could be bad luck, as a 503 could. */
const CAREFUL_FAILURES = 3;
/** How often a job's first suspect must fail where a subgraph may be down. The waits add up to about four seconds. */
const SUBGRAPH_FAILURES = 4;
/** After this many payloads have failed in a row, the job expects the next payload to be bad too. */
const BAD_STRETCH = 10;
/**
 * Before any success, this many payloads that fail in the same words are taken for a fault of the whole job.
 */
const MOST_FAILURES_BEFORE_SUCCESS = 100;

/**
 * The task that a trial sends next, or `undefined` for the control.
 *
 * A control can fail on a healthy server: its record may have been deleted, or the server may take only the
 * operations on its list. So while the control fails, every second request is a "stand-in", a task from
 * `queue`: control, `queue[0]`, control, `queue[1]`, and so on.
 */
export function nextTaskOfTrial(
  state: State,
  trial: Trial,
  queue: readonly Task[],
  rules: Rules,
): Task | undefined {
  if (trial.step === "suspect-alone") return trial.suspect;
  if (trial.step === "control-after" || trial.failedRequests % 2 === 0) return undefined;
  // A write that meets an outage may end as `unknown`, so writes stand in only while no write has succeeded.
  if (rules.isMutation && state.hasSucceeded) return undefined;
  return queue[rules.keepsOrder ? 0 : (trial.failedRequests >> 1) % queue.length];
}

function isServerFault({ reason, status = 0 }: Answer): boolean {
  return reason === "transient" || status >= 500;
}

/**
 * Sends `tasks` again in requests of half of `size`, and tells the sizer if `size` may have been too large.
 * Tasks that were halved before are in a search for a bad payload, so their failure says nothing about size.
 */
export function halve(state: State, tasks: readonly Task[], size: number, failure: Answer): Decision {
  const { reason, status } = failure;
  const mayBeSize = reason !== "transient" || status === 500 || isTooSlow(status, failure.failure?.code);
  const tellsAboutSize = mayBeSize && tasks.every(({ cap }) => cap === Infinity);
  return { state, cap: { tasks, size: Math.ceil(size / 2) }, size: tellsAboutSize ? { refused: size } : {} };
}

/**
 * Whether a failure looks like a gateway's subgraph that is down: data, with errors that point nowhere.
 * Before any success the control cannot show such an outage, because the gateway answers `{ __typename }`
 * itself.
 */
function maySubgraphBeDown({ hasSucceeded, hasControlPassed }: State, failure: Answer): boolean {
  return !hasSucceeded && hasControlPassed && !!failure.result?.data && !pointsIntoRequest(failure);
}

/** How often a suspect must fail alone before the fault counts as its own. */
function failuresNeeded(state: State, failure: TaskAnswer, { retryLimit }: Rules): number {
  const { badPayloadCount, isTemporary, spreadsInRequest } = findingsOn(state, failure.kind);
  const errors = failure.result?.errors;
  // A plain loop would have used up the client's `retry`, so the job tries no less often.
  const loopTries = failure.reason === "transient" ? retryLimit + 1 : 1;
  if (!badPayloadCount && maySubgraphBeDown(state, failure)) return Math.max(loopTries, SUBGRAPH_FAILURES);
  const mayPassLater = isServerFault(failure) || suggestsWait(errors, failure.isEcho);
  if (isTemporary || (mayPassLater && !(badPayloadCount && state.hasSucceeded)))
    return Math.max(loopTries, CAREFUL_FAILURES);
  if (badPayloadCount) return loopTries;
  if (spreadsInRequest || suggestsLimit(errors, failure.isEcho)) return CAREFUL_FAILURES;
  // A quota that refills slowly may happen to pass the control and refuse the suspect, but hardly after two waits
  // of different lengths.
  return state.hasSucceeded ? 2 : 1;
}

/**
 * Whether a trial has traced this kind of error to a bad payload, and nothing suggests that waiting would
 * help.
 */
function needsOnlyOneFailure(state: State, failure: TaskAnswer, rules: Rules): boolean {
  return findingsOn(state, failure.kind).badPayloadCount > 0 && failuresNeeded(state, failure, rules) === 1;
}

/**
 * Whether so many payloads have been bad that a task which fails alone is `failed` with no control, as in a
 * plain loop. Before any success this holds sooner, since `{ __typename }` would show nothing new by passing
 * again.
 */
function isInBadStretch(state: State, { kind }: TaskAnswer): boolean {
  const isProven = findingsOn(state, kind).badPayloadCount >= ENOUGH_TRIALS;
  return isProven && (!state.hasSucceeded || state.failedInARow >= BAD_STRETCH);
}

/**
 * Makes the suspect the next request. The control may have used up a quota, so the job waits first, unless
 * the error is known to come from bad payloads.
 */
function sendSuspectAlone(state: State, trial: Trial, rules: Rules): Decision {
  const next: State = { ...state, trial: { ...trial, step: "suspect-alone" } };
  if (needsOnlyOneFailure(state, trial.failure, rules)) return { state: next };
  const doublings = trial.loneFailures + state.outage.rounds;
  return { state: next, wait: { doublings, reason: trial.failure.reason } };
}

/** Marks the suspect `failed`, and records that its kind of error can come from a bad payload. */
function failSuspect(state: State, suspect: Task, failure: TaskAnswer): Decision {
  const badPayloadCount = findingsOn(state, failure.kind).badPayloadCount + 1;
  // If nothing has succeeded and payload after payload is refused alike, the job itself is wrong, and ends. That is
  // soon clear for `unauthorized`, where the control passed only because `{ __typename }` needs no credentials.
  const most = failure.reason === "unauthorized" ? CAREFUL_FAILURES : MOST_FAILURES_BEFORE_SUCCESS;
  if (!state.hasSucceeded && !failure.result?.data && badPayloadCount >= most)
    return { state, stop: failure };
  const settled: Settled[] = [[suspect, "failed"]];
  return { settled, state: noteOutcomes(withFinding(state, failure.kind, { badPayloadCount }), settled) };
}

/**
 * A task that stood in for the failing control has failed too, so the job waits longer. Before any success, a
 * stand-in whose error points inside it becomes the suspect: such an error suggests that the server is up
 * after all.
 */
function afterFailedStandIn(state: State, trial: Trial, attempt: Attempt, rules: Rules): Decision {
  const [[task], [failure]] = [attempt.tasks, attempt.answers];
  const next: Trial = { ...trial, failedRequests: trial.failedRequests + 1 };
  const becomesSuspect = !state.hasSucceeded && failure.inside.length > 0;
  const changes =
    becomesSuspect && ({ step: "control-before", tasks: [task], size: 1, suspect: task, failure } as const);
  return waitOrStop({ ...state, trial: { ...next, ...changes } }, attempt, failure, rules);
}

/**
 * Starts or continues a trial for tasks that failed for no known cause, or skips it where earlier trials
 * allow.
 */
export function putOnTrial(state: State, attempt: Attempt, undecided: Undecided, rules: Rules): Decision {
  const { tasks, suspect, failure } = undecided;
  const size = attempt.tasks.length;
  // The request may itself have been a step of a trial: the suspect alone, or a stand-in for the control.
  if (attempt.trial?.step === "suspect-alone")
    return { state: { ...state, trial: { ...attempt.trial, step: "control-after", failure } } };
  if (attempt.trial) return afterFailedStandIn(state, attempt.trial, attempt, rules);

  const isKnownBadPayloadError = needsOnlyOneFailure(state, failure, rules);
  // This error is known to come from a bad payload, which is among `tasks`. So the search halves `tasks`, and not
  // the whole request: 6 undecided tasks out of 100 go on in requests of 3.
  if (!suspect && isKnownBadPayloadError)
    return { ...halve(state, tasks, size, failure), cap: { tasks, size: Math.ceil(tasks.length / 2) } };
  // Only one trial runs at a time. These tasks go back to the queue, and get their trial if they fail again.
  // Where bad payloads keep causing trials, fewer requests in flight means fewer requests wasted in this way.
  if (state.trial) return { state, slowsDown: isKnownBadPayloadError };
  // A control has passed since these tasks were halved, so the search for the bad payload goes straight on.
  if (!suspect && tasks.every(({ cap }) => cap < Infinity)) return halve(state, tasks, size, failure);
  // A short outage looks just like a payload that crashes the server, so a server's fault always gets a
  // control before the suspect as well as after.
  const skipsControl = isKnownBadPayloadError && !isServerFault(failure);
  if (skipsControl && size === 1 && isInBadStretch(state, failure))
    return failSuspect(state, tasks[0], failure);
  const step = skipsControl && !rules.isMutation ? "suspect-alone" : "control-before";
  return { state: { ...state, trial: { ...undecided, step, size, loneFailures: 0, failedRequests: 0 } } };
}

/**
 * Ends a trial, because the suspect or a stand-in has its outcome. If the suspect passed alone, the shared
 * request may have been at fault, so the trial's other tasks go on in halves.
 */
export function closeTrial(state: State, trial: Trial, hasPassed: boolean): Decision {
  const closed = { ...state, trial: undefined };
  if (!hasPassed || trial.step !== "suspect-alone") return { state: closed };
  return halve(closed, trial.tasks, trial.size, trial.failure);
}

/** The server is up, so the trial takes its next step, or ends. */
function afterPassingControl(state: State, given: Trial, time: number, rules: Rules): Decision {
  const trial = { ...given, failedRequests: 0 };
  const { step, tasks, size, suspect, failure } = trial;
  // The server is up, so the time for which the job keeps trying is counted from now.
  const closed = { ...state, trial: undefined, outage: { ...state.outage, firstAt: time } };
  if (step === "outage") return { state: closed };
  if (!suspect) return halve(closed, tasks, size, failure);
  if (step === "control-before") {
    // A crawl that can ask for a smaller page needs only to know that the server is up.
    const needsNoProof =
      size === 1 && suspect.waiters.every(({ canShrink }) => canShrink?.(toError(failure)));
    return needsNoProof
      ? { state: closed, settled: [[suspect, "failed"]] }
      : sendSuspectAlone(state, trial, rules);
  }
  // The suspect failed alone while the server was up.
  const loneFailures = trial.loneFailures + 1;
  if (loneFailures < failuresNeeded(state, failure, rules))
    return sendSuspectAlone(state, { ...trial, loneFailures }, rules);
  return failSuspect({ ...state, trial: undefined }, suspect, failure);
}

/** The server seems to be down. The control is a good query, so its error is recorded as temporary. */
function afterFailingControl(state: State, given: Trial, control: TaskAnswer): State {
  const trial = { ...given, failedRequests: given.failedRequests + 1 };
  const next = { ...withFinding(state, control.kind, { isTemporary: true }), trial };
  if (trial.step !== "control-after") {
    // A new outage explains the failure. But if the job has waited already, with no outcome since, the server may be
    // going down whenever these tasks are sent, so the trial keeps its step and goes on to test them.
    return state.outage.rounds ? next : { ...next, trial: { ...trial, step: "outage" } };
  }
  // The suspect may have crashed the server, so its failure will count once the control passes. It may also have met
  // an outage, so its error is marked as temporary, which makes the trial ask for more failures.
  if (isServerFault(trial.failure)) return withFinding(next, trial.failure.kind, { isTemporary: true });
  // The suspect failed while the server was down, which proves nothing, so the trial starts over.
  return { ...next, trial: { ...trial, step: "control-before" } };
}

function readControl(state: State, trial: Trial, { tasks, answers: [control] }: Attempt): ServerState {
  const { valueCount } = tasks[0];
  // Only `{ __typename }` has no `valueCount`, and some servers never pass that query.
  if (valueCount === undefined && !state.hasControlPassed) return readFirstControl(control, trial.failure);
  if (controlPassed(control, valueCount)) return "up";
  return isShutOut(control) ? "shut-out" : "down";
}

/** Decides what follows the answer to a trial's control. */
export function afterControl(state: State, trial: Trial, attempt: Attempt, rules: Rules): Decision {
  const [control] = attempt.answers;
  const server = readControl(state, trial, attempt);
  if (server === "up") {
    const hasControlPassed = state.hasControlPassed || !control.reason;
    return afterPassingControl({ ...state, hasControlPassed }, trial, attempt.answeredAt, rules);
  }
  if (server === "down")
    return waitOrStop(afterFailingControl(state, trial, control), attempt, control, rules);
  // The server shuts the job out, with a throttle or by refusing its credentials.
  if (control.reason === "throttled") return waitOrStop(state, attempt, control, rules);
  // A firewall that takes only named operations refuses `{ __typename }` and merged requests, but not a payload alone.
  if (!state.hasSucceeded && trial.size > 1 && trial.step === "control-before" && control.status === 403)
    return { state: { ...state, trial: { ...trial, step: "suspect-alone", suspect: trial.tasks[0] } } };
  return renewOrStop(state, attempt, control, rules);
}
