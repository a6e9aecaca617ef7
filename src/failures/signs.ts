// Finds the signs by which a response says why it failed: a vendor's hint from vendors.ts, or words that read like a
// limit. Proof that a mutation did not run is in proofs.ts.
import type { GqlError } from "../types/response.js";
import type { Answer } from "./answer.js";
import { type IsEcho, ownWords } from "./echo.js";
import { REFUSALS, type Refusal } from "./vendors.js";

const TIME_WORDS =
  /rate[ _-]?limit|limit[ _-]exceeded|quota|throttl|too[ _-](many[ _-]requests|quickly|often)|try again/i;
const SIZE_WORDS = /too[ _](many|complex|large)|exceed/i;

/** Where servers put an error's code: most in `extensions.code`, then GitHub, AppSync and Contentful. */
function codesOf(error: GqlError): unknown[] {
  return [error?.extensions?.code, error?.type, error?.errorType, Object(error?.extensions?.contentful).code];
}

export function codeOf(error: GqlError): unknown {
  return codesOf(error).find((code) => code !== undefined && code !== null);
}

export function hasHint(error: GqlError, { hint }: Refusal, isEcho: IsEcho | undefined): boolean {
  if (typeof hint === "number") return false;
  return typeof hint === "string" ? codesOf(error).includes(hint) : !!ownWords(error, hint, isEcho);
}

/** The known refusals for `reason` at which a response's status or errors hint. */
export function signsOf(
  reason: keyof typeof REFUSALS,
  errors: readonly GqlError[],
  { status, isEcho }: Pick<Answer, "status" | "isEcho">,
): Refusal[] {
  return REFUSALS[reason].filter(
    (row) => row.hint === status || errors.some((error) => hasHint(error, row, isEcho)),
  );
}

function anyErrorMatches(words: RegExp, errors: readonly GqlError[], isEcho: IsEcho | undefined): boolean {
  return errors.some((error) => words.test(`${codeOf(error)}`) || ownWords(error, words, isEcho));
}

/**
 * Whether any error reads like a limit that lifts with time. "Quota reached" does, and "The title exceeds 80
 * characters" does not.
 */
export function suggestsWait(errors: readonly GqlError[] = [], isEcho?: IsEcho): boolean {
  return anyErrorMatches(TIME_WORDS, errors, isEcho);
}

/**
 * Whether any error reads like a limit on either rate or size. The test is loose, and matches "The title exceeds 80
 * characters" too, so use it only as a ground for caution.
 */
export function suggestsLimit(errors: readonly GqlError[] = [], isEcho?: IsEcho): boolean {
  return suggestsWait(errors, isEcho) || anyErrorMatches(SIZE_WORDS, errors, isEcho);
}

/** Whether the request may have taken too long, so that a smaller request may pass. GitHub then answers 502 or 504. */
export function isTooSlow(status: number | undefined, code?: string): boolean {
  return status === 502 || status === 504 || code === "TIMEOUT";
}
