// Decides how many requests may be in flight, and when the next may start.
import type { Answer } from "../client/answer.js";
import { backoff, refillWait, spentQuotaWait } from "../client/wait.js";
import type { BulkSettings } from "./options.js";

export interface Pacer {
  readonly lanes: number;
  /** How many requests have succeeded. */
  readonly successes: number;
  /** Changes at each setback. Requests that started in an earlier round fail for the same cause, and count once. */
  readonly round: number;
  /** The milliseconds left of the wait that the server called for. */
  waitLeft(): number;
  waitFor(milliseconds: number): void;
  succeeded(answer: Answer): void;
  /** These two return how many such rounds there have been in a row. */
  throttled(answer: Answer, round: number): number;
  stumbled(answer: Answer, round: number): number;
}

/** How many requests pass before one more may run beside the others. It doubles each time the server objects. */
const FIRST_PATIENCE = 8;

export function createPacer({ concurrency, maxWaitMs }: BulkSettings, delayMs: number): Pacer {
  let until = 0;
  let patience = FIRST_PATIENCE;
  let passesInARow = 0;
  let throttles = 0;
  let faults = 0;

  /** A wait of our own choosing never ends the job. */
  const ownWait = (rounds: number): number => Math.min(backoff(delayMs, rounds), maxWaitMs);

  const pacer = {
    lanes: concurrency,
    successes: 0,
    round: 0,
    waitLeft: (): number => Math.max(0, until - Date.now()),
    waitFor(milliseconds: number): void {
      until = Math.max(until, Date.now() + milliseconds);
    },
    succeeded({ headers, result }: Answer): void {
      pacer.successes++;
      throttles = 0;
      faults = 0;
      passesInARow++;
      if (passesInARow % patience === 0) pacer.lanes = Math.min(concurrency, pacer.lanes + 1);
      // An answer that used up the quota says that the next would be refused.
      pacer.waitFor((headers && spentQuotaWait(headers)) || refillWait(result) || 0);
    },
    throttled({ retryAfterMs }: Answer, round: number): number {
      if (round === pacer.round) {
        pacer.round++;
        throttles++;
        passesInARow = 0;
        if (pacer.lanes > 1) patience *= 2;
        pacer.lanes = Math.ceil(pacer.lanes / 2);
      }
      // The server's word is enough, unless it has already proved too short.
      const isTrusted = !!retryAfterMs && throttles <= 2;
      pacer.waitFor(Math.max(retryAfterMs ?? 0, isTrusted ? 0 : ownWait(Math.max(0, throttles - 1))));
      return throttles;
    },
    stumbled({ retryAfterMs = 0 }: Answer, round: number): number {
      if (round === pacer.round) {
        pacer.round++;
        pacer.waitFor(Math.max(retryAfterMs, ownWait(faults)));
        faults++;
      }
      return faults;
    },
  };
  return pacer;
}
