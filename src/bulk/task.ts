import { type Answer, hasPath } from "../client/answer.js";
import type { Body } from "../client/body.js";
import { better } from "../client/call.js";
import type { GqlRequestError } from "../client/error.js";
import { type PartAnswer, type Sharer, sharingKey } from "../client/share.js";
import type { GqlError } from "../types/response.js";
import type { Outcome } from "./outcome.js";

export interface Waiter {
  readonly index: number;
  /** Whether the waiter would ask for less after such a failure, and so needs no proof that its payload is at fault. */
  canShrink?(error: GqlRequestError): boolean;
  /** Whether the waiter expects these errors, so that its query is `failed` at once, with no trial and no wait. */
  accepts?(answer: { data: unknown; errors: readonly GqlError[] }): boolean;
  settle(outcome: Outcome): void;
}

/** A payload on its way, for everyone who asked for it. A control is a task with no waiters. */
export interface Task extends Sharer {
  readonly waiters: Waiter[];
  /** Tasks with the same group can share a request. `undefined` for a task that goes alone. */
  readonly group: string | undefined;
  /** Equal for equal queries. `undefined` for a payload that is sent once for each waiter. */
  readonly identity: string | undefined;
  /** The most tasks that this task's request may hold. The cap falls as a failed request is halved. */
  cap: number;
  /** The answer that the task would end with now. */
  best?: Answer;
  /** The kind of the task's latest failure, if that seemed to be its own, and whether the task was alone in the request. */
  lastFailure?: { readonly kind: string; readonly wasAlone: boolean } | undefined;
  /** For a control that has succeeded: how many values its data held. */
  readonly valueCount?: number;
}

export function createTask(body: Body, waiters: Waiter[], identity: string | undefined): Task {
  const part = body.part();
  return { body, part, waiters, group: part && sharingKey(part), identity, cap: Infinity };
}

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

/** Keeps what a task's latest answer means for its outcome, and for what the job can learn if the task later succeeds. */
export function noteAnswer(task: Task, answer: PartAnswer & { kind: string }, wasAlone: boolean): void {
  if (isControl(task)) return;
  task.best = isAccepted(task, answer) ? answer : better(task.best, answer);
  const isBlamed = answer.reason && (wasAlone || pointsAt(answer));
  task.lastFailure = isBlamed ? { kind: answer.kind, wasAlone } : undefined;
}
