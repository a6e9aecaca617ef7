// From a job's state and one answer to what happens next.
import { refusesEveryone } from "../../client/judge.js";
import type { Unchecked } from "../../types/payload.js";
import { isControl } from "../task.js";
import { learnFromSuccesses } from "./kinds.js";
import { afterOutcomes, afterThrottle, renewOrStop } from "./outage.js";
import { judgeReads } from "./reads.js";
import type { Attempt, Decision, Judgement, Rules, Settled, State, TaskAnswer } from "./state.js";
import { afterControl, closeTrial, putOnTrial, shrink } from "./trial.js";
import { easeOff, judgeWrites, metLimit } from "./writes.js";

/** Shopify throttles a request that its bucket could never hold. */
function withTrueReason(answer: TaskAnswer): TaskAnswer {
  const cost = answer.result?.extensions?.cost as Unchecked;
  const neverFits = cost?.requestedQueryCost > cost?.throttleStatus?.maximumAvailable;
  return answer.reason === "throttled" && neverFits ? { ...answer, reason: "too-large" } : answer;
}

/** Decides about the tasks that have no outcome yet. Known signs come first, as they save a trial. */
function decideRest(state: State, attempt: Attempt, judgement: Judgement, rules: Rules): Decision {
  const { answer, answers, trial } = attempt;
  const { statuses, pointedAt, isSuspect } = judgement;
  const size = attempt.tasks.length;
  const left = [...statuses.keys()].filter((index) => !statuses[index] && !isControl(attempt.tasks[index]));
  const tasks = left.map((index) => attempt.tasks[index]);
  const failures = left.map((index) => answers[index]);
  const passed = { state, size: { passed: size } };
  if (!left.length) return trial ? closeTrial(state, trial, statuses[0] === "done") : passed;
  if (refusesEveryone(answer)) return renewOrStop(state, attempt, answer, rules);

  const throttle = failures.find(({ reason }) => reason === "throttled");
  if (throttle) return afterThrottle(state, attempt, { tasks, cause: throttle }, rules);
  const tooLarge = failures.find(({ reason }) => reason === "too-large");
  if (tooLarge) return shrink(state, tasks, size, tooLarge);
  // A payload's own error may be what spoilt the others.
  if (statuses.includes("failed")) return passed;
  const first = pointedAt ?? left[0];
  const suspect = size === 1 || isSuspect ? attempt.tasks[first] : undefined;
  return putOnTrial(state, attempt, { tasks, failure: answers[first], suspect }, rules);
}

export function decide(before: State, given: Attempt, rules: Rules): Decision {
  const attempt = { ...given, answers: given.answers.map(withTrueReason) };
  const { tasks, answers, trial } = attempt;
  if (trial && isControl(tasks[0])) return afterControl(before, trial, attempt, rules);

  const state = learnFromSuccesses(before, attempt);
  const judgement = rules.isMutation ? judgeWrites(attempt, rules) : judgeReads(state, attempt);
  const { statuses } = judgement;
  const settled = tasks.flatMap((task, index): Settled[] => {
    const status = statuses[index];
    return status && !isControl(task) ? [[task, status]] : [];
  });
  const limited = statuses.map((status, index) => rules.isMutation && metLimit(status, answers[index]));
  const madeProgress = statuses.includes("done") || !limited.includes(true);
  const rest = decideRest(madeProgress ? afterOutcomes(state, settled) : state, attempt, judgement, rules);
  return {
    ...rest,
    ...(limited.includes(true) && easeOff(rest.state, attempt, limited)),
    settled: [...settled, ...(rest.settled ?? [])],
  };
}
