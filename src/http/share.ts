// Merges several payloads into one request, and divides the answer among the payloads.
import { type Joined, joinParts } from "../batch/batch.js";
import { createLocate } from "../batch/locate.js";
import type { BatchConfig } from "../batch/merge.js";
import { type Part, spellData, spellExtensions } from "../batch/part.js";
import { rootFields } from "../batch/root-fields.js";
import { createCopier, splitResponse, withoutLocations } from "../batch/split.js";
import { GqlBuildError } from "../errors/error.js";
import { start } from "../errors/place.js";
import { type Answer, hasPlace, hasRun, type PartAnswer, type SentPayload } from "../failures/answer.js";
import { GqlRequestError } from "../failures/error.js";
import { judge } from "../failures/judge.js";
import { append, flatMap } from "../language/collect.js";
import { printDirectives } from "../language/printer.js";
import type { GqlError } from "../types/response.js";
import { toData, type ValueForms } from "../values/data.js";
import type { Body } from "./body.js";
import type { Sendable } from "./request.js";

/** A payload that may share a request with others. */
export interface Mergeable extends SentPayload {
  readonly body: Body;
}

export interface SharedRequest {
  readonly body: Sendable;
  /** Returns an answer for each payload, in the order in which the payloads were given. */
  divide(answer: Answer): PartAnswer[];
}

/** The payloads cannot be merged, and would stand a better chance without the payload at the index `misfit`. */
interface Unmergeable {
  readonly misfit: number;
}

const NO_FILES: Sendable["files"] = new Map();

/** The values that a payload's root fields give to these arguments, as text that is the same for a literal and a variable. */
function spellArguments(part: Part, names: readonly string[]): string {
  const args = flatMap(rootFields(part), (root) => root.args).filter(({ name }) => names.includes(name));
  if (!args.length) return "";
  const place = start("payload");
  function variable(name: string): unknown {
    const fallback = part.operation.variables.find((each) => each.name === name)?.defaultValue;
    return part.values[name] === undefined && fallback ? toData(place, fallback, forms) : part.values[name];
  }
  const forms: ValueForms = { variable, enum: String, digits: String };
  const texts = names.flatMap((name) =>
    args.flatMap((arg) => {
      const data = arg.name === name ? toData(place, arg.value, forms) : undefined;
      return data === undefined ? [] : `${name}: ${spellData(data)}`;
    }),
  );
  return [...new Set(texts)].join();
}

/**
 * Payloads can share a request only if this key is equal: the same operation directives, the same `extensions`, and
 * the same values for the arguments in the client's `keepApart`.
 */
export function sharingKey(part: Part, keepApart: readonly string[]): string {
  return `${printDirectives(part.operation.directives)} ${spellExtensions(part)} ${spellArguments(part, keepApart)}`;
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

function divide(answer: Answer, payloads: readonly Mergeable[], joined: Joined): PartAnswer[] {
  const { result, status = 200, headers = new Headers(), isEcho } = answer;
  if (answer.reason && !hasRun(answer, payloads)) return divideRefusal(answer, joined);

  return splitResponse(result, joined.members, true).map(({ result: partResult, inside }): PartAnswer => {
    if (!partResult.errors) return { status, headers, result: partResult, inside };
    // Each payload's errors are judged separately, since a payload may be throttled while its neighbour has an ordinary
    // error. The request's reason stands if the user's `classify` gave that reason, or if no data came.
    const keepsReason = answer.isClassified || !result?.data;
    const verdict = keepsReason ? undefined : judge({ status, headers, body: partResult }, isEcho);
    return { ...answer, ...verdict, result: partResult, inside };
  });
}

function tryJoin(parts: readonly Part[], config: BatchConfig = {}): Joined | GqlBuildError {
  try {
    return joinParts(parts, config);
  } catch (error) {
    if (error instanceof GqlBuildError) return error;
    throw error;
  }
}

function alone({ body }: Mergeable): SharedRequest {
  return { body, divide: (answer) => [{ ...answer, inside: answer.result?.errors?.filter(hasPlace) ?? [] }] };
}

/**
 * Merges the payloads into one request, which `naming` names. A lone payload is sent untouched, unless `naming` has an
 * `operationName`.
 */
export function share(payloads: readonly Mergeable[], naming?: BatchConfig): SharedRequest | Unmergeable {
  const [first] = payloads;
  if (payloads.length === 1 && !(first.part && naming?.operationName)) return alone(first);
  const parts = payloads.flatMap(({ part }) => part ?? []);
  if (parts.length < payloads.length) return { misfit: payloads.findIndex(({ part }) => !part) };
  const joined = tryJoin(parts, naming);
  if (joined instanceof GqlBuildError) {
    if (payloads.length === 1) return alone(first);
    // If the payloads merge without a name, then `nameOperation` gave a bad name.
    if (naming && !(tryJoin(parts) instanceof GqlBuildError))
      throw new GqlRequestError("INVALID_REQUEST", joined.message, { cause: joined });
    // If each payload merges with the first, they are too large together, and the first goes alone.
    const misfit = parts.findIndex((part) => tryJoin([parts[0], part]) instanceof GqlBuildError);
    return { misfit: Math.max(misfit, 0) };
  }
  const names = (): string[] => payloads.flatMap(({ body }) => body.names());
  const body = { payload: joined.payload, files: NO_FILES, kind: first.body.kind, names };
  return { body, divide: (answer) => divide(answer, payloads, joined) };
}
