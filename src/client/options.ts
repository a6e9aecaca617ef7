// The options of a client and of a call, and the checks that turn them into settings.
import { GqlBuildError } from "../errors/error.js";
import { at, expected, type Place, start } from "../errors/place.js";
import { GqlRequestError } from "../failures/error.js";
import { LONGEST_TIMER } from "../http/deadline.js";
import type { HeadersInput, HeadersSource } from "../http/headers.js";
import {
  type BatchSettings,
  type CallSettings,
  type Hooks,
  type Json,
  RESERVED_FETCH_KEYS,
  readNumber,
  type Settings,
} from "../http/settings.js";
import { NAME } from "../language/names.js";
import type { Any } from "../types/payload.js";
import { checkKeys, isArray, isObject } from "../values/objects.js";

type Retry = number | false | { limit: number; delayMs?: number | undefined };

export interface ClientOptions extends Hooks {
  url: string | URL;
  /**
   * Headers for every request, or a function that returns them. The function may be async. It runs once for each call,
   * and again after a `refresh`.
   */
  headers?: HeadersSource;
  /** Milliseconds for a whole call: headers, queue, retries and body. `0` means no limit. Default: 30,000. */
  timeout?: number | undefined;
  /**
   * How many times to repeat a query after a rate limit or a temporary fault. `delayMs` is the first wait, which
   * doubles with each retry. This option never repeats a mutation. Default: no retries, and a `delayMs` of 250.
   */
  retry?: Retry | undefined;
  /**
   * Merges queries made together. `nameOperation` names each merged request. Default: off; `true` is
   * `{ maxSize: 10, waitMs: 0 }`.
   */
  batch?:
    | boolean
    | {
        maxSize?: number | undefined;
        waitMs?: number | undefined;
        nameOperation?: BatchSettings["nameOperation"];
      }
    | undefined;
  /**
   * Arguments of root fields that the server applies to a whole request. Payloads that differ in one never share a
   * request. Default: `["locale", "fallbackLocale", "draft"]`, as Payload needs.
   */
  keepApart?: readonly string[] | undefined;
  /** The most requests in flight at once. Default: no limit. */
  concurrency?: number | undefined;
  /** `"GET"` is used for queries whose URL fits in 2,048 characters. Default: `"POST"`. */
  method?: "GET" | "POST" | undefined;
  /** Automatic persisted queries: sends a hash of the text first, and the text if the server asks. Default: `false`. */
  persisted?: boolean | undefined;
  /** Replaces `JSON.parse` and `JSON.stringify`, for example to keep big integers exact. */
  json?: { parse?: Json["parse"]; stringify?(value: Any): string | undefined } | undefined;
}

export interface CallOptions {
  /** Aborts this call. Other calls that share its request go on. */
  signal?: AbortSignal | null | undefined;
  /** Added to the client's headers, replacing any of the same name. */
  headers?: HeadersInput | undefined;
  /** Replaces the client's `timeout`. */
  timeout?: number | undefined;
  /** Replaces the client's `retry`. A number keeps the client's `delayMs`. */
  retry?: Retry | undefined;
  /** `false` sends this call alone. */
  batch?: boolean | undefined;
  /** `false` lets this call fail as `unauthorized` without the client's `refresh`. */
  refresh?: boolean | undefined;
}

const DEFAULTS: CallSettings = { timeout: 30_000, retry: { limit: 0, delayMs: 250 } };
const CALLBACKS = ["fetch", "onResponse", "onAttempt", "classify", "refresh"] as const;
const KEPT_APART: readonly string[] = ["locale", "fallbackLocale", "draft"];
const KEYS = [
  "url",
  "headers",
  "timeout",
  "retry",
  "batch",
  "keepApart",
  "concurrency",
  "method",
  "persisted",
  "fetchOptions",
  "json",
];

function readRetry(place: Place, retry: unknown, delayMs: number): Settings["retry"] {
  if (!isObject(retry)) return { limit: readNumber(place, "retry", retry || 0), delayMs };
  const here = at(place, "retry");
  checkKeys(here, retry, ["limit", "delayMs"]);
  return {
    limit: readNumber(here, "limit", retry.limit),
    delayMs: readNumber(here, "delayMs", retry.delayMs ?? delayMs),
  };
}

