// Picks the tasks for a job's next request out of its queue.
import { type SharedRequest, share } from "../client/share.js";
import type { Controls } from "./controls.js";
import type { Rules, State, Trial } from "./decide/state.js";
import { taskFor } from "./decide/trial.js";
import { isControl, type Task } from "./task.js";

export function remove(queue: Task[], task: Task): void {
  if (queue.includes(task)) queue.splice(queue.indexOf(task), 1);
}

export function putBack(queue: Task[], tasks: readonly Task[]): void {
  queue.unshift(...tasks.filter((task) => !isControl(task)));
}

/** Takes the first task of `queue`, and the tasks that can join it. */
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

export function takeForTrial({ queue, controls, state, rules }: Job, trial: Trial): Task {
  const task = taskFor(state, trial, queue, rules);
  if (task) remove(queue, task);
  return task ?? controls.for(trial.suspect ?? trial.tasks[0]);
}

/** Once a payload has failed by itself, a control ends each request. If that passes, no limit failed the others. */
export function takeRequest({ queue, controls, state, rules }: Job, size: number): Task[] {
  const [first] = queue;
  const hasRoom = size > 2 && first.group !== undefined && first.cap === Infinity;
  const needsControl = hasRoom && [...state.kinds.values()].some(({ ownCount }) => ownCount);
  const control = needsControl ? controls.like(first) : undefined;
  const tasks = takeGroup(queue, control ? size - 1 : size, rules.keepsOrder);
  return control ? [...tasks, control] : tasks;
}

/** A task that cannot join the others will go alone. It leaves `tasks` with those after it, so that the order holds. */
export function requestFor(queue: Task[], tasks: Task[]): SharedRequest {
  for (let request = share(tasks); ; request = share(tasks)) {
    if (typeof request !== "number") return request;
    tasks[request].cap = 1;
    putBack(queue, tasks.splice(request || 1));
  }
}
