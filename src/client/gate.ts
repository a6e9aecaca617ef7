// Decides when a request may start. The gate caps the number of requests in flight, and keeps the holds. A hold is a
// pause after a rate limit. It applies to all requests with the same headers, which are taken to be the same account.
import { type Answer, withoutOwnParts } from "./answer.js";
import { LONGEST_TIMER, now, onAbort } from "./deadline.js";
import { keyOf } from "./headers.js";

export interface Hold {
  /** When the hold ends, on the clock of `now()`. */
  readonly until: number;
  /** The throttled answer that began the hold, without its data or paths, for a call that has no time to wait. */
  refusal(): Answer;
}

export interface Gate {
  /**
   * Takes a place among the requests in flight. Returns `undefined` if a place is free, and otherwise a promise that
   * resolves when a place is. Call `leave` when the request has ended.
   */
  enter(signal: AbortSignal): Promise<void> | undefined;
  leave(): void;
  /** Holds back requests with these headers for `waitMs`, unless a longer hold is already in force. */
  hold(headers: Headers, waitMs: number, answer: Answer): void;
  /** The hold in force for these headers, if any. */
  holdOn(headers: Headers): Hold | undefined;
  /**
   * Ends the holds that are due by `time`. Code that has slept until `time` calls this method rather than rely on
   * `now()`, because the fake timers in a user's tests may fire without moving that clock.
   */
  endHolds(time: number): void;
}

function toHold(until: number, answer: Answer): Hold {
  return { until, refusal: () => ({ ...withoutOwnParts(answer), retryAfterMs: Math.ceil(until - now()) }) };
}

export function createGate(concurrency: number): Gate {
  const holds = new Map<string, Hold>();
  const waiting = new Set<() => void>();
  let inFlight = 0;

  function endHolds(time: number): void {
    for (const [key, { until }] of holds) if (until <= time) holds.delete(key);
  }

  return {
    enter(signal) {
      if (inFlight < concurrency) {
        inFlight++;
        return undefined;
      }
      let stop: () => void;
      // The abort listener is removed in `finally`, not in `leave`. On workerd, `leave` may run for another incoming
      // request, which is not allowed to touch this signal.
      return new Promise<void>((admit, reject) => {
        waiting.add(admit);
        stop = onAbort(signal, () => {
          waiting.delete(admit);
          reject(signal.reason);
        });
      }).finally(() => stop());
    },
    leave() {
      // The place passes straight to the next in line, so that a newcomer cannot take it.
      const [next] = waiting;
      if (!next) inFlight--;
      waiting.delete(next);
      next?.();
    },
    hold(headers, waitMs, answer) {
      const key = keyOf(headers);
      const until = now() + waitMs;
      if (!waitMs || until <= (holds.get(key)?.until ?? 0)) return;
      holds.set(key, toHold(until, answer));
      // A hold that nobody waits for must not keep a Node process alive.
      if (waitMs <= LONGEST_TIMER) Object(setTimeout(() => endHolds(until), waitMs)).unref?.();
    },
    holdOn(headers) {
      if (!holds.size) return undefined;
      endHolds(now());
      return holds.get(keyOf(headers));
    },
    endHolds,
  };
}
