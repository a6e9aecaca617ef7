// Decides when a request may start. The gate caps the number of requests in flight, and keeps the holds. A hold is a
// pause after a rate limit. It applies to all requests with the same headers, which are taken to be the same account.
import { type Answer, withoutOwnParts } from "../failures/answer.js";
import { LONGEST_TIMER, now, onAbort } from "./deadline.js";
import { keyOf } from "./headers.js";

interface Hold {
  /** When the hold ends, on the clock of `now()`. */
  readonly until: number;
  /** The throttled answer that began the hold, without its data or paths, for a call that has no time to wait. */
  refusal(): Answer;
}

export class Gate {
  private readonly holds = new Map<string, Hold>();
  private readonly waiting = new Set<() => void>();
  private inFlight = 0;

  constructor(private readonly concurrency: number) {}

  /**
   * Takes a place among the requests in flight. Returns `undefined` if a place is free, and otherwise a promise that
   * resolves when a place is. Call `leave` when the request has ended.
   */
  enter(signal: AbortSignal): Promise<void> | undefined {
    if (this.inFlight < this.concurrency) {
      this.inFlight++;
      return undefined;
    }
    let stop: () => void;
    // The abort listener is removed in `finally`, not in `leave`. On workerd, `leave` may run for another incoming
    // request, which is not allowed to touch this signal.
    return new Promise<void>((admit, reject) => {
      this.waiting.add(admit);
      stop = onAbort(signal, () => {
        this.waiting.delete(admit);
        reject(signal.reason);
      });
    }).finally(() => stop());
  }

  leave(): void {
    // The place passes straight to the next in line, so that a newcomer cannot take it.
    const [next] = this.waiting;
    if (!next) this.inFlight--;
    this.waiting.delete(next);
    next?.();
  }

  /** Holds back requests with these headers for `waitMs`, unless a longer hold is already in force. */
  hold(headers: Headers, waitMs: number, answer: Answer): void {
    const key = keyOf(headers);
    const until = now() + waitMs;
    if (!waitMs || until <= (this.holds.get(key)?.until ?? 0)) return;
    const refusal = (): Answer => ({ ...withoutOwnParts(answer), retryAfterMs: Math.ceil(until - now()) });
    this.holds.set(key, { until, refusal });
    // A hold that nobody waits for must not keep a Node process alive.
    if (waitMs <= LONGEST_TIMER) Object(setTimeout(() => this.endHolds(until), waitMs)).unref?.();
  }

  /** The hold in force for these headers, if any. */
  holdOn(headers: Headers): Hold | undefined {
    if (!this.holds.size) return undefined;
    this.endHolds(now());
    return this.holds.get(keyOf(headers));
  }

  /**
   * Ends the holds that are due by `time`. Code that has slept until `time` calls this method rather than rely on
   * `now()`, because the fake timers in a user's tests may fire without moving that clock.
   */
  endHolds(time: number): void {
    for (const [key, { until }] of this.holds) if (until <= time) this.holds.delete(key);
  }
}
