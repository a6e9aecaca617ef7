// Sends calls until each has its answer, acting on the reason of every failure.
import { type Answer, failedAlike, pointsAtPart } from "./answer.js";
import type { Call } from "./call.js";
import { sleep, whileAnyWaits } from "./deadline.js";
import type { FailureReason } from "./error.js";
import type { Gate } from "./gate.js";
import type { Settings } from "./options.js";
import { toRequest } from "./request.js";
import { halves, mayBeOnePart, type SharedRequest, share } from "./share.js";
import { isTooSlow } from "./signs.js";
import type { Exchange } from "./transport.js";
import { backoff } from "./wait.js";

/** Sends calls that have the same headers and retry settings, together if they can. */
export type Dispatch = (calls: readonly Call[]) => void;

/** The calls of one request that failed for one reason, and are not settled yet. */
interface Setback {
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
  if (patient.length) await whileAnyWaits(signalsOf(patient), (signal) => sleep(until - Date.now(), signal));
  return patient;
}

function signalsOf(calls: readonly Call[]): AbortSignal[] {
  return calls.map(({ signal }) => signal);
}

export function createDispatch(settings: Settings, gate: Gate, exchange: Exchange): Dispatch {
  /** Resolves, once all are settled, to the answer of the first request. */
  async function send(given: readonly Call[], retries: number): Promise<Answer | undefined> {
    const calls = given.filter(({ signal }) => !signal.aborted);
    if (!calls.length) return undefined;
    try {
      let request = share(calls);
      while (typeof request === "number") {
        void send(calls.splice(request, 1), retries);
        request = share(calls);
      }
      const answer = await ask(calls, request, retries);
      if (answer) await Promise.all(sortOut(calls, request, answer, retries).map(recover));
      else await sitOutHold(calls, retries);
      return answer;
    } catch (error) {
      for (const call of calls) call.fail(error);
      return undefined;
    }
  }

  /** `undefined` if the server has asked this sender to wait. */
  function ask(
    calls: readonly Call[],
    { body }: SharedRequest,
    retries: number,
  ): Promise<Answer | undefined> {
    const [first] = calls;
    const request = toRequest(body, first.headers, settings);
    return whileAnyWaits(signalsOf(calls), async (signal) => {
      await gate.enter(signal);
      try {
        if (gate.holdOn(first.headers)) return undefined;
        signal.throwIfAborted();
        const answer = await exchange(request, signal);
        if (answer.reason === "throttled" && first.retry.limit)
          gate.hold(first.headers, waitAfter(answer, first, retries), answer);
        return answer;
      } finally {
        gate.leave();
      }
    });
  }

  async function sitOutHold(calls: readonly Call[], retries: number): Promise<void> {
    const hold = gate.holdOn(calls[0].headers);
    if (hold) for (const call of calls) if (hold.until >= call.deadline) call.keep(hold.refusal());
    await send(hold ? await outlast(calls, hold.until) : calls, retries);
  }

  /** Settles the calls that have their answer, and groups the rest. */
  function sortOut(
    calls: readonly Call[],
    request: SharedRequest,
    answer: Answer,
    retries: number,
  ): Setback[] {
    const setbacks = new Map<FailureReason, Setback>();
    for (const [index, portion] of request.divide(answer).entries()) {
      const call = calls[index];
      const { reason, retryAfterMs = 0 } = portion;
      call.keep(portion);
      if (!reason || (reason === "rejected" && portion.isOwn)) {
        call.settle();
        continue;
      }
      const setback = setbacks.get(reason) ?? { calls: [], reason, answer, size: calls.length, retries };
      if (retryAfterMs > (setback.answer.retryAfterMs ?? 0)) setback.answer = { ...answer, retryAfterMs };
      setback.calls.push(call);
      setbacks.set(reason, setback);
    }
    return [...setbacks.values()];
  }

  async function recover(setback: Setback): Promise<void> {
    const { calls, reason, answer, size, retries } = setback;
    const [first] = calls;
    const mayPass = reason === "throttled" || reason === "transient";
    if (mayPass && retries < first.retry.limit && first.body.kind() === "query") {
      const patient = await outlast(calls, Date.now() + waitAfter(answer, first, retries));
      const shrinks = reason === "transient" && isTooSlow(answer.status);
      await sendEach(shrinks ? halves(patient) : [patient], retries + 1);
    } else if (size > 1 && reason === "too-large") {
      await sendEach(calls.length < size ? [calls] : halves(calls), retries);
    } else if (size > 1 && mayBeOnePart({ ...answer, reason })) {
      await isolate(setback);
    } else settleAll(calls);
  }

  /** Asks again singly. If nothing points at a part, two go first, to see whether the server fails everything. */
  async function isolate({ calls, answer, retries }: Setback): Promise<void> {
    const singly = (some: readonly Call[]): Promise<(Answer | undefined)[]> =>
      sendEach(
        some.map((call) => [call]),
        retries,
      );
    if (calls.length <= 2 || pointsAtPart(answer) || !answer.reason) {
      await singly(calls);
      return;
    }
    const others = calls.slice(1, -1);
    const trials = await singly([calls[0], calls[calls.length - 1]]);
    const isShutOut = trials.some(
      (trial) => trial?.reason === "throttled" || trial?.reason === "unauthorized",
    );
    if (isShutOut || trials.every((trial) => trial && failedAlike(trial, answer))) settleAll(others);
    else await singly(others);
  }

  function sendEach(groups: readonly (readonly Call[])[], retries: number): Promise<(Answer | undefined)[]> {
    return Promise.all(groups.map((group) => send(group, retries)));
  }

  return (calls) => void send(calls, 0);
}
