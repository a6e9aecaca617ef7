// Evidence about whether a query in a merged request caused its own error, or failed because of another query. Batched
// calls and bulk jobs both use this evidence. Two queries have the same "shape" if they differ only in values.
import { append } from "../language/collect.js";
import { hasPath } from "./answer.js";
import type { PartAnswer, Sharer } from "./share.js";
import { suggestsLimit } from "./signs.js";

/** Each method takes the index of a query in the merged request. */
export interface Blame {
  /**
   * Whether the query's errors all point inside the query and do not read like a limit, while the nearest queries of
   * the same shape before and after it succeeded. The error is then likely the query's own: a bad key fails every key
   * in its DataLoader, and a limit fails every later root field, so either would have failed a neighbour too. The first
   * query of a shape needs only its later neighbour. For `[ok, failed, ok, failed]`, true only at index 1.
   */
  failedBetweenSuccesses(index: number): boolean;
  /** Whether another query has a field error with the same message, as all keys of a failed DataLoader do. */
  hasTwin(index: number): boolean;
  /** Whether a later query of the same shape succeeded. */
  hasLaterSuccess(index: number): boolean;
  /** Whether there is an earlier query of the same shape, and the nearest such query has no error with a path. */
  followsCleanQuery(index: number): boolean;
}

/**
 * Removes what differs between similar queries or messages: quoted text, variables' names, numbers and ids.
 * `No book "Emma" on shelf 12` and `No book "Dracula" on shelf 7` give the same text.
 */
export function withoutParticulars(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\$\w+|_?\d[\w-]*/g, "");
}

/** A key that is equal for queries that ask for the same fields, whatever their values. */
export function shapeOf({ body }: Sharer): string {
  return withoutParticulars(`${body.payload.query}`);
}

export function createBlame(sharers: readonly Sharer[], answers: readonly PartAnswer[]): Blame {
  const shapes = sharers.map(shapeOf);
  const messages = answers.map(
    ({ result }) => new Set(result?.errors?.filter(hasPath).map(({ message }) => message)),
  );
  const queriesWith = new Map<string, number[]>();
  for (const [index, queryMessages] of messages.entries())
    for (const message of queryMessages) append(queriesWith, message, index);
  const before = (index: number): PartAnswer | undefined =>
    answers[shapes.slice(0, index).lastIndexOf(shapes[index])];
  const after = (index: number): PartAnswer | undefined => answers[shapes.indexOf(shapes[index], index + 1)];

  return {
    failedBetweenSuccesses(index) {
      const { reason, inside, result } = answers[index];
      const isInside = reason === "rejected" && inside.length === result?.errors?.length;
      const next = after(index);
      return isInside && !suggestsLimit(inside) && !!next && !next.reason && !before(index)?.reason;
    },
    hasTwin: (index) => [...messages[index]].some((message) => queriesWith.get(message)?.length !== 1),
    hasLaterSuccess: (index) =>
      answers.some(({ reason }, other) => other > index && !reason && shapes[other] === shapes[index]),
    followsCleanQuery(index) {
      const previous = before(index);
      return !!previous && !previous.result?.errors?.some(hasPath);
    },
  };
}
