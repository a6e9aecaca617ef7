import type { Part } from "../batch/part.js";
import type { Call } from "./call.js";
import { now, onAbort } from "./deadline.js";
import type { Dispatch } from "./dispatch.js";
import { keyOf } from "./headers.js";
import type { Settings } from "./options.js";
import { sharingKey } from "./share.js";

interface Group {
  readonly calls: Set<Call>;
  readonly timer: ReturnType<typeof setTimeout>;
  /** The signal of the call that opened it. */
  readonly opener: AbortSignal;
  readonly closesAt: number;
}

/** A group that is this late has lost its timer, with the incoming request that opened it. */
const ABANDONED_MS = 10_000;

/**
 * On workerd, signals, timers and connections belong to one incoming request, and end with it. So the calls of two
 * such requests must not share a group. A signal shows whose it is: reading it from another request throws.
 */
function isWithinReach({ opener }: Group): boolean {
  try {
    return typeof opener.aborted === "boolean";
  } catch {
    return false;
  }
}

/** Returns a function that holds a query back for a moment, so that it can share a request. */
export function createQueue(
  { maxSize, waitMs }: NonNullable<Settings["batch"]>,
  dispatch: Dispatch,
): (call: Call, part: Part) => void {
  const groups = new Map<string, Group[]>();

  function othersThan(group: Group, key: string): Group[] {
    return (groups.get(key) ?? []).filter((each) => each !== group && now() < each.closesAt + ABANDONED_MS);
  }

  function open(key: string, opener: AbortSignal): Group {
    const timer = setTimeout(() => close(key, group), waitMs);
    const group: Group = { calls: new Set(), timer, opener, closesAt: now() + waitMs };
    groups.set(key, [group, ...othersThan(group, key)]);
    return group;
  }

  function close(key: string, group: Group): void {
    clearTimeout(group.timer);
    const others = othersThan(group, key);
    if (others.length) groups.set(key, others);
    else groups.delete(key);
    const calls = [...group.calls];
    group.calls.clear();
    dispatch(calls);
  }

  return (call, part) => {
    const key = `${keyOf(call.headers)} ${call.retry.limit} ${call.retry.delayMs} ${sharingKey(part)}`;
    const group = groups.get(key)?.find(isWithinReach) ?? open(key, call.signal);
    group.calls.add(call);
    // This signal is the call's own, and goes with it.
    onAbort(call.signal, () => {
      const wasWaiting = group.calls.delete(call);
      if (wasWaiting && !group.calls.size) close(key, group);
    });
    if (group.calls.size >= maxSize) close(key, group);
  };
}
