// Sends calls, and after a failure decides whether to send them again. There are two grounds for sending again.
//
// The failure may pass with time. This applies only to queries, and only if the caller set `retry`:
// - the server was rate limiting, or had a temporary fault (`retryAfterWait`, `retryUnderRootQuota`);
// - the server rejected the query while its headers showed a quota at zero (`retryAfterReset`).
//
// The failure may come from batching, which must not fail a query that would have passed alone. This needs no `retry`:
// - the merged request was too large, so its queries are sent in smaller requests;
// - another query in the merged request may have caused the error, so each query is sent alone (`sendEachAlone`).
//
// A mutation is never merged or retried here, since the server may already have run it. `resendOrSettle` chooses among
// these cases, from the reason that failures/judge.ts gave the response.
import type { BatchConfig } from "../batch/merge.js";
import { GqlBuildError } from "../errors/error.js";
import { type Answer, failedAlike, hasPath, type PartAnswer, pointsIntoRequest } from "../failures/answer.js";
import { Blame } from "../failures/blame.js";
import { firstControl, isShutOut, readFirstControl } from "../failures/control.js";
import { type FailureReason, GqlRequestError } from "../failures/error.js";
import { refusesEveryPayload } from "../failures/judge.js";
import { isQuotaSpent, spentQuotaWait } from "../failures/quota.js";
import { isTooSlow } from "../failures/signs.js";
import { askedWait, backoff } from "../failures/wait.js";
import { readBody } from "../http/body.js";
import { now, sleep, whileAnyWaits } from "../http/deadline.js";
import type { Endpoint } from "../http/endpoint.js";
import type { Sendable } from "../http/request.js";
import { share } from "../http/share.js";
import type { Call } from "./call.js";

/** Sends calls that have the same headers and retry settings, merged into one request where possible. */
export type Dispatch = (calls: readonly Call[]) => void;

/** What happened in the earlier tries of a group of calls. */
interface History {
  /** How many retries the calls have used, out of their `retry.limit`. */
  readonly retries: number;
  /** How often a merged request with these calls ran into a quota on root fields. See `metRootQuota`. */
  readonly rootThrottles: number;
  /** Whether the calls have already waited for a used-up quota to reset. See `mayBeSpentQuota`. */
  readonly hasAwaitedReset: boolean;
}

/** The calls in a request that failed for the same reason, and whose callers are still waiting. */
interface Failure {
  readonly calls: Call[];
  readonly reason: FailureReason;
  /** The answer to the whole request, with the longest wait that any of the calls was asked for. */
  answer: Answer;
  /** How many calls the request held, including the calls that succeeded. */
  readonly requestSize: number;
  readonly history: History;
}

const FIRST_TRY: History = { retries: 0, rootThrottles: 0, hasAwaitedReset: false };

function settleAll(calls: readonly Call[]): void {
  for (const call of calls) call.settle();
}

function failAll(calls: readonly Call[], error: unknown): void {
  for (const call of calls) call.fail(error);
}

/** Whether a request could not be written, as when the user's `json.stringify` throws on one caller's value. */
function isUnwritable(error: unknown): boolean {
  const isInvalid = error instanceof GqlRequestError && error.code === "INVALID_REQUEST";
  return isInvalid && !(error.cause instanceof GqlBuildError);
}

function settleWith(call: Call, answer: Answer): void {
  call.record(answer);
  call.settle();
}

/** Milliseconds until the next try: the wait that the server asked for, or the backoff if that is longer. */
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

/**
 * Settles each call that succeeded or whose error is clearly its own, and groups the other calls by the reason they
 * failed. `answer` is for the whole request, and `answers` holds each call's share of that answer.
 */
function settleOrGroup(
  calls: readonly Call[],
  answer: Answer,
  answers: PartAnswer[],
  history: History,
): Failure[] {
  const failures = new Map<FailureReason, Failure>();
  const blame = answer.reason && new Blame(calls, answers);
  for (const [index, call] of calls.entries()) {
    const { reason, retryAfterMs = 0, isWaitInWords } = answers[index];
    call.record(answers[index]);
    if (!reason || (blame?.failedBetweenSuccesses(index) && !blame.hasTwin(index))) {
      call.settle();
      continue;
    }
    const failure = failures.get(reason) ?? { calls: [], reason, answer, requestSize: calls.length, history };
    if (retryAfterMs > (failure.answer.retryAfterMs ?? 0))
      failure.answer = { ...answer, retryAfterMs, isWaitInWords };
    failure.calls.push(call);
    failures.set(reason, failure);
  }
  return [...failures.values()];
}

