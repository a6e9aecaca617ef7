// Puts several payloads in one request, and divides its answer between them.
import { type Joined, joinParts } from "../batch/batch.js";
import { createLocate } from "../batch/locate.js";
import { type Part, spellExtensions } from "../batch/part.js";
import { rootFields } from "../batch/root-fields.js";
import { splitResponse, withoutLocations } from "../batch/split.js";
import { GqlBuildError } from "../errors/error.js";
import { append } from "../language/collect.js";
import { printDirectives } from "../language/printer.js";
import type { GqlError } from "../types/response.js";
import { copyData } from "../values/objects.js";
import { type Answer, hasPath, hasPlace } from "./answer.js";
import type { Body } from "./body.js";
import { judge } from "./judge.js";
import type { Sendable } from "./request.js";
import { suggestsLimit } from "./signs.js";

export interface Sharer {
  readonly body: Body;
  /** `undefined` for one that must go alone. */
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

/** A request that did not run. Those whom its errors point at get theirs, and the others all of them. */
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

/** Some servers give validation errors a path too. That starts at the operation or a fragment, not at a root's key. */
export function isFromResolver(error: GqlError, sharers: readonly Sharer[]): boolean {
  if (!hasPath(error)) return false;
  const step = `${error.path?.[0]}`;
  if (!/^(query|mutation|fragment)\b/.test(step)) return true;
  return sharers.some(({ part }) => !part || rootFields(part).some(({ key }) => key === step));
}

function divide(answer: Answer, sharers: readonly Sharer[], joined: Joined): PartAnswer[] {
  const { result, status = 200, headers = new Headers() } = answer;
  const hasRun = result?.data || result?.errors?.some((error) => isFromResolver(error, sharers));
  if (!hasRun) return divideRefusal(answer, joined);

  return splitResponse(result, joined.members, true).map(({ result: own, inside }): PartAnswer => {
    if (!own.errors) return { status, headers, result: own, inside };
    // One part may be too large or throttled where its neighbour simply failed.
    const keepsReason = answer.isClassified || !result?.data;
    const verdict = keepsReason ? undefined : judge({ status, headers, body: own });
    return { ...answer, ...verdict, result: own, inside };
  });
}

/** The request for `sharers`, or else the index of one that cannot join the others. A lone one is sent untouched. */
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

/**
 * Whether one answer shows that a part's failure is its own: its errors lie inside it, and a later part succeeded.
 * A limit, a throttle or an aborted transaction would have failed that one too.
 */
export function failedByItself(answers: readonly PartAnswer[], index: number): boolean {
  const { reason, inside, result } = answers[index];
  if (reason !== "rejected" || inside.length !== result?.errors?.length || suggestsLimit(inside))
    return false;
  return answers.some((later, position) => position > index && !later.reason);
}
