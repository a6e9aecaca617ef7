import { GqlRequestError } from "./error.js";
import type { ClientOptions, HeadersInput } from "./options.js";

function setAll(headers: Headers, input: HeadersInput | undefined): void {
  if (!input) return;
  const given = new Headers();
  let current: unknown;
  try {
    for (const [name, value] of Symbol.iterator in input ? input : Object.entries(input)) {
      current = name;
      if (value !== undefined) given.append(name, value);
    }
  } catch {
    // The platform's own error quotes the value, so it is not passed on. A bad name may hold one too.
    const which =
      typeof current === "string" && /^[\w-]+$/.test(current) ? `The header "${current}"` : "A header";
    throw new GqlRequestError(
      "INVALID_REQUEST",
      `${which} is not valid in HTTP. Look for line breaks and non-ASCII text.`,
    );
  }
  for (const [name, value] of given) headers.set(name, value);
}

/** The headers of one call: its own over the client's, over ours. */
export async function resolveHeaders(
  shared: ClientOptions["headers"],
  own: HeadersInput | undefined,
): Promise<Headers> {
  let input: HeadersInput | undefined;
  try {
    input = typeof shared === "function" ? await shared() : shared;
  } catch (cause) {
    throw new GqlRequestError("INVALID_REQUEST", "The headers function failed; see cause.", { cause });
  }
  const headers = new Headers({ accept: "application/graphql-response+json, application/json;q=0.9" });
  setAll(headers, input);
  setAll(headers, own);
  return headers;
}
