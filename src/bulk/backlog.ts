// Holds the payloads of a job that have no outcome yet, and hands each outcome to its waiters.
import { toError } from "../client/answer.js";
import { type Body, orRefuse, readBody } from "../client/body.js";
import { GqlRequestError } from "../client/error.js";
import type { Settings } from "../client/options.js";
import type { DocumentBody } from "../types/document.js";
import type { OperationKind } from "../types/options.js";
import { copyData } from "../values/objects.js";
import type { Outcome } from "./outcome.js";
import { createTask, type Task, type Waiter } from "./task.js";

/** Makes the error for a payload that ends with no answer of its own. It is called for each waiter. */
export type MakeError = () => GqlRequestError;

export interface Backlog {
  /** The tasks that are not in flight, in the order they are to be sent. */
  readonly queue: Task[];
  /** Whether the job is of queries or of mutations, as its first payload is. */
  readonly kind: OperationKind | undefined;
  readonly settledCount: number;
  readonly failedCount: number;
  /**
   * Queues a payload. An invalid payload is `failed` at once, and after the job has `stopped` any payload is
   * `unsent`.
   */
  add(payload: DocumentBody, waiter: Waiter, stopped: MakeError | undefined): void;
  /**
   * Gives a task's waiters their outcome. Its data and error come from `failure` if that is given, or else
   * from `bestAnswer`.
   */
  settle(task: Task, status: Outcome["status"], failure?: MakeError): void;
}

export function abortedBy(message: string, cause: unknown): MakeError {
  return () => new GqlRequestError("ABORTED", message, { cause });
}

/** The library's own errors stay as they are. Any other error was thrown by a callback of the user's. */
export function asFailure(error: unknown): MakeError {
  return error instanceof GqlRequestError ? () => error : abortedBy("A callback threw; see cause.", error);
}

export function createBacklog(settings: Settings): Backlog {
  const byIdentity = new Map<string, Task>();

  function tell(waiter: Waiter, status: Outcome["status"], data: unknown, error?: GqlRequestError): void {
    backlog.settledCount++;
    if (status === "failed") backlog.failedCount++;
    waiter.settle({ index: waiter.index, status, data, error } as Outcome);
  }

  function checkKind(body: Body): void {
    const kind = body.kind();
    const cause = body.syntaxError();
    if (!kind) throw new GqlRequestError("INVALID_REQUEST", `${cause?.message}`, { cause });
    backlog.kind ??= kind;
    if (kind !== backlog.kind)
      throw new GqlRequestError(
        "INVALID_REQUEST",
        `A job is all queries or all mutations, and this is a ${kind}. Send it apart.`,
      );
  }

  function enqueue(body: Body, waiter: Waiter): void {
    checkKind(body);
    const isPlainQuery = backlog.kind === "query" && !body.files.size;
    const identity = isPlainQuery ? orRefuse(() => settings.json.stringify(body.payload)) : undefined;
    const equal = identity && byIdentity.get(identity);
    if (equal) return void equal.waiters.push(waiter);
    const task = createTask(body, [waiter], identity);
    if (identity) byIdentity.set(identity, task);
    backlog.queue.push(task);
  }

  const backlog = {
    queue: [] as Task[],
    kind: undefined as OperationKind | undefined,
    settledCount: 0,
    failedCount: 0,
    add(payload: DocumentBody, waiter: Waiter, stopped: MakeError | undefined): void {
      if (stopped) return void tell(waiter, "unsent", undefined, stopped());
      try {
        enqueue(readBody(payload, settings), waiter);
      } catch (error) {
        tell(waiter, "failed", undefined, asFailure(error)());
      }
    },
    settle({ identity, waiters, bestAnswer }: Task, status: Outcome["status"], failure?: MakeError): void {
      if (identity) byIdentity.delete(identity);
      // Each waiter but the first gets a copy of the data. All copies are made before any waiter can change it.
      const answers = waiters.map((_, index) => ({
        ...bestAnswer,
        result: index ? copyData(bestAnswer?.result) : bestAnswer?.result,
      }));
      for (const [index, waiter] of waiters.entries()) {
        const answer = answers[index];
        if (failure) tell(waiter, status, undefined, failure());
        else tell(waiter, status, answer.result?.data, status === "done" ? undefined : toError(answer));
      }
    },
  };
  return backlog;
}
