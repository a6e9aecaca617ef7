// Says which queries of a request have their outcome. One is `failed` only on evidence that the fault is its own.
import { hasPath } from "../../client/answer.js";
import { failedByItself, type PartAnswer } from "../../client/share.js";
import { suggestsLimit } from "../../client/signs.js";
import { isAccepted, isControl } from "../task.js";
import { findingsOn, kindOf } from "./kinds.js";
import type { Attempt, Judgement, State, Status } from "./state.js";

/** After this many trials with one result, a kind of error needs no more. */
const ENOUGH_TRIALS = 3;

/** The first query that the errors point at, unless they point at all alike with a path that is no one's. */
function suspectIn(answers: readonly PartAnswer[]): number | undefined {
  const named = answers.map(({ result }) => !!result?.errors?.some(hasPath));
  const inside = answers.findIndex(({ inside }) => inside.length);
  if (inside >= 0) return inside;
  return named.includes(true) && named.includes(false) ? named.indexOf(true) : undefined;
}

export function judgeReads(state: State, { tasks, answers }: Attempt): Judgement {
  const last = answers[answers.length - 1];
  // A throttle fails roots in a run, and one root may slip through it, so a later success proves less there.
  const runs = new Set(
    answers.filter((each, index) => each.reason && (answers[index + 1] ?? each).reason).map(kindOf),
  );
  const controlKind = isControl(tasks[tasks.length - 1]) && last.inside.length ? kindOf(last) : undefined;

  function isOwnFault(answer: PartAnswer, index: number): boolean {
    if (answer.reason === "too-large") return tasks.length === 1;
    if (answer.reason !== "rejected" || !answer.inside.length || suggestsLimit(answer.inside)) return false;
    const kind = kindOf(answer);
    const { ownCount, isShared } = findingsOn(state, answer);
    const isDoubtful = isShared || runs.has(kind);
    if (failedByItself(answers, index) && (!isDoubtful || (ownCount > 0 && !last.reason))) return true;
    return ownCount >= ENOUGH_TRIALS && !isShared && kind !== controlKind;
  }

  const statuses = answers.map((answer, index): Status | undefined => {
    if (!answer.reason) return "done";
    return isAccepted(tasks[index], answer) || isOwnFault(answer, index) ? "failed" : undefined;
  });
  return { statuses, suspect: suspectIn(answers.filter((_, index) => !isControl(tasks[index]))) };
}
