// Decides how many requests may be in flight, and when the next may start.
import type { Answer } from "../client/answer.js";
import { now } from "../client/deadline.js";
import type { FailureReason } from "../client/error.js";
import { spentQuotaWait } from "../client/quota.js";
import { askedWait, backoff, refillWait } from "../client/wait.js";
import type { Wait } from "./decide/state.js";
import type { BulkSettings } from "./options.js";

export interface Pacer {
  /** How many requests may be in flight. */
  readonly maxInFlight: number;
  /** When the present wait ends, as `now()` gives it. */
  readonly until: number;
  /** Why the job waits. */
  readonly reason: FailureReason | undefined;
  /** The answer that led to the wait, if any did. */
  readonly cause: Answer | undefined;
  waitLeft(): number;
  /** Starts a wait, unless the present wait ends later. */
  waitFor(milliseconds: number, reason: FailureReason | undefined, cause?: Answer): void;
  /**
   * Ends a wait that lasts until `time` or less. The runner's timer calls this, since a test's fake timers
   * may not move `now()`.
   */
  endWait(time: number): void;
  /** Starts the wait after a failure: as long as the server asks, or else an exponential backoff. */
  backOff(wait: Wait): void;
  /** Notes an answer that the server did not throttle. */
  answered(answer: Answer): void;
  /** Halves `maxInFlight`. */
  slowDown(): void;
}

/**
 * How many requests must pass before `maxInFlight` grows by one. The number doubles each time the job slows
 * down.
 */
const FIRST_PASSES_TO_SPEED_UP = 8;

export function createPacer({ concurrency, maxWaitMs }: BulkSettings, delayMs: number): Pacer {
  let passesToSpeedUp = FIRST_PASSES_TO_SPEED_UP;
  let passesInARow = 0;

  const pacer = {
    maxInFlight: concurrency,
    until: 0,
    reason: undefined as FailureReason | undefined,
    cause: undefined as Answer | undefined,
    waitLeft: (): number => Math.max(0, Math.ceil(pacer.until - now())),
    waitFor(milliseconds: number, reason: FailureReason | undefined, cause?: Answer): void {
      if (!milliseconds || now() + milliseconds <= pacer.until) return;
      pacer.until = now() + milliseconds;
      pacer.reason = reason;
      pacer.cause = cause;
    },
    endWait(time: number): void {
      if (pacer.until <= time) pacer.until = 0;
    },
    backOff({ doublings, reason, cause }: Wait): void {
      // A throttle that asks for more than `maxWaitMs` ends the job. When a 503 merely says "try again in 2 hours",
      // the words are ignored instead.
      const asked = askedWait(cause ?? {}, reason === "throttled" ? Infinity : maxWaitMs);
      // The job's own backoff stays within `maxWaitMs`, so it never ends the job. It grows even from a `delayMs` of 0.
      const ownBackoff = Math.min(backoff(Math.max(delayMs, 1), doublings), maxWaitMs);
      // The wait that the server asks for is used as it is, until two waits in a row have proved too short.
      pacer.waitFor(asked && doublings < 2 ? asked : Math.max(asked, ownBackoff), reason, cause);
    },
    answered({ headers, result }: Answer): void {
      // If this answer says that the quota is used up, the next request would be refused, so the job waits now.
      pacer.waitFor(spentQuotaWait(headers) || (result?.data ? refillWait(result) : 0) || 0, "throttled");
      if (!result?.data) return;
      passesInARow++;
      if (passesInARow % passesToSpeedUp === 0)
        pacer.maxInFlight = Math.min(concurrency, pacer.maxInFlight + 1);
    },
    slowDown(): void {
      passesInARow = 0;
      if (pacer.maxInFlight > 1) passesToSpeedUp *= 2;
      pacer.maxInFlight = Math.ceil(pacer.maxInFlight / 2);
    },
  };
  return pacer;
}
