// What one shared answer shows about whose fault an error is. A batch and a job go by the same rules.
import { append } from "../language/collect.js";
import { hasPath } from "./answer.js";
import type { PartAnswer, Sharer } from "./share.js";
import { suggestsLimit } from "./signs.js";

/** The evidence about each query of a request, by its index there. */
export interface Blame {
  /**
   * Whether the query's errors all lie inside it, and the nearest query of the same shape succeeded on each side.
   * One bad key fails every key in its DataLoader, and a limit fails every later root, so either would have failed
   * a neighbour too. The first query of a shape needs only its later neighbour.
   */
  failedBetweenSuccesses(index: number): boolean;
  /** Whether another query failed in the very same words, as the keys of one DataLoader do. */
  hasTwin(index: number): boolean;
  /** Whether a later query of the same shape succeeded. */
  hasLaterSuccess(index: number): boolean;
  /** Whether the server got past the nearest earlier query of the same shape with no error there. */
  followsCleanQuery(index: number): boolean;
}

/** Takes out what differs from one payload to the next: quoted text, variables' names, numbers and ids. */
export function withoutParticulars(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\$\w+|_?\d[\w-]*/g, "");
}

/** Equal for queries that ask for the same fields, whatever their values. */
export function shapeOf({ body }: Sharer): string {
  return withoutParticulars(`${body.payload.query}`);
}

export function createBlame(sharers: readonly Sharer[], answers: readonly PartAnswer[]): Blame {
  const shapes = sharers.map(shapeOf);
  const messages = answers.map(
    ({ result }) => new Set(result?.errors?.filter(hasPath).map(({ message }) => message)),
  );
  const queriesWith = new Map<string, number[]>();
  for (const [index, own] of messages.entries())
    for (const message of own) append(queriesWith, message, index);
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
