// Makes a call's `Headers` from the defaults, the client's headers and the call's headers.
import { GqlRequestError } from "../failures/error.js";

/** Headers as `fetch` takes them. In an object, `undefined` is skipped, and `null` removes a header. */
export type HeadersInput = Record<string, string | null | undefined> | Iterable<readonly string[]>;

export type HeadersSource =
  HeadersInput | (() => HeadersInput | undefined | Promise<HeadersInput | undefined>) | undefined;

export type Entries = readonly (readonly unknown[])[];

const ACCEPT = "application/graphql-response+json, application/json;q=0.9";

/**
 * The entries of each iterator that was given as headers, such as `map.entries()`. An iterator can be read only once,
 * but every call needs its entries.
 */
const iteratorEntries = new WeakMap<object, Entries>();

function invalid(name: unknown, advice: string): GqlRequestError {
  // A malformed name is not quoted, since it may hold a secret, as in `{ "authorization: Bearer abc": "" }`.
  const which = typeof name === "string" && /^[\w-]+$/.test(name) ? `The header "${name}"` : "A header";
  return new GqlRequestError("INVALID_REQUEST", `${which} is not valid in HTTP. ${advice}`);
}

/** A copy of the names and values, so that later changes to `input` do not affect the call. */
export function entriesOf(input: HeadersInput | null | undefined): Entries {
  if (!input) return [];
  if (typeof input !== "object" || isThenable(input))
    throw invalid(undefined, "Expected an object of names and values.");
  if (!(Symbol.iterator in input)) return Object.entries(input);
  const entries = iteratorEntries.get(input) ?? Array.from(input, (entry) => Array.from(entry ?? []));
  if ("next" in input) iteratorEntries.set(input, entries);
  return entries;
}

/**
 * Sets `entries` over `headers`. A name that is repeated in `entries` keeps all its values, `null` removes a header,
 * and `undefined` is skipped.
 */
function setAll(headers: Headers, entries: Entries): void {
  const seen = new Set<string>();
  for (const [name, value] of entries) {
    if (value === undefined) continue;
    if (typeof value === "function" || /^\[object \w+\]$/.test(String(value)))
      throw invalid(name, "Its value must be text. Is an await missing?");
    try {
      const key = (name as string).toLowerCase();
      if (!seen.has(key)) headers.delete(key);
      if (value !== null) headers.append(key, value as string);
      seen.add(key);
    } catch {
      // The platform's own error quotes the value, so it is not passed on.
      throw invalid(name, "Look for line breaks and non-ASCII text.");
    }
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/**
 * The headers for a call. The call's headers override the client's, which override the defaults. Unless the client's
 * headers come from a promise, everything is read synchronously, so the caller may change its objects afterwards.
 */
export async function resolveHeaders(
  clientHeaders: HeadersSource,
  callEntries: Entries = [],
): Promise<Headers> {
  let input: HeadersInput | undefined;
  try {
    const given = typeof clientHeaders === "function" ? clientHeaders() : clientHeaders;
    input = isThenable(given) ? await given : given;
  } catch (cause) {
    throw new GqlRequestError("INVALID_REQUEST", "The headers function failed; see cause.", { cause });
  }
  const headers = new Headers();
  headers.set("accept", ACCEPT);
  headers.set("content-type", "application/json");
  setAll(headers, entriesOf(input));
  setAll(headers, callEntries);
  return headers;
}

/** A key that is the same for equal sets of headers. */
export function keyOf(headers: Headers): string {
  return JSON.stringify([...headers]);
}
