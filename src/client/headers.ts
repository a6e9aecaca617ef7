import { GqlRequestError } from "./error.js";
import type { ClientOptions, HeadersInput } from "./options.js";

type Entries = readonly (readonly unknown[])[];

const ACCEPT = "application/graphql-response+json, application/json;q=0.9";

/** What each iterator gave, as it can be read only once. */
const drained = new WeakMap<object, Entries>();

function invalid(name: unknown, advice: string): GqlRequestError {
  // A bad name may hold a secret too.
  const which = typeof name === "string" && /^[\w-]+$/.test(name) ? `The header "${name}"` : "A header";
  return new GqlRequestError("INVALID_REQUEST", `${which} is not valid in HTTP. ${advice}`);
}

/** The names and values as they stand now. */
function entriesOf(input: HeadersInput | null | undefined): Entries {
  if (!input) return [];
  if (typeof input !== "object" || isThenable(input))
    throw invalid(undefined, "Expected an object of names and values.");
  if (!(Symbol.iterator in input)) return Object.entries(input);
  const entries = drained.get(input) ?? Array.from(input, (entry) => Array.from(entry ?? []));
  if ("next" in input) drained.set(input, entries);
  return entries;
}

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

/** The headers of one call: its own over the client's, over ours. All that can be is read before this returns. */
export async function resolveHeaders(shared: ClientOptions["headers"], own?: HeadersInput): Promise<Headers> {
  const ownEntries = entriesOf(own);
  let input: HeadersInput | undefined;
  try {
    const given = typeof shared === "function" ? shared() : shared;
    input = isThenable(given) ? await given : given;
  } catch (cause) {
    throw new GqlRequestError("INVALID_REQUEST", "The headers function failed; see cause.", { cause });
  }
  const headers = new Headers();
  headers.set("accept", ACCEPT);
  headers.set("content-type", "application/json");
  setAll(headers, entriesOf(input));
  setAll(headers, ownEntries);
  return headers;
}

/** Equal text for equal headers. */
export function keyOf(headers: Headers): string {
  return JSON.stringify([...headers]);
}
