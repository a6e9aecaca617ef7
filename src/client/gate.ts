// Decides when a request may start: under the cap on concurrency, and not while its sender is told to wait.
import { withoutLocations } from "../batch/split.js";
import { copyData } from "../values/objects.js";
import type { Answer } from "./answer.js";
import { LONGEST_TIMER, now, onAbort } from "./deadline.js";
import { keyOf } from "./headers.js";

export interface Hold {
  /** As `now()` gives it. */
  readonly until: number;
  /** The server's refusal, for a call that cannot wait. It holds nothing of the call that got it. */
  refusal(): Answer;
}

export interface Gate {
  /** Resolves when there is room for a request. Call `leave` when that has ended. */
  enter(signal: AbortSignal): Promise<void> | undefined;
  leave(): void;
  /** Holds back requests with these headers, which stand for one account. */
  hold(headers: Headers, waitMs: number, answer: Answer): void;
  holdOn(headers: Headers): Hold | undefined;
  /** Ends the holds that last until `time` or less. A timer calls this, since a test's fake timers may not move `now()`. */
  endHolds(time: number): void;
}

/** A copy of an answer for callers whose request it was not: without data, paths or locations. */
export function withoutOwnParts({ result, ...answer }: Answer): Answer {
  const errors = result?.errors?.map((error) => {
    if (typeof error !== "object" || !error) return error;
    const { path: _, ...rest } = withoutLocations(error);
    return copyData(rest) as typeof error;
  });
  return { ...answer, result: errors && { errors } };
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
      // The signal is let go of afterwards: on workerd, whoever admits this request may not touch it.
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
