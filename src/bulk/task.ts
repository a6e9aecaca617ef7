// A "task" is a payload that a job has taken and not yet finished, with what the job remembers about it.
import { type Answer, better, hasPath, type PartAnswer } from "../failures/answer.js";
import type { GqlRequestError } from "../failures/error.js";
import type { Body } from "../http/body.js";
import { type Mergeable, sharingKey } from "../http/share.js";
import type { DocumentBody } from "../types/document.js";
import type { GqlError } from "../types/response.js";
import type { Outcome } from "./outcome.js";

/** Whoever waits for a payload's outcome: one place in a job's input, or one page of a crawl. */
export interface Waiter {
  readonly index: number;
  /**
   * Whether the waiter would ask for a smaller page after this error, and so needs no proof that its payload
   * is bad.
   */
  canShrink?(error: GqlRequestError): boolean;
  /** Whether the waiter expects these errors, so that its query is `failed` at once, with no trial and no wait. */
  accepts?(answer: { data: unknown; errors: readonly GqlError[] }): boolean;
  /** Whether the query is for a page that may lie past the end of its list, so that a 404 need not end the job. */
  readonly mayBeMissing?: boolean | undefined;
  settle(outcome: Outcome): void;
}

/** A waiter with the object that its caller passed, for `error.request`. */
export interface WaiterWithPayload extends Waiter {
  readonly payload: DocumentBody;
}

/** A payload with no outcome yet. Equal queries share one task, which then has several waiters. */
export interface Task extends Mergeable {
  readonly waiters: WaiterWithPayload[];
  /** Tasks with the same group can share a request. `undefined` for a task that goes alone. */
  readonly group: string | undefined;
  /**
   * The payload as JSON, by which equal queries are found. `undefined` for mutations and uploads, which are
   * never shared between waiters.
   */
  readonly identity: string | undefined;
  /**
   * The most tasks that a request with this task may hold. `Infinity` until a failed request with this task
   * is halved.
   */
  cap: number;
  /** The answer for the task's outcome: the latest answer, unless only an earlier answer had data. */
  bestAnswer?: Answer;
  /** The task's latest failure, if the task was alone in the request or the errors pointed at it. */
  lastFailure?: { readonly kind: string; readonly wasAlone: boolean } | undefined;
  /**
   * For a control that once succeeded: how many values its data held. An answer with errors and fewer values
   * fails the control.
   */
  readonly valueCount?: number;
}

export function createTask(
  body: Body,
  keepApart: readonly string[],
  waiters: WaiterWithPayload[] = [],
  identity?: string,
): Task {
  const part = body.part();
  return { body, part, waiters, group: part && sharingKey(part, keepApart), identity, cap: Infinity };
}

/**
 * A "control" is a query that should pass, which the job sends only to test the server. Nobody waits for its
 * answer.
 */
export function isControl({ waiters }: Task): boolean {
  return !waiters.length;
}

/** Whether all errors of an answer lie inside the task's query, and every waiter expects them. */
export function isAccepted({ waiters }: Task, { reason, result, inside }: PartAnswer): boolean {
  if (reason !== "rejected" || !waiters.length || inside.length !== result?.errors?.length) return false;
  const answer = { data: result.data, errors: result.errors };
  return waiters.every((waiter) => waiter.accepts?.(answer));
}

/** Whether a shared answer's errors point at this task, and were not just handed to every task. */
function pointsAt({ inside, result }: PartAnswer): boolean {
  return inside.length > 0 || (!result?.data && !!result?.errors?.some(hasPath));
}

/** Records a task's latest answer, for its outcome and for `learnFromSuccesses`. */
export function noteAnswer(task: Task, answer: PartAnswer & { kind: string }, wasAlone: boolean): void {
  if (isControl(task)) return;
  task.bestAnswer = isAccepted(task, answer) ? answer : better(task.bestAnswer, answer);
  const isPointedAt = answer.reason && (wasAlone || pointsAt(answer));
  task.lastFailure = isPointedAt ? { kind: answer.kind, wasAlone } : undefined;
}
