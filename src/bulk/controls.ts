// Keeps queries that have succeeded, to be sent again as "controls". After a failure, a control shows whether the
// server still answers a good query. decide/trial.ts says how the job uses that.
import { shapeOf } from "../client/blame.js";
import { readBody } from "../client/body.js";
import { FIRST_CONTROL, valuesIn } from "../client/control.js";
import type { Settings } from "../client/options.js";
import { createTask, type Task } from "./task.js";

export interface Controls {
  /**
   * Remembers controls from the `done` tasks of one request. Call this before their waiters can change the
   * data.
   */
  keep(tasks: readonly Task[]): void;
  /** A control that asks for the same fields as `task`, so that it meets the same limits. */
  like(task: Task): Task | undefined;
  /** A control like `task`, or else the latest control, or else `{ __typename }`. */
  for(task: Task): Task;
}

const MOST_KEPT = 100;

function keyOf(task: Task): string {
  return `${task.group} ${shapeOf(task)}`;
}

export function createControls(settings: Settings): Controls {
  const byShape = new Map<string, Task>();
  let latest: Task | undefined;

  const controls: Controls = {
    keep(tasks) {
      // Among queries for the same fields, the query whose data has the most values is kept. It uses the most of the
      // server, so it is the likeliest to notice that a part, such as a gateway's subgraph, is down.
      const mostValues = new Map<string, number>();
      for (const task of tasks) {
        const key = keyOf(task);
        const valueCount = valuesIn(task.bestAnswer?.result?.data).length;
        if (valueCount < (mostValues.get(key) ?? 0)) continue;
        mostValues.set(key, valueCount);
        if (byShape.size >= MOST_KEPT) byShape.clear();
        const { body, part, group } = task;
        latest = { body, part, group, waiters: [], identity: undefined, cap: Infinity, valueCount };
        byShape.set(key, latest);
      }
    },
    like: (task) => byShape.get(keyOf(task)),
    for: (task) =>
      controls.like(task) ?? latest ?? createTask(readBody(FIRST_CONTROL, settings), [], undefined),
  };
  return controls;
}
