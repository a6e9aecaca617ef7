// Picks the tasks for a job's next request out of its queue.
import { type SharedRequest, share } from "../http/share.js";
import type { OutputConfig } from "../types/options.js";
import type { Controls } from "./controls.js";
import type { Rules, State, Trial } from "./decide/state.js";
import { nextTaskOfTrial } from "./decide/trial.js";
import { isControl, type Task } from "./task.js";

export function remove(queue: Task[], task: Task): void {
  if (queue.includes(task)) queue.splice(queue.indexOf(task), 1);
}

/** Returns tasks to the front of the queue, to be sent again. Controls are dropped. */
export function putBack(queue: Task[], tasks: readonly Task[]): void {
  queue.unshift(...tasks.filter((task) => !isControl(task)));
}

/**
 * Takes the first task of `queue`, and later tasks that can share its request, up to `size` and within each
 * task's `cap`.
 */
function takeGroup(queue: Task[], size: number, keepsOrder: boolean): Task[] {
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

/** The job as the picker sees it. */
export interface Job {
  readonly queue: Task[];
  readonly controls: Controls;
  readonly state: State;
  readonly rules: Rules;
}

/** Takes the one task that a trial sends next: the suspect, a stand-in from the queue, or a control. */
export function takeForTrial({ queue, controls, state, rules }: Job, trial: Trial): Task {
  const task = nextTaskOfTrial(state, trial, queue, rules);
  if (task) remove(queue, task);
  return task ?? controls.for(trial.suspect ?? trial.tasks[0]);
}

/**
 * Takes the tasks of an ordinary request. Once a trial has found a bad payload, a control is added as the
 * last query. A limit fails the last queries of a request, so if the control passes, no limit caused the
 * errors before it.
 */
export function takeRequest({ queue, controls, state, rules }: Job, size: number): Task[] {
  const [first] = queue;
  const hasRoom = size > 2 && first.group !== undefined && first.cap === Infinity;
  const needsControl = hasRoom && [...state.kinds.values()].some(({ badPayloadCount }) => badPayloadCount);
  const control = needsControl ? controls.like(first) : undefined;
  const tasks = takeGroup(queue, control ? size - 1 : size, rules.keepsOrder);
  return control ? [...tasks, control] : tasks;
}

/**
 * Merges `tasks` into one request. A task that turns out not to merge is moved from `tasks` back to the
 * queue, to go alone later. The tasks after it are moved too, so that the order holds.
 */
export function requestFor(queue: Task[], tasks: Task[], naming: OutputConfig | undefined): SharedRequest {
  for (;;) {
    const request = share(tasks, tasks.length > 1 ? naming : undefined);
    if (!("misfit" in request)) return request;
    tasks[request.misfit].cap = 1;
    // If the misfit is the first task, it stays, alone.
    putBack(queue, tasks.splice(request.misfit || 1));
  }
}
