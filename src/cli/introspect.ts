import { getIntrospectionQuery } from "graphql";
import { createClient } from "../client/client.js";
import { GqlRequestError } from "../client/error.js";
import { REDIRECTED } from "../client/explain.js";
import { OLD_LOCATIONS } from "./legacy.js";

/** Older servers refuse the newer parts of introspection, so each query asks for less than the one before. */
const QUERIES: readonly string[] = [
  getIntrospectionQuery({ inputValueDeprecation: true, directiveIsRepeatable: true, oneOf: true }),
  getIntrospectionQuery({ inputValueDeprecation: true, directiveIsRepeatable: true }),
  getIntrospectionQuery(),
  getIntrospectionQuery().replace(/\blocations\b/, Object.keys(OLD_LOCATIONS).join(" ")),
];

/** Whether the server read the query and would not run it. A 401 or 403 is not about the query. */
function isRefused({ reason, code, status, message }: GqlRequestError): boolean {
  if (reason !== "rejected") return reason === "too-large" && /complex|maximum cost/i.test(message);
  return status === 400 || (code === "GRAPHQL_ERROR" && status !== 401 && status !== 403);
}

function explain(error: GqlRequestError, host: string): string {
  const { reason, status, message, retryAfterMs } = error;
  if (reason === "throttled") {
    const when = retryAfterMs ? `in ${Math.ceil(retryAfterMs / 1000)} s` : "later";
    return `${host} is over its rate limit: ${message} Try again ${when}.`;
  }
  if (reason === "unauthorized" || status === 401 || status === 403)
    return `${host} answered ${status}: ${message} Pass credentials with --header "Authorization: …".`;
  if (reason === "too-large") return `${host} finds introspection too large: ${message} Use a schema file.`;
  if (error.code === "GRAPHQL_ERROR" && reason === "rejected" && !wasRedirected(error))
    return `${host} refused introspection: ${message} If it is disabled there, use a schema file.`;
  const code = (error.cause as { cause?: { code?: string } } | undefined)?.cause?.code;
  return `cannot introspect ${host}: ${message}${code ? ` (${code})` : ""}`;
}

function wasRedirected({ message }: GqlRequestError): boolean {
  return message.includes(REDIRECTED);
}

/** The `data` of an introspection query. Messages name the host alone, as a URL may hold a token. */
export async function introspect(url: string, headers: readonly string[][]): Promise<unknown> {
  if (!URL.canParse(url)) throw new Error("the URL is not valid.");
  const { host, username, password } = new URL(url);
  if (username || password)
    throw new Error('credentials cannot go in the URL. Pass them with --header "Authorization: …".');
  const client = createClient({ url, headers, timeout: 60_000 });
  let firstRefusal: GqlRequestError | undefined;
  for (let attempt = 0; ; attempt++) {
    try {
      return await client.request({ query: QUERIES[attempt] });
    } catch (error) {
      if (!(error instanceof GqlRequestError)) throw error;
      if (!isRefused(error) || wasRedirected(error)) throw new Error(explain(error, host));
      firstRefusal ??= error;
      if (attempt === QUERIES.length - 1) throw new Error(explain(firstRefusal, host));
    }
  }
}
