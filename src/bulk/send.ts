import type { Answer } from "../client/answer.js";
import { withDeadline } from "../client/deadline.js";
import type { Endpoint } from "../client/endpoint.js";
import { GqlRequestError } from "../client/error.js";
import { type Sendable, toRequest } from "../client/request.js";
import type { Pacer } from "./pacer.js";

/** A request that ran out of time is one that the server was too slow for. */
function timedOut(error: unknown): Answer {
  if (!(error instanceof GqlRequestError) || error.code !== "TIMEOUT") throw error;
  return { reason: "transient", failure: { code: "TIMEOUT", message: error.message } };
}

/**
 * Sends one request, and calls `onSend` as it leaves. Resolves to `undefined`, with nothing sent, if the server
 * has meanwhile asked to wait. The client's `timeout` does not count the wait for a turn.
 */
export async function send(
  { settings, gate, exchange, headers: readHeaders }: Endpoint,
  body: Sendable,
  pacer: Pacer,
  signal: AbortSignal,
  onSend: () => void,
): Promise<Answer | undefined> {
  const headers = await withDeadline(settings.timeout, signal, readHeaders);
  const request = toRequest(body, headers, settings);
  await gate.enter(signal);
  try {
    pacer.waitFor((gate.holdOn(headers)?.until ?? 0) - Date.now());
    if (pacer.waitLeft()) return undefined;
    const answer = await withDeadline(settings.timeout, signal, (own) => {
      onSend();
      return exchange(request, own);
    }).catch(timedOut);
    if (answer.reason === "throttled" && answer.retryAfterMs) gate.hold(headers, answer.retryAfterMs, answer);
    return answer;
  } finally {
    gate.leave();
  }
}
