// How long a job keeps trying a server that is down, throttles it, or refuses its credentials.
import { type Answer, hasPath } from "../../client/answer.js";
import type { Task } from "../task.js";
import type { Attempt, Decision, Rules, Settled, State } from "./state.js";

/** A job ends once it has had this many failed rounds in a row, and has waited out its patience. */
const MOST_ROUNDS = 6;
const MOST_THROTTLED_ROUNDS = 20;
const PATIENCE_MS = 120_000;
/** Before any success, the URL or the set-up is more likely at fault than the moment. */
const FIRST_PATIENCE_MS = 5000;
/** The last rounds under a throttle, which are enough to halve 100 payloads down to one. */
const LAST_ROUNDS = 8;

/** Any outcome ends an outage, and shows that the credentials are good. */
export function afterOutcomes(state: State, settled: readonly Settled[]): State {
  if (!settled.length) return state;
  const hasSuccess = settled.some(([, status]) => status === "done");
  return {
    ...state,
    hasSucceeded: state.hasSucceeded || hasSuccess,
    failedInARow: hasSuccess ? 0 : state.failedInARow + settled.length,
    isRenewing: false,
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

export function waitOrStop(state: State, attempt: Attempt, cause: Answer, rules: Rules): Decision {
  const decision = waitLonger(state, attempt, cause);
  const { rounds, firstAt } = decision.state.outage;
  const mostRounds = cause.reason === "throttled" ? MOST_THROTTLED_ROUNDS : MOST_ROUNDS;
  const patience = Math.min(state.hasSucceeded ? PATIENCE_MS : FIRST_PATIENCE_MS, rules.maxWaitMs);
  const isOver =
    rounds >= Math.max(mostRounds, rules.retryLimit + 1) && attempt.answeredAt - firstAt >= patience;
  return isOver ? { state, stop: cause } : decision;
}

/**
 * Whether a throttled request may be larger than the whole quota. Errors with a path show a quota that counts roots.
 * A quota that counts requests is made worse by halving, so with no path the job halves only before it would give up.
 */
function mayExceedQuota({ outage }: State, { tasks, answer, sentAt }: Attempt): boolean {
  const hasWaitedInVain = outage.rounds > 0 && sentAt > outage.lastAt;
  if (tasks.length === 1 || !hasWaitedInVain) return false;
  return !!answer.result?.errors?.some(hasPath) || outage.rounds >= MOST_THROTTLED_ROUNDS - LAST_ROUNDS;
}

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
 * Tokens expire within long jobs. Each request calls a `headers` function anew, so the job goes on until a request
 * that was started after a refusal is refused too. Requests that were already in flight had the old token.
 */
export function renewOrStop(state: State, attempt: Attempt, refusal: Answer, rules: Rules): Decision {
  if (refusal.reason !== "unauthorized" || !rules.renewsHeaders) return { state, stop: refusal };
  if (attempt.renewals < state.renewals) return { state };
  if (state.isRenewing) return { state, stop: refusal };
  return { state: { ...state, renewals: state.renewals + 1, isRenewing: true } };
}
