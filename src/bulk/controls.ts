// Keeps queries that have succeeded, to be sent again as "controls". After a failure, a control shows whether the
// server still answers a good query. decide/trial.ts says how the job uses that.
import { shapeOf } from "../failures/blame.js";
import { firstControl, valuesIn } from "../failures/control.js";
import { readBody } from "../http/body.js";
import type { Settings } from "../http/settings.js";
import type { OutputConfig } from "../types/options.js";
import { createTask, type Task } from "./task.js";

const MOST_KEPT = 100;

function keyOf(task: Task): string {
  return `${task.group} ${shapeOf(task)}`;
}

export class Controls {
  private readonly byShape = new Map<string, Task>();
  private latest: Task | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly naming: OutputConfig | undefined,
  ) {}

  /** Remembers controls from the `done` tasks of one request. Call this before their waiters can change the data. */
  keep(tasks: readonly Task[]): void {
    // Among queries for the same fields, the query whose data has the most values is kept. It uses the most of the
    // server, so it is the likeliest to notice that a part, such as a gateway's subgraph, is down.
    const mostValues = new Map<string, number>();
    for (const task of tasks) {
      const key = keyOf(task);
      const valueCount = valuesIn(task.bestAnswer?.result?.data).length;
      if (valueCount < (mostValues.get(key) ?? 0)) continue;
      mostValues.set(key, valueCount);
      if (this.byShape.size >= MOST_KEPT) this.byShape.clear();
      const { body, part, group } = task;
      this.latest = { body, part, group, waiters: [], identity: undefined, cap: Infinity, valueCount };
      this.byShape.set(key, this.latest);
    }
  }

  /** A control that asks for the same fields as `task`, so that it meets the same limits. */
  like(task: Task): Task | undefined {
    return this.byShape.get(keyOf(task));
  }

  /** A control like `task`, or else the latest control, or else `{ __typename }`. */
  for(task: Task): Task {
    const control = this.like(task) ?? this.latest;
    return control ?? createTask(readBody(firstControl(this.naming), this.settings), this.settings.keepApart);
  }
}
