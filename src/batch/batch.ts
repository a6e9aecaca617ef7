import { render } from "../builders/render.js";
import type { StandIns } from "../language/nodes.js";
import { textOf } from "../language/source.js";
import type { DocumentBody, WithRightVariables } from "../types/document.js";
import type { OutputConfig } from "../types/options.js";
import type { Payload, ResultOf } from "../types/payload.js";
import type { GqlResult, RequestBody } from "../types/response.js";
import type { BoundPart } from "./bind.js";
import { mergeParts } from "./merge.js";
import type { Member } from "./owners.js";
import { type Part, readParts, sharedExtensions } from "./part.js";
import { checkResponse, splitResponse } from "./split.js";

type Results<Payloads> = { -readonly [Index in keyof Payloads]: GqlResult<ResultOf<Payloads[Index]>> };

export interface Batch<Payloads extends readonly DocumentBody[] = readonly RequestBody[]> {
  /** The one request to send. */
  payload: Payload & { extensions?: Record<string, unknown> };
  /** Takes the parsed response, and returns one result for each payload, in order. */
  split: (response: unknown) => Results<Payloads>;
}

/** The one request for several parts, and what it takes to tell whose each piece of its answer is. */
export interface Joined {
  readonly payload: Batch["payload"];
  readonly members: readonly Member[];
  readonly parts: readonly BoundPart[];
  readonly standIns: StandIns | undefined;
}

export function joinParts(parts: readonly Part[], config: OutputConfig): Joined {
  const extensions = sharedExtensions(parts);
  const { operation, keys, parts: merged } = mergeParts(parts, config);
  const payload: Batch["payload"] = render(operation, config);
  if (extensions) payload.extensions = extensions;
  return {
    payload,
    members: parts.map((part, index) => ({ part, keys: keys[index] })),
    parts: merged,
    standIns: operation.standIns,
  };
}

/**
 * Merges payloads of one kind, from any source, into one request.
 *
 * @example
 * const { payload, split } = gqlBatch([gqlQuery(book), { query: "{ count }" }]);
 * const [bookResult, countResult] = split(await post(payload));
 */
export function gqlBatch<const Payloads extends readonly DocumentBody[]>(
  payloads: Payloads & WithRightVariables<Payloads[number]>,
  config?: OutputConfig | null,
): Batch<Payloads>;
export function gqlBatch<const Payloads extends readonly RequestBody[]>(
  payloads: Payloads,
  config?: OutputConfig | null,
): Batch<Payloads>;
export function gqlBatch(payloads: readonly DocumentBody[], config?: OutputConfig | null): Batch {
  const parts = readParts(payloads);
  if (parts.length === 1 && !config) {
    const payload = {
      ...payloads[0],
      query: textOf(payloads[0].query, parts[0].document),
      variables: parts[0].values,
    } as Payload;
    return { payload, split: (response) => [checkResponse(response)] as Results<RequestBody[]> };
  }
  const { payload, members } = joinParts(parts, config ?? {});
  return {
    payload,
    split: (response) =>
      splitResponse(response, members).map(({ result }) => result) as Results<RequestBody[]>,
  };
}
