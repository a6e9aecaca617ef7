import { createClient } from "../client/client.js";
import { amend, GqlRequestError } from "../client/error.js";
import { REDIRECTED } from "../client/explain.js";
import { ATTEMPTS, isAboutDepth, isAboutVersion, isCutOff, mayPass } from "./queries.js";

/** Whether the server read the query and would not run it. A 401 or 403 is not about the query. */
function isRefused({ reason, code, status, message }: GqlRequestError): boolean {
  if (reason !== "rejected")
    return reason === "too-large" && (/complex|maximum cost/i.test(message) || isAboutDepth(message));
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
  if (reason === "too-large" || isAboutDepth(message))
    return `${host} finds introspection too large: ${message} Use a schema file.`;
  if (error.code === "GRAPHQL_ERROR" && reason === "rejected" && !wasRedirected(error))
    return `${host} refused introspection: ${message} If it is disabled there, use a schema file.`;
  const code = (error.cause as { cause?: { code?: string } } | undefined)?.cause?.code;
  return `cannot introspect ${host}: ${message}${code ? ` (${code})` : ""}`;
}

function wasRedirected({ message }: GqlRequestError): boolean {
  return message.includes(REDIRECTED);
}

function messagesOf({ errors }: GqlRequestError): string[] {
  return errors.map((error) => `${error?.message ?? error}`);
}

/** The first complaint that asking for fewer fields could not settle. */
function causeAmong(refusals: readonly GqlRequestError[]): GqlRequestError {
  for (const refusal of refusals) {
    const message = refusal.errors.length
      ? messagesOf(refusal).find((each) => !isAboutVersion(each))
      : refusal.message;
    if (message) return amend(refusal, { message });
  }
  return refusals[0];
}

/** The `data` of an introspection query. Messages name the host alone, as a URL may hold a token. */
export async function introspect(url: string, headers: readonly string[][]): Promise<unknown> {
  if (!URL.canParse(url)) throw new Error("the URL is not valid.");
  const { host, username, password } = new URL(url);
  if (username || password)
    throw new Error('credentials cannot go in the URL. Pass them with --header "Authorization: …".');
  const client = createClient({ url, headers, timeout: 60_000 });
  const refusals: GqlRequestError[] = [];
  let left = ATTEMPTS;
  while (left.length) {
    const [attempt, ...later] = left;
    try {
      const data = await client.request({ query: attempt.query });
      if (attempt.wrappers === ATTEMPTS[0].wrappers || !isCutOff(data)) return data;
      left = later.filter(({ wrappers }) => wrappers > attempt.wrappers);
    } catch (error) {
      if (!(error instanceof GqlRequestError)) throw error;
      if (!isRefused(error) || wasRedirected(error)) throw new Error(explain(error, host));
      refusals.push(error);
      left = later.filter((next) => mayPass(next, attempt, messagesOf(error)));
    }
  }
  throw new Error(explain(causeAmong(refusals), host));
}
