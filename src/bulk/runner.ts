// The engine of a job or a crawl. It takes tasks from the queue (picker.ts), sends them in requests of the size
// (sizer.ts) and at the pace (pacer.ts) that the server allows, and hands each answer to decide/decide.ts.
// That file explains why a query that failed may be sent again. This file only carries out the decisions.
import { type Answer, toError, withoutOwnParts } from "../failures/answer.js";
import { GqlRequestError, toFailure } from "../failures/error.js";
import { mayNeedRefresh } from "../failures/judge.js";
import { ranNothing } from "../failures/proofs.js";
import { now, onAbort, withDeadline } from "../http/deadline.js";
import type { Endpoint } from "../http/endpoint.js";
import type { Sendable } from "../http/request.js";
import type { DocumentBody } from "../types/document.js";
import type { OutputConfig } from "../types/options.js";
import { abortedBy, Backlog, type MakeError } from "./backlog.js";
import { Controls } from "./controls.js";
import { decide } from "./decide/decide.js";
import { withKinds } from "./decide/kinds.js";
import { type Attempt, FIRST_STATE, type Rules } from "./decide/state.js";
import type { BulkSettings } from "./options.js";
import { Pacer } from "./pacer.js";
import { type Job, putBack, remove, requestFor, takeForTrial, takeRequest } from "./picker.js";
import { Sizer } from "./sizer.js";
import { noteAnswer, type Task, type Waiter } from "./task.js";

/** Where a runner's payloads come from: a job's input, or a crawl. */
interface PayloadSource {
  /** Whether more payloads are near, so that a request that is not full should wait for them. */
  hasMore(inFlight: number): boolean;
  total(): number | undefined;
  /** The name of the requests that the runner writes itself: merged requests and `{ __typename }`. */
  readonly naming?: OutputConfig | undefined;
  /** Called once when the job ends early. */
  onStop?(failure: MakeError): void;
}

/** How far a request has got. `sentAt` is absent as long as nothing of the request can have run. */
interface Flight {
  readonly tasks: readonly Task[];
  readonly body: Sendable;
  sentAt?: number | undefined;
  isRefreshed: boolean;
}

