// The engine of a job: it takes payloads, and sends them in requests of the size and at the pace that the server allows.
import { type Answer, toError } from "../client/answer.js";
import { type Body, orRefuse, readBody } from "../client/body.js";
import { onAbort } from "../client/deadline.js";
import type { Endpoint } from "../client/endpoint.js";
import { GqlRequestError } from "../client/error.js";
import { withoutOwnParts } from "../client/gate.js";
import { type SharedRequest, share } from "../client/share.js";
import type { DocumentBody } from "../types/document.js";
import type { OperationKind } from "../types/options.js";
import { copyData } from "../values/objects.js";
import type { BulkSettings } from "./options.js";
import type { Outcome } from "./outcome.js";
import { createPacer } from "./pacer.js";
import { createReviewer, type Review } from "./review.js";
import { send } from "./send.js";
import { createSizer } from "./sizer.js";
import { createTask, type Task, takeGroup, type Waiter } from "./task.js";

/** Whoever gives the runner its payloads. */
export interface Feeder {
  /** Whether more payloads are near, so that a request that is not full should wait for them. */
  hasMore(inFlight: number): boolean;
  total(): number | undefined;
  /** Called once when the job ends early. */
  onStop?(): void;
}

export interface Runner {
  /** The waiter gets exactly one outcome. Nothing is sent before `pump`. */
  add(payload: DocumentBody, waiter: Waiter): void;
  /** Starts what requests it can. */
  pump(): void;
  /** Drops the requests in flight, and leaves no timer or listener behind. */
  close(): void;
}

type Failure = () => GqlRequestError;

function abortedBy(message: string, cause: unknown): Failure {
  return () => new GqlRequestError("ABORTED", message, { cause });
}

function asFailure(error: unknown): Failure {
  return error instanceof GqlRequestError ? () => error : abortedBy("A callback threw; see cause.", error);
}

