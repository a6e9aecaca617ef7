import type { Answer } from "./answer.js";
import type { CallSettings } from "./options.js";
import type { Sharer } from "./share.js";

/** A caller who waits for an answer. */
export interface Call extends Sharer {
  readonly headers: Headers;
  readonly retry: CallSettings["retry"];
  /** Fires when the caller stops waiting. */
  readonly signal: AbortSignal;
  /** The time, as `now()` gives it, after which an answer is of no use. */
  readonly deadline: number;
  /** Notes an answer that the call may have to make do with. */
  keep(answer: Answer): void;
  /** Ends the call with the best answer that it has kept. */
  settle(): void;
  fail(error: unknown): void;
}

/** The later answer counts, unless it would lose the data of an earlier one. */
export function better(earlier: Answer | undefined, later: Answer): Answer {
  return earlier?.result?.data && !later.result?.data ? earlier : later;
}
