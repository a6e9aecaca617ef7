import { GqlBuildError } from "../errors/error.js";
import { start } from "../errors/place.js";
import { type OperationNode, parseDocument, pickOperation } from "../language/document.js";
import type { ResultOf } from "../types/payload.js";
import type { GqlResult, RequestBody } from "../types/response.js";
import { encodeBody } from "./body.js";
import { withDeadline } from "./deadline.js";
import { GqlRequestError } from "./error.js";
import { resolveHeaders } from "./headers.js";
import { type CallOptions, type ClientOptions, readSettings } from "./options.js";
import { createQueue } from "./queue.js";
import { createTransport } from "./transport.js";

export interface Client {
  /** Resolves to the data. Rejects with a `GqlRequestError` if the response has any error. */
  request<P extends RequestBody>(payload: P, options?: CallOptions): Promise<ResultOf<P>>;
  /** Resolves to the whole result, errors and all. Rejects only when no GraphQL result came. */
  raw<P extends RequestBody>(payload: P, options?: CallOptions): Promise<GqlResult<ResultOf<P>>>;
}

/** Text that cannot be read is still sent, once and alone: the server has the last word on it. */
function operationOf({ query, operationName }: RequestBody): OperationNode | undefined {
  const place = start({ label: "client payload", spent: 0 });
  try {
    return pickOperation(place, parseDocument(place, query), operationName);
  } catch (error) {
    if (error instanceof GqlBuildError) return undefined;
    throw error;
  }
}

/**
 * A GraphQL client for one endpoint.
 *
 * @example
 * const client = createClient({ url: "/graphql", batch: true, retry: 2 });
 * const { book } = await client.request(gqlQuery({ operation: "book", fields: ["title"] }));
 */
export function createClient(options: ClientOptions): Client {
  const settings = readSettings(options);
  const send = createTransport(settings, options.fetch);
  const enqueue = settings.batch && createQueue(settings.batch, send);

  async function call(
    payload: RequestBody,
    own?: CallOptions,
  ): Promise<{ result: GqlResult; status?: number }> {
    if (typeof payload?.query !== "string") {
      throw new GqlRequestError("INVALID_REQUEST", "Expected a payload such as { query, variables }.");
    }
    const operation = operationOf(payload);
    if (operation?.kind === "subscription") {
      throw new GqlRequestError(
        "INVALID_REQUEST",
        "A subscription needs a stream. Pass its payload to graphql-ws or graphql-sse.",
      );
    }
    const body = encodeBody(payload);
    const isQuery = operation?.kind === "query";
    const { result, status, failure } = await withDeadline(
      settings.timeout,
      own?.signal,
      async (interest) => {
        const headers = await resolveHeaders(options.headers, own?.headers);
        if (enqueue && isQuery && !body.files.size)
          return enqueue({ body, headers, interest }, operation.directives);
        return send(body, headers, interest, isQuery);
      },
    );
    if (!result) throw failure;
    return { result, status };
  }

  return {
    async request<P extends RequestBody>(payload: P, own?: CallOptions): Promise<ResultOf<P>> {
      const { result, status } = await call(payload, own);
      if (!result.errors?.length) return result.data as ResultOf<P>;
      const [first] = result.errors;
      const message =
        typeof first?.message === "string" ? first.message : "The server sent an error with no message.";
      const more = result.errors.length > 1 ? ` (and ${result.errors.length - 1} more)` : "";
      const { data, errors, extensions } = result;
      throw new GqlRequestError("GRAPHQL_ERROR", message + more, { data, errors, extensions, status });
    },
    async raw<P extends RequestBody>(payload: P, own?: CallOptions): Promise<GqlResult<ResultOf<P>>> {
      return (await call(payload, own)).result as GqlResult<ResultOf<P>>;
    },
  };
}
