// How long a job waits for a server that is down or throttling.
import type { Answer } from "../../client/answer.js";
import type { Attempt, Decision, Rules, Settled, State } from "./state.js";

/** A job ends once it has had this many failed rounds in a row, and has waited out its patience. */
const MOST_ROUNDS = 6;
const MOST_THROTTLED_ROUNDS = 20;
const PATIENCE_MS = 120_000;
/** Before any success, the URL or the set-up is more likely at fault than the moment. */
const FIRST_PATIENCE_MS = 5000;

/** Any outcome ends an outage. */
export function afterOutcomes(state: State, settled: readonly Settled[]): State {
  if (!settled.length) return state;
  const hasSucceeded = state.hasSucceeded || settled.some(([, status]) => status === "done");
  return { ...state, hasSucceeded, outage: { ...state.outage, rounds: 0 } };
}

/** Counts one more round of an outage, and calls for a longer wait. */
export function waitLonger(state: State, { sentAt, answeredAt }: Attempt, cause: Answer): Decision {
  const { rounds, firstAt, lastAt } = state.outage;
  // Requests that were in flight together fail for one cause, and count once.
  if (sentAt <= lastAt) return { state, wait: { doublings: Math.max(0, rounds - 1), cause } };
  const outage = { rounds: rounds + 1, firstAt: rounds ? firstAt : answeredAt, lastAt: answeredAt };
  return { state: { ...state, outage }, wait: { doublings: rounds, cause }, slowsDown: !rounds };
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
