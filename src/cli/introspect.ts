import { createClient } from "../client/client.js";
import { introspectWith } from "../client/introspection/introspect.js";
import type { Introspection } from "../schema/introspection.js";

const CREDENTIALS = 'with --header "Authorization: …"';

/** Asks the server at `url` for its schema. Error messages name only the host, since a URL may hold a token. */
export async function introspectUrl(url: string, headers: readonly string[][]): Promise<Introspection> {
  if (!URL.canParse(url)) throw new Error("the URL is not valid.");
  const { host, username, password } = new URL(url);
  if (username || password) throw new Error(`credentials cannot go in the URL. Pass them ${CREDENTIALS}.`);
  const wording = { server: host, credentials: CREDENTIALS, substitute: "a schema file" };
  return introspectWith(wording, createClient({ url, headers, timeout: 60_000 }));
}
