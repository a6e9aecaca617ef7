// Holds the payloads of a job that have no outcome yet, and hands each outcome to its waiters.
import { toError } from "../failures/answer.js";
import { GqlRequestError, toFailure } from "../failures/error.js";
import { type Body, orRefuse, readBody } from "../http/body.js";
import type { Settings } from "../http/settings.js";
import type { DocumentBody } from "../types/document.js";
import type { OperationKind } from "../types/options.js";
import { copyData } from "../values/objects.js";
import type { Outcome } from "./outcome.js";
import { createTask, type Task, type Waiter, type WaiterWithPayload } from "./task.js";

/** Makes the error for a payload that ends with no answer of its own. It is called for each waiter. */
export type MakeError = (request?: DocumentBody) => GqlRequestError;

export function abortedBy(message: string, cause: unknown): MakeError {
  return (request) => new GqlRequestError("ABORTED", message, { cause, request });
}

export class Backlog {
  /** The tasks that are not in flight, in the order they are to be sent. */
  readonly queue: Task[] = [];
  /** Whether the job is of queries or of mutations, as its first payload is. */
  kind: OperationKind | undefined;
  settledCount = 0;
  failedCount = 0;
  private readonly byIdentity = new Map<string, Task>();

  constructor(private readonly settings: Settings) {}

  /** Queues a payload. An invalid payload is `failed` at once, and after the job has `stopped` any payload is `unsent`. */
  add(payload: DocumentBody, waiter: Waiter, stopped: MakeError | undefined): void {
    if (stopped) return void this.tell(waiter, "unsent", undefined, stopped(payload));
    try {
      this.enqueue(readBody(payload, this.settings), { ...waiter, payload });
    } catch (error) {
      this.tell(waiter, "failed", undefined, toFailure(error, payload));
    }
  }

  /** Gives a task's waiters their outcome. Its data and error come from `failure` if that is given, or else from `bestAnswer`. */
  settle({ identity, waiters, bestAnswer }: Task, status: Outcome["status"], failure?: MakeError): void {
    if (identity) this.byIdentity.delete(identity);
    // Each waiter but the first gets a copy of the data. All copies are made before any waiter can change it.
    const answers = waiters.map((_, index) => ({
      ...bestAnswer,
      result: index ? copyData(bestAnswer?.result) : bestAnswer?.result,
    }));
    for (const [index, waiter] of waiters.entries()) {
      const answer = answers[index];
      if (failure) this.tell(waiter, status, undefined, failure(waiter.payload));
      else if (status === "done") this.tell(waiter, status, answer.result?.data);
      else this.tell(waiter, status, answer.result?.data, toError(answer, waiter.payload));
    }
  }

  private tell(waiter: Waiter, status: Outcome["status"], data: unknown, error?: GqlRequestError): void {
    this.settledCount++;
    if (status === "failed") this.failedCount++;
    waiter.settle({ index: waiter.index, status, data, error } as Outcome);
  }

  private checkKind(body: Body): void {
    const kind = body.kind();
    const cause = body.syntaxError();
    if (!kind) throw new GqlRequestError("INVALID_REQUEST", `${cause?.message}`, { cause });
    this.kind ??= kind;
    if (kind !== this.kind)
      throw new GqlRequestError(
        "INVALID_REQUEST",
        `A job is all queries or all mutations, and this is a ${kind}. Send it apart.`,
      );
  }

  private enqueue(body: Body, waiter: WaiterWithPayload): void {
    this.checkKind(body);
    const { json, keepApart } = this.settings;
    const isPlainQuery = this.kind === "query" && !body.files.size;
    const identity = isPlainQuery ? orRefuse(() => json.stringify(body.payload)) : undefined;
    const equal = identity && this.byIdentity.get(identity);
    if (equal) return void equal.waiters.push(waiter);
    const task = createTask(body, keepApart, [waiter], identity);
    if (identity) this.byIdentity.set(identity, task);
    this.queue.push(task);
  }
}
