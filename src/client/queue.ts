import type { Part } from "../batch/part.js";
import type { Call } from "./call.js";
import { onAbort } from "./deadline.js";
import type { Dispatch } from "./dispatch.js";
import { keyOf } from "./headers.js";
import type { Settings } from "./options.js";
import { sharingKey } from "./share.js";

interface Group {
  readonly calls: Set<Call>;
  readonly timer: ReturnType<typeof setTimeout>;
}

/** Returns a function that holds a query back for a moment, so that it can share a request. */
export function createQueue(
  { maxSize, waitMs }: NonNullable<Settings["batch"]>,
  dispatch: Dispatch,
): (call: Call, part: Part) => void {
  const groups = new Map<string, Group>();

  function close(key: string, group: Group): void {
    clearTimeout(group.timer);
    if (groups.get(key) === group) groups.delete(key);
    const calls = [...group.calls];
    group.calls.clear();
    dispatch(calls);
  }

  return (call, part) => {
    const key = `${keyOf(call.headers)} ${call.retry.limit} ${call.retry.delayMs} ${sharingKey(part)}`;
    const group: Group = groups.get(key) ?? {
      calls: new Set(),
      timer: setTimeout(() => close(key, group), waitMs),
    };
    groups.set(key, group);
    group.calls.add(call);
    // This signal is the call's own, and goes with it.
    onAbort(call.signal, () => {
      const wasWaiting = group.calls.delete(call);
      if (wasWaiting && !group.calls.size) close(key, group);
    });
    if (group.calls.size >= maxSize) close(key, group);
  };
}
