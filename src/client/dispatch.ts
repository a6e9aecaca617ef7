// Sends calls until each has its answer, acting on the reason of every failure.
import { type Answer, failedAlike, hasPath, pointsAtPart } from "./answer.js";
import { createBlame } from "./blame.js";
import { readBody } from "./body.js";
import type { Call } from "./call.js";
import { FIRST_CONTROL, isShutOut, readFirstControl } from "./control.js";
import { now, sleep, whileAnyWaits } from "./deadline.js";
import type { Endpoint } from "./endpoint.js";
import type { FailureReason } from "./error.js";
import { refusesEveryone } from "./judge.js";
import { isQuotaSpent, spentQuotaWait } from "./quota.js";
import type { Sendable } from "./request.js";
import { type PartAnswer, share } from "./share.js";
import { isTooSlow } from "./signs.js";
import { askedWait, backoff } from "./wait.js";

/** Sends calls that have the same headers and retry settings, together if they can. */
export type Dispatch = (calls: readonly Call[]) => void;

/** What the calls of a request have been through. */
interface History {
  /** How much of their `retry` they have used. */
  readonly retries: number;
  /** How often they were throttled in a shared request, at its roots. */
  readonly rootThrottles: number;
  readonly hasAwaitedReset: boolean;
}

/** The calls of one request that failed for one reason, and are not settled yet. */
interface Failure {
  readonly calls: Call[];
  readonly reason: FailureReason;
  /** The answer to the whole request, with the longest wait that any of the calls was asked for. */
  answer: Answer;
  /** How many calls that request held. */
  readonly size: number;
  readonly history: History;
}

const FIRST_TRY: History = { retries: 0, rootThrottles: 0, hasAwaitedReset: false };

function settleAll(calls: readonly Call[]): void {
  for (const call of calls) call.settle();
}

function settleWith(call: Call, answer: Answer): void {
  call.keep(answer);
  call.settle();
}

function waitAfter(answer: Answer, calls: readonly Call[], { retries, rootThrottles }: History): number {
  const timeLeft = Math.min(...calls.map(({ deadline }) => deadline)) - now();
  return Math.max(askedWait(answer, timeLeft), backoff(calls[0].retry.delayMs, retries + rootThrottles));
}

function signalsOf(calls: readonly Call[]): AbortSignal[] {
  return calls.map(({ signal }) => signal);
}

function halves<T>(items: readonly T[]): T[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)].filter((half) => half.length);
}

/** Settles the calls that have their answer, and groups the rest by reason. */
function sortOut(calls: readonly Call[], answer: Answer, answers: PartAnswer[], history: History): Failure[] {
  const failures = new Map<FailureReason, Failure>();
  const blame = answer.reason && createBlame(calls, answers);
  for (const [index, call] of calls.entries()) {
    const { reason, retryAfterMs = 0, isWaitInWords } = answers[index];
    call.keep(answers[index]);
    if (!reason || (blame?.failedBetweenSuccesses(index) && !blame.hasTwin(index))) {
      call.settle();
      continue;
    }
    const failure = failures.get(reason) ?? { calls: [], reason, answer, size: calls.length, history };
    if (retryAfterMs > (failure.answer.retryAfterMs ?? 0))
      failure.answer = { ...answer, retryAfterMs, isWaitInWords };
    failure.calls.push(call);
    failures.set(reason, failure);
  }
  return [...failures.values()];
}

function hasRetryLeft({ calls: [first], history }: Failure): boolean {
  return history.retries < first.retry.limit && first.body.kind() === "query";
}

/** Whether a shared request met a quota that counts root fields, which may be smaller than the request. */
function metRootQuota({ reason, answer, size }: Failure): boolean {
  return reason === "throttled" && size > 1 && !!answer.result?.errors?.some(hasPath);
}

/** An error that comes with a spent quota may be the query's own, or the limit in words that are not known. */
function mayBeQuota({ reason, answer, size, history }: Failure): boolean {
  return reason === "rejected" && size === 1 && !history.hasAwaitedReset && isQuotaSpent(answer.headers);
}

/** Whether a failure may be the doing of one call, or of their number, so that the others would pass alone. */
function mayPassAlone({ reason, answer }: Failure): boolean {
  if (reason === "transient") return answer.status === 500;
  return reason !== "throttled" && !refusesEveryone(answer);
}

/** A control is worth a request only where it could save several. */
function needsControl({ calls, reason, answer }: Failure): boolean {
  const isFew = calls.length <= 2 && reason !== "unauthorized";
  return !isFew && !!answer.reason && !pointsAtPart(answer);
}

