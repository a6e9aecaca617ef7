// Says which queries of a request have their outcome. A query is `failed` only on evidence that the fault is its own.
import { hasPath } from "../../client/answer.js";
import { type Blame, createBlame } from "../../client/blame.js";
import { isFromResolver } from "../../client/ran.js";
import { suggestsLimit, suggestsWait } from "../../client/signs.js";
import { isAccepted, isControl } from "../task.js";
import { ENOUGH_TRIALS, findingsOn, hitsGoodQueries } from "./kinds.js";
import type { Attempt, Judgement, State, Status, TaskAnswer } from "./state.js";

/** What the rules below go by. */
interface Evidence extends Attempt {
  readonly state: State;
  readonly blame: Blame;
}

/** Whether two roots in a row, or the last, failed with this kind first. A throttle fails roots in such a run. */
function failsInARun(answers: readonly TaskAnswer[], kind: string): boolean {
  return answers.some(
    (each, index) => each.reason && each.kind === kind && (answers[index + 1] ?? each).reason,
  );
}

/** The rule of neighbours: the queries on each side succeeded. Where the words are in doubt, a trial must agree. */
function neighboursBlame({ state, answers, blame }: Evidence, index: number): boolean {
  if (!blame.failedBetweenSuccesses(index)) return false;
  const { kind } = answers[index];
  const findings = findingsOn(state, kind);
  const hasTwin = blame.hasTwin(index);
  if (hasTwin && findings.comesWithCompany) return false;
  // A quota that refills steadily lets single roots through, so neighbours prove less in a run of failures.
  const isInDoubt = hasTwin || hitsGoodQueries(findings) || failsInARun(answers, kind);
  return !isInDoubt || (findings.ownCount > 0 && !answers[answers.length - 1].reason);
}

/**
 * Whether a query's error may be one that a DataLoader gave to all its keys. When a non-null root loses all the data,
 * the server may report only the first of those errors.
 */
function mayComeFromLoader({ tasks, answer, answers, blame }: Evidence, index: number): boolean {
  const errors = answers[index].result?.errors ?? [];
  if (tasks.length === 1 || !errors.some((error) => isFromResolver(error, tasks))) return false;
  return answer.result?.data ? blame.hasTwin(index) : !blame.followsCleanQuery(index);
}

/** The rule of earlier trials: enough payloads drew this kind of error themselves, and no good query has met it. */
function trialsBlame(evidence: Evidence, index: number): boolean {
  const { state, tasks, answers, trial, blame } = evidence;
  const { kind, inside, result } = answers[index];
  // An error that may be a neighbour's must not become part of this query's outcome.
  if (tasks.length > 1 && inside.length !== result?.errors?.length) return false;
  const findings = findingsOn(state, kind);
  if (findings.ownCount < ENOUGH_TRIALS || hitsGoodQueries(findings) || trial?.failedProbes) return false;
  const last = answers[answers.length - 1];
  const didControlMeetIt = isControl(tasks[tasks.length - 1]) && last.inside.length > 0 && last.kind === kind;
  if (didControlMeetIt) return false;
  const mayBeLimit = tasks.length > 1 ? suggestsLimit(inside) : suggestsWait(inside);
  return !(mayBeLimit || mayComeFromLoader(evidence, index)) || blame.hasLaterSuccess(index);
}

function statusOf(evidence: Evidence, index: number): Status | undefined {
  const answer = evidence.answers[index];
  if (!answer.reason) return "done";
  if (answer.reason === "too-large") return evidence.tasks.length === 1 ? "failed" : undefined;
  if (answer.reason !== "rejected" || !answer.inside.length) return undefined;
  const isOwn =
    isAccepted(evidence.tasks[index], answer) ||
    neighboursBlame(evidence, index) ||
    trialsBlame(evidence, index);
  return isOwn ? "failed" : undefined;
}

/** The first query that the errors point at. An error whose path is nobody's goes to all, and so points at none. */
function firstPointedAt({ tasks, answers: all }: Attempt): number | undefined {
  const answers = all.filter((_, index) => !isControl(tasks[index]));
  const hasPathError = answers.map(({ result }) => !!result?.errors?.some(hasPath));
  const first = answers.findIndex(({ inside }, index) => inside.length || hasPathError[index]);
  if (first < 0) return undefined;
  if (hasPathError.includes(false)) return first;
  const inside = answers.findIndex(({ inside }) => inside.length);
  return inside < 0 ? undefined : inside;
}

/** The first key of a failed DataLoader is no likelier to be the bad one than the rest, so it is tried only to learn. */
function isWorthSendingAlone(evidence: Evidence, index: number): boolean {
  if (!mayComeFromLoader(evidence, index) || evidence.blame.followsCleanQuery(index)) return true;
  const findings = findingsOn(evidence.state, evidence.answers[index].kind);
  return !hitsGoodQueries(findings) && findings.ownCount < ENOUGH_TRIALS;
}

export function judgeReads(state: State, attempt: Attempt): Judgement {
  const { tasks, answers } = attempt;
  if (answers.every(({ reason }) => !reason)) return { statuses: answers.map(() => "done") };
  const evidence = { ...attempt, state, blame: createBlame(tasks, answers) };
  const pointedAt = firstPointedAt(attempt);
  return {
    statuses: answers.map((_, index) => statusOf(evidence, index)),
    pointedAt,
    isSuspect: pointedAt !== undefined && isWorthSendingAlone(evidence, pointedAt),
  };
}
