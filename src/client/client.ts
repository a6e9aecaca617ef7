// `createClient` and its types. A call passes through these files, in order:
// - call.ts runs it within its deadline, and sends it again after a `refresh`;
// - http/body.ts copies the payload, and http/headers.ts makes the headers;
// - queue.ts, if `batch` is on, collects the queries that are made together;
// - dispatch.ts has http/share.ts merge the queries, and decides what to send again after a failure;
// - http/send.ts has http/request.ts write the request, and waits at http/gate.ts for the concurrency and rate limits;
// - http/transport.ts calls `fetch`, and has failures/judge.ts give a failed response its reason.

import { type Answer, toError } from "../failures/answer.js";
import { type Endpoint, withEndpoint } from "../http/endpoint.js";
import { Gate } from "../http/gate.js";
import { resolveHeaders } from "../http/headers.js";
import { Refresher } from "../http/refresher.js";
import { createSend } from "../http/send.js";
import type { LooseVariables, TypedBody } from "../types/document.js";
import type { Any, LooseResult, ResultOf } from "../types/payload.js";
import type { GqlResult, RequestBody } from "../types/response.js";
import { answerTo, type Call, type Route, readCall } from "./call.js";
import { createDispatch } from "./dispatch.js";
import { type CallOptions, type ClientOptions, readSettings } from "./options.js";
import { createQueue } from "./queue.js";

export interface Client {
  /** Resolves to the data. Rejects with a `GqlRequestError` if the response has any error. */
  request<P extends RequestBody>(payload: P, options?: CallOptions): Promise<ResultOf<P>>;
  /** Resolves to the whole result, errors and all. Rejects only when no GraphQL result came. */
  raw<P extends RequestBody>(payload: P, options?: CallOptions): Promise<GqlResult<ResultOf<P>>>;
}

/** A text payload if the caller named `T` as the result, and `never` if `T` is a payload's type or was left out. */
type TextIfResult<T> = string extends keyof T ? never : T extends RequestBody ? never : RequestBody;

// `request` and `raw` each have six overloads, and their order matters:
// 1. The caller names the result type: `request<{ count?: number }>(…)`. This comes first because a result type with
//    only optional keys would otherwise be taken for the type of the payload in overload 2.
// 2. A payload whose `query` is text. This comes before documents, so that a `query` of type `any` counts as text.
// 3. A payload whose `query` is a document.
// 4. The caller names a result type that is itself a type parameter, for which `TextIfResult` cannot be evaluated.
// 5. Never called.
// 6. Overload 2 again.
// Overloads 5 and 6 and the unused `_V` let a user's wrapper of type `typeof client` compile: see "Overloads" in
// docs/development.md.
/**
 * What `createClient` returns: a `Client` that also takes a `query` that is a document, with its types, and a result
 * type that you name, as in `request<{ count: number }>({ query })`.
 */
export interface DocumentClient {
  /** Resolves to the data. Rejects with a `GqlRequestError` if the response has any error. */
  request<T = LooseResult, _V = LooseVariables>(
    payload: NoInfer<TextIfResult<T>>,
    options?: CallOptions,
  ): Promise<NoInfer<T>>;
  /** Resolves to the data. Rejects with a `GqlRequestError` if the response has any error. */
  request<T = LooseResult, _V = LooseVariables>(
    payload: T & RequestBody,
    options?: CallOptions,
  ): Promise<ResultOf<T>>;
  request<T = LooseResult, V = LooseVariables>(payload: TypedBody<T, V>, options?: CallOptions): Promise<T>;
  request<T = LooseResult, _V = LooseVariables>(payload: RequestBody, options?: CallOptions): Promise<T>;
  request<_T = LooseResult, _V = LooseVariables>(payload: Any, options: never): Promise<Any>;
  request<T = LooseResult, _V = LooseVariables>(
    payload: T & RequestBody,
    options?: CallOptions,
  ): Promise<ResultOf<T>>;
  /** Resolves to the whole result, errors and all. Rejects only when no GraphQL result came. */
  raw<T = LooseResult, _V = LooseVariables>(
    payload: NoInfer<TextIfResult<T>>,
    options?: CallOptions,
  ): Promise<GqlResult<NoInfer<T>>>;
  /** Resolves to the whole result, errors and all. Rejects only when no GraphQL result came. */
  raw<T = LooseResult, _V = LooseVariables>(
    payload: T & RequestBody,
    options?: CallOptions,
  ): Promise<GqlResult<ResultOf<T>>>;
  raw<T = LooseResult, V = LooseVariables>(
    payload: TypedBody<T, V>,
    options?: CallOptions,
  ): Promise<GqlResult<T>>;
  raw<T = LooseResult, _V = LooseVariables>(
    payload: RequestBody,
    options?: CallOptions,
  ): Promise<GqlResult<T>>;
  raw<_T = LooseResult, _V = LooseVariables>(payload: Any, options: never): Promise<Any>;
  raw<T = LooseResult, _V = LooseVariables>(
    payload: T & RequestBody,
    options?: CallOptions,
  ): Promise<GqlResult<ResultOf<T>>>;
}

/**
 * A GraphQL client for one endpoint.
 *
 * @example
 * const client = createClient({ url: "/graphql", batch: true, retry: 2 });
 * const { book } = await client.request(gqlQuery({ operation: "book", fields: ["title"] }));
 */
export function createClient(options: ClientOptions): DocumentClient {
  const settings = readSettings(options);
  const { batch, refresh } = settings;
  const gate = new Gate(settings.concurrency);
  const refresher = refresh ? new Refresher(refresh) : undefined;
  const headers: Endpoint["headers"] = (callEntries) => resolveHeaders(options.headers, callEntries);
  const endpoint: Endpoint = { settings, gate, send: createSend(settings, gate), refresher, headers };
  const dispatch = createDispatch(endpoint, {
    nameOperation: batch?.nameOperation,
    includeOperationName: true,
  });
  const send = batch ? createQueue(batch, settings.keepApart, dispatch) : (call: Call) => dispatch([call]);
  const route: Route = { refresher, headers, send };

  const call = (payload: RequestBody, callOptions: CallOptions | undefined): Promise<Answer> =>
    answerTo(readCall(payload, callOptions, settings, !!batch), route);

  const client: Client = {
    async request<P extends RequestBody>(payload: P, callOptions?: CallOptions): Promise<ResultOf<P>> {
      const answer = await call(payload, callOptions);
      if (answer.reason) throw toError(answer, payload);
      return answer.result?.data as ResultOf<P>;
    },
    async raw<P extends RequestBody>(payload: P, callOptions?: CallOptions): Promise<GqlResult<ResultOf<P>>> {
      const answer = await call(payload, callOptions);
      if (!answer.result || answer.refreshFailure) throw toError(answer, payload);
      return answer.result as GqlResult<ResultOf<P>>;
    },
  };
  return withEndpoint(client, endpoint);
}
