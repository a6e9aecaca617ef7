// Decides, from the answer to one request, which of its tasks are settled, which go again, and whether the job ends.

import { type Answer, failedAlike, hasPath, pointsAtPart } from "../client/answer.js";
import { better } from "../client/call.js";
import { isWrongUrl, type Portion } from "../client/share.js";
import { isTooSlow } from "../client/signs.js";
import { append } from "../language/collect.js";
import type { Unchecked } from "../types/payload.js";
import type { Pacer } from "./pacer.js";
import type { Task } from "./task.js";
import { ranNothing } from "./writes.js";

export interface Review {
  readonly settled: [Task, "done" | "failed" | "unknown"][];
  /** To be sent next, in this order. */
  readonly again: Task[];
  /** To be sent after the others, whose fate will show whether the server or the task is at fault. */
  readonly later: Task[];
  /** Whether a request of this size passes; `undefined` if this one does not show. */
  hasPassed: boolean | undefined;
  /** The answer that ends the job. */
  stop: Answer | undefined;
}

export interface Attempt {
  readonly tasks: readonly Task[];
  readonly answer: Answer;
  readonly portions: readonly Portion[];
  readonly isMutation: boolean;
  /** The pacer's round when the request started. */
  readonly round: number;
  /** Whether the job has nothing left but tasks that failed alone. */
  readonly isLast: boolean;
}

/** How many failed rounds in a row mean that the server is down, or will not stop throttling. */
const MOST_FAULTS = 6;
const MOST_THROTTLES = 20;
/** How often a task may fail alone, while others succeed, before the fault is taken for its own. */
const MOST_LONE_FAULTS = 4;
/** How many tasks may be refused alone in the same words, before any success, until that is taken for the job's fault. */
const MOST_LIKE_REFUSALS = 20;

/** Shopify throttles a request that its bucket could never hold. */
function neverFits({ reason, result }: Answer): boolean {
  const cost = result?.extensions?.cost as Unchecked;
  return reason === "throttled" && cost?.requestedQueryCost > cost?.throttleStatus?.maximumAvailable;
}

function wasAborted({ result }: Answer): boolean {
  return !!result?.errors?.some((error) => error?.extensions?.code === "BATCH_ABORTED");
}

/** For mutations that may have run, and so are never sent again. */
function statusOfWrite(portion: Portion, answer: Answer): Review["settled"][number][1] {
  if (!portion.reason) return "done";
  const isServerFault = !answer.result?.data && !pointsAtPart(answer) && (answer.status ?? 500) >= 500;
  if (!portion.result || isServerFault) return "unknown";
  const isCulprit = !answer.result?.data && !!portion.result.errors?.every(hasPath) && !wasAborted(portion);
  return portion.isOwn || isCulprit ? "failed" : "unknown";
}

export function createReviewer(pacer: Pacer, retryLimit: number): (attempt: Attempt) => Review {
  let likeRefusals: Answer[] = [];

  function narrow(review: Review, tasks: readonly Task[], size: number): void {
    for (const task of tasks) task.cap = Math.min(task.cap, Math.ceil(size / 2));
    review.again.push(...tasks);
  }

  function onRefusal(review: Review, { answer, tasks: all }: Attempt, tasks: Task[]): void {
    if (isWrongUrl(answer)) {
      review.again.push(...tasks);
      review.stop = answer;
    } else if (all.length > 1) {
      // Where all data was lost to a field that failed, those with an error of their own are the suspects.
      const suspects = answer.result?.data
        ? []
        : tasks.filter(({ best }) => best?.result?.errors?.some(hasPath));
      if (suspects.length && suspects.length < tasks.length) {
        for (const task of suspects) task.cap = 1;
        review.again.push(...tasks);
      } else narrow(review, tasks, tasks.length);
      // A limit that we have no sign for looks like this.
      if (!pointsAtPart(answer)) review.hasPassed = false;
    } else {
      review.settled.push([tasks[0], "failed"]);
      const isGeneral = !pacer.successes && !pointsAtPart(answer);
      likeRefusals = isGeneral ? [...likeRefusals.filter((other) => failedAlike(other, answer)), answer] : [];
      if (likeRefusals.length >= MOST_LIKE_REFUSALS) review.stop = answer;
    }
  }

  function onFault(
    review: Review,
    { answer, tasks: all, round, isMutation, isLast }: Attempt,
    tasks: Task[],
  ): void {
    const [first] = tasks;
    const isSlow = isTooSlow(answer.status, answer.failure?.code);
    const mayBeOwn = isSlow || answer.status === 500;
    for (const task of tasks) {
      if (!task.faults) task.successesAtFault = pacer.successes;
      task.faults++;
    }
    if (all.length > 1 && mayBeOwn) {
      review.hasPassed = false;
      narrow(review, tasks, all.length);
      return;
    }
    if (all.length === 1) first.loneFaults++;
    const isServerUp =
      pacer.successes > first.successesAtFault || (isLast && mayBeOwn && pacer.successes > 0);
    const wouldShrink = isSlow && first.waiters.every(({ canShrink }) => canShrink);
    if (wouldShrink || (first.loneFaults >= MOST_LONE_FAULTS && isServerUp)) {
      review.settled.push([first, "failed"]);
      return;
    }
    if (pacer.stumbled(answer, round) > Math.max(MOST_FAULTS - 1, retryLimit)) review.stop = answer;
    if (isMutation) review.again.push(...tasks);
    else if (all.length === 1) review.later.push(first);
    else if (first.faults > 1) narrow(review, tasks, all.length);
    else review.again.push(...tasks);
  }

  return (attempt) => {
    const { tasks, answer, portions, isMutation, round } = attempt;
    const review: Review = { settled: [], again: [], later: [], hasPassed: undefined, stop: undefined };
    const isFinal = isMutation && !ranNothing(answer);
    // A task that has failed before may be at fault itself, so its request says nothing against the size.
    const hasSuspect = tasks.some(({ cap }) => cap < Infinity);
    const setbacks = new Map<Portion["reason"], Task[]>();
    for (const [index, task] of tasks.entries()) {
      const portion: Portion = neverFits(portions[index])
        ? { ...portions[index], reason: "too-large" }
        : portions[index];
      const { reason } = portion;
      task.best = better(task.best, portion);
      if (isFinal) review.settled.push([task, statusOfWrite(portion, answer)]);
      else if (!reason) review.settled.push([task, "done"]);
      else if (reason === "rejected" && portion.isOwn && portion.result?.data)
        review.settled.push([task, "failed"]);
      else append(setbacks, reason, task);
    }
    if (answer.result?.data && review.settled.length) {
      pacer.succeeded(answer);
      review.hasPassed = true;
    }
    if (isFinal && answer.reason === "throttled") pacer.throttled(answer, round);

    for (const [reason, failed] of setbacks) {
      if (reason === "rejected") onRefusal(review, attempt, failed);
      else if (reason === "transient") onFault(review, attempt, failed);
      else if (reason === "too-large") {
        review.hasPassed = false;
        if (tasks.length > 1) narrow(review, failed, tasks.length);
        else review.settled.push([failed[0], "failed"]);
      } else {
        review.again.push(...failed);
        if (reason === "unauthorized" || pacer.throttled(answer, round) >= MOST_THROTTLES)
          review.stop = answer;
      }
    }
    if (hasSuspect) review.hasPassed ||= undefined;
    return review;
  };
}
