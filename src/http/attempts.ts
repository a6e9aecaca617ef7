// Tells the user's `onAttempt` about each HTTP request.

import { toError } from "../failures/answer.js";
import { type GqlRequestError, toFailure } from "../failures/error.js";
import type { RequestBody } from "../types/response.js";
import { copyData } from "../values/objects.js";
import { now, onAbort } from "./deadline.js";
import type { Exchange, Receipt } from "./transport.js";

/** One HTTP request, as `onAttempt` gets it. */
export interface Attempt {
  /** What was sent. A persisted query has its text here, even if only its hash was sent. */
  request: Pick<RequestBody, "query" | "variables" | "operationName">;
  /** The operation names of the payloads in the request. */
  names: string[];
  /** The response's status, if a response came. */
  status: number | undefined;
  /** The response's headers, if a response came. */
  headers: Headers | undefined;
  error: GqlRequestError | undefined;
  /** The time from sending the request to the end of the response. */
  ms: number;
}

/** Wraps `exchange`, so that each request is reported once: when it ends, or as soon as its signal fires. */
export function withAttempts(exchange: Exchange, onAttempt: (attempt: Attempt) => unknown): Exchange {
  return async (httpRequest, signal) => {
    signal.throwIfAborted();
    const { query, variables, operationName } = httpRequest.source.payload;
    // The hook gets a copy, so that a logger which blanks out a password does not change the next try.
    const request = copyData({ query, variables, operationName }) as Attempt["request"];
    const receipt: Receipt = {};
    const startedAt = now();
    let isReported = false;
    function report(error: GqlRequestError | undefined): void {
      if (isReported) return;
      isReported = true;
      const { status, headers } = receipt.response ?? {};
      const ms = (receipt.endedAt ?? now()) - startedAt;
      const attempt = { request, names: httpRequest.source.names(), status, headers, error, ms };
      new Promise((resolve) => resolve(onAttempt(attempt))).catch((thrown) => console.error(thrown));
    }
    const stopListening = onAbort(signal, () => report(toFailure(signal.reason, request)));
    try {
      const answer = await exchange(httpRequest, signal, receipt);
      report(answer.reason && toError(answer, request));
      return answer;
    } catch (error) {
      report(toFailure(error, request));
      throw error;
    } finally {
      stopListening();
    }
  };
}
