// The one way a request leaves, for calls and jobs alike: wait for a turn, mind a hold, exchange, and note a new hold.
import { type Answer, hasPath } from "./answer.js";
import { withDeadline } from "./deadline.js";
import { GqlRequestError } from "./error.js";
import type { Gate } from "./gate.js";
import type { Settings } from "./options.js";
import { createPersist } from "./persisted.js";
import { type Sendable, toRequest } from "./request.js";
import { checkFetch, createExchange } from "./transport.js";

export interface Sender {
  readonly headers: Headers;
  readonly signal: AbortSignal;
  /** For the exchange, without the wait for a turn. Running out of it is an answer. */
  readonly timeout?: number;
  /** Whether the text is a caller's own, which is likely to be sent again. Merged text is not. */
  readonly mayHash?: boolean;
  /** Called when the turn has come. `false` takes the request back. */
  onTurn?(): boolean;
  /** How long requests with these headers are held back if this one is throttled. */
  holdMs(answer: Answer): number;
}

/** Resolves to `undefined`, with nothing sent, if the sender is held back or has taken the request back. */
export type Send = (body: Sendable, sender: Sender) => Promise<Answer | undefined>;

/** A timeout becomes an answer, since it may mean that the request was too large for the server. */
function timedOut(error: unknown): Answer {
  if (!(error instanceof GqlRequestError) || error.code !== "TIMEOUT") throw error;
  return { reason: "transient", failure: { code: "TIMEOUT", message: error.message } };
}

export function createSend(settings: Settings, gate: Gate): Send {
  const exchange = createExchange(settings);
  const persist = settings.persisted ? createPersist() : undefined;

  /** A persisted query takes one form after another, and each is written only when it is sent. */
  function prepare(
    body: Sendable,
    headers: Headers,
    mayHash = false,
  ): (signal: AbortSignal) => Promise<Answer> {
    if (persist && mayHash)
      return (signal) =>
        persist(body, (form) => exchange(toRequest(form, headers, settings), signal), signal);
    const request = toRequest(body, headers, settings);
    return (signal) => exchange(request, signal);
  }

  return async (body, { headers, signal, timeout, mayHash, onTurn, holdMs }) => {
    checkFetch(settings);
    const ask = prepare(body, headers, mayHash);

    await gate.enter(signal);
    try {
      signal.throwIfAborted();
      if (gate.holdOn(headers) || onTurn?.() === false) return undefined;
      const answer = await (timeout ? withDeadline(timeout, signal, ask).catch(timedOut) : ask(signal));
      // A limit on one field says nothing about requests for others.
      if (answer.reason === "throttled" && !answer.result?.errors?.some(hasPath))
        gate.hold(headers, holdMs(answer), answer);
      return answer;
    } finally {
      gate.leave();
    }
  };
}