/** Text that cannot be parsed has no kind. Such text may be a mutation, so it is not retried. */
function mayRetry({ calls: [first], history }: Failure): boolean {
  return history.retries < first.retry.limit && first.body.kind() === "query";
}

/**
 * Whether a merged request was throttled field by field: its errors have paths. Such a quota counts root fields, so a
 * request with more root fields than the quota allows will never pass whole.
 */
function metRootQuota({ reason, answer, requestSize }: Failure): boolean {
  return reason === "throttled" && requestSize > 1 && !!answer.result?.errors?.some(hasPath);
}

/**
 * Whether a lone query was rejected while the headers showed a quota at zero. The error may be the query's own, or a
 * rate limit in words that failures/vendors.ts lacks. Another try after the quota resets tells which.
 */
function mayBeSpentQuota({ reason, answer, requestSize, history }: Failure): boolean {
  return (
    reason === "rejected" && requestSize === 1 && !history.hasAwaitedReset && isQuotaSpent(answer.headers)
  );
}

/**
 * Whether the calls of a failed merged request might succeed if each were sent alone. A 500 may be a crash on a single
 * query. A lost connection, a gateway error, a rate limit, a 401 or a wrong URL would hit lone calls too.
 */
function mayPassAlone({ reason, answer }: Failure): boolean {
  if (reason === "transient") return answer.status === 500;
  return reason !== "throttled" && !refusesEveryPayload(answer);
}

/**
 * Whether to test the server with a control query (failures/control.ts) before sending each call alone. The extra request is
 * worthwhile only if the errors do not say which query is at fault, and then only for three or more calls, or when the
 * credentials may be wrong.
 */
function needsControl({ calls, reason, answer }: Failure): boolean {
  const isFew = calls.length <= 2 && reason !== "unauthorized";
  return !isFew && !!answer.reason && !pointsIntoRequest(answer);
}