export function createDispatch({ settings, gate, send }: Endpoint): Dispatch {
  /** Resolves, once all calls are settled, to the answer of the first request. */
  async function dispatch(given: readonly Call[], history: History): Promise<Answer | undefined> {
    const calls = given.filter(({ signal }) => !signal.aborted);
    if (!calls.length) return undefined;
    try {
      let request = share(calls);
      while (typeof request === "number") {
        void dispatch(calls.splice(request, 1), history);
        request = share(calls);
      }
      const answer = await sendFor(calls, request.body, history);
      if (!answer) await sitOutHold(calls, history);
      else if (calls.length === 1 && !answer.reason) settleWith(calls[0], answer);
      else await Promise.all(sortOut(calls, answer, request.divide(answer), history).map(recover));
      return answer;
    } catch (error) {
      for (const call of calls) call.fail(error);
      return undefined;
    }
  }

  async function dispatchEach(groups: readonly (readonly Call[])[], history: History): Promise<void> {
    await Promise.all(groups.map((group) => dispatch(group, history)));
  }

  function sendFor(calls: readonly Call[], body: Sendable, history: History): Promise<Answer | undefined> {
    const [first] = calls;
    const holdMs = (answer: Answer): number => (first.retry.limit ? waitAfter(answer, calls, history) : 0);
    return whileAnyWaits(signalsOf(calls), (signal) =>
      send(body, { headers: first.headers, signal, holdMs, mayHash: body === first.body }),
    );
  }

  /** Waits with the calls that have the time. The others end now: the server's answer says more than a timeout would. */
  async function outlast(calls: readonly Call[], waitMs: number): Promise<Call[]> {
    const until = Math.max(now() + waitMs, gate.holdOn(calls[0].headers)?.until ?? 0);
    const patient = calls.filter(({ deadline }) => until < deadline);
    settleAll(calls.filter(({ deadline }) => until >= deadline));
    if (!patient.length) return [];
    await whileAnyWaits(signalsOf(patient), (signal) => sleep(Math.ceil(until - now()), signal));
    gate.endHolds(until);
    return patient;
  }

  async function sitOutHold(calls: readonly Call[], history: History): Promise<void> {
    const hold = gate.holdOn(calls[0].headers);
    if (hold) for (const call of calls) if (hold.until >= call.deadline) call.keep(hold.refusal());
    await dispatch(hold ? await outlast(calls, 0) : calls, history);
  }

  async function recover(failure: Failure): Promise<void> {
    const { calls, reason, size, history } = failure;
    if (hasRetryLeft(failure)) {
      if (metRootQuota(failure)) return retryUnderRootQuota(failure);
      if (reason === "throttled" || reason === "transient") return retry(failure);
      if (mayBeQuota(failure)) return retryAfterReset(failure);
    }
    if (size > 1 && reason === "too-large")
      return dispatchEach(calls.length < size ? [calls] : halves(calls), history);
    return size > 1 && mayPassAlone(failure) ? sendSingly(failure) : settleAll(calls);
  }

  async function retry({ calls, reason, answer, history }: Failure): Promise<void> {
    const patient = await outlast(calls, waitAfter(answer, calls, history));
    const shrinks = reason === "transient" && isTooSlow(answer.status);
    await dispatchEach(shrinks ? halves(patient) : [patient], { ...history, retries: history.retries + 1 });
  }

  /** Sharing a request was not the callers' choice, so these tries do not count against their `retry`. */
  async function retryUnderRootQuota({ calls, answer, size, history }: Failure): Promise<void> {
    const patient = await outlast(calls, waitAfter(answer, calls, history));
    const isStuck = history.rootThrottles > 0 && calls.length === size;
    const rootThrottles = history.rootThrottles + 1;
    await dispatchEach(isStuck ? halves(patient) : [patient], { ...history, rootThrottles });
  }

  async function retryAfterReset({ calls, answer, history }: Failure): Promise<void> {
    const resetMs = spentQuotaWait(answer.headers);
    const patient = await outlast(calls, Math.max(resetMs ?? 0, waitAfter(answer, calls, history)));
    await dispatch(patient, { ...history, retries: history.retries + 1, hasAwaitedReset: !!resetMs });
  }

  /** Sends each call alone, unless a control shows that the server refuses everything. */
  async function sendSingly(failure: Failure): Promise<void> {
    const { calls, answer, history } = failure;
    const singly = calls.map((call) => [call]);
    if (!needsControl(failure)) return dispatchEach(singly, history);

    const control = await sendFor(calls, readBody(FIRST_CONTROL, settings), history);
    const server = control ? readFirstControl(control, answer) : "shut-out";
    if (server === "up") return dispatchEach(singly, history);
    if (server === "shut-out") return settleAll(calls);
    const first = await dispatch(singly[0], history);
    if (first && (isShutOut(first) || failedAlike(first, answer))) settleAll(calls);
    else await dispatchEach(singly.slice(1), history);
  }

  return (calls) => void dispatch(calls, FIRST_TRY);
}
