// The engine of a job or a crawl. It takes tasks from the queue (picker.ts), sends them in requests of the size
// (sizer.ts) and at the pace (pacer.ts) that the server allows, and hands each answer to decide/decide.ts.
// That file explains why a query that failed may be sent again. This file only carries out the decisions.
import { type Answer, toError, withoutOwnParts } from "../client/answer.js";
import { now, onAbort, withDeadline } from "../client/deadline.js";
import type { Endpoint } from "../client/endpoint.js";
import { GqlRequestError } from "../client/error.js";
import type { Sendable } from "../client/request.js";
import type { DocumentBody } from "../types/document.js";
import { abortedBy, asFailure, createBacklog, type MakeError } from "./backlog.js";
import { createControls } from "./controls.js";
import { decide } from "./decide/decide.js";
import { withKinds } from "./decide/kinds.js";
import { type Attempt, FIRST_STATE, type Rules } from "./decide/state.js";
import type { BulkSettings } from "./options.js";
import { createPacer } from "./pacer.js";
import { type Job, putBack, remove, requestFor, takeForTrial, takeRequest } from "./picker.js";
import { createSizer } from "./sizer.js";
import { noteAnswer, type Task, type Waiter } from "./task.js";

/** Whoever gives the runner its payloads. */
export interface Feeder {
  /** Whether more payloads are near, so that a request that is not full should wait for them. */
  hasMore(inFlight: number): boolean;
  total(): number | undefined;
  /** Called once when the job ends early. */
  onStop?(failure: MakeError): void;
}

export interface Runner {
  /** Queues a payload, whose waiter will get exactly one outcome. Nothing is sent until `pump` is called. */
  add(payload: DocumentBody, waiter: Waiter): void;
  /** Starts as many requests as may be sent now. */
  pump(): void;
  /** Drops the requests in flight, and leaves no timer or listener behind. */
  close(): void;
}

