// Sends one request. Calls and bulk jobs both come through here, so both obey the gate: a request waits for a free
// place, is not sent during a rate-limit hold, and starts such a hold if it is throttled.
import { type Answer, hasPath } from "../failures/answer.js";
import { GqlRequestError } from "../failures/error.js";
import { withAttempts } from "./attempts.js";
import { withDeadline } from "./deadline.js";
import type { Gate } from "./gate.js";
import { createPersist } from "./persisted.js";
import { type Sendable, toRequest } from "./request.js";
import type { Settings } from "./settings.js";
import { checkFetch, createExchange } from "./transport.js";

interface SendOptions {
  readonly headers: Headers;
  readonly signal: AbortSignal;
  /** Milliseconds for the request, not counting the wait at the gate. A timeout gives a failed answer, not a throw. */
  readonly timeout?: number;
  /** Whether the text may be sent as a persisted query. A caller's text is likely to recur, but merged text is not. */
  readonly mayHash?: boolean;
  /** Called just before the request is sent, after the wait at the gate. Return `false` to cancel the request. */
  onTurn?(): boolean;
  /** How long to hold back requests with the same headers, if this request is throttled. */
  holdMs(answer: Answer): number;
}

/** Resolves to `undefined`, with nothing sent, if a hold is in force for the headers or `onTurn` returned `false`. */
export type Send = (body: Sendable, sender: SendOptions) => Promise<Answer | undefined>;

/** A timeout becomes an answer, since it may mean that the request was too large for the server. */
function timedOut(error: unknown): Answer {
  if (!(error instanceof GqlRequestError) || error.code !== "TIMEOUT") throw error;
  return { reason: "transient", failure: { code: "TIMEOUT", message: error.message } };
}

export function createSend(settings: Settings, gate: Gate): Send {
  const { onAttempt } = settings;
  const exchange = onAttempt ? withAttempts(createExchange(settings), onAttempt) : createExchange(settings);
  const persist = settings.persisted ? createPersist() : undefined;

  /**
   * Returns the function that sends `body`. A plain request is written now, so that a payload that cannot be written
   * fails before any wait. A persisted query has up to three forms, and each form is written only if it is sent.
   */
  function prepare(
    body: Sendable,
    headers: Headers,
    mayHash = false,
  ): (signal: AbortSignal) => Promise<Answer> {
    if (persist && mayHash)
      return (signal) =>
        persist(body, (form) => exchange(toRequest(body, headers, settings, form), signal), signal);
    const request = toRequest(body, headers, settings);
    return (signal) => exchange(request, signal);
  }

  return async (body, { headers, signal, timeout, mayHash, onTurn, holdMs }) => {
    checkFetch(settings);
    const post = prepare(body, headers, mayHash);

    await gate.enter(signal);
    try {
      signal.throwIfAborted();
      if (gate.holdOn(headers) || onTurn?.() === false) return undefined;
      const answer = await (timeout ? withDeadline(timeout, signal, post).catch(timedOut) : post(signal));
      // An error with a path is a limit on a single field, which is no ground to hold back requests for other fields.
      if (answer.reason === "throttled" && !answer.result?.errors?.some(hasPath))
        gate.hold(headers, holdMs(answer), answer);
      return answer;
    } finally {
      gate.leave();
    }
  };
}
