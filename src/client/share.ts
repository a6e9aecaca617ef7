// Merges several payloads into one request, and divides the answer among the payloads.
import { type Joined, joinParts } from "../batch/batch.js";
import { createLocate } from "../batch/locate.js";
import { type Part, spellExtensions } from "../batch/part.js";
import { createCopier, splitResponse, withoutLocations } from "../batch/split.js";
import { GqlBuildError } from "../errors/error.js";
import { append } from "../language/collect.js";
import { printDirectives } from "../language/printer.js";
import type { GqlError } from "../types/response.js";
import { type Answer, hasPlace, hasRun, type PartAnswer, type SentPayload } from "./answer.js";
import type { Body } from "./body.js";
import { judge } from "./judge.js";
import type { Sendable } from "./request.js";

/** A payload that may share a request with others. */
export interface Sharer extends SentPayload {
  readonly body: Body;
}

export interface SharedRequest {
  readonly body: Sendable;
  /** Returns an answer for each payload, in the order in which the payloads were given. */
  divide(answer: Answer): PartAnswer[];
}

const NO_FILES: Sendable["files"] = new Map();

/** Payloads can share a request only if this key is equal: the same operation directives and the same `extensions`. */
export function sharingKey(part: Part): string {
  return `${printDirectives(part.operation.directives)} ${spellExtensions(part)}`;
}

/**
 * Divides the answer to a request that the server did not execute. Each payload gets the errors that point into that
 * payload, or all the errors if none does.
 */
function divideRefusal(answer: Answer, joined: Joined): PartAnswer[] {
  const errors = answer.result?.errors ?? [];
  const located = new Map<number, GqlError[]>();
  if (errors.some(hasPlace)) {
    const locate = createLocate(joined);
    for (const error of errors) for (const member of locate(error)) append(located, member, error);
  }
  const allErrors = errors.map(withoutLocations);
  const copy = createCopier();
  return joined.members.map((_, member) => {
    const inside = located.get(member);
    const result = answer.result && { ...answer.result, errors: inside?.map(withoutLocations) ?? allErrors };
    return { ...answer, result: copy(result), inside: inside ?? [] };
  });
}

function divide(answer: Answer, sharers: readonly Sharer[], joined: Joined): PartAnswer[] {
  const { result, status = 200, headers = new Headers(), isEcho } = answer;
  if (answer.reason && !hasRun(answer, sharers)) return divideRefusal(answer, joined);

  return splitResponse(result, joined.members, true).map(({ result: partResult, inside }): PartAnswer => {
    if (!partResult.errors) return { status, headers, result: partResult, inside };
    // Each payload's errors are judged separately, since a payload may be throttled while its neighbour has an ordinary
    // error. The request's reason stands if the user's `classify` gave that reason, or if no data came.
    const keepsReason = answer.isClassified || !result?.data;
    const verdict = keepsReason ? undefined : judge({ status, headers, body: partResult }, isEcho);
    return { ...answer, ...verdict, result: partResult, inside };
  });
}

/**
 * Merges the payloads into one request. If a payload cannot be merged with the others, returns that payload's index
 * instead. A lone payload is sent untouched.
 */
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
    // The error's path starts with the index of the payload at fault, as in `[2].query`.
    return Number.parseInt(error.path.slice(1), 10) || 0;
  }
}
