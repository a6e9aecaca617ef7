// Writes a payload as an HTTP request: a JSON POST, a GET, or with files a GraphQL multipart request.
import { type Body, orRefuse } from "./body.js";
import type { Settings } from "./settings.js";

export interface HttpRequest {
  readonly url: string;
  readonly method: "GET" | "POST";
  readonly headers: Headers;
  readonly body?: string | FormData;
  /** The operation that the request is for, with its text even if only a hash of that is sent. */
  readonly source: Sendable;
}

/** What is needed to write a request, whether for a caller's payload or for several payloads merged. */
export type Sendable = Pick<Body, "payload" | "files" | "kind" | "names">;

/** Longer URLs are refused by some proxies and CDNs. */
const LONGEST_URL = 2048;

function toUrl({ payload }: Sendable, { url, json }: Settings): string {
  const parameters = new URLSearchParams();
  for (const [key, value] of Object.entries(payload)) {
    if (value !== undefined && value !== null)
      parameters.set(key, typeof value === "string" ? value : json.stringify(value));
  }
  const [base] = url.split("#");
  return `${base}${base.includes("?") ? "&" : "?"}${parameters}`;
}

function isCrossOrigin(url: string): boolean {
  const page = globalThis.location?.href;
  return !!page && new URL(url, page).origin !== new URL(page).origin;
}

function toMultipart(
  { payload, files }: Sendable,
  given: Headers,
  { url, json }: Settings,
): Pick<HttpRequest, "headers" | "body"> {
  const headers = new Headers(given);
  // `fetch` must write the content type, which holds the boundary.
  headers.delete("content-type");
  // Apollo Server and Mercurius each refuse an upload without their own header, as a CSRF check. A cross-origin page
  // sends only Apollo's, because any header that the server's CORS rules do not list would stop the upload.
  const servers = isCrossOrigin(url) ? ["apollo"] : ["apollo", "mercurius"];
  for (const name of servers.map((server) => `${server}-require-preflight`))
    if (!headers.has(name)) headers.set(name, "true");
  const body = new FormData();
  body.append("operations", json.stringify(payload));
  body.append("map", JSON.stringify({ ...[...files.values()] }));
  for (const [index, file] of [...files.keys()].entries()) body.append(`${index}`, file);
  return { headers, body };
}

/**
 * Writes the request for `source`. For a persisted query, `form` is what is sent in its place, such as the hash alone.
 * A GET keeps the JSON `content-type` header, which servers' CSRF checks look for.
 */
export function toRequest(
  source: Sendable,
  headers: Headers,
  settings: Settings,
  form: Sendable = source,
): HttpRequest {
  const { url, json } = settings;
  return orRefuse((): HttpRequest => {
    if (form.files.size) return { url, method: "POST", source, ...toMultipart(form, headers, settings) };
    if (settings.method === "GET" && form.kind() === "query") {
      const urlWithPayload = toUrl(form, settings);
      if (urlWithPayload.length <= LONGEST_URL)
        return { url: urlWithPayload, method: "GET", headers, source };
    }
    return { url, method: "POST", headers, body: json.stringify(form.payload), source };
  });
}
