import type { Answer } from "../client/answer.js";
import type { Body } from "../client/body.js";
import type { GqlRequestError } from "../client/error.js";
import { type PartAnswer, type Sharer, sharingKey } from "../client/share.js";
import type { GqlError } from "../types/response.js";
import type { Outcome } from "./outcome.js";

export interface Waiter {
  readonly index: number;
  /** Whether it would ask for less after such a failure, and so needs no proof that the fault is its own. */
  canShrink?(error: GqlRequestError): boolean;
  /** Whether the waiter expects these errors, so that its query is `failed` at once, with no trial and no wait. */
  accepts?(answer: { data: unknown; errors: readonly GqlError[] }): boolean;
  settle(outcome: Outcome): void;
}

/** A payload on its way, for everyone who asked for it. No one has asked for a control. */
export interface Task extends Sharer {
  readonly waiters: Waiter[];
  /** Tasks with the same group can share a request. `undefined` for one that goes alone. */
  readonly group: string | undefined;
  /** Equal for equal queries. `undefined` for a payload that is sent for each who asks. */
  readonly identity: string | undefined;
  /** The most tasks that a request with this one may hold. It falls as the parts at fault are narrowed down. */
  cap: number;
  /** The answer that it would end with now. */
  best: Answer | undefined;
}

export function createTask(body: Body, waiters: Waiter[], identity: string | undefined): Task {
  const part = body.part();
  return { body, part, waiters, group: part && sharingKey(part), identity, cap: Infinity, best: undefined };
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

export function remove(queue: Task[], task: Task): void {
  if (queue.includes(task)) queue.splice(queue.indexOf(task), 1);
}

/** Takes the tasks for one request out of `queue`: the first, and those that can join it. */
export function takeGroup(queue: Task[], size: number, keepsOrder: boolean): Task[] {
  const [first] = queue;
  const taken = [first];
  const passedOver: Task[] = [];
  let room = first.group === undefined ? 1 : Math.min(size, first.cap);
  let next = 1;
  for (; next < queue.length && taken.length < room; next++) {
    const task = queue[next];
    if (task.group === first.group && task.cap > taken.length) {
      taken.push(task);
      room = Math.min(room, task.cap);
    } else if (keepsOrder) break;
    else passedOver.push(task);
  }
  queue.splice(0, next, ...passedOver);
  return taken;
}
