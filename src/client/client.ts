import type { LooseVariables, TypedBody } from "../types/document.js";
import type { LooseResult, ResultOf, Unchecked } from "../types/payload.js";
import type { GqlResult, RequestBody } from "../types/response.js";
import { type Answer, toError } from "./answer.js";
import { readBody } from "./body.js";
import { better, type Call } from "./call.js";
import { now, withDeadline } from "./deadline.js";
import { createDispatch } from "./dispatch.js";
import { type Endpoint, withEndpoint } from "./endpoint.js";
import { GqlRequestError } from "./error.js";
import { createGate } from "./gate.js";
import { resolveHeaders } from "./headers.js";
import { refuseMisplacedVariables } from "./misplaced.js";
import { type CallOptions, type ClientOptions, readCallSettings, readSettings } from "./options.js";
import { createQueue } from "./queue.js";
import { createSend } from "./send.js";

export interface Client {
  /** Resolves to the data. Rejects with a `GqlRequestError` if the response has any error. */
  request<P extends RequestBody>(payload: P, options?: CallOptions): Promise<ResultOf<P>>;
  /** Resolves to the whole result, errors and all. Rejects only when no GraphQL result came. */
  raw<P extends RequestBody>(payload: P, options?: CallOptions): Promise<GqlResult<ResultOf<P>>>;
}

/** A text payload if the caller named `T` as the result, and `never` if `T` is a payload's type or was left out. */
type TextIfResult<T> = string extends keyof T ? never : T extends RequestBody ? never : RequestBody;

// The signatures of each method, in order:
// 1. A result that the caller names. One with only optional keys would otherwise pass for the type of a payload.
// 2. Text. It comes before documents, so that a `query` of type `any` counts as text.
// 3. A document.
// 4. A named result that is a type parameter, which the first signature cannot judge.
// 5. Not for calls, but for a wrapper such as `{ request: (payload, options) => … }`. The compiler gives that `payload`
//    the union of its types in all signatures, and only if their type parameters agree. With `any` in the union, a
//    wrapper that was written for text alone compiles.
// 6. Text again, since `Parameters` and `ReturnType` look at the last.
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
  request<_T = LooseResult, _V = LooseVariables>(payload: Unchecked, options: never): Promise<Unchecked>;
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
  raw<_T = LooseResult, _V = LooseVariables>(payload: Unchecked, options: never): Promise<Unchecked>;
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
  const gate = createGate(settings.concurrency);
  const endpoint: Endpoint = {
    settings,
    gate,
    send: createSend(settings, gate),
    headers: () => resolveHeaders(options.headers),
  };
  const dispatch = createDispatch(endpoint);
  const enqueue = settings.batch && createQueue(settings.batch, dispatch);

  async function answerTo(payload: RequestBody, own: CallOptions | undefined): Promise<Answer> {
    const { timeout, retry } = readCallSettings(settings, own);
    const body = readBody(payload, settings);
    refuseMisplacedVariables(body, own);
    const part = enqueue && own?.batch !== false && body.kind() === "query" ? body.part() : undefined;
    const deadline = now() + timeout;
    let best: Answer | undefined;
    const keep = (answer: Answer): void => {
      best = better(best, answer);
    };
    try {
      await withDeadline(timeout, own?.signal, async (signal) => {
        const headers = await resolveHeaders(options.headers, own?.headers);
        await new Promise<void>((settle, fail) => {
          const call: Call = { body, part, headers, retry, signal, deadline, keep, settle, fail };
          if (enqueue && part) enqueue(call, part);
          else dispatch([call]);
        });
      });
    } catch (error) {
      // When a later try runs out of time, the partial data of an earlier one is still the answer.
      const isLate = error instanceof GqlRequestError && error.code === "TIMEOUT";
      if (!isLate || !best?.result?.data) throw error;
    }
    return best as Answer;
  }

  const client: Client = {
    async request<P extends RequestBody>(payload: P, own?: CallOptions): Promise<ResultOf<P>> {
      const answer = await answerTo(payload, own);
      if (answer.reason) throw toError(answer);
      return answer.result?.data as ResultOf<P>;
    },
    async raw<P extends RequestBody>(payload: P, own?: CallOptions): Promise<GqlResult<ResultOf<P>>> {
      const answer = await answerTo(payload, own);
      if (!answer.result) throw toError(answer);
      return answer.result as GqlResult<ResultOf<P>>;
    },
  };
  return withEndpoint(client, endpoint);
}
