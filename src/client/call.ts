// The state of one `client.request` or `client.raw` while the caller waits.
import type { Answer } from "./answer.js";
import type { CallSettings } from "./options.js";
import type { Sharer } from "./share.js";

/** A payload on its way to the server, with the callbacks that end its caller's wait. */
export interface Call extends Sharer {
  readonly headers: Headers;
  readonly retry: CallSettings["retry"];
  /** Fires when the call times out or its caller aborts. */
  readonly signal: AbortSignal;
  /** When the call times out, on the clock of `now()`. */
  readonly deadline: number;
  /** Records the answer to a try, without ending the call. `better` chooses among the answers of several tries. */
  record(answer: Answer): void;
  /** Ends the call with the best answer recorded so far, which may be a failure. */
  settle(): void;
  /** Ends the call with a thrown error, such as an error from the user's `onResponse`. */
  fail(error: unknown): void;
}
