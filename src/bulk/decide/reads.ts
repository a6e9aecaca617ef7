// Says which queries of a request have their outcome. A query is `failed` only on evidence that the fault is its own.
// With no such evidence the query gets no status here, and so is sent again.
import { hasPath, isFromResolver } from "../../failures/answer.js";
import { Blame } from "../../failures/blame.js";
import { suggestsLimit, suggestsWait } from "../../failures/signs.js";
import { isAccepted, isControl } from "../task.js";
import { ENOUGH_TRIALS, findingsOn, hitsGoodQueries } from "./kinds.js";
import type { Attempt, Judgement, State, Status, TaskAnswer } from "./state.js";

/**
 * The request, what the job has learnt before it, and how each query fared beside its neighbours (`blame`).
 */
interface Evidence extends Attempt {
  readonly state: State;
  readonly blame: Blame;
}

/**
 * Whether a failure of this kind is followed by another failure, or ends the request, as when a quota runs
 * out. True of `ok, fail, fail, ok` and of `ok, fail`, but not of `ok, fail, ok`.
 */
function failsInARun(answers: readonly TaskAnswer[], kind: string): boolean {
  return answers.some(
    (each, index) => each.reason && each.kind === kind && (answers[index + 1] ?? each).reason,
  );
}

/**
 * Whether a query's neighbours show it to be bad: the nearest query for the same fields succeeded on each
 * side. If books 1 and 3 came and book 2 did not, then no outage, limit or DataLoader is likely to have
 * failed book 2.
 */
function isBadByNeighbours({ state, answers, blame }: Evidence, index: number): boolean {
  if (!blame.failedBetweenSuccesses(index)) return false;
  const { kind } = answers[index];
  const findings = findingsOn(state, kind);
  const hasTwin = blame.hasTwin(index);
  // Another query has the very same message, and this kind has spread before, so this query may be a bystander.
  if (hasTwin && findings.spreadsInRequest) return false;
  // A quota that refills steadily lets single queries through, so a good query too can fail between two successes.
  const isInDoubt = hasTwin || hitsGoodQueries(findings) || failsInARun(answers, kind);
  if (!isInDoubt) return true;
  // A trial must have traced this kind to a bad payload, and the request's last query must have succeeded, which
  // rules out a limit.
  return findings.badPayloadCount > 0 && !answers[answers.length - 1].reason;
}

/**
 * Whether a query's error may be another query's, which a DataLoader gave to every key that it loaded. The sign is a
 * second query with the very same message. But a failed non-null root field nulls all of `data`, and the server may
 * then report only one error, which hides any second one. In that case a loader is suspected, unless the nearest
 * earlier query for the same fields has no error inside it.
 */
function mayComeFromLoader({ tasks, answer, answers, blame }: Evidence, index: number): boolean {
  const errors = answers[index].result?.errors ?? [];
  if (tasks.length === 1 || !errors.some((error) => isFromResolver(error, tasks))) return false;
  return answer.result?.data ? blame.hasTwin(index) : !blame.followsCleanQuery(index);
}

/**
 * Whether earlier trials show a query to be bad: they traced this kind of error to enough bad payloads, and
 * no good query has got it. After three trials of "No book 7" and the like, "No book 12" needs none.
 */
function isBadByEarlierTrials(evidence: Evidence, index: number): boolean {
  const { state, tasks, answers, trial, blame } = evidence;
  const { kind, inside, result, isEcho } = answers[index];
  // An error that may be a neighbour's must not become part of this query's outcome.
  if (tasks.length > 1 && inside.length !== result?.errors?.length) return false;
  const findings = findingsOn(state, kind);
  if (findings.badPayloadCount < ENOUGH_TRIALS || hitsGoodQueries(findings)) return false;
  // The trial's control is failing, so the server may be down.
  if (trial?.failedRequests) return false;
  // The control at the end of a request is a good query, so its error shows that these words hit good queries too.
  const last = answers[answers.length - 1];
  const didControlFailAlike =
    isControl(tasks[tasks.length - 1]) && last.inside.length > 0 && last.kind === kind;
  if (didControlFailAlike) return false;
  // In a merged request, a message that suggests any limit puts the error in doubt. For a query that went alone, only
  // a rate limit does: "too complex" is then the query's own fault, but "try again" is not.
  const mayBeLimit = tasks.length > 1 ? suggestsLimit(inside, isEcho) : suggestsWait(inside, isEcho);
  return !(mayBeLimit || mayComeFromLoader(evidence, index)) || blame.hasLaterSuccess(index);
}

/** The outcome of one query, or `undefined` if the query must be sent again. */
function statusOf(evidence: Evidence, index: number): Status | undefined {
  const answer = evidence.answers[index];
  if (!answer.reason) return "done";
  if (answer.reason === "too-large") return evidence.tasks.length === 1 ? "failed" : undefined;
  if (answer.reason !== "rejected" || !answer.inside.length) return undefined;
  const isOwn =
    isAccepted(evidence.tasks[index], answer) ||
    isBadByNeighbours(evidence, index) ||
    isBadByEarlierTrials(evidence, index);
  return isOwn ? "failed" : undefined;
}

/**
 * The index of the first query that the errors point at. An error whose path matches no query is handed to
 * every query, and so points at none.
 */
function firstPointedAt({ tasks, answers: all }: Attempt): number | undefined {
  const answers = all.filter((_, index) => !isControl(tasks[index]));
  const hasPathError = answers.map(({ result }) => !!result?.errors?.some(hasPath));
  const first = answers.findIndex(({ inside }, index) => inside.length || hasPathError[index]);
  if (first < 0) return undefined;
  // Some query was spared the errors that have a path, so those errors were not simply handed to all.
  if (hasPathError.includes(false)) return first;
  const firstWithOwnError = answers.findIndex(({ inside }) => inside.length);
  return firstWithOwnError < 0 ? undefined : firstWithOwnError;
}

/**
 * Whether to send a query alone, rather than halve its request. The first key of a failed DataLoader is no
 * likelier to be bad than the other keys, so it goes alone only while the job has yet to learn what this kind
 * of error means.
 */
function isWorthSendingAlone(evidence: Evidence, index: number): boolean {
  if (!mayComeFromLoader(evidence, index) || evidence.blame.followsCleanQuery(index)) return true;
  const findings = findingsOn(evidence.state, evidence.answers[index].kind);
  return !hitsGoodQueries(findings) && findings.badPayloadCount < ENOUGH_TRIALS;
}

export function judgeReads(state: State, attempt: Attempt): Judgement {
  const { tasks, answers } = attempt;
  if (answers.every(({ reason }) => !reason)) return { statuses: answers.map(() => "done") };
  const evidence = { ...attempt, state, blame: new Blame(tasks, answers) };
  const pointedAt = firstPointedAt(attempt);
  return {
    statuses: answers.map((_, index) => statusOf(evidence, index)),
    pointedAt,
    shouldGoAlone: pointedAt !== undefined && isWorthSendingAlone(evidence, pointedAt),
  };
}
