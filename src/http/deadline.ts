// Timeouts, sleeps and abort signals.
import { GqlRequestError } from "../failures/error.js";

/** The longest delay that `setTimeout` takes, in milliseconds. With a longer delay, the timer fires at once. */
export const LONGEST_TIMER: number = 2 ** 31 - 1;

/** The time in milliseconds, on a clock that does not jump when the system clock is set. */
export function now(): number {
  return performance.now();
}

const abortListeners = new WeakMap<AbortSignal, { callbacks: Set<() => void>; listener: () => void }>();

/**
 * Calls `callback` when `signal` aborts, or at once if it already has. Returns a function that stops listening. All
 * callbacks on a signal share one event listener, because many calls may share a signal and Node warns of a leak above
 * ten listeners.
 */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = abortListeners.get(signal)?.callbacks ?? new Set();
  const listener =
    abortListeners.get(signal)?.listener ?? ((): void => [...callbacks].forEach((each) => void each()));
  abortListeners.set(signal, { callbacks, listener });
  if (!callbacks.size) signal.addEventListener("abort", listener);
  callbacks.add(callback);
  if (signal.aborted) callback();
  return () => {
    callbacks.delete(callback);
    if (!callbacks.size) signal.removeEventListener("abort", listener);
  };
}

export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  let stopListening: () => void;
  return new Promise<void>((resolve, reject) => {
    timer = setTimeout(resolve, milliseconds);
    stopListening = onAbort(signal, () => reject(signal.reason));
  }).finally(() => {
    clearTimeout(timer);
    stopListening();
  });
}

export function aborted(signal: AbortSignal): GqlRequestError {
  return new GqlRequestError("ABORTED", "The call was aborted.", { cause: signal.reason });
}

/**
 * Runs `run`, but rejects with `TIMEOUT` after `timeout` milliseconds, or with `ABORTED` when `callerSignal` fires. The
 * signal given to `run` fires in both cases, and the promise rejects even if `run` ignores that signal.
 */
export async function withDeadline<T>(
  timeout: number,
  callerSignal: AbortSignal | null | undefined,
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopListening: (() => void) | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      const end = (error: GqlRequestError): void => {
        reject(error);
        controller.abort(error);
      };
      timer = setTimeout(
        () => end(new GqlRequestError("TIMEOUT", `The call timed out after ${timeout} ms.`)),
        timeout,
      );
      if (callerSignal) stopListening = onAbort(callerSignal, () => end(aborted(callerSignal)));
      if (!signal.aborted) run(signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    stopListening?.();
  }
}

/** Runs work that several callers share. The signal given to `run` fires only when all of `signals` have fired. */
export async function whileAnyWaits<T>(
  signals: readonly AbortSignal[],
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (signals.length === 1) return run(signals[0]);
  const controller = new AbortController();
  let waitingCount = signals.length;
  const stops = signals.map((signal) =>
    onAbort(signal, () => {
      waitingCount--;
      if (!waitingCount) controller.abort(signal.reason);
    }),
  );
  try {
    return await run(controller.signal);
  } finally {
    for (const stopListening of stops) stopListening();
  }
}
