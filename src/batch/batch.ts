// `gqlBatch`: merges finished payloads into one request, and splits the response into a result for each payload.
import { render } from "../builders/render.js";
import type { Replacements } from "../language/nodes.js";
import { textOf } from "../language/source.js";
import type { DocumentBody, WithRightVariables } from "../types/document.js";
import type { Any, Payload, ResultOf } from "../types/payload.js";
import type { GqlResult, RequestBody } from "../types/response.js";
import { isArray } from "../values/objects.js";
import type { BoundPart } from "./bind.js";
import { type BatchConfig, mergeParts } from "./merge.js";
import type { Member } from "./owners.js";
import { type Part, readParts, sharedExtensions } from "./part.js";
import { checkAnswer } from "./response.js";
import { splitResponse } from "./split.js";

type Results<Payloads> = { -readonly [Index in keyof Payloads]: GqlResult<ResultOf<Payloads[Index]>> };

/** A list of payloads, or an object of named ones, each of which is a `Body`. */
type ListOrNamed<Payloads, Body> = readonly Body[] | (object & { readonly [Key in keyof Payloads]: Body });

export interface Batch<Payloads extends object = readonly RequestBody[]> {
  /** The one request to send. */
  payload: Payload & { extensions?: Record<string, unknown> };
  /** Takes the parsed response, and returns one result for each payload: in order, or under its name. */
  split: (response: unknown) => Results<Payloads>;
}

/**
 * The merged request for several payloads, with what is needed to trace its response and errors back to each
 * payload.
 */
export interface Joined {
  readonly payload: Batch["payload"];
  readonly members: readonly Member[];
  readonly parts: readonly BoundPart[];
  readonly replacements: Replacements | undefined;
}

export function joinParts(parts: readonly Part[], config: BatchConfig): Joined {
  const extensions = sharedExtensions(parts);
  const { operation, keys, parts: merged } = mergeParts(parts, config);
  const payload: Batch["payload"] = render(operation, config);
  if (extensions) payload.extensions = extensions;
  return {
    payload,
    members: parts.map((part, index) => ({ part, keys: keys[index] })),
    parts: merged,
    replacements: operation.replacements,
  };
}

/**
 * Merges payloads of one kind, from any source, into one request.
 *
 * @example
 * const { payload, split } = gqlBatch([gqlQuery(book), { query: "{ count }" }]);
 * const [bookResult, countResult] = split(await post(payload));
 *
 * @example
 * const { payload, split } = gqlBatch({ first: gqlQuery(book), second: { query: "{ count }" } });
 * const { first, second } = split(await post(payload));
 */
export function gqlBatch<const Payloads extends ListOrNamed<Payloads, DocumentBody>>(
  payloads: Payloads &
    WithRightVariables<Payloads extends readonly unknown[] ? Payloads[number] : Payloads[keyof Payloads]>,
  config?: BatchConfig | null,
): Batch<Payloads>;
// The next overload takes text payloads whose type is a type parameter, on which `WithRightVariables` cannot be evaluated.
export function gqlBatch<const Payloads extends ListOrNamed<Payloads, DocumentBody>>(
  payloads: Payloads & ListOrNamed<Payloads, RequestBody>,
  config?: BatchConfig | null,
): Batch<Payloads>;
// The next two overloads let a user's wrapper of type `typeof gqlBatch` compile: see "Overloads" in docs/development.md.
export function gqlBatch<_Payloads extends ListOrNamed<_Payloads, DocumentBody>>(
  payloads: Any,
  config: never,
): Batch<Any>;
export function gqlBatch<_Payloads extends ListOrNamed<_Payloads, DocumentBody>>(
  payloads: readonly RequestBody[],
  config?: BatchConfig | null,
): Batch;
export function gqlBatch(payloads: object, config?: BatchConfig | null): Batch<object> {
  const parts = readParts(payloads);
  const arrange = (results: GqlResult[]): object =>
    isArray(payloads) ? results : Object.fromEntries(parts.map(({ name }, index) => [name, results[index]]));
  // A lone payload needs no merging, so its text is sent as it was written.
  if (parts.length === 1 && !config) {
    const [part] = parts;
    const lone: DocumentBody = Object.values(payloads)[0];
    const payload = { ...lone, query: textOf(lone.query, part.document), variables: part.values } as Payload;
    return { payload, split: (response) => arrange([checkAnswer(response, [{ part, keys: new Map() }])]) };
  }
  const { payload, members } = joinParts(parts, config ?? {});
  return {
    payload,
    split: (response) =>
      arrange(splitResponse(checkAnswer(response, members), members).map(({ result }) => result)),
  };
}
