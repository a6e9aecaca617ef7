import { getIntrospectionQuery } from "graphql";
import { createClient } from "../client/client.js";
import { GqlRequestError } from "../client/error.js";

/** Older servers refuse the newer parts of introspection, so each query asks for less than the one before. */
const QUERIES = [{ inputValueDeprecation: true, oneOf: true }, { inputValueDeprecation: true }, {}];

function explain(error: GqlRequestError, host: string): string {
  if (error.status === 401 || error.status === 403) {
    return `${host} answered ${error.status}. Pass credentials with --header "Authorization: …".`;
  }
  if (error.code === "GRAPHQL_ERROR")
    return `${host} refused introspection: ${error.message} If it is disabled there, use a schema file.`;
  const reason = (error.cause as { cause?: { code?: string } } | undefined)?.cause?.code;
  return `cannot introspect ${host}: ${error.message}${reason ? ` (${reason})` : ""}`;
}

/** The `data` of an introspection query. Messages name the host alone, as a URL may hold a token. */
export async function introspect(url: string, headers: readonly string[][]): Promise<unknown> {
  if (!URL.canParse(url)) throw new Error("the URL is not valid.");
  const { host, username, password } = new URL(url);
  if (username || password)
    throw new Error('credentials cannot go in the URL. Pass them with --header "Authorization: …".');
  const client = createClient({ url, headers, timeout: 60_000 });
  for (let attempt = 0; ; attempt++) {
    try {
      return await client.request({ query: getIntrospectionQuery(QUERIES[attempt]) });
    } catch (error) {
      if (!(error instanceof GqlRequestError)) throw error;
      const isRefused =
        error.status === 400 ||
        (error.code === "GRAPHQL_ERROR" && ![401, 403, 429].includes(error.status ?? 0));
      if (!isRefused || attempt === QUERIES.length - 1) throw new Error(explain(error, host));
    }
  }
}
