// Decides what a job does after each answer. The functions in this folder change nothing and read no clock.
//
// A job must get every answer that a plain loop would get by sending each payload alone. But a job merges payloads,
// so an error on a query does not show that the query is bad. The error may come from:
// - the moment: the server is down, or a quota is used up. The query would pass later.
// - the sharing of a request: the request is too large, or one bad key failed every key in its DataLoader.
//   The query would pass in a smaller request.
// - the query itself.
// So a query that failed is sent again until it succeeds, or until there is evidence that the fault is its own.
// reads.ts looks for that evidence in the answer, and trial.ts gets it with further requests.
//
// For a mutation the burden of proof is reversed: it is sent again only on proof that it did not run (writes.ts).
import { refusesEveryPayload } from "../../failures/judge.js";
import type { Any } from "../../types/payload.js";
import { isControl } from "../task.js";
import { learnFromSuccesses } from "./kinds.js";
import { afterThrottle, noteOutcomes, renewOrStop } from "./outage.js";
import { judgeReads } from "./reads.js";
import type { Attempt, Decision, Judgement, Rules, Settled, State, TaskAnswer } from "./state.js";
import { afterControl, closeTrial, halve, putOnTrial } from "./trial.js";
import { avoidLimit, failedOnLimit, judgeWrites } from "./writes.js";

/**
 * Shopify says "throttled" even of a request that costs more than its whole quota, such as 1,200 points of
 * 1,000. No wait would help, so the reason becomes `too-large`.
 */
function withShopifyReason(answer: TaskAnswer): TaskAnswer {
  const cost = answer.result?.extensions?.cost as Any;
  const neverFits = cost?.requestedQueryCost > cost?.throttleStatus?.maximumAvailable;
  return answer.reason === "throttled" && neverFits ? { ...answer, reason: "too-large" } : answer;
}

/**
 * Some servers answer 404 or 410 for a page past the end of a list. In a shared request the status does not say which
 * page is missing, so each page that may be is sent alone. `undefined` if no missing page can explain the refusal.
 */
function afterMissingPage(state: State, { tasks, answer, trial }: Attempt): Decision | undefined {
  const pages = tasks.filter(({ waiters }) => waiters.some(({ mayBeMissing }) => mayBeMissing));
  if (!pages.length || (answer.status !== 404 && answer.status !== 410)) return undefined;
  if (tasks.length > 1) return { state, cap: { tasks: pages, size: 1 } };
  return { ...(trial ? closeTrial(state, trial, false) : { state }), settled: [[pages[0], "failed"]] };
}

/**
 * Decides how the tasks that have no outcome yet are sent again. Causes that the server names come first, as
 * they save a trial.
 */
function planNextTry(state: State, attempt: Attempt, judgement: Judgement, rules: Rules): Decision {
  const { answer, answers, trial } = attempt;
  const { statuses, pointedAt, shouldGoAlone } = judgement;
  const size = attempt.tasks.length;
  const undecided = [...statuses.keys()].filter(
    (index) => !statuses[index] && !isControl(attempt.tasks[index]),
  );
  const tasks = undecided.map((index) => attempt.tasks[index]);
  const failures = undecided.map((index) => answers[index]);
  const passed = { state, size: { passed: size } };
  if (!undecided.length) return trial ? closeTrial(state, trial, statuses[0] === "done") : passed;

  // Unless a page is missing, the URL or the credentials are wrong. Only a new token could help.
  if (refusesEveryPayload(answer))
    return afterMissingPage(state, attempt) ?? renewOrStop(state, attempt, answer, rules);

  // The server named a limit, so the tasks are sent again after a wait, or in smaller requests.
  const throttle = failures.find(({ reason }) => reason === "throttled");
  if (throttle) return afterThrottle(state, attempt, { tasks, cause: throttle }, rules);
  const tooLarge = failures.find(({ reason }) => reason === "too-large");
  if (tooLarge) return halve(state, tasks, size, tooLarge);

  // A bad payload has just been found. Its error may have spoilt the other tasks, so they are sent again without it.
  if (statuses.includes("failed")) return passed;

  // Nothing explains the failure, so a trial looks for the cause.
  const first = pointedAt ?? undecided[0];
  const suspect = size === 1 || shouldGoAlone ? attempt.tasks[first] : undefined;
  return putOnTrial(state, attempt, { tasks, failure: answers[first], suspect }, rules);
}

/** Says which tasks of a request have their outcome, and how the job goes on. */
export function decide(before: State, given: Attempt, rules: Rules): Decision {
  const attempt = { ...given, answers: given.answers.map(withShopifyReason) };
  const { tasks, answers, trial } = attempt;
  if (trial && isControl(tasks[0])) return afterControl(before, trial, attempt, rules);

  const state = learnFromSuccesses(before, attempt);
  const judgement = rules.isMutation ? judgeWrites(attempt, rules) : judgeReads(state, attempt);
  const { statuses } = judgement;
  const settled = tasks.flatMap((task, index): Settled[] => {
    const status = statuses[index];
    return status && !isControl(task) ? [[task, status]] : [];
  });
  const isFailedByLimit = statuses.map(
    (status, index) => rules.isMutation && failedOnLimit(status, answers[index]),
  );
  const hasWritesFailedByLimit = isFailedByLimit.includes(true);
  // Writes that a limit failed are no progress. If they counted, each would reset the wait, which would never grow.
  const madeProgress = statuses.includes("done") || !hasWritesFailedByLimit;
  const next = planNextTry(madeProgress ? noteOutcomes(state, settled) : state, attempt, judgement, rules);
  return {
    ...next,
    ...(hasWritesFailedByLimit && avoidLimit(next.state, attempt, isFailedByLimit)),
    settled: [...settled, ...(next.settled ?? [])],
  };
}
