// Keeps queries that have succeeded, to be sent again as controls.
import { readBody } from "../client/body.js";
import { FIRST_CONTROL } from "../client/judge.js";
import type { Settings } from "../client/options.js";
import { withoutParticulars } from "./decide/kinds.js";
import { createTask, type Task } from "./task.js";

export interface Controls {
  keep(task: Task): void;
  /** One that asks for the same fields as `task`, so that it meets the same limits. */
  like(task: Task): Task | undefined;
  /** The same, or else any. */
  for(task: Task): Task;
}

const MOST_KEPT = 100;

function shapeOf({ group, body }: Task): string {
  return `${group} ${withoutParticulars(`${body.payload.query}`)}`;
}

export function createControls(settings: Settings): Controls {
  const byShape = new Map<string, Task>();
  let latest: Task | undefined;
  const asControl = (task: Task): Task => ({
    ...task,
    waiters: [],
    identity: undefined,
    cap: Infinity,
    best: undefined,
  });

  const controls: Controls = {
    keep(task) {
      if (byShape.size >= MOST_KEPT) byShape.clear();
      latest = asControl(task);
      byShape.set(shapeOf(task), latest);
    },
    like: (task) => byShape.get(shapeOf(task)),
    for: (task) =>
      controls.like(task) ?? latest ?? createTask(readBody(FIRST_CONTROL, settings), [], undefined),
  };
  return controls;
}