/** `naming` names merged requests. Its `operationName` also names a call that is alone on its first try. */
export function createDispatch({ settings, gate, send }: Endpoint, naming: BatchConfig): Dispatch {
  /**
   * Sends the calls, and sends them again as often as their failures call for. Resolves when all are settled, to the
   * answer to the first request, or to `undefined` if that request was not sent or threw. `isFirst` says that the calls
   * have not been sent before, so that even a lone call gets the `operationName` of `naming`.
   */
  async function dispatch(
    given: readonly Call[],
    history: History,
    isFirst = false,
  ): Promise<Answer | undefined> {
    const calls = given.filter(({ signal }) => !signal.aborted);
    if (!calls.length) return undefined;
    const merge = (): ReturnType<typeof share> =>
      share(calls, isFirst || calls.length > 1 ? naming : undefined);
    try {
      let request = merge();
      for (; "misfit" in request; request = merge()) void dispatch(calls.splice(request.misfit, 1), history);
      const answer = await sendFor(calls, request.body, history);
      if (!answer) await dispatch(await waitForHold(calls), history, isFirst);
      else if (request.body === calls[0].body && !answer.reason) settleWith(calls[0], answer);
      else {
        // Each group ends by itself: a wait that one group's callers abort must not fail another group.
        const failures = settleOrGroup(calls, answer, request.divide(answer), history);
        await Promise.all(
          failures.map((each) => resendOrSettle(each).catch((error) => failAll(each.calls, error))),
        );
      }
      return answer;
    } catch (error) {
      if (calls.length > 1 && isUnwritable(error)) await dispatchEach(halves(calls), history);
      else failAll(calls, error);
      return undefined;
    }
  }

  async function dispatchEach(groups: readonly (readonly Call[])[], history: History): Promise<void> {
    await Promise.all(groups.map((group) => dispatch(group, history)));
  }

  /** Sends one request on behalf of `calls`. The request is aborted only when every caller has stopped waiting. */
  function sendFor(calls: readonly Call[], body: Sendable, history: History): Promise<Answer | undefined> {
    const [first] = calls;
    // A caller who turned retries off does not pause the client's other calls after a rate limit.
    const holdMs = (answer: Answer): number => (first.retry.limit ? waitAfter(answer, calls, history) : 0);
    return whileAnyWaits(signalsOf(calls), (signal) =>
      send(body, { headers: first.headers, signal, holdMs, mayHash: body === first.body }),
    );
  }

  /**
   * Waits `waitMs`, or until the rate-limit hold on these headers ends if that is later, and returns the calls that
   * waited. A call whose deadline would pass meanwhile is settled at once: the server's error says more than a timeout.
   */
  async function waitOrSettle(calls: readonly Call[], waitMs: number): Promise<Call[]> {
    const until = Math.max(now() + waitMs, gate.holdOn(calls[0].headers)?.until ?? 0);
    const stillWaiting = calls.filter(({ deadline }) => until < deadline);
    settleAll(calls.filter(({ deadline }) => until >= deadline));
    if (!stillWaiting.length) return [];
    await whileAnyWaits(signalsOf(stillWaiting), (signal) => sleep(Math.ceil(until - now()), signal));
    gate.endHolds(until);
    return stillWaiting;
  }

  /**
   * Waits with calls that were not sent because an earlier request with the same headers was throttled, and returns
   * those to send now. A call with no time to wait fails with that earlier request's error.
   */
  async function waitForHold(calls: readonly Call[]): Promise<readonly Call[]> {
    const hold = gate.holdOn(calls[0].headers);
    if (hold) for (const call of calls) if (hold.until >= call.deadline) call.record(hold.refusal());
    return hold ? waitOrSettle(calls, 0) : calls;
  }

  /** Sends failed calls again if that may help, and otherwise gives the callers their errors. */
  async function resendOrSettle(failure: Failure): Promise<void> {
    const { calls, reason, requestSize, history } = failure;
    if (mayRetry(failure)) {
      if (metRootQuota(failure)) return retryUnderRootQuota(failure);
      if (reason === "throttled" || reason === "transient") return retryAfterWait(failure);
      if (mayBeSpentQuota(failure)) return retryAfterReset(failure);
    }
    // If some calls have been settled, the rest already make a smaller request. Otherwise the request is halved.
    if (requestSize > 1 && reason === "too-large")
      return dispatchEach(calls.length < requestSize ? [calls] : halves(calls), history);
    return requestSize > 1 && mayPassAlone(failure) ? sendEachAlone(failure) : settleAll(calls);
  }

  /** Waits, then sends again. A merged request is halved if the server may have timed out on its size. */
  async function retryAfterWait({ calls, reason, answer, history }: Failure): Promise<void> {
    const stillWaiting = await waitOrSettle(calls, waitAfter(answer, calls, history));
    const mayBeTooLarge = reason === "transient" && isTooSlow(answer.status);
    await dispatchEach(mayBeTooLarge ? halves(stillWaiting) : [stillWaiting], {
      ...history,
      retries: history.retries + 1,
    });
  }

  /**
   * Waits, then sends again the calls that did not fit in a quota on root fields. If no call got through and this is
   * not the first such throttle, the request is halved. The callers did not choose to share a request, so these tries
   * do not count against their `retry`.
   */
  async function retryUnderRootQuota({ calls, answer, requestSize, history }: Failure): Promise<void> {
    const stillWaiting = await waitOrSettle(calls, waitAfter(answer, calls, history));
    const madeNoProgress = history.rootThrottles > 0 && calls.length === requestSize;
    const rootThrottles = history.rootThrottles + 1;
    await dispatchEach(madeNoProgress ? halves(stillWaiting) : [stillWaiting], { ...history, rootThrottles });
  }

  /** Sends a rejected query again once its quota has reset. See `mayBeSpentQuota`. */
  async function retryAfterReset({ calls, answer, history }: Failure): Promise<void> {
    const resetMs = spentQuotaWait(answer.headers);
    const stillWaiting = await waitOrSettle(calls, Math.max(resetMs ?? 0, waitAfter(answer, calls, history)));
    await dispatch(stillWaiting, { ...history, retries: history.retries + 1, hasAwaitedReset: !!resetMs });
  }

  /**
   * Sends each call of a failed merged request alone, so that a bad query fails only its own caller. If the server
   * turns out to fail every request, the calls are settled with the error that they already have.
   */
  async function sendEachAlone(failure: Failure): Promise<void> {
    const { calls, answer, history } = failure;
    const loneCalls = calls.map((call) => [call]);
    if (!needsControl(failure)) return dispatchEach(loneCalls, history);

    const control = await sendFor(calls, readBody(firstControl(naming), settings), history);
    const server = control ? readFirstControl(control, answer) : "shut-out";
    if (server === "up") return dispatchEach(loneCalls, history);
    if (server === "shut-out") return settleAll(calls);
    // The control query failed, but some servers always refuse it. The first call, sent alone, is the second test.
    const loneAnswer = await dispatch(loneCalls[0], history);
    if (loneAnswer && (isShutOut(loneAnswer) || failedAlike(loneAnswer, answer))) settleAll(calls);
    else await dispatchEach(loneCalls.slice(1), history);
  }

  return (calls) => void dispatch(calls, FIRST_TRY, true);
}
