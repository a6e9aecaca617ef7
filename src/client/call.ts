// One call, from reading its payload and options to its final answer: the deadline, the headers and a `refresh`.

import { type Answer, better } from "../failures/answer.js";
import { GqlRequestError, withRequest } from "../failures/error.js";
import { mayNeedRefresh } from "../failures/judge.js";
import { ranNothing } from "../failures/proofs.js";
import { readBody } from "../http/body.js";
import { now, withDeadline } from "../http/deadline.js";
import { type Entries, entriesOf } from "../http/headers.js";
import type { Refresher } from "../http/refresher.js";
import type { CallSettings, Settings } from "../http/settings.js";
import type { Mergeable } from "../http/share.js";
import type { DocumentBody } from "../types/document.js";
import { refuseMisplacedVariables } from "./misplaced.js";
import { type CallOptions, readCallSettings } from "./options.js";

/** A payload on its way to the server, with the callbacks that end its caller's wait. */
export interface Call extends Mergeable {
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

/** A caller's payload and options, checked and copied. */
export interface CallInput extends Mergeable, CallSettings {
  /** The object that the caller passed, for `error.request`. */
  readonly request: DocumentBody;
  readonly headerEntries: Entries;
  readonly signal: CallOptions["signal"];
  readonly mayRefresh: boolean;
}

/** How a call gets its headers, and reaches dispatch.ts. */
export interface Route {
  readonly refresher: Refresher | undefined;
  headers(callEntries: Entries, isRefreshed: boolean): Promise<Headers>;
  send(call: Call): void;
}

/**
 * Throws `INVALID_REQUEST` for bad input. The payload is parsed only if it `mayShare` a request. `otherKeys` are
 * further options that the caller reads itself.
 */
export function readCall(
  request: DocumentBody,
  options: CallOptions | undefined,
  settings: Settings,
  mayShare: boolean,
  otherKeys: readonly string[] = [],
): CallInput {
  try {
    const { timeout, retry } = readCallSettings(settings, options);
    const body = readBody(request, settings);
    refuseMisplacedVariables(body, options, settings, otherKeys);
    const { batch, headers, signal, refresh }: CallOptions = options ?? {};
    const part = mayShare && batch !== false && body.kind() === "query" ? body.part() : undefined;
    const headerEntries = entriesOf(headers);
    return { request, body, part, timeout, retry, headerEntries, signal, mayRefresh: refresh !== false };
  } catch (error) {
    throw withRequest(error, request);
  }
}

/** Runs a call through all its tries, and resolves to the final answer, which may be a failure. */
export async function answerTo(input: CallInput, route: Route): Promise<Answer> {
  const { body, part, timeout, retry } = input;
  const { refresher } = route;
  const deadline = now() + timeout;
  let best: Answer | undefined;
  let last: Answer = {};
  function record(answer: Answer): void {
    last = answer;
    best = better(best, answer);
  }
  const send = (headers: Headers, signal: AbortSignal): Promise<void> =>
    new Promise((settle, fail) =>
      route.send({ body, part, headers, retry, signal, deadline, record, settle, fail }),
    );

  // The headers are read here, in the caller's own async context, and never from the queue or a timer. On a server,
  // a `headers` function that reads AsyncLocalStorage would otherwise give another user's token.
  async function run(signal: AbortSignal): Promise<void> {
    const readAt = refresher?.present ?? {};
    const headers = await route.headers(input.headerEntries, false);
    await send(headers, signal);
    if (!refresher || !input.mayRefresh || !mayNeedRefresh(last)) return;
    const refreshFailure = await refresher.renew(headers, readAt);
    if (refreshFailure) best = { ...last, refreshFailure };
    else if (body.kind() === "query" || ranNothing({ tasks: [{ body, part: body.part() }], answer: last })) {
      // The refusal of the old credentials is no longer the outcome, even if it came with some data.
      if (best === last) best = undefined;
      await send(await route.headers(input.headerEntries, true), signal);
    }
  }

  try {
    await withDeadline(timeout, input.signal, run);
  } catch (error) {
    // If a retry runs out of time, the caller still gets the partial data of an earlier try.
    const hasTimedOut = error instanceof GqlRequestError && error.code === "TIMEOUT";
    if (!hasTimedOut || !best?.result?.data) throw withRequest(error, input.request);
  }
  return best as Answer;
}
