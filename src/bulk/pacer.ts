// Decides how many requests may be in flight, and when the next may start.
import type { Answer } from "../client/answer.js";
import { now } from "../client/deadline.js";
import { backoff, refillWait, spentQuotaWait } from "../client/wait.js";
import type { BulkSettings } from "./options.js";

export interface Pacer {
  readonly lanes: number;
  /** The answer that asked for the present wait, if one did. */
  readonly cause: Answer | undefined;
  waitLeft(): number;
  waitFor(milliseconds: number, cause?: Answer): void;
  backOff(doublings: number, cause: Answer | undefined): void;
  passed(answer: Answer): void;
  slowDown(): void;
}

/** How many requests pass before one more may run beside the others. It doubles each time the server objects. */
const FIRST_PATIENCE = 8;

export function createPacer({ concurrency, maxWaitMs }: BulkSettings, delayMs: number): Pacer {
  let until = 0;
  let patience = FIRST_PATIENCE;
  let passesInARow = 0;

  const pacer = {
    lanes: concurrency,
    cause: undefined as Answer | undefined,
    waitLeft: (): number => Math.max(0, Math.ceil(until - now())),
    waitFor(milliseconds: number, cause?: Answer): void {
      if (!milliseconds || now() + milliseconds <= until) return;
      until = now() + milliseconds;
      pacer.cause = cause;
    },
    backOff(doublings: number, cause: Answer | undefined): void {
      const asked = cause?.retryAfterMs ?? 0;
      // A wait of our own choosing never ends the job, and grows even from a `delayMs` of 0.
      const own = Math.min(backoff(Math.max(delayMs, 1), doublings), maxWaitMs);
      // The server's word is enough, unless it has already proved too short.
      pacer.waitFor(asked && doublings < 2 ? asked : Math.max(asked, own), cause);
    },
    passed({ headers, result }: Answer): void {
      passesInARow++;
      if (passesInARow % patience === 0) pacer.lanes = Math.min(concurrency, pacer.lanes + 1);
      // An answer that used up the quota says that the next would be refused.
      pacer.waitFor((headers && spentQuotaWait(headers)) || refillWait(result) || 0);
    },
    slowDown(): void {
      passesInARow = 0;
      if (pacer.lanes > 1) patience *= 2;
      pacer.lanes = Math.ceil(pacer.lanes / 2);
    },
  };
  return pacer;
}
