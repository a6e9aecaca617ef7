// Decides how many requests may be in flight, and when the next may start.
import type { Answer } from "../failures/answer.js";
import type { FailureReason } from "../failures/error.js";
import { spentQuotaWait } from "../failures/quota.js";
import { askedWait, backoff, refillWait } from "../failures/wait.js";
import { now } from "../http/deadline.js";
import type { Wait } from "./decide/state.js";
import type { BulkSettings } from "./options.js";

/**
 * How many requests must pass before `maxInFlight` grows by one. The number doubles each time the job slows
 * down.
 */
const FIRST_PASSES_TO_SPEED_UP = 8;

export class Pacer {
  /** How many requests may be in flight. */
  maxInFlight: number;
  /** When the present wait ends, as `now()` gives it. */
  until = 0;
  /** Why the job waits. */
  reason: FailureReason | undefined;
  /** The answer that led to the wait, if any did. */
  cause: Answer | undefined;
  private passesToSpeedUp = FIRST_PASSES_TO_SPEED_UP;
  private passesInARow = 0;

  constructor(
    private readonly settings: BulkSettings,
    private readonly delayMs: number,
  ) {
    this.maxInFlight = settings.concurrency;
  }

  waitLeft(): number {
    return Math.max(0, Math.ceil(this.until - now()));
  }

  /** Starts a wait, unless the present wait ends later. */
  waitFor(milliseconds: number, reason: FailureReason | undefined, cause?: Answer): void {
    if (!milliseconds || now() + milliseconds <= this.until) return;
    this.until = now() + milliseconds;
    this.reason = reason;
    this.cause = cause;
  }

  /** Ends a wait that lasts until `time` or less. The runner's timer calls this, since a test's fake timers may not move `now()`. */
  endWait(time: number): void {
    if (this.until <= time) this.until = 0;
  }

  /** Starts the wait after a failure: as long as the server asks, or else an exponential backoff. */
  backOff({ doublings, reason, cause }: Wait): void {
    const { maxWaitMs } = this.settings;
    // A throttle that asks for more than `maxWaitMs` ends the job. When a 503 merely says "try again in 2 hours",
    // the words are ignored instead.
    const asked = askedWait(cause ?? {}, reason === "throttled" ? Infinity : maxWaitMs);
    // The job's own backoff stays within `maxWaitMs`, so it never ends the job. It grows even from a `delayMs` of 0.
    const ownBackoff = Math.min(backoff(Math.max(this.delayMs, 1), doublings), maxWaitMs);
    // The wait that the server asks for is used as it is, until two waits in a row have proved too short.
    this.waitFor(asked && doublings < 2 ? asked : Math.max(asked, ownBackoff), reason, cause);
  }

  /** Notes an answer that the server did not throttle. */
  answered({ headers, result }: Answer): void {
    // If this answer says that the quota is used up, the next request would be refused, so the job waits now.
    this.waitFor(spentQuotaWait(headers) || (result?.data ? refillWait(result) : 0) || 0, "throttled");
    if (!result?.data) return;
    this.passesInARow++;
    if (this.passesInARow % this.passesToSpeedUp === 0)
      this.maxInFlight = Math.min(this.settings.concurrency, this.maxInFlight + 1);
  }

  /** Halves `maxInFlight`. */
  slowDown(): void {
    this.passesInARow = 0;
    if (this.maxInFlight > 1) this.passesToSpeedUp *= 2;
    this.maxInFlight = Math.ceil(this.maxInFlight / 2);
  }
}
