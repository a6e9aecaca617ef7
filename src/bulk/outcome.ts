// The types of what a job gives back for each payload.
import type { GqlRequestError } from "../failures/error.js";
import type { ResultOf } from "../types/payload.js";

/** What became of one payload. `index` is its place in the input. */
export type Outcome<Data = unknown> =
  /** The payload succeeded, and `data` is whole. */
  | { index: number; status: "done"; data: Data; error: undefined }
  /**
   * `failed`: the error is this payload's own, and a failed mutation may still have written. `unknown` is a mutation
   * that may or may not have run. The data may be partial.
   */
  | { index: number; status: "failed" | "unknown"; data: Data | null | undefined; error: GqlRequestError }
  /** The payload had no effect, so it is safe to send again. The error says why the job ended. */
  | { index: number; status: "unsent"; data: undefined; error: GqlRequestError };

/** The type of one payload of an iterable or an async iterable. */
export type ItemOf<Payloads> = Payloads extends Iterable<infer Item> | AsyncIterable<infer Item>
  ? Item
  : never;

/** One outcome for each payload, typed by position where the payloads are a tuple. */
export type Outcomes<Payloads> = Payloads extends readonly unknown[]
  ? { -readonly [Index in keyof Payloads]: Outcome<ResultOf<Payloads[Index]>> }
  : Outcome<ResultOf<ItemOf<Payloads>>>[];
