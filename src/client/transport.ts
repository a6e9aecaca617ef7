import { createFetch, FetchError } from "ofetch";
import { isArray, isObject } from "../language/objects.js";
import type { GqlResult } from "../types/response.js";
import { type Body, toRequest } from "./body.js";
import { type Interest, sleep } from "./deadline.js";
import { GqlRequestError } from "./error.js";
import type { Settings } from "./options.js";

/** What one HTTP exchange gave. It has a `result` or a `failure`. */
export interface Outcome {
  readonly status?: number;
  readonly result?: GqlResult;
  readonly failure?: GqlRequestError;
  readonly retryAfter?: string | null;
}

export type Send = (body: Body, headers: Headers, interest: Interest, mayRetry: boolean) => Promise<Outcome>;

const BUSY: readonly (number | undefined)[] = [408, 429, 502, 503, 504];
const LONGEST_BACKOFF = 10_000;

/** Whether the network or a busy server is at fault, rather than the request. */
export function isPassing({ status, failure }: Outcome): boolean {
  return BUSY.includes(status) || failure?.code === "NETWORK_ERROR";
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isResult(body: unknown): body is GqlResult {
  if (!isObject(body) || !isObject(body.data ?? {}) || !isArray(body.errors ?? [])) return false;
  return !!body.data || !!(body.errors as unknown[] | undefined)?.length;
}

/** Judges by the body, since results come with many statuses. The body is never quoted: it may echo a header. */
function judge(response: Response, text: string): Outcome {
  const { status } = response;
  const retryAfter = response.headers.get("retry-after");
  const body = parseJson(text);
  if (isResult(body)) return { status, retryAfter, result: body };
  let found = "JSON with neither data nor errors";
  if (body === undefined)
    found = !text ? "an empty body" : /^\s*</.test(text) ? "an HTML page" : "broken or cut-off JSON";
  const message = `Expected a GraphQL result, but the server answered ${status} with ${found}.`;
  return {
    status,
    retryAfter,
    failure: new GqlRequestError(response.ok ? "INVALID_RESPONSE" : "HTTP_ERROR", message, { status }),
  };
}

/** `Retry-After` is a number of seconds, or a date. */
function askedWait(retryAfter: string | null | undefined): number {
  if (!retryAfter) return 0;
  return (
    (/^\d+(\.\d+)?$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now()) || 0
  );
}

export function createTransport({ url, retry }: Settings, fetch: typeof globalThis.fetch | undefined): Send {
  const ofetch = createFetch({ fetch: fetch ?? ((input, init) => globalThis.fetch(input, init)) });

  async function exchange(body: Body, headers: Headers, signal: AbortSignal): Promise<Outcome> {
    let status: number | undefined;
    try {
      // ofetch's own timeout stops at the headers, and its retries would repeat mutations.
      const response = await ofetch.raw(url, {
        ...toRequest(body, headers),
        method: "POST",
        signal,
        retry: false,
        ignoreResponseError: true,
        responseType: "stream",
      });
      status = response.status;
      return judge(response, await response.text());
    } catch (error) {
      // A FetchError carries the request's options, headers and all.
      const cause = error instanceof FetchError ? error.cause : error;
      const message = status
        ? "The connection was lost during the response."
        : "The connection failed before any response.";
      return { status, failure: new GqlRequestError("NETWORK_ERROR", message, { status, cause }) };
    }
  }

  return async (body, headers, interest, mayRetry) => {
    for (let attempt = 0; ; attempt++) {
      interest.signal.throwIfAborted();
      const outcome = await exchange(body, headers, interest.signal);
      const isBroken =
        outcome.failure && (outcome.status === 500 || outcome.failure.code === "INVALID_RESPONSE");
      if (!mayRetry || attempt >= retry.limit || !(isPassing(outcome) || isBroken)) return outcome;
      const backoff = Math.min(retry.delayMs * 2 ** attempt, Math.max(retry.delayMs, LONGEST_BACKOFF));
      const wait = Math.max(askedWait(outcome.retryAfter), backoff * (1 + Math.random() / 4));
      // The server's own answer says more than the timeout that waiting would end in.
      if (Date.now() + wait >= interest.deadline) return outcome;
      await sleep(wait, interest.signal);
    }
  };
}
