// Automatic batching: collects the queries that are made within `waitMs`, and dispatches each group together.

import { now, onAbort } from "../http/deadline.js";
import { keyOf } from "../http/headers.js";
import type { BatchSettings } from "../http/settings.js";
import { sharingKey } from "../http/share.js";
import type { Call } from "./call.js";
import type { Dispatch } from "./dispatch.js";

/** Calls that are waiting to share a request. */
interface Group {
  readonly calls: Set<Call>;
  readonly timer: ReturnType<typeof setTimeout>;
  /** The signal of the call that opened the group. */
  readonly firstSignal: AbortSignal;
  readonly closesAt: number;
}

/**
 * A group that is still open this long after `closesAt` is forgotten. On workerd, a group's timer never fires if the
 * incoming request that set the timer has ended.
 */
const ABANDONED_MS = 10_000;

/**
 * On workerd (Cloudflare Workers), signals, timers and connections belong to one incoming request, and end with that
 * request. So calls from two incoming requests must not share a group. Reading a signal from another incoming request
 * throws, which is the test here. On other runtimes the result is always true.
 */
function isFromSameIncomingRequest({ firstSignal }: Group): boolean {
  try {
    return typeof firstSignal.aborted === "boolean";
  } catch {
    return false;
  }
}

/** Returns a function that holds a query back for a moment, so that it can share a request. A call with no `part` goes at once. */
export function createQueue(
  { maxSize, waitMs }: BatchSettings,
  keepApart: readonly string[],
  dispatch: Dispatch,
): (call: Call) => void {
  // Only workerd has several groups under a key: a group for each incoming request.
  const groups = new Map<string, Group[]>();

  function otherLiveGroups(group: Group, key: string): Group[] {
    return (groups.get(key) ?? []).filter((each) => each !== group && now() < each.closesAt + ABANDONED_MS);
  }

  function open(key: string, firstSignal: AbortSignal): Group {
    const timer = setTimeout(() => close(key, group), waitMs);
    const group: Group = { calls: new Set(), timer, firstSignal, closesAt: now() + waitMs };
    groups.set(key, [group, ...otherLiveGroups(group, key)]);
    return group;
  }

  function close(key: string, group: Group): void {
    clearTimeout(group.timer);
    const others = otherLiveGroups(group, key);
    if (others.length) groups.set(key, others);
    else groups.delete(key);
    const calls = [...group.calls];
    group.calls.clear();
    dispatch(calls);
  }

  return (call) => {
    if (!call.part) return dispatch([call]);
    const key = `${keyOf(call.headers)} ${call.retry.limit} ${call.retry.delayMs} ${sharingKey(call.part, keepApart)}`;
    const group = groups.get(key)?.find(isFromSameIncomingRequest) ?? open(key, call.signal);
    group.calls.add(call);
    // The listener is never removed: the signal was made for this call, and is garbage collected with the call.
    onAbort(call.signal, () => {
      const wasWaiting = group.calls.delete(call);
      if (wasWaiting && !group.calls.size) close(key, group);
    });
    if (group.calls.size >= maxSize) close(key, group);
  };
}
