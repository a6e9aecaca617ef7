import { render } from "../builders/render.js";
import type { OutputConfig } from "../types/options.js";
import type { Payload, ResultOf } from "../types/payload.js";
import type { GqlResult, RequestBody } from "../types/response.js";
import { mergeParts, readParts } from "./merge.js";
import { checkResponse, splitResponse } from "./split.js";

type Results<Payloads> = { -readonly [Index in keyof Payloads]: GqlResult<ResultOf<Payloads[Index]>> };

export interface Batch<Payloads extends readonly RequestBody[] = readonly RequestBody[]> {
  /** The one request to send. */
  payload: Payload;
  /** Takes the parsed response, and returns one result for each payload, in order. */
  split: (response: unknown) => Results<Payloads>;
}

/**
 * Merges payloads of one kind, from any source, into one request.
 *
 * @example
 * const { payload, split } = gqlBatch([gqlQuery(book), { query: "{ count }" }]);
 * const [bookResult, countResult] = split(await post(payload));
 */
export function gqlBatch<const Payloads extends readonly RequestBody[]>(
  payloads: Payloads,
  config?: OutputConfig | null,
): Batch<Payloads> {
  const parts = readParts(payloads);
  if (parts.length === 1 && !config) {
    const payload = { ...payloads[0], variables: parts[0].values } as Payload;
    return { payload, split: (response) => [checkResponse(response)] as Results<Payloads> };
  }
  const { operation, keys } = mergeParts(parts, config ?? {});
  const { kind } = operation;
  return {
    payload: render(operation),
    split: (response) => splitResponse(response, kind, keys) as Results<Payloads>,
  };
}
