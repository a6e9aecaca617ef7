// Puts several payloads in one request, and divides its answer between them.
import { joinParts } from "../batch/batch.js";
import type { Member } from "../batch/owners.js";
import { type Part, spellExtensions } from "../batch/part.js";
import { splitResponse, withoutLocations } from "../batch/split.js";
import { GqlBuildError } from "../errors/error.js";
import { printDirectives } from "../language/printer.js";
import { copyData } from "../values/objects.js";
import { type Answer, hasPath } from "./answer.js";
import type { Body } from "./body.js";
import { judge } from "./judge.js";
import type { Sendable } from "./request.js";

export interface Sharer {
  readonly body: Body;
  /** `undefined` for one that must go alone. */
  readonly part: Part | undefined;
}

/** One payload's view of an answer. */
export interface Portion extends Answer {
  /** Whether the answer shows that this is what it would have got alone. */
  readonly isOwn: boolean;
}

export interface SharedRequest {
  readonly body: Sendable;
  divide(answer: Answer): Portion[];
}

const NO_FILES: Sendable["files"] = new Map();
const WRONG_URL: readonly number[] = [301, 302, 303, 307, 308, 404, 405, 410];

/** Parts with different keys cannot share a request. */
export function sharingKey(part: Part): string {
  return `${printDirectives(part.operation.directives)} ${spellExtensions(part)}`;
}

function divide(answer: Answer, members: readonly Member[]): Portion[] {
  const { result, status = 200, headers = new Headers() } = answer;
  if (!result || (!result.data && !result.errors?.some(hasPath))) {
    // A failure of the request as a whole reads as it would have alone.
    const whole = result && { ...result, errors: result.errors?.map(withoutLocations) };
    return members.map(() => ({ ...answer, result: copyData(whole), isOwn: false }));
  }
  return splitResponse(result, members).map(({ result: own, isOwn }): Portion => {
    if (!own.errors) return { status, headers, result: own, isOwn };
    // One part may be too large or throttled where its neighbour simply failed.
    const keepsReason = answer.isClassified || !result.data;
    const verdict = keepsReason ? undefined : judge({ status, headers, body: own });
    return { ...answer, ...verdict, result: own, isOwn };
  });
}

/** The request for `sharers`, or else the index of one that cannot join the others. A lone one is sent untouched. */
export function share(sharers: readonly Sharer[]): SharedRequest | number {
  if (sharers.length === 1)
    return { body: sharers[0].body, divide: (answer) => [{ ...answer, isOwn: true }] };
  const parts = sharers.flatMap(({ part }) => part ?? []);
  if (parts.length < sharers.length) return sharers.findIndex(({ part }) => !part);
  try {
    const { payload, members } = joinParts(parts, {});
    const body = { payload, files: NO_FILES, kind: () => parts[0].operation.kind };
    return { body, divide: (answer) => divide(answer, members) };
  } catch (error) {
    if (!(error instanceof GqlBuildError)) throw error;
    // The path starts with the index of the payload at fault.
    return Number.parseInt(error.path.slice(1), 10) || 0;
  }
}

export function halves<T>(items: readonly T[]): T[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)].filter((half) => half.length);
}

export function isWrongUrl({ status = 0, failure }: Answer): boolean {
  return !!failure && WRONG_URL.includes(status);
}

/** Whether a failure may be the doing of one part, so that the others would pass without it. */
export function mayBeOnePart(answer: Answer): boolean {
  return answer.reason === "transient"
    ? answer.status === 500
    : answer.reason === "rejected" && !isWrongUrl(answer);
}