function readTimeoutAndRetry(
  place: Place,
  base: CallSettings,
  { timeout, retry }: CallOptions,
): CallSettings {
  return {
    timeout: readNumber(place, "timeout", timeout ?? base.timeout) || LONGEST_TIMER,
    retry: retry === undefined ? base.retry : readRetry(place, retry, base.retry.delayMs),
  };
}

function readBatch(place: Place, batch: unknown): Settings["batch"] {
  if (!batch) return undefined;
  const given = batch === true ? {} : batch;
  checkKeys(place, given, ["maxSize", "waitMs", "nameOperation"]);
  const { nameOperation } = given as Partial<BatchSettings>;
  if (nameOperation && typeof nameOperation !== "function")
    expected(at(place, "nameOperation"), "a function");
  return {
    nameOperation,
    maxSize: readNumber(place, "maxSize", given.maxSize ?? 10, 1),
    waitMs: readNumber(place, "waitMs", given.waitMs ?? 0),
  };
}

/** Keys other than `parse` and `stringify` are allowed, so that a whole JSON library can be passed. */
function readJson(place: Place, json: unknown): Json {
  if (json === undefined) return JSON;
  const { parse, stringify } = Object(json);
  const given = [parse, stringify].filter((method) => method !== undefined);
  if (!given.length || given.some((method) => typeof method !== "function"))
    expected(place, "the functions { parse, stringify }");
  return { parse: parse?.bind(json) ?? JSON.parse, stringify: stringify?.bind(json) ?? JSON.stringify };
}

function checkFetchOptions(place: Place, given: unknown): void {
  if (!isObject(given)) expected(place, "an object");
  const taken = RESERVED_FETCH_KEYS.find((key) => given[key] !== undefined);
  if (taken)
    expected(
      at(place, taken),
      "no such key here, as the client sets it. Use the client's or the call's option",
    );
}

export function readSettings(given: unknown): Settings {
  const place = start("createClient options");
  checkKeys(place, given, [...KEYS, ...CALLBACKS]);
  const options = given as Partial<ClientOptions>;
  const { url, method = "POST", persisted = false, keepApart = KEPT_APART, fetchOptions } = options;
  const { fetch, onResponse, onAttempt, classify, refresh } = options;
  if (!url || (typeof url !== "string" && !(url instanceof URL)))
    expected(at(place, "url"), "the endpoint's URL");
  if (method !== "GET" && method !== "POST") expected(at(place, "method"), '"GET" or "POST"');
  if (typeof persisted !== "boolean") expected(at(place, "persisted"), "true or false");
  if (!isArray(keepApart) || !keepApart.every((name) => typeof name === "string" && NAME.test(name)))
    expected(at(place, "keepApart"), "a list of names of arguments");
  for (const key of CALLBACKS)
    if (options[key] && typeof options[key] !== "function") expected(at(place, key), "a function");
  checkFetchOptions(at(place, "fetchOptions"), fetchOptions ?? {});
  return {
    ...readTimeoutAndRetry(place, DEFAULTS, { timeout: options.timeout, retry: options.retry }),
    url: `${url}`,
    renewsHeaders: typeof options.headers === "function" || !!refresh,
    keepApart: [...keepApart],
    batch: readBatch(at(place, "batch"), options.batch),
    concurrency: Math.floor(readNumber(place, "concurrency", options.concurrency ?? Infinity, 1)),
    method,
    persisted,
    json: readJson(at(place, "json"), options.json),
    fetch,
    fetchOptions,
    onResponse,
    onAttempt,
    classify,
    refresh,
  };
}

export function readCallSettings(settings: Settings, callOptions: CallOptions | undefined): CallSettings {
  if (!callOptions) return settings;
  try {
    return readTimeoutAndRetry(start("call options"), settings, callOptions);
  } catch (error) {
    throw error instanceof GqlBuildError ? new GqlRequestError("INVALID_REQUEST", error.message) : error;
  }
}
