// The options of a job, with their checks and defaults.

import { at, expected, type Place } from "../errors/place.js";
import type { FailureReason } from "../failures/error.js";
import { readNumber } from "../http/settings.js";
import type { AddedKeys } from "../types/added-keys.js";
import { checkKeys } from "../values/objects.js";

/** What `onProgress` is told. */
export interface Progress
  extends AddedKeys<{
    /** How many of the settled payloads are `failed`. */
    failed: number;
  }> {
  /** How many payloads have their outcome. For pagination, how many pages have come. */
  settled: number;
  /** How many payloads there are, once that is known. */
  total: number | undefined;
  /** How many HTTP requests have been made. */
  requests: number;
  /** How long the job must now wait for the server; 0 while it is sending. */
  waitingMs: number;
  /** Why the job waits: `"throttled"` for a limit, or the reason of the failure that it will try again. */
  waitingFor?: FailureReason | undefined;
}

export interface BulkOptions {
  /**
   * The most payloads in one request. Default: 100 queries, or one mutation. Give it for mutations only if the
   * server never rolls one back because another in the request failed.
   */
  maxSize?: number | undefined;
  /** The most requests in flight. Default: 4. */
  concurrency?: number | undefined;
  /** `false` lets mutations run in any order, so that `concurrency` applies to them. Default: `true`. */
  ordered?: boolean | undefined;
  /** The longest wait for a limit or an outage. A longer one ends the job. Default: an hour. */
  maxWaitMs?: number | undefined;
  /** A pause between requests. Default: 0. */
  pauseMs?: number | undefined;
  /** Ends the job. Every payload that was taken still gets its outcome. */
  signal?: AbortSignal | null | undefined;
  /** Called after each request, and when a wait begins. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** `BulkOptions`, checked and with the defaults filled in. */
export interface BulkSettings extends Pick<BulkOptions, "signal" | "onProgress"> {
  readonly maxSize: number;
  /** Whether mutations may share a request, which the user allows by giving `maxSize`. */
  readonly mergesWrites: boolean;
  readonly concurrency: number;
  readonly ordered: boolean;
  readonly maxWaitMs: number;
  readonly pauseMs: number;
}

const KEYS: readonly string[] = [
  "maxSize",
  "concurrency",
  "ordered",
  "maxWaitMs",
  "pauseMs",
  "signal",
  "onProgress",
];

/** Checks a job's options. `otherKeys` are further options that the caller reads itself, as a crawl does. */
export function readBulkSettings(
  place: Place,
  given: BulkOptions | null | undefined,
  otherKeys: readonly string[] = [],
): BulkSettings {
  checkKeys(place, given ?? {}, [...KEYS, ...otherKeys]);
  const {
    maxSize = 100,
    concurrency = 4,
    ordered = true,
    maxWaitMs = 3_600_000,
    pauseMs = 0,
    signal,
    onProgress,
  } = given ?? {};
  if (typeof ordered !== "boolean") expected(at(place, "ordered"), "true or false");
  if (onProgress && typeof onProgress !== "function") expected(at(place, "onProgress"), "a function");
  if (signal && typeof signal.addEventListener !== "function")
    expected(at(place, "signal"), "an AbortSignal");
  return {
    maxSize: Math.floor(readNumber(place, "maxSize", maxSize, 1)),
    mergesWrites: given?.maxSize !== undefined,
    ordered,
    concurrency: Math.floor(readNumber(place, "concurrency", concurrency, 1)),
    maxWaitMs: readNumber(place, "maxWaitMs", maxWaitMs),
    pauseMs: readNumber(place, "pauseMs", pauseMs),
    signal,
    onProgress,
  };
}
