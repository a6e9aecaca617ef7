// Puts several payloads in one request, and divides its answer between them.
import { type Joined, joinParts } from "../batch/batch.js";
import { createLocate } from "../batch/locate.js";
import { type Part, spellExtensions } from "../batch/part.js";
import { splitResponse, withoutLocations } from "../batch/split.js";
import { GqlBuildError } from "../errors/error.js";
import { append } from "../language/collect.js";
import { printDirectives } from "../language/printer.js";
import type { GqlError } from "../types/response.js";
import { copyData } from "../values/objects.js";
import { type Answer, hasPlace } from "./answer.js";
import type { Body } from "./body.js";
import { judge } from "./judge.js";
import { hasRun } from "./ran.js";
import type { Sendable } from "./request.js";

export interface Sharer {
  readonly body: Body;
  /** `undefined` for a payload that must go alone. */
  readonly part: Part | undefined;
}

/** One payload's view of an answer. */
export interface PartAnswer extends Answer {
  /** Its errors whose path or location lies inside it, beyond doubt. */
  readonly inside: readonly GqlError[];
}

export interface SharedRequest {
  readonly body: Sendable;
  divide(answer: Answer): PartAnswer[];
}

const NO_FILES: Sendable["files"] = new Map();

/** Parts with different keys cannot share a request. */
export function sharingKey(part: Part): string {
  return `${printDirectives(part.operation.directives)} ${spellExtensions(part)}`;
}

/** Divides the answer to a request that did not run. A payload gets the errors that point at it, or else all errors. */
function divideRefusal(answer: Answer, joined: Joined): PartAnswer[] {
  const errors = answer.result?.errors ?? [];
  const located = new Map<number, GqlError[]>();
  if (errors.some(hasPlace)) {
    const locate = createLocate(joined);
    for (const error of errors) for (const member of locate(error)) append(located, member, error);
  }
  return joined.members.map((_, member) => {
    const inside = located.get(member);
    const result = answer.result && { ...answer.result, errors: (inside ?? errors).map(withoutLocations) };
    return { ...answer, result: copyData(result), inside: inside ?? [] };
  });
}

function divide(answer: Answer, sharers: readonly Sharer[], joined: Joined): PartAnswer[] {
  const { result, status = 200, headers = new Headers() } = answer;
  if (answer.reason && !hasRun(answer, sharers)) return divideRefusal(answer, joined);

  return splitResponse(result, joined.members, true).map(({ result: own, inside }): PartAnswer => {
    if (!own.errors) return { status, headers, result: own, inside };
    // One part may be too large or throttled where its neighbour simply failed.
    const keepsReason = answer.isClassified || !result?.data;
    const verdict = keepsReason ? undefined : judge({ status, headers, body: own });
    return { ...answer, ...verdict, result: own, inside };
  });
}

/** The request for `sharers`, or else the index of a payload that cannot join the others. A lone payload is sent untouched. */
export function share(sharers: readonly Sharer[]): SharedRequest | number {
  if (sharers.length === 1)
    return {
      body: sharers[0].body,
      divide: (answer) => [{ ...answer, inside: answer.result?.errors?.filter(hasPlace) ?? [] }],
    };
  const parts = sharers.flatMap(({ part }) => part ?? []);
  if (parts.length < sharers.length) return sharers.findIndex(({ part }) => !part);
  try {
    const joined = joinParts(parts, {});
    const body = { payload: joined.payload, files: NO_FILES, kind: () => parts[0].operation.kind };
    return { body, divide: (answer) => divide(answer, sharers, joined) };
  } catch (error) {
    if (!(error instanceof GqlBuildError)) throw error;
    // The path starts with the index of the payload at fault.
    return Number.parseInt(error.path.slice(1), 10) || 0;
  }
}
