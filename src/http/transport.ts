// Makes one HTTP request with `fetch`, and turns the response or the network error into an `Answer`.
import { type $Fetch, createFetch, FetchError } from "ofetch";
import { type Answer, isResult, pointsIntoRequest } from "../failures/answer.js";
import { echoesOf, type IsEcho } from "../failures/echo.js";
import { GqlRequestError, REASONS } from "../failures/error.js";
import { type FailedResponse, judge, type Verdict } from "../failures/judge.js";
import type { Any } from "../types/payload.js";
import { now } from "./deadline.js";
import { describeBody, redirectHint, streamHint } from "./explain.js";
import type { HttpRequest } from "./request.js";
import type { Settings } from "./settings.js";

/** Sends a request. A failed request resolves too: the promise rejects only because of `onResponse` or `classify`. */
export type Exchange = (request: HttpRequest, signal: AbortSignal, receipt?: Receipt) => Promise<Answer>;

/** What an exchange has received so far. With it, attempts.ts reports the status of a request that timed out in its body. */
export interface Receipt {
  response?: Response;
  endedAt?: number;
}

const NOT_CONNECTED: readonly unknown[] = [
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "UND_ERR_CONNECT_TIMEOUT",
];

function parseOrKeepText(text: string, { json }: Settings): unknown {
  try {
    return json.parse(text);
  } catch {
    return text;
  }
}

function classifyByUser(
  response: FailedResponse,
  isEcho: IsEcho,
  { classify }: Settings,
): Verdict | undefined {
  const verdict = classify ? classify(response) : undefined;
  if (!verdict) return undefined;
  const { reason, retryAfterMs = judge(response, isEcho).retryAfterMs } = verdict;
  if (!REASONS.includes(reason) || !((retryAfterMs ?? 0) >= 0))
    throw new TypeError(
      `classify must return undefined or { reason, retryAfterMs? }. The reasons: ${REASONS.join(", ")}.`,
    );
  return { reason, retryAfterMs };
}

function readResponse(request: HttpRequest, response: Response, text: string, settings: Settings): Answer {
  const { status, headers } = response;
  const body = parseOrKeepText(text, settings);
  const result = isResult(status, body) ? body : undefined;
  if (result && !result.errors?.length) return { status, headers, result };

  const didServerReadQuery = result?.data || pointsIntoRequest({ result });
  const hint =
    streamHint(response, request) ?? (didServerReadQuery ? undefined : redirectHint(response, request));
  const { payload, files } = request.source;
  const isEcho = echoesOf({ ...payload, fileNames: [...files.keys()].map((file) => (file as File).name) });
  const userVerdict = classifyByUser({ status, headers, body }, isEcho, settings);
  const verdict = userVerdict ?? judge({ status, headers, body }, isEcho);
  // A 2xx with no result is normally a temporary fault, but a stream or a redirect would recur on every try.
  if (hint && !userVerdict && response.ok && verdict.reason === "transient") verdict.reason = "rejected";
  const answer = {
    status,
    headers,
    body,
    hint,
    isEcho,
    isRedirected: response.redirected,
    ...verdict,
    isClassified: !!userVerdict,
  };
  if (result) return { ...answer, result };
  const message = `Expected a GraphQL result, but the server answered ${status} with ${describeBody(status, body, request)}.`;
  return { ...answer, failure: { code: response.ok ? "INVALID_RESPONSE" : "HTTP_ERROR", message } };
}

/**
 * Whether a network error proves that the request reached no server. A failure to connect to a host or port other than
 * the URL's does not: that connection followed a redirect, so the first server did get the request.
 */
function isUnconnected(error: Any, url: string): boolean {
  const cause = error?.cause?.code ? error.cause : error;
  if (!NOT_CONNECTED.includes(cause?.code)) return false;
  const { hostname, port } = cause.errors?.[0] ?? cause;
  const target = new URL(url, "http://localhost");
  const targetPort = Number(target.port || (target.protocol === "https:" ? 443 : 80));
  return (hostname ?? target.hostname) === target.hostname && (port ?? targetPort) === targetPort;
}

/** The answer for a network error. If the status and headers had arrived, they still give the reason, as a 429 does. */
function lostConnection(error: unknown, { url }: HttpRequest, response?: Response): Answer {
  // ofetch's FetchError holds the request's headers, which may be secret, so only its cause is passed on.
  const cause = error instanceof FetchError ? error.cause : error;
  if (!response) {
    const message = "The connection failed before any response.";
    const failure = { code: "NETWORK_ERROR", message, cause } as const;
    return { reason: "transient", isUnconnected: isUnconnected(cause, url), failure };
  }
  const { status, headers } = response;
  const { reason, retryAfterMs } = judge({ status, headers, body: "" });
  const failure = {
    code: "NETWORK_ERROR",
    message: "The connection was lost during the response.",
    cause,
  } as const;
  return {
    status,
    headers,
    isRedirected: response.redirected,
    reason: reason === "rejected" ? "transient" : reason,
    retryAfterMs,
    failure,
  };
}

/** Throws if there is no `fetch`. Runs for each request, since a test or a polyfill may set the global `fetch` late. */
export function checkFetch({ fetch }: Settings): void {
  if (!fetch && typeof globalThis.fetch !== "function")
    throw new GqlRequestError(
      "INVALID_REQUEST",
      "There is no global fetch here, as under jsdom. Load a polyfill, or pass the fetch option to createClient.",
    );
}

export function createExchange(settings: Settings): Exchange {
  const { fetch, fetchOptions, onResponse } = settings;
  // `fetchOptions` are added after ofetch has run, because ofetch gives some keys, such as `query`, its own meaning.
  const withOptions: typeof globalThis.fetch = (input, init) =>
    (fetch || globalThis.fetch)(input, fetchOptions ? { ...fetchOptions, ...init } : init);
  let cached: { readonly ofetch: $Fetch; readonly Headers: unknown } | undefined;

  /**
   * An ofetch instance keeps the `Headers` class that it was made with, so a new instance is made if a polyfill
   * replaces the class.
   */
  function currentOfetch(): $Fetch {
    if (cached?.Headers !== Headers) cached = { ofetch: createFetch({ fetch: withOptions }), Headers };
    return cached.ofetch;
  }

  return async (request, signal, receipt) => {
    const { url, method, headers, body } = request;
    let response: Response | undefined;
    let text: string | undefined;
    let fault: unknown;
    try {
      // ofetch's timeout does not cover the body, and its retries would repeat mutations, so neither is used.
      // `responseType: "stream"` makes ofetch leave the body unread.
      response = await currentOfetch().raw(url, {
        method,
        headers,
        body,
        signal,
        retry: false,
        ignoreResponseError: true,
        responseType: "stream",
      });
      if (receipt) receipt.response = response;
      text = await response.text();
    } catch (error) {
      fault = error;
    }
    if (receipt) receipt.endedAt = now();
    if (!response) return lostConnection(fault, request);
    if (onResponse) await onResponse({ status: response.status, headers: response.headers });
    return text === undefined
      ? lostConnection(fault, request, response)
      : readResponse(request, response, text, settings);
  };
}
