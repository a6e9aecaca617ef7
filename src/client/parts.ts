// `requestParts`: each part is a call of its own, and the calls share a queue and one reading of the headers.
import { start } from "../errors/place.js";
import { toError } from "../failures/answer.js";
import { amend, GqlRequestError } from "../failures/error.js";
import { orRefuse } from "../http/body.js";
import { type Endpoint, endpointOf } from "../http/endpoint.js";
import { readName } from "../language/names.js";
import type { DocumentBody, WithRightVariables } from "../types/document.js";
import type { ResultOf } from "../types/payload.js";
import { type Dictionary, keysOf } from "../values/objects.js";
import { answerTo, type CallInput, type Route, readCall } from "./call.js";
import type { Client } from "./client.js";
import { createDispatch } from "./dispatch.js";
import type { CallOptions } from "./options.js";
import { createQueue } from "./queue.js";

/** What `flag && payload` gives when the flag is off. */
type Falsy = false | null | undefined | 0 | "";

/** What became of one part. With no `error`, `data` is whole. */
export type PartResult<Data = unknown> =
  { data: Data; error: undefined } | { data: Data | null | undefined; error: GqlRequestError };

type KeysAlwaysSent<Parts> = { [Key in keyof Parts]-?: Parts[Key] extends object ? Key : never }[keyof Parts];

/** A result under each part's key. The key of a part that may be falsy is optional. */
export type PartResults<Parts> = {
  -readonly [Key in keyof (Partial<Parts> & Pick<Parts, KeysAlwaysSent<Parts>>)]: PartResult<
    ResultOf<Exclude<Parts[Key & keyof Parts], Falsy>>
  >;
};

export interface PartsOptions extends CallOptions {
  /** The name of the shared request. A part that is sent again alone has its own name. */
  operationName?: string | undefined;
}

function readPart(
  key: string,
  request: DocumentBody,
  options: CallOptions,
  { settings }: Endpoint,
): CallInput {
  try {
    const input = readCall(request, options, settings, true, ["operationName"]);
    if (input.body.kind() === "query") return input;
    const problem =
      input.body.syntaxError()?.message ?? "Parts are queries. Send a mutation with client.request.";
    throw new GqlRequestError("INVALID_REQUEST", problem);
  } catch (error) {
    throw error instanceof GqlRequestError
      ? amend(error, { message: `The part "${key}": ${error.message}`, request })
      : error;
  }
}

/**
 * Sends the queries of a page in one request, and lets each fail by itself. It rejects only for an abort or bad input.
 *
 * @example
 * const { header, sales } = await requestParts(client, { header, sales: isAdmin && sales }, { operationName: "Shop" });
 * if (header.error?.reason === "unauthorized") redirect("/login");
 */
export function requestParts<
  const Parts extends object & { readonly [Key in keyof Parts]: DocumentBody | Falsy },
>(
  client: Client,
  parts: Parts & WithRightVariables<Exclude<Parts[keyof Parts], Falsy>>,
  options?: PartsOptions | null,
): Promise<PartResults<Parts>>;
export async function requestParts(
  client: Client,
  parts: Dictionary,
  options?: PartsOptions | null,
): Promise<object> {
  const operationName = options?.operationName;
  const endpoint = endpointOf("requestParts", client);
  const { settings, refresher } = endpoint;
  if (operationName) orRefuse(() => readName(start("requestParts options"), operationName, "operationName"));
  const keys = orRefuse(() => keysOf(start("requestParts parts"), parts)).filter((key) => parts[key]);
  const inputs = keys.map((key) => readPart(key, parts[key] as DocumentBody, options ?? {}, endpoint));

  const { nameOperation } = settings.batch ?? {};
  const dispatch = createDispatch(endpoint, { operationName, nameOperation, includeOperationName: true });
  const enqueue = createQueue(
    { maxSize: inputs.filter(({ part }) => part).length, waitMs: 0 },
    settings.keepApart,
    dispatch,
  );
  // The parts share one reading of the headers, and one more after a refresh. If each part read them, a function that
  // adds a request id would keep the parts apart.
  const readings: Promise<Headers>[] = [];
  let isAnySent = false;
  const route: Route = {
    refresher,
    headers(entries, isRefreshed) {
      readings[Number(isRefreshed)] ??= endpoint.headers(entries);
      return readings[Number(isRefreshed)];
    },
    send(call) {
      isAnySent = true;
      enqueue(call);
    },
  };

  async function resultOf(input: CallInput): Promise<PartResult> {
    try {
      const answer = await answerTo(input, route);
      return { data: answer.result?.data, error: answer.reason && toError(answer, input.request) };
    } catch (error) {
      // Invalid headers are bad input, as long as no part has been sent.
      const { code } = Object(error);
      if ((code === "ABORTED" && input.signal?.aborted) || (code === "INVALID_REQUEST" && !isAnySent))
        throw error;
      return { data: undefined, error: error as GqlRequestError };
    }
  }
  const results = await Promise.all(inputs.map(resultOf));
  return Object.fromEntries(keys.map((key, index) => [key, results[index]]));
}
