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
  readonly lanes: number;
  /** When the present wait ends, as `now()` gives it. */
  readonly until: number;
  /** Why the job waits, and the answer that asked for the wait, if any did. */
  readonly reason: FailureReason | undefined;
  readonly cause: Answer | undefined;
  waitLeft(): number;
  waitFor(milliseconds: number, reason: FailureReason | undefined, cause?: Answer): void;
  /** Ends a wait that lasts until `time` or less. A timer calls this, since a test's fake timers may not move `now()`. */
  endWait(time: number): void;
  backOff(wait: Wait): void;
  /** Notes an answer that the server did not throttle. */
  answered(answer: Answer): void;
  slowDown(): void;
}

/** How many requests pass before one more may run beside the others. It doubles each time the server objects. */
const FIRST_PATIENCE = 8;

export function createPacer({ concurrency, maxWaitMs }: BulkSettings, delayMs: number): Pacer {
  let patience = FIRST_PATIENCE;
  let passesInARow = 0;

  const pacer = {
    lanes: concurrency,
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
      // A throttle that asks for more than `maxWaitMs` ends the job. The words of an error page do not.
      const asked = askedWait(cause ?? {}, reason === "throttled" ? Infinity : maxWaitMs);
      // A wait of our own choosing never ends the job, and grows even from a `delayMs` of 0.
      const own = Math.min(backoff(Math.max(delayMs, 1), doublings), maxWaitMs);
      // The server's word is enough, unless it has already proved too short.
      pacer.waitFor(asked && doublings < 2 ? asked : Math.max(asked, own), reason, cause);
    },
    answered({ headers, result }: Answer): void {
      // An answer that used up the quota says that the next would be refused.
      pacer.waitFor(spentQuotaWait(headers) || (result?.data ? refillWait(result) : 0) || 0, "throttled");
      if (!result?.data) return;
      passesInARow++;
      if (passesInARow % patience === 0) pacer.lanes = Math.min(concurrency, pacer.lanes + 1);
    },
    slowDown(): void {
      passesInARow = 0;
      if (pacer.lanes > 1) patience *= 2;
      pacer.lanes = Math.ceil(pacer.lanes / 2);
    },
  };
  return pacer;
}