export class Runner {
  private readonly sizer: Sizer;
  private readonly pacer: Pacer;
  private readonly controls: Controls;
  private readonly backlog: Backlog;
  private readonly controller = new AbortController();
  private readonly stopListening: (() => void) | undefined;
  private state = FIRST_STATE;
  private requests = 0;
  private inFlight = 0;
  /** When the user's `pauseMs` between requests is over. */
  private pausedUntil = 0;
  /** The end of the last wait that `onProgress` was told of. */
  private reportedWaitEnd = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private stopped: MakeError | undefined;
  private isClosed = false;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly settings: BulkSettings,
    private readonly source: PayloadSource,
  ) {
    this.sizer = new Sizer(settings.maxSize, settings.concurrency);
    this.pacer = new Pacer(settings, endpoint.settings.retry.delayMs);
    this.controls = new Controls(endpoint.settings, source.naming);
    this.backlog = new Backlog(endpoint.settings);
    const { signal } = settings;
    if (signal) this.stopListening = onAbort(signal, () => this.abort(signal.reason));
  }

  /** Queues a payload, whose waiter will get exactly one outcome. Nothing is sent until `pump` is called. */
  add(payload: DocumentBody, waiter: Waiter): void {
    this.backlog.add(payload, waiter, this.stopped);
  }

  /** Starts as many requests as may be sent now. */
  pump(): void {
    const { pacer, backlog } = this;
    clearTimeout(this.timer);
    while (!this.stopped && backlog.queue.length) {
      // A trial's requests go one at a time, so that no other request uses up a quota between them.
      if (this.inFlight >= (this.state.trial || this.rules().keepsOrder ? 1 : pacer.maxInFlight)) return;
      const wait = pacer.waitLeft();
      if (wait > Math.ceil(this.settings.maxWaitMs)) return void this.stopForWait(wait);
      if (wait || this.pausedUntil > now()) return void this.pumpAt(Math.max(pacer.until, this.pausedUntil));
      const tasks = this.takeNext();
      if (!tasks) return;
      void this.run(tasks);
    }
  }

  /** Drops the requests in flight, and leaves no timer or listener behind. */
  close(): void {
    this.isClosed = true;
    this.stopListening?.();
    this.abort(undefined);
  }

  private rules(): Rules {
    const isMutation = this.backlog.kind === "mutation";
    const { ordered, maxWaitMs } = this.settings;
    const { retry, renewsHeaders } = this.endpoint.settings;
    return {
      isMutation,
      keepsOrder: isMutation && ordered,
      maxWaitMs,
      retryLimit: retry.limit,
      renewsHeaders,
    };
  }

  /** Ends the job: every queued task becomes `unsent`. Requests in flight are left to finish, and give their outcomes. */
  private stop(failure: MakeError): void {
    clearTimeout(this.timer);
    const isFirst = !this.stopped;
    this.stopped ??= failure;
    for (const task of this.backlog.queue.splice(0)) this.backlog.settle(task, "unsent", this.stopped);
    if (isFirst) this.source.onStop?.(this.stopped);
  }

  private stopFor(answer: Answer): void {
    this.stop((request) => toError(withoutOwnParts(answer), request));
  }

  private stopForWait(wait: number): void {
    if (this.pacer.cause) return void this.stopFor(this.pacer.cause);
    const message = `The server's limit is used up for ${Math.ceil(wait / 1000)} s, which is longer than maxWaitMs.`;
    this.stop(
      (request) =>
        new GqlRequestError("ABORTED", message, { reason: "throttled", retryAfterMs: wait, request }),
    );
  }

  private abort(cause: unknown): void {
    this.stop(abortedBy("The job was aborted.", cause));
    this.controller.abort(cause);
  }

  private report(): void {
    const { pacer, backlog } = this;
    const waitingMs = backlog.queue.length ? pacer.waitLeft() : 0;
    if (waitingMs) this.reportedWaitEnd = pacer.until;
    try {
      this.settings.onProgress?.({
        settled: backlog.settledCount,
        failed: backlog.failedCount,
        total: this.source.total(),
        requests: this.requests,
        waitingMs,
        waitingFor: waitingMs ? pacer.reason : undefined,
      });
    } catch (error) {
      this.stop((request) => toFailure(error, request));
    }
  }

  /** Calls `pump` at `time`. The waits are ended by hand, since a test's fake timers may fire without moving `now()`. */
  private pumpAt(time: number): void {
    const wake = (): void => {
      this.pacer.endWait(time);
      this.endpoint.gate.endHolds(time);
      if (this.pausedUntil <= time) this.pausedUntil = 0;
      this.pump();
    };
    this.timer = setTimeout(wake, Math.ceil(time - now()));
    // A crawl queues its next page only after the last request was reported. That report saw an empty queue, and so
    // no wait, which is why the wait is reported here.
    if (this.pacer.waitLeft() && this.reportedWaitEnd !== this.pacer.until) this.report();
  }

  /** Takes the tasks of the next request. `undefined` if the request should wait for the sizer, or for more payloads. */
  private takeNext(): Task[] | undefined {
    const { controls, state } = this;
    const job: Job = { queue: this.backlog.queue, controls, state, rules: this.rules() };
    if (state.trial) return [takeForTrial(job, state.trial)];
    const size = job.rules.isMutation && !this.settings.mergesWrites ? 1 : this.sizer.next();
    if (!size || (job.queue.length < size && this.source.hasMore(this.inFlight))) return undefined;
    return takeRequest(job, size);
  }

  /**
   * Sends one request, and once more if the client's `refresh` renews its credentials. Resolves to `undefined`, with
   * nothing run, if a wait began or the job ended before its turn came.
   */
  private async send(flight: Flight): Promise<Answer | undefined> {
    const { endpoint, pacer } = this;
    const { refresher, settings } = endpoint;
    const { timeout } = settings;
    const { signal } = this.controller;
    const readAt = refresher?.present ?? {};
    const headers = await withDeadline(timeout, signal, () => endpoint.headers());
    const onTurn = (): boolean => {
      if (pacer.waitLeft() || this.stopped) return false;
      flight.sentAt = now();
      this.requests++;
      return true;
    };
    const holdMs = ({ retryAfterMs = 0 }: Answer): number => retryAfterMs;
    const answer = await endpoint.send(flight.body, { headers, signal, timeout, onTurn, holdMs });
    // The client holds back all requests with these headers after any of them is throttled, even outside this job.
    const hold = answer ? undefined : endpoint.gate.holdOn(headers);
    if (hold) pacer.waitFor(hold.until - now(), "throttled", hold.refusal());
    if (!answer || !refresher || flight.isRefreshed || this.stopped || !mayNeedRefresh(answer)) return answer;

    const renew = (): Promise<Answer["refreshFailure"]> => refresher.renew(headers, readAt);
    const refreshFailure = await withDeadline(timeout, signal, renew).catch((cause) => ({ cause }));
    if (refreshFailure) return { ...answer, refreshFailure };
    if (flight.body.kind() !== "query" && !ranNothing({ ...flight, answer })) return answer;
    flight.sentAt = undefined;
    flight.isRefreshed = true;
    return this.send(flight);
  }

  /** Sends tasks in one request, acts on the answer, and starts the next requests. */
  private async run(tasks: Task[]): Promise<void> {
    const { backlog } = this;
    const request = requestFor(backlog.queue, tasks, this.source.naming);
    const flight: Flight = { tasks, body: request.body, isRefreshed: false };
    const { trial, renewals } = this.state;
    const endSizing = this.sizer.start(tasks.length);
    this.inFlight++;
    this.pausedUntil = now() + this.settings.pauseMs;
    try {
      const answer = await this.send(flight);
      const { sentAt, isRefreshed } = flight;
      if (!answer || sentAt === undefined) putBack(backlog.queue, tasks);
      else {
        const answers = withKinds(tasks, request.divide(answer));
        this.apply({ tasks, answer, answers, trial, renewals, isRefreshed, sentAt, answeredAt: now() });
      }
    } catch (error) {
      const failure: MakeError =
        (this.controller.signal.aborted && this.stopped) || ((payload) => toFailure(error, payload));
      const mayHaveRun = flight.sentAt !== undefined && this.rules().isMutation;
      for (const task of tasks) backlog.settle(task, mayHaveRun ? "unknown" : "unsent", failure);
      this.stop(failure);
    }
    endSizing();
    this.inFlight--;
    this.pausedUntil = now() + this.settings.pauseMs;
    // Tasks that this request put back in the queue of a stopped job become `unsent`.
    if (this.stopped) this.stop(this.stopped);
    if (!this.isClosed) this.report();
    // Gives the waiters that just got an outcome a turn to add payloads, which can then share the next request.
    await undefined;
    this.pump();
  }

  /** Carries out the decision about one answer. */
  private apply(attempt: Attempt): void {
    const { sizer, pacer, backlog } = this;
    const { tasks, answer, answers } = attempt;
    const {
      settled = [],
      cap,
      size,
      wait,
      slowsDown,
      ...decision
    } = decide(this.state, attempt, this.rules());
    this.state = decision.state;
    for (const [index, task] of tasks.entries()) noteAnswer(task, answers[index], tasks.length === 1);
    for (const task of cap?.tasks ?? []) task.cap = Math.min(task.cap, cap?.size ?? Infinity);

    if (size?.passed) sizer.passed(size.passed, attempt.answeredAt - attempt.sentAt);
    if (size?.limit) sizer.limit(size.limit);
    if ((size?.refused && sizer.refused(size.refused)) || slowsDown) pacer.slowDown();
    if (wait) pacer.backOff(wait);
    if (answer.result?.data || answer.reason === "rejected") pacer.answered(answer);

    const finished = new Set(settled.map(([task]) => task));
    const unfinished = tasks.filter((task) => !finished.has(task));
    putBack(backlog.queue, unfinished);
    if (!this.rules().isMutation)
      this.controls.keep(settled.flatMap(([task, status]) => (status === "done" ? task : [])));
    for (const [task, status] of settled) {
      // The answer to a control can settle a trial's suspect, which is in the queue at that time.
      if (attempt.trial) remove(backlog.queue, task);
      backlog.settle(task, status);
    }

    const [unknownWrite] = settled.find(([, status]) => status === "unknown") ?? [];
    const message = "It was not sent, as an earlier mutation may or may not have run.";
    if (unknownWrite) this.stop(abortedBy(message, toError(unknownWrite.bestAnswer ?? {})));
    else if (decision.stop || answer.refreshFailure) this.stopFor(decision.stop ?? answer);
  }
}
