import { type $Fetch, createFetch, FetchError } from "ofetch";
import type { Unchecked } from "../types/payload.js";
import { type Answer, isResult, pointsAtPart } from "./answer.js";
import { GqlRequestError, REASONS } from "./error.js";
import { describeBody, redirectHint, streamHint } from "./explain.js";
import { type FailedResponse, judge, type Verdict } from "./judge.js";
import type { Settings } from "./options.js";
import type { HttpRequest } from "./request.js";

/** One HTTP request and its judged answer. It rejects only with what a callback of the user's throws. */
type Exchange = (request: HttpRequest, signal: AbortSignal) => Promise<Answer>;

const NOT_CONNECTED: readonly unknown[] = [
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "UND_ERR_CONNECT_TIMEOUT",
];

function parseOrKeep(text: string, { json }: Settings): unknown {
  try {
    return json.parse(text);
  } catch {
    return text;
  }
}

function askUser(response: FailedResponse, { classify }: Settings): Verdict | undefined {
  const verdict = classify ? classify(response) : undefined;
  if (!verdict) return undefined;
  const { reason, retryAfterMs = judge(response).retryAfterMs } = verdict;
  if (!REASONS.includes(reason) || !((retryAfterMs ?? 0) >= 0))
    throw new TypeError(
      `classify must return undefined or { reason, retryAfterMs? }. The reasons: ${REASONS.join(", ")}.`,
    );
  return { reason, retryAfterMs };
}

function readResponse(request: HttpRequest, response: Response, text: string, settings: Settings): Answer {
  const { status, headers } = response;
  const body = parseOrKeep(text, settings);
  const result = isResult(status, body) ? body : undefined;
  if (result && !result.errors?.length) return { status, headers, result };

  const wasRead = result?.data || pointsAtPart({ result });
  const hint = streamHint(response, request) ?? (wasRead ? undefined : redirectHint(response, request));
  const own = askUser({ status, headers, body }, settings);
  const verdict = own ?? judge({ status, headers, body });
  // What the hint names would happen again, though a 2xx with no result looks like a passing fault.
  if (hint && !own && response.ok && verdict.reason === "transient") verdict.reason = "rejected";
  const answer = {
    status,
    headers,
    body,
    hint,
    isRedirected: response.redirected,
    ...verdict,
    isClassified: !!own,
  };
  if (result) return { ...answer, result };
  const message = `Expected a GraphQL result, but the server answered ${status} with ${describeBody(status, body, request)}.`;
  return { ...answer, failure: { code: response.ok ? "INVALID_RESPONSE" : "HTTP_ERROR", message } };
}

/** A failure to reach another host or port than the URL's came after a redirect, so the request did arrive. */
function isUnconnected(error: Unchecked, url: string): boolean {
  const cause = error?.cause?.code ? error.cause : error;
  if (!NOT_CONNECTED.includes(cause?.code)) return false;
  const { hostname, port } = cause.errors?.[0] ?? cause;
  const own = new URL(url, "http://localhost");
  const ownPort = Number(own.port || (own.protocol === "https:" ? 443 : 80));
  return (hostname ?? own.hostname) === own.hostname && (port ?? ownPort) === ownPort;
}

/** The status and headers may have said why before the body was lost. */
function lostConnection(error: unknown, { url }: HttpRequest, response?: Response): Answer {
  // A FetchError carries the request's options, headers and all.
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

/** This is checked at each request, since tests and polyfills may set the global after the client is made. */
export function checkFetch({ fetch }: Settings): void {
  if (!fetch && typeof globalThis.fetch !== "function")
    throw new GqlRequestError(
      "INVALID_REQUEST",
      "There is no global fetch here, as under jsdom. Load a polyfill, or pass the fetch option to createClient.",
    );
}

export function createExchange(settings: Settings): Exchange {
  const { fetch, fetchOptions, onResponse } = settings;
  // `fetchOptions` go round ofetch, which gives some keys meanings of its own.
  const withOptions: typeof globalThis.fetch = (input, init) =>
    (fetch || globalThis.fetch)(input, fetchOptions ? { ...fetchOptions, ...init } : init);
  let made: { readonly ofetch: $Fetch; readonly Headers: unknown } | undefined;

  /** ofetch keeps the global `Headers` that it was made with, so it is made again if a polyfill replaces that. */
  function currentOfetch(): $Fetch {
    if (made?.Headers !== Headers) made = { ofetch: createFetch({ fetch: withOptions }), Headers };
    return made.ofetch;
  }

  return async (request, signal) => {
    const { url, method, headers, body } = request;
    let response: Response | undefined;
    let text: string | undefined;
    let fault: unknown;
    try {
      // ofetch's own timeout stops at the headers, and its retries would repeat mutations.
      response = await currentOfetch().raw(url, {
        method,
        headers,
        body,
        signal,
        retry: false,
        ignoreResponseError: true,
        responseType: "stream",
      });
      text = await response.text();
    } catch (error) {
      fault = error;
    }
    if (!response) return lostConnection(fault, request);
    if (onResponse) await onResponse({ status: response.status, headers: response.headers });
    return text === undefined
      ? lostConnection(fault, request, response)
      : readResponse(request, response, text, settings);
  };
}