export function createRunner(endpoint: Endpoint, settings: BulkSettings, feeder: Feeder): Runner {
  const { retry, json } = endpoint.settings;
  const sizer = createSizer(settings.maxSize, settings.concurrency);
  const pacer = createPacer(settings, retry.delayMs);
  const review = createReviewer(pacer, retry.limit);
  const controller = new AbortController();
  const queue: Task[] = [];
  const byIdentity = new Map<string, Task>();
  const counts = { settled: 0, requests: 0, inFlight: 0 };
  let kind: OperationKind | undefined;
  let lastThrottle: Answer | undefined;
  let pausedUntil = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopped: Failure | undefined;

  function tell(
    waiter: Waiter,
    status: Outcome["status"],
    data: unknown,
    error: GqlRequestError | undefined,
  ): void {
    counts.settled++;
    waiter.settle({ index: waiter.index, status, data, error } as Outcome);
  }

  /** Each waiter but the first gets a copy. Without a `failure`, the task's best answer counts. */
  function settle(task: Task, status: Outcome["status"], failure?: Failure): void {
    if (task.identity) byIdentity.delete(task.identity);
    const answers = task.waiters.map((_, index) => ({
      ...task.best,
      result: index ? copyData(task.best?.result) : task.best?.result,
    }));
    for (const [index, waiter] of task.waiters.entries()) {
      const answer = answers[index];
      if (failure) tell(waiter, status, undefined, failure());
      else tell(waiter, status, answer.result?.data, status === "done" ? undefined : toError(answer));
    }
  }

  /** Requests in flight may still end well. */
  function stop(failure: Failure): void {
    clearTimeout(timer);
    const isFirst = !stopped;
    stopped ??= failure;
    for (const task of queue.splice(0)) settle(task, "unsent", stopped);
    if (isFirst) feeder.onStop?.();
  }

  function stopFor(answer: Answer): void {
    stop(() => toError(withoutOwnParts(answer)));
  }

  function report(): void {
    const { settled, requests } = counts;
    const waitingMs = queue.length ? pacer.waitLeft() : 0;
    try {
      settings.onProgress?.({ settled, total: feeder.total(), requests, waitingMs });
    } catch (error) {
      stop(asFailure(error));
    }
  }

  function checkKind(body: Body): void {
    const own = body.kind();
    if (!own)
      throw new GqlRequestError("INVALID_REQUEST", `${body.syntaxError()?.message}`, {
        cause: body.syntaxError(),
      });
    kind ??= own;
    if (own !== kind)
      throw new GqlRequestError(
        "INVALID_REQUEST",
        `A job is all queries or all mutations, and this is a ${own}. Send it apart.`,
      );
  }

  function add(payload: DocumentBody, waiter: Waiter): void {
    if (stopped) return void tell(waiter, "unsent", undefined, stopped());
    let task: Task;
    try {
      const body = readBody(payload, endpoint.settings);
      checkKind(body);
      const identity =
        kind === "query" && !body.files.size ? orRefuse(() => json.stringify(body.payload)) : undefined;
      const equal = identity && byIdentity.get(identity);
      if (equal) return void equal.waiters.push(waiter);
      task = createTask(body, waiter, identity);
    } catch (error) {
      return void tell(waiter, "failed", undefined, asFailure(error)());
    }
    if (task.identity) byIdentity.set(task.identity, task);
    queue.push(task);
  }

  function pump(): void {
    clearTimeout(timer);
    while (!stopped && queue.length && counts.inFlight < (kind === "query" ? pacer.lanes : 1)) {
      const wait = pacer.waitLeft();
      if (wait > settings.maxWaitMs) return void stopForWait(wait);
      if (wait || pausedUntil > Date.now()) {
        timer = setTimeout(pump, Math.max(wait, pausedUntil - Date.now()));
        return;
      }
      const size = sizer.next();
      if (!size || (queue.length < size && feeder.hasMore(counts.inFlight))) return;
      void run(takeGroup(queue, size, kind === "mutation"));
    }
  }

  function stopForWait(wait: number): void {
    if (lastThrottle) return void stopFor(lastThrottle);
    const message = `The server's limit is used up for ${Math.ceil(wait / 1000)} s, which is longer than maxWaitMs.`;
    stop(() => new GqlRequestError("ABORTED", message, { reason: "throttled", retryAfterMs: wait }));
  }

  /** One that cannot join the others goes alone. It and those after it go back, so that the order holds. */
  function requestFor(tasks: Task[]): SharedRequest {
    for (let request = share(tasks); ; request = share(tasks)) {
      if (typeof request !== "number") return request;
      tasks[request].cap = 1;
      queue.unshift(...tasks.splice(request || 1));
    }
  }

  async function run(tasks: Task[]): Promise<void> {
    const request = requestFor(tasks);
    const { round } = pacer;
    const end = sizer.start(tasks.length);
    let hasPassed: boolean | undefined;
    let wasSent = false;
    counts.inFlight++;
    pausedUntil = Date.now() + settings.pauseMs;
    try {
      const answer = await send(endpoint, request.body, pacer, controller.signal, () => {
        wasSent = true;
        counts.requests++;
      });
      if (answer) {
        const isWaiting = pacer.waitLeft() > 0;
        const isLast = !feeder.hasMore(0) && queue.every(({ loneFaults }) => loneFaults);
        const found = review({
          tasks,
          answer,
          portions: request.divide(answer),
          isMutation: kind === "mutation",
          round,
          isLast,
        });
        if (answer.reason === "throttled") lastThrottle = answer;
        else if (!isWaiting) lastThrottle = undefined;
        hasPassed = found.hasPassed;
        apply(found);
      } else queue.unshift(...tasks);
    } catch (error) {
      const failure = controller.signal.aborted && stopped ? stopped : asFailure(error);
      for (const task of tasks) settle(task, wasSent && kind === "mutation" ? "unknown" : "unsent", failure);
      stop(failure);
    }
    end(hasPassed);
    counts.inFlight--;
    pausedUntil = Date.now() + settings.pauseMs;
    if (stopped) stop(stopped);
    if (!isClosed) report();
    // Those who were just told may have more to add, which should share the next request.
    await undefined;
    pump();
  }

  function apply({ settled, again, later, stop: last }: Review): void {
    queue.unshift(...again);
    queue.push(...later);
    for (const [task, status] of settled) settle(task, status);
    const doubtful = settled.find(([, status]) => status === "unknown");
    if (doubtful)
      stop(
        abortedBy(
          "It was not sent, as an earlier mutation may or may not have run.",
          toError(doubtful[0].best ?? {}),
        ),
      );
    else if (last) stopFor(last);
  }

  function abort(cause: unknown): void {
    stop(abortedBy("The job was aborted.", cause));
    controller.abort(cause);
  }

  let isClosed = false;
  const { signal } = settings;
  const stopListening = signal && onAbort(signal, () => abort(signal.reason));
  return {
    add,
    pump,
    close() {
      isClosed = true;
      stopListening?.();
      abort(undefined);
    },
  };
}
