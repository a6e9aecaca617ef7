// Writes the parts of an error message that describe a failed response. A body may echo the request's credentials, so
// no body is quoted, except an `errors` value that is not a list, with the credentials taken out.

import { isSuccess } from "../failures/answer.js";
import { isObject } from "../values/objects.js";
import { needsStream } from "./body.js";
import type { HttpRequest } from "./request.js";

export const REDIRECTED = "The request was redirected to";

/**
 * Replaces whatever may be a credential of the request with "…": header values, the URL's parameter values, and long
 * runs of letters and digits in the URL. With `authorization: Bearer abcd1234`, `bad token abcd1234` becomes
 * `bad token …`.
 */
function withoutSecrets(text: string, { url, headers }: HttpRequest): string {
  const values = [...headers]
    .filter(([name]) => name !== "accept" && name !== "content-type")
    .flatMap(([, value]) => value.replace(/^\w+ +(?=\S)/, "").split(/[\s,;=]+/));
  const inUrl = url.match(/(?<==)[^&#]+|[\w-]{16,}/g) ?? [];
  return [...values, ...inUrl]
    .filter((secret) => secret.length > 3)
    .reduce((shown, secret) => shown.replaceAll(secret, "…"), text);
}

/** Ends the sentence "Expected a GraphQL result, but the server answered 200 with …". */
export function describeBody(status: number, body: unknown, request: HttpRequest): string {
  if (body === "") return "an empty body";
  if (typeof body === "string") return /^\s*</.test(body) ? "an HTML page" : "broken or cut-off JSON";
  if (!isObject(body)) return "JSON that is not an object";
  if (body.errors && !Array.isArray(body.errors)) {
    const text = JSON.stringify(body.errors, (_, value) => (typeof value === "bigint" ? `${value}` : value));
    return `errors that are not a list: ${withoutSecrets(text, request).slice(0, 200)}`;
  }
  if (body.hasNext) return "only the first part of one";
  if (!body.data) return "JSON that has neither data nor errors";
  return isSuccess(status) ? "data that is not an object" : "JSON that has no errors";
}

export function streamHint({ status, headers }: Response, { source }: HttpRequest): string | undefined {
  const isStream = /^(multipart\/mixed|text\/event-stream)/i.test(headers.get("content-type") ?? "");
  return isStream || (status === 406 && needsStream(source.payload.query))
    ? "@defer and @stream need a streamed answer, which this client does not read. Remove them, or use graphql-sse."
    : undefined;
}

/**
 * Advice for a request that was redirected. `fetch` does not tell the status of a redirect that it followed, so the
 * hint lists the statuses that turn a POST into a GET with no body.
 */
export function redirectHint(response: Response, request: HttpRequest): string | undefined {
  const isFollowed = response.redirected && request.method === "POST";
  const isReturned = response.status >= 300 && response.status < 400;
  const target = isReturned ? response.headers.get("location") : isFollowed && response.url;
  if (!target) return undefined;
  const shown = withoutSecrets(target.replace(/[?#].*|(?<=\/\/)[^/]*@/g, ""), request);
  const harm = isReturned ? "" : ", and a 301, 302 or 303 drops its body";
  return `${REDIRECTED} ${shown}${harm}. Use that URL.`;
}
