// The internals that a client shares with `requestParts` and bulk jobs.
// A job sends through the client's `send` and `gate`, so both obey the same limits, but a job bypasses the client's
// batching and retries and chooses its own request sizes and waits.
import { expected, start } from "../errors/place.js";
import type { Gate } from "./gate.js";
import type { Entries } from "./headers.js";
import type { Refresher } from "./refresher.js";
import type { Send } from "./send.js";
import type { Settings } from "./settings.js";

export interface Endpoint {
  readonly settings: Settings;
  readonly gate: Gate;
  readonly send: Send;
  readonly refresher: Refresher | undefined;
  /** Reads the client's headers, and sets a call's own over them. */
  headers(callEntries?: Entries): Promise<Headers>;
}

/**
 * The symbol is from the global registry, so that a client from the ESM build works with bulk jobs from the CJS build.
 */
const ENDPOINT: symbol = /* @__PURE__ */ Symbol.for("gql-braid.endpoint");

/**
 * Attaches the endpoint to a client. The property is not enumerable, so a copy such as `{ ...client, request: logged }`
 * lacks it and `endpointOf` refuses the copy. A bulk job would otherwise bypass the copy's `request` in silence.
 */
export function withEndpoint<T extends object>(client: T, endpoint: Endpoint): T {
  return Object.defineProperty(client, ENDPOINT, { value: endpoint });
}

export function endpointOf(caller: string, client: unknown): Endpoint {
  const endpoint = (client as Record<symbol, Endpoint> | undefined)?.[ENDPOINT];
  return endpoint ?? expected(start(`${caller} client`), "a client just as createClient returned it");
}
