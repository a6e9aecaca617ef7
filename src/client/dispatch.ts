// Sends calls until each has its answer, acting on the reason of every failure.
import { type Answer, failedAlike, pointsAtPart } from "./answer.js";
import { readBody } from "./body.js";
import type { Call } from "./call.js";
import { now, sleep, whileAnyWaits } from "./deadline.js";
import type { Endpoint } from "./endpoint.js";
import type { FailureReason } from "./error.js";
import { FIRST_CONTROL, refusesEveryone } from "./judge.js";
import type { Sendable } from "./request.js";
import { failedByItself, type PartAnswer, share } from "./share.js";
import { isTooSlow } from "./signs.js";
import { backoff } from "./wait.js";

/** Sends calls that have the same headers and retry settings, together if they can. */
export type Dispatch = (calls: readonly Call[]) => void;

/** The calls of one request that failed for one reason, and are not settled yet. */
interface Failure {
  readonly calls: Call[];
  readonly reason: FailureReason;
  /** The answer to the whole request, with the longest wait that any of the calls was asked for. */
  answer: Answer;
  /** How many calls that request held. */
  readonly size: number;
  readonly retries: number;
}

function settleAll(calls: readonly Call[]): void {
  for (const call of calls) call.settle();
}

function waitAfter({ retryAfterMs }: Answer, { retry }: Call, retries: number): number {
  return Math.max(retryAfterMs ?? 0, backoff(retry.delayMs, retries));
}

/** Waits with those who can. The others end now: the server's answer says more than a timeout would. */
async function outlast(calls: readonly Call[], until: number): Promise<Call[]> {
  const patient = calls.filter(({ deadline }) => until < deadline);
  settleAll(calls.filter(({ deadline }) => until >= deadline));
  if (patient.length) await whileAnyWaits(signalsOf(patient), (signal) => sleep(until - now(), signal));
  return patient;
}

function signalsOf(calls: readonly Call[]): AbortSignal[] {
  return calls.map(({ signal }) => signal);
}

function halves<T>(items: readonly T[]): T[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)].filter((half) => half.length);
}

/** Settles the calls that have their answer, and groups the rest. */
function sortOut(calls: readonly Call[], answer: Answer, answers: PartAnswer[], retries: number): Failure[] {
  const failures = new Map<FailureReason, Failure>();
  for (const [index, call] of calls.entries()) {
    const { reason, retryAfterMs = 0 } = answers[index];
    call.keep(answers[index]);
    if (!reason || failedByItself(answers, index)) {
      call.settle();
      continue;
    }
    const failure = failures.get(reason) ?? { calls: [], reason, answer, size: calls.length, retries };
    if (retryAfterMs > (failure.answer.retryAfterMs ?? 0)) failure.answer = { ...answer, retryAfterMs };
    failure.calls.push(call);
    failures.set(reason, failure);
  }
  return [...failures.values()];
}

/** Whether a failure may be the doing of one call, or of their number, so that the others would pass alone. */
function mayPassAlone({ reason, answer }: Failure): boolean {
  if (reason === "transient") return answer.status === 500;
  return reason !== "throttled" && !refusesEveryone(answer);
}

export function createDispatch({ settings, gate, send }: Endpoint): Dispatch {
  /** Resolves, once all are settled, to the answer of the first request. */
  async function dispatch(given: readonly Call[], retries: number): Promise<Answer | undefined> {
    const calls = given.filter(({ signal }) => !signal.aborted);
    if (!calls.length) return undefined;
    try {
      let request = share(calls);
      while (typeof request === "number") {
        void dispatch(calls.splice(request, 1), retries);
        request = share(calls);
      }
      const answer = await sendFor(calls, request.body, retries);
      if (answer) await Promise.all(sortOut(calls, answer, request.divide(answer), retries).map(recover));
      else await sitOutHold(calls, retries);
      return answer;
    } catch (error) {
      for (const call of calls) call.fail(error);
      return undefined;
    }
  }

  async function dispatchEach(groups: readonly (readonly Call[])[], retries: number): Promise<void> {
    await Promise.all(groups.map((group) => dispatch(group, retries)));
  }

  function sendFor(calls: readonly Call[], body: Sendable, retries: number): Promise<Answer | undefined> {
    const [first] = calls;
    const holdMs = (answer: Answer): number => (first.retry.limit ? waitAfter(answer, first, retries) : 0);
    return whileAnyWaits(signalsOf(calls), (signal) =>
      send(body, { headers: first.headers, signal, holdMs, mayHash: body === first.body }),
    );
  }

  async function sitOutHold(calls: readonly Call[], retries: number): Promise<void> {
    const hold = gate.holdOn(calls[0].headers);
    if (hold) for (const call of calls) if (hold.until >= call.deadline) call.keep(hold.refusal());
    await dispatch(hold ? await outlast(calls, hold.until) : calls, retries);
  }

  async function recover(failure: Failure): Promise<void> {
    const { calls, reason, answer, size, retries } = failure;
    const [first] = calls;
    const mayPass = reason === "throttled" || reason === "transient";
    if (mayPass && retries < first.retry.limit && first.body.kind() === "query") {
      const patient = await outlast(calls, now() + waitAfter(answer, first, retries));
      const shrinks = reason === "transient" && isTooSlow(answer.status);
      await dispatchEach(shrinks ? halves(patient) : [patient], retries + 1);
    } else if (size > 1 && reason === "too-large") {
      await dispatchEach(calls.length < size ? [calls] : halves(calls), retries);
    } else if (size > 1 && mayPassAlone(failure)) {
      await isolate(failure);
    } else settleAll(calls);
  }

  /** Asks again singly, unless a control shows that the server refuses everything. */
  async function isolate({ calls, reason, answer, retries }: Failure): Promise<void> {
    const singly = calls.map((call) => [call]);
    const isFew = calls.length <= 2 && reason !== "unauthorized";
    if (isFew || pointsAtPart(answer) || !answer.reason) return dispatchEach(singly, retries);

    const control = await sendFor(calls, readBody(FIRST_CONTROL, settings), retries);
    if (control && !control.reason) return dispatchEach(singly, retries);
    if (!control || isShutOut(control)) return settleAll(calls);
    // A server that takes only the operations on its list refuses the control too, so one call tries its luck.
    const first = await dispatch(singly[0], retries);
    if (first && (isShutOut(first) || failedAlike(first, answer))) settleAll(calls);
    else await dispatchEach(singly.slice(1), retries);
  }

  return (calls) => void dispatch(calls, 0);
}

function isShutOut({ reason }: Answer): boolean {
  return reason === "throttled" || reason === "unauthorized";
}
