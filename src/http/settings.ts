// A client's settings: its options, checked and with every default filled in. client/options.ts makes them.
import type { BatchConfig } from "../batch/merge.js";
import { at, expected, type Place } from "../errors/place.js";
import type { FailedResponse, Verdict } from "../failures/judge.js";
import type { Any } from "../types/payload.js";
import type { Attempt } from "./attempts.js";
import { LONGEST_TIMER } from "./deadline.js";

export const RESERVED_FETCH_KEYS = ["body", "headers", "method", "signal"] as const;

export interface Json {
  parse(text: string): unknown;
  stringify(value: Any): string;
}

/** The options that are used as they were given. */
export interface Hooks {
  /** Default: the global `fetch`. */
  fetch?: typeof fetch | undefined;
  /** Given to `fetch` with each request: `credentials`, `redirect`, `cache`, `dispatcher` and the like. */
  fetchOptions?:
    | (Omit<RequestInit, (typeof RESERVED_FETCH_KEYS)[number]> & { [key: string]: unknown })
    | undefined;
  /** Called once for each HTTP response. If it throws, the calls in that request reject with the thrown error. */
  onResponse?: ((response: { status: number; headers: Headers }) => unknown) | undefined;
  /** Called once for each HTTP request, however it ended. It is not awaited, and what it throws fails no call. */
  onAttempt?: ((attempt: Attempt) => unknown) | undefined;
  /**
   * Renews the credentials after the server refused them. The client then reads `headers` again, and sends once more.
   * A call that this function makes with the same client needs `refresh: false`.
   */
  refresh?: ((refusedHeaders: Headers) => unknown) | undefined;
  /** Says why a response failed, for a server that the client misjudges. Return `undefined` to let the client judge. */
  classify?: ((response: FailedResponse) => Verdict | undefined) | undefined;
}

/** The settings that a call's options can override. */
export interface CallSettings {
  readonly timeout: number;
  readonly retry: { readonly limit: number; readonly delayMs: number };
}

export interface BatchSettings extends Pick<BatchConfig, "nameOperation"> {
  readonly maxSize: number;
  readonly waitMs: number;
}

export interface Settings extends CallSettings, Hooks {
  readonly url: string;
  /** Whether reading `headers` again may give a new token: it is a function, or there is a `refresh`. */
  readonly renewsHeaders: boolean;
  readonly batch: BatchSettings | undefined;
  readonly keepApart: readonly string[];
  readonly concurrency: number;
  readonly method: "GET" | "POST";
  readonly persisted: boolean;
  readonly json: Json;
}

/** Checks a numeric option. The value is capped at `LONGEST_TIMER`, so that `Infinity` is safe to give to a timer. */
export function readNumber(place: Place, key: string, value: unknown, minimum = 0): number {
  if (typeof value !== "number" || !(value >= minimum))
    expected(at(place, key), `a number of at least ${minimum}`);
  return Math.min(value, LONGEST_TIMER);
}
