// Evidence about whether a query in a merged request caused its own error, or failed because of another query. Batched
// calls and bulk jobs both use this evidence. Two queries have the same "shape" if they differ only in values.
import { append } from "../language/collect.js";
import { hasPath, type PartAnswer, type SentPayload } from "./answer.js";
import { suggestsLimit } from "./signs.js";

/**
 * Removes what differs between similar queries or messages: quoted text, variables' names, numbers and ids.
 * `No book "Emma" on shelf 12` and `No book "Dracula" on shelf 7` give the same text.
 */
export function withoutParticulars(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\$\w+|_?\d[\w-]*/g, "");
}

/** A key that is equal for queries that ask for the same fields, whatever their values. */
export function shapeOf({ body }: SentPayload): string {
  return withoutParticulars(`${body.payload.query}`);
}

/** Each method takes the index of a query in the merged request. */
export class Blame {
  private readonly shapes: readonly string[];
  /** The messages of each query's errors that have a path. */
  private readonly messages: readonly ReadonlySet<string>[];
  private readonly queriesByMessage = new Map<string, number[]>();

  constructor(
    queries: readonly SentPayload[],
    private readonly answers: readonly PartAnswer[],
  ) {
    this.shapes = queries.map(shapeOf);
    this.messages = answers.map(
      ({ result }) => new Set(result?.errors?.filter(hasPath).map(({ message }) => message)),
    );
    for (const [index, messages] of this.messages.entries())
      for (const message of messages) append(this.queriesByMessage, message, index);
  }

  /**
   * Whether the query's errors all point inside the query and do not read like a limit, while the nearest queries of
   * the same shape before and after it succeeded. The error is then likely the query's own: a bad key fails every key
   * in its DataLoader, and a limit fails every later root field, so either would have failed a neighbour too. The first
   * query of a shape needs only its later neighbour. For `[ok, failed, ok, failed]`, true only at index 1.
   */
  failedBetweenSuccesses(index: number): boolean {
    const { reason, inside, result, isEcho } = this.answers[index];
    const isInside = reason === "rejected" && inside.length === result?.errors?.length;
    const next = this.answers[this.shapes.indexOf(this.shapes[index], index + 1)];
    return (
      isInside && !suggestsLimit(inside, isEcho) && !!next && !next.reason && !this.previous(index)?.reason
    );
  }

  /** Whether another query has a field error with the same message, as all keys of a failed DataLoader do. */
  hasTwin(index: number): boolean {
    return [...this.messages[index]].some((message) => this.queriesByMessage.get(message)?.length !== 1);
  }

  /** Whether a later query of the same shape succeeded. */
  hasLaterSuccess(index: number): boolean {
    const { answers, shapes } = this;
    return answers.some(({ reason }, other) => other > index && !reason && shapes[other] === shapes[index]);
  }

  /** Whether there is an earlier query of the same shape, and the nearest such query has no error with a path. */
  followsCleanQuery(index: number): boolean {
    const previous = this.previous(index);
    return !!previous && !previous.result?.errors?.some(hasPath);
  }

  /** The answer to the nearest earlier query of the same shape. */
  private previous(index: number): PartAnswer | undefined {
    return this.answers[this.shapes.slice(0, index).lastIndexOf(this.shapes[index])];
  }
}
