// Fetches a server's schema, falling back to simpler introspection queries, and explains a failure.

import { amend, GqlRequestError } from "../../failures/error.js";
import { REDIRECTED } from "../../http/explain.js";
import { hasTypes, type Introspection } from "../../schema/introspection.js";
import type { Client } from "../client.js";
import type { CallOptions } from "../options.js";
import { isAboutDepth, isAboutVersion, isCutOff, listAttempts, mayPass } from "./queries.js";

/** The parts of an error message that differ between `introspect()` and the command line. */
interface Wording {
  readonly server: string;
  /** Ends the sentence "Pass credentials …". */
  readonly credentials: string;
  /** What to use when the server will not give its schema. */
  readonly substitute: string;
}

const FOR_PROGRAMS: Wording = {
  server: "The server",
  credentials: "in the client's headers",
  substitute: "a saved introspection result",
};

/**
 * Whether the server refused this particular query, so that a simpler query may pass. A 401 or 403 is not about the
 * query.
 */
function isRefused({ reason, code, status, message }: GqlRequestError): boolean {
  if (reason !== "rejected")
    return reason === "too-large" && (/complex|maximum cost/i.test(message) || isAboutDepth(message));
  return status === 400 || (code === "GRAPHQL_ERROR" && status !== 401 && status !== 403);
}

function explain(error: GqlRequestError, { server, credentials, substitute }: Wording): string {
  const { reason, status, message, retryAfterMs } = error;
  if (reason === "throttled") {
    const when = retryAfterMs ? `in ${Math.ceil(retryAfterMs / 1000)} s` : "later";
    return `${server} is over its rate limit: ${message} Try again ${when}.`;
  }
  if (reason === "unauthorized" || status === 401 || status === 403)
    return `${server} answered ${status}: ${message} Pass credentials ${credentials}.`;
  if (reason === "too-large" || isAboutDepth(message))
    return `${server} finds introspection too large: ${message} Use ${substitute}.`;
  if (error.code === "GRAPHQL_ERROR" && reason === "rejected" && !wasRedirected(error))
    return `${server} refused introspection: ${message} If it is disabled there, use ${substitute}.`;
  const code = (error.cause as { cause?: { code?: string } } | undefined)?.cause?.code;
  return `${server} cannot be introspected: ${message}${code ? ` (${code})` : ""}`;
}

function wasRedirected({ message }: GqlRequestError): boolean {
  return message.includes(REDIRECTED);
}

function messagesOf({ errors }: GqlRequestError): string[] {
  return errors.map((error) => `${error?.message ?? error}`);
}

/** The error to report when every query was refused: the first that is not merely about a field the server lacks. */
function mainRefusal(refusals: readonly GqlRequestError[]): GqlRequestError {
  for (const refusal of refusals) {
    const message = refusal.errors.length
      ? messagesOf(refusal).find((each) => !isAboutVersion(each))
      : refusal.message;
    if (message) return amend(refusal, { message });
  }
  return refusals[0];
}

/**
 * Tries the queries of `listAttempts` in order, skipping any that an earlier refusal rules out, until one is answered
 * in full.
 */
export async function introspectWith(
  wording: Wording,
  client: Pick<Client, "request">,
  options?: CallOptions,
): Promise<Introspection> {
  const explained = (error: GqlRequestError): GqlRequestError =>
    amend(error, { message: explain(error, wording) });
  const refusals: GqlRequestError[] = [];
  let attempts = listAttempts();
  const deepest = attempts[0].wrappers;
  while (attempts.length) {
    const [attempt, ...later] = attempts;
    let data: unknown;
    try {
      // A batch would rename the query, and share its refusal with other calls.
      data = await client.request({ query: attempt.query }, { ...options, batch: false });
    } catch (error) {
      if (!(error instanceof GqlRequestError) || error.code === "ABORTED") throw error;
      if (!isRefused(error) || wasRedirected(error)) throw explained(error);
      refusals.push(error);
      attempts = later.filter((next) => mayPass(next, attempt, messagesOf(error)));
      continue;
    }
    if (!hasTypes(data))
      throw explained(
        new GqlRequestError("GRAPHQL_ERROR", "Its answer has no types.", { data, reason: "rejected" }),
      );
    if (attempt.wrappers === deepest || !isCutOff(data)) return data;
    attempts = later.filter(({ wrappers }) => wrappers > attempt.wrappers);
  }
  throw explained(mainRefusal(refusals));
}

/**
 * Asks a server for its schema, as plain JSON for `loadSchema`. An old server, or one with a limit on depth, is asked
 * again for less. `options` apply to each request.
 *
 * @example
 * const { gqlQuery } = loadSchema(await introspect(client));
 */
export async function introspect(
  client: Pick<Client, "request">,
  options?: CallOptions,
): Promise<Introspection> {
  if (typeof client?.request !== "function")
    throw new GqlRequestError("INVALID_REQUEST", "introspect takes a client. Pass createClient({ url }).");
  return introspectWith(FOR_PROGRAMS, client, options);
}
