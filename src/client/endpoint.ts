// What a client's calls send through. It lends the same to bulk work, which makes its own decisions about sizes and waits.
import { expected, start } from "../errors/place.js";
import type { Gate } from "./gate.js";
import type { Settings } from "./options.js";
import type { Send } from "./send.js";

export interface Endpoint {
  readonly settings: Settings;
  readonly gate: Gate;
  readonly send: Send;
  headers(): Promise<Headers>;
}

/** From the global registry, so that a client from the ESM build works with the CJS one. */
const ENDPOINT: symbol = /* @__PURE__ */ Symbol.for("gql-braid.endpoint");

/** It is not enumerable: a copy of a client may have methods of its own, which bulk work would go round. */
export function withEndpoint<T extends object>(client: T, endpoint: Endpoint): T {
  return Object.defineProperty(client, ENDPOINT, { value: endpoint });
}

export function endpointOf(caller: string, client: unknown): Endpoint {
  const endpoint = (client as Record<symbol, Endpoint> | undefined)?.[ENDPOINT];
  return endpoint ?? expected(start(`${caller} client`), "a client just as createClient returned it");
}