export function createRunner(endpoint: Endpoint, settings: BulkSettings, feeder: Feeder): Runner {
  const { retry, timeout, renewsHeaders } = endpoint.settings;
  const sizer = createSizer(settings.maxSize, settings.concurrency);
  const pacer = createPacer(settings, retry.delayMs);
  const controls = createControls(endpoint.settings);
  const backlog = createBacklog(endpoint.settings);
  const { queue } = backlog;
  const controller = new AbortController();
  let state = FIRST_STATE;
  let requests = 0;
  let inFlight = 0;
  /** When the user's `pauseMs` between requests is over. */
  let pausedUntil = 0;
  /** The end of the last wait that `onProgress` was told of. */
  let reportedWaitEnd = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopped: MakeError | undefined;
  let isClosed = false;

  function rules(): Rules {
    const isMutation = backlog.kind === "mutation";
    const { ordered, maxWaitMs } = settings;
    return {
      isMutation,
      keepsOrder: isMutation && ordered,
      maxWaitMs,
      retryLimit: retry.limit,
      renewsHeaders,
    };
  }

  /**
   * Ends the job: every queued task becomes `unsent`. Requests in flight are left to finish, and give their
   * outcomes.
   */
  function stop(failure: MakeError): void {
    clearTimeout(timer);
    const isFirst = !stopped;
    stopped ??= failure;
    for (const task of queue.splice(0)) backlog.settle(task, "unsent", stopped);
    if (isFirst) feeder.onStop?.(stopped);
  }

  function stopFor(answer: Answer): void {
    stop(() => toError(withoutOwnParts(answer)));
  }

  function stopForWait(wait: number): void {
    if (pacer.cause) return void stopFor(pacer.cause);
    const message = `The server's limit is used up for ${Math.ceil(wait / 1000)} s, which is longer than maxWaitMs.`;
    stop(() => new GqlRequestError("ABORTED", message, { reason: "throttled", retryAfterMs: wait }));
  }

  function report(): void {
    const waitingMs = queue.length ? pacer.waitLeft() : 0;
    if (waitingMs) reportedWaitEnd = pacer.until;
    try {
      settings.onProgress?.({
        settled: backlog.settledCount,
        failed: backlog.failedCount,
        total: feeder.total(),
        requests,
        waitingMs,
        waitingFor: waitingMs ? pacer.reason : undefined,
      });
    } catch (error) {
      stop(asFailure(error));
    }
  }

  /**
   * Calls `pump` at `time`. The waits are ended by hand, since a test's fake timers may fire without moving
   * `now()`.
   */
  function pumpAt(time: number): void {
    timer = setTimeout(
      () => {
        pacer.endWait(time);
        endpoint.gate.endHolds(time);
        if (pausedUntil <= time) pausedUntil = 0;
        pump();
      },
      Math.ceil(time - now()),
    );
    // A crawl queues its next page only after the last request was reported. That report saw an empty queue, and so
    // no wait, which is why the wait is reported here.
    if (pacer.waitLeft() && reportedWaitEnd !== pacer.until) report();
  }

  function pump(): void {
    clearTimeout(timer);
    // A trial's requests go one at a time, so that no other request uses up a quota between them.
    while (
      !stopped &&
      queue.length &&
      inFlight < (state.trial || rules().keepsOrder ? 1 : pacer.maxInFlight)
    ) {
      const wait = pacer.waitLeft();
      if (wait > Math.ceil(settings.maxWaitMs)) return void stopForWait(wait);
      if (wait || pausedUntil > now()) return void pumpAt(Math.max(pacer.until, pausedUntil));
      const tasks = takeNext();
      if (!tasks) return;
      void run(tasks);
    }
  }

  /**
   * Takes the tasks of the next request. `undefined` if the request should wait for the sizer, or for more
   * payloads.
   */
  function takeNext(): Task[] | undefined {
    const job: Job = { queue, controls, state, rules: rules() };
    if (state.trial) return [takeForTrial(job, state.trial)];
    const size = job.rules.isMutation && !settings.mergesWrites ? 1 : sizer.next();
    if (!size || (queue.length < size && feeder.hasMore(inFlight))) return undefined;
    return takeRequest(job, size);
  }

  /**
   * Sends one request. Resolves to `undefined`, with nothing sent, if a wait began or the job ended before
   * its turn came.
   */
  async function send(body: Sendable, onSend: () => void): Promise<Answer | undefined> {
    const { signal } = controller;
    const headers = await withDeadline(timeout, signal, endpoint.headers);
    function onTurn(): boolean {
      if (pacer.waitLeft() || stopped) return false;
      onSend();
      return true;
    }
    const holdMs = ({ retryAfterMs = 0 }: Answer): number => retryAfterMs;
    const answer = await endpoint.send(body, { headers, signal, timeout, onTurn, holdMs });
    // The client holds back all requests with these headers after any of them is throttled, even outside this job.
    const hold = answer ? undefined : endpoint.gate.holdOn(headers);
    if (hold) pacer.waitFor(hold.until - now(), "throttled", hold.refusal());
    return answer;
  }

  /** Sends tasks in one request, acts on the answer, and starts the next requests. */
  async function run(tasks: Task[]): Promise<void> {
    const request = requestFor(queue, tasks);
    const { trial, renewals } = state;
    const endSizing = sizer.start(tasks.length);
    let sentAt: number | undefined;
    inFlight++;
    pausedUntil = now() + settings.pauseMs;
    try {
      const answer = await send(request.body, () => {
        sentAt = now();
        requests++;
      });
      if (!answer || sentAt === undefined) putBack(queue, tasks);
      else {
        const answers = withKinds(tasks, request.divide(answer));
        apply({ tasks, answer, answers, trial, renewals, sentAt, answeredAt: now() });
      }
    } catch (error) {
      const failure = controller.signal.aborted && stopped ? stopped : asFailure(error);
      const mayHaveRun = sentAt !== undefined && rules().isMutation;
      for (const task of tasks) backlog.settle(task, mayHaveRun ? "unknown" : "unsent", failure);
      stop(failure);
    }
    endSizing();
    inFlight--;
    pausedUntil = now() + settings.pauseMs;
    // Tasks that this request put back in the queue of a stopped job become `unsent`.
    if (stopped) stop(stopped);
    if (!isClosed) report();
    // Gives the waiters that just got an outcome a turn to add payloads, which can then share the next request.
    await undefined;
    pump();
  }

  /** Carries out the decision about one answer. */
  function apply(attempt: Attempt): void {
    const { tasks, answer, answers } = attempt;
    const { settled = [], cap, size, wait, slowsDown, ...decision } = decide(state, attempt, rules());
    state = decision.state;
    for (const [index, task] of tasks.entries()) noteAnswer(task, answers[index], tasks.length === 1);
    for (const task of cap?.tasks ?? []) task.cap = Math.min(task.cap, cap?.size ?? Infinity);

    if (size?.passed) sizer.passed(size.passed, attempt.answeredAt - attempt.sentAt);
    if (size?.limit) sizer.limit(size.limit);
    if ((size?.refused && sizer.refused(size.refused)) || slowsDown) pacer.slowDown();
    if (wait) pacer.backOff(wait);
    if (answer.result?.data || answer.reason === "rejected") pacer.answered(answer);

    const finished = new Set(settled.map(([task]) => task));
    putBack(
      queue,
      tasks.filter((task) => !finished.has(task)),
    );
    if (!rules().isMutation)
      controls.keep(settled.flatMap(([task, status]) => (status === "done" ? task : [])));
    for (const [task, status] of settled) {
      // The answer to a control can settle a trial's suspect, which is in the queue at that time.
      if (attempt.trial) remove(queue, task);
      backlog.settle(task, status);
    }

    const [unknownWrite] = settled.find(([, status]) => status === "unknown") ?? [];
    const message = "It was not sent, as an earlier mutation may or may not have run.";
    if (unknownWrite) stop(abortedBy(message, toError(unknownWrite.bestAnswer ?? {})));
    else if (decision.stop) stopFor(decision.stop);
  }

  function abort(cause: unknown): void {
    stop(abortedBy("The job was aborted.", cause));
    controller.abort(cause);
  }

  const { signal } = settings;
  const stopListening = signal && onAbort(signal, () => abort(signal.reason));
  return {
    add: (payload, waiter) => backlog.add(payload, waiter, stopped),
    pump,
    close() {
      isClosed = true;
      stopListening?.();
      abort(undefined);
    },
  };
}
