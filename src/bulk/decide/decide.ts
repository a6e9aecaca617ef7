// From a job's state and one answer to what happens next.
import { refusesEveryone } from "../../client/judge.js";
import type { PartAnswer } from "../../client/share.js";
import type { Unchecked } from "../../types/payload.js";
import { isControl } from "../task.js";
import { afterOutcomes, waitOrStop } from "./outage.js";
import { judgeReads } from "./reads.js";
import type { Attempt, Decision, Judgement, Rules, Settled, State } from "./state.js";
import { afterControl, closeTrial, putOnTrial, shrink } from "./trial.js";
import { easeOff, judgeWrites, metLimit } from "./writes.js";

/** Shopify throttles a request that its bucket could never hold. */
function withTrueReason(answer: PartAnswer): PartAnswer {
  const cost = answer.result?.extensions?.cost as Unchecked;
  const neverFits = cost?.requestedQueryCost > cost?.throttleStatus?.maximumAvailable;
  return answer.reason === "throttled" && neverFits ? { ...answer, reason: "too-large" } : answer;
}

/** Decides about the tasks that have no outcome yet. Signs come first, as they save a trial. */
function decideRest(
  state: State,
  attempt: Attempt,
  { statuses, suspect }: Judgement,
  rules: Rules,
): Decision {
  const { answer, answers, trial } = attempt;
  const size = attempt.tasks.length;
  const left = [...statuses.keys()].filter((index) => !statuses[index] && !isControl(attempt.tasks[index]));
  const tasks = left.map((index) => attempt.tasks[index]);
  const failures = left.map((index) => answers[index]);
  const passed = { state, size: { passed: size } };
  if (!left.length) return trial ? closeTrial(state, trial, statuses[0] === "done") : passed;
  if (refusesEveryone(answer)) return { state, stop: answer };

  const throttle = failures.find(({ reason }) => reason === "throttled");
  if (throttle) return waitOrStop(state, attempt, throttle, rules);
  const tooLarge = failures.find(({ reason }) => reason === "too-large");
  if (tooLarge) return shrink(state, tasks, size, tooLarge);
  // A payload's own error may be what spoilt the others.
  if (statuses.includes("failed")) return passed;
  const accused = size === 1 ? 0 : suspect;
  const failure = accused === undefined ? failures[0] : answers[accused];
  return putOnTrial(state, attempt, { tasks, failure, suspect: attempt.tasks[accused ?? -1] }, rules);
}

export function decide(state: State, given: Attempt, rules: Rules): Decision {
  const attempt = { ...given, answers: given.answers.map(withTrueReason) };
  const { tasks, trial } = attempt;
  if (trial && isControl(tasks[0])) return afterControl(state, trial, attempt, rules);

  const judgement = rules.isMutation ? judgeWrites(attempt, rules) : judgeReads(state, attempt);
  const { statuses } = judgement;
  const settled = tasks.flatMap((task, index): Settled[] => {
    const status = statuses[index];
    return status && !isControl(task) ? [[task, status]] : [];
  });
  const limited = rules.isMutation
    ? statuses.map((status, index) => metLimit(status, attempt.answers[index]))
    : [];
  const getsOn = statuses.includes("done") || !limited.includes(true);
  const decision = decideRest(getsOn ? afterOutcomes(state, settled) : state, attempt, judgement, rules);
  return { ...decision, ...(limited.includes(true) && easeOff(decision.state, attempt, limited)), settled };
}
