// How long a job keeps trying a server that is down, throttles it, or refuses its credentials.
import { type Answer, hasPath } from "../../failures/answer.js";
import type { Task } from "../task.js";
import type { Attempt, Decision, Rules, Settled, State } from "./state.js";

/**
 * A job gives up only when this many rounds have failed in a row, and it has also kept trying for
 * `KEEP_TRYING_MS`.
 */
const MOST_ROUNDS = 6;
const MOST_THROTTLED_ROUNDS = 20;
const KEEP_TRYING_MS = 120_000;
/** Before any success, a wrong URL or set-up is likelier than an outage, so the job gives up sooner. */
const KEEP_TRYING_BEFORE_SUCCESS_MS = 5000;
/** How many of the last throttled rounds halve the request: enough to get from 100 payloads down to one. */
const HALVING_ROUNDS = 8;

/** Counts new outcomes into the state. Any outcome ends an outage, and shows that the credentials are good. */
export function noteOutcomes(state: State, settled: readonly Settled[]): State {
  if (!settled.length) return state;
  const hasSuccess = settled.some(([, status]) => status === "done");
  return {
    ...state,
    hasSucceeded: state.hasSucceeded || hasSuccess,
    failedInARow: hasSuccess ? 0 : state.failedInARow + settled.length,
    hasUnprovenHeaders: false,
    outage: { ...state.outage, rounds: 0 },
  };
}

/** Counts one more round of an outage, and calls for a longer wait. */
export function waitLonger(state: State, { sentAt, answeredAt }: Attempt, cause: Answer): Decision {
  const { rounds, firstAt, lastAt } = state.outage;
  const { reason } = cause;
  // Requests that were in flight together fail for one cause, and count once.
  if (sentAt <= lastAt) return { state, wait: { doublings: Math.max(0, rounds - 1), reason, cause } };
  const outage = { rounds: rounds + 1, firstAt: rounds ? firstAt : answeredAt, lastAt: answeredAt };
  return { state: { ...state, outage }, wait: { doublings: rounds, reason, cause }, slowsDown: !rounds };
}

/** Calls for a longer wait, or ends the job if the outage has lasted too long. */
export function waitOrStop(state: State, attempt: Attempt, cause: Answer, rules: Rules): Decision {
  const decision = waitLonger(state, attempt, cause);
  const { rounds, firstAt } = decision.state.outage;
  const mostRounds = cause.reason === "throttled" ? MOST_THROTTLED_ROUNDS : MOST_ROUNDS;
  const keepTryingMs = Math.min(
    state.hasSucceeded ? KEEP_TRYING_MS : KEEP_TRYING_BEFORE_SUCCESS_MS,
    rules.maxWaitMs,
  );
  const isOver =
    rounds >= Math.max(mostRounds, rules.retryLimit + 1) && attempt.answeredAt - firstAt >= keepTryingMs;
  return isOver ? { state, stop: cause } : decision;
}

/**
 * Whether a request that is still throttled after a wait may be larger than the whole quota, as 12 root
 * fields are under a quota of 10. Errors with a path show a quota that counts root fields. With no path, the
 * quota may count requests, and halving would make things worse, so the job halves only shortly before it
 * would give up.
 */
function mayExceedQuota({ outage }: State, { tasks, answer, sentAt }: Attempt): boolean {
  const hasWaitedInVain = outage.rounds > 0 && sentAt > outage.lastAt;
  if (tasks.length === 1 || !hasWaitedInVain) return false;
  return !!answer.result?.errors?.some(hasPath) || outage.rounds >= MOST_THROTTLED_ROUNDS - HALVING_ROUNDS;
}

/** The throttled tasks are sent again after a wait, and in halves if no wait could make the request fit. */
export function afterThrottle(
  state: State,
  attempt: Attempt,
  { tasks, cause }: { tasks: readonly Task[]; cause: Answer },
  rules: Rules,
): Decision {
  const decision = waitOrStop(state, attempt, cause, rules);
  if (!mayExceedQuota(state, attempt)) return decision;
  const size = attempt.tasks.length;
  return { ...decision, cap: { tasks, size: Math.ceil(size / 2) }, size: { refused: size } };
}

/**
 * Handles a refusal that any payload would get. The job ends, unless a token may have expired: each request
 * calls a `headers` function anew, so the job goes on until a request with the new headers is refused too.
 */
export function renewOrStop(state: State, attempt: Attempt, refusal: Answer, rules: Rules): Decision {
  if (refusal.reason !== "unauthorized" || !rules.renewsHeaders) return { state, stop: refusal };
  // A `refresh` has just been tried. Only in a job that is under way may the new token have expired as well.
  if (attempt.isRefreshed && !state.hasSucceeded) return { state, stop: refusal };
  // The request left before the latest renewal, so its refusal says nothing about the new token.
  if (attempt.renewals < state.renewals) return { state };
  if (state.hasUnprovenHeaders) return { state, stop: refusal };
  return { state: { ...state, renewals: state.renewals + 1, hasUnprovenHeaders: true } };
}
