import { at, expected, type Place, start } from "../errors/place.js";
import { checkKeys, isObject } from "../language/objects.js";

/** Headers as `fetch` takes them. In an object, `undefined` leaves a header out. */
export type HeadersInput = Record<string, string | undefined> | Iterable<readonly string[]>;

export interface ClientOptions {
  url: string | URL;
  /** A function is called once for each call, and may be async. */
  headers?: HeadersInput | (() => HeadersInput | undefined | Promise<HeadersInput | undefined>) | undefined;
  /** Milliseconds for a whole call: headers, queue, retries and body. `0` means no limit. Default: 30,000. */
  timeout?: number | undefined;
  /** How often to repeat a query after a passing failure, and the first wait, which doubles. Default: never; 250 ms. */
  retry?: number | false | { limit: number; delayMs?: number | undefined } | undefined;
  /** Merges queries made together. Default: off; `true` is `{ maxSize: 10, waitMs: 0 }`. */
  batch?: boolean | { maxSize?: number | undefined; waitMs?: number | undefined } | undefined;
  /** Default: the global `fetch`. */
  fetch?: typeof fetch | undefined;
}

export interface CallOptions {
  /** Ends this call alone, even in a shared request. */
  signal?: AbortSignal | null | undefined;
  /** Set over the client's. */
  headers?: HeadersInput | undefined;
}

export interface Settings {
  readonly url: string;
  readonly timeout: number;
  readonly retry: { readonly limit: number; readonly delayMs: number };
  readonly batch: { readonly maxSize: number; readonly waitMs: number } | undefined;
}

/** A timer set for longer than this fires at once. */
const LONGEST_TIMER: number = 2 ** 31 - 1;

function readNumber(place: Place, key: string, value: unknown, minimum = 0): number {
  if (typeof value !== "number" || !(value >= minimum))
    expected(at(place, key), `a number of at least ${minimum}`);
  return Math.min(value, LONGEST_TIMER);
}

function readRetry(place: Place, retry: unknown): Settings["retry"] {
  if (!isObject(retry)) return { limit: readNumber(place, "retry", retry || 0), delayMs: 250 };
  const here = at(place, "retry");
  checkKeys(here, retry, ["limit", "delayMs"]);
  return {
    limit: readNumber(here, "limit", retry.limit),
    delayMs: readNumber(here, "delayMs", retry.delayMs ?? 250),
  };
}

function readBatch(place: Place, batch: unknown): Settings["batch"] {
  if (!batch) return undefined;
  const given = batch === true ? {} : batch;
  checkKeys(place, given, ["maxSize", "waitMs"]);
  return {
    maxSize: readNumber(place, "maxSize", given.maxSize ?? 10, 1),
    waitMs: readNumber(place, "waitMs", given.waitMs ?? 0),
  };
}

export function readSettings(options: unknown): Settings {
  const place = start({ label: "createClient options", spent: 0 });
  checkKeys(place, options, ["url", "headers", "timeout", "retry", "batch", "fetch"]);
  const { url } = options;
  if (!url || (typeof url !== "string" && !(url instanceof URL)))
    expected(at(place, "url"), "the endpoint's URL");
  if (options.fetch && typeof options.fetch !== "function") expected(at(place, "fetch"), "a function");
  return {
    url: `${url}`,
    timeout: readNumber(place, "timeout", options.timeout ?? 30_000) || LONGEST_TIMER,
    retry: readRetry(place, options.retry),
    batch: readBatch(at(place, "batch"), options.batch),
  };
}
