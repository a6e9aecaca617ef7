import { GqlRequestError } from "./error.js";

/** A timer set for longer than this fires at once. */
export const LONGEST_TIMER: number = 2 ** 31 - 1;

/** The time in milliseconds, on a clock that does not jump when the system's is set. */
export function now(): number {
  return performance.now();
}

const watchers = new WeakMap<AbortSignal, { callbacks: Set<() => void>; listener: () => void }>();

/** Calls back on abort, until the returned function is called. Many calls may share a signal, so they share a listener. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = watchers.get(signal)?.callbacks ?? new Set();
  const listener =
    watchers.get(signal)?.listener ?? ((): void => [...callbacks].forEach((each) => void each()));
  watchers.set(signal, { callbacks, listener });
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
  let stop: () => void;
  return new Promise<void>((resolve, reject) => {
    timer = setTimeout(resolve, milliseconds);
    stop = onAbort(signal, () => reject(signal.reason));
  }).finally(() => {
    clearTimeout(timer);
    stop();
  });
}

export function aborted(signal: AbortSignal): GqlRequestError {
  return new GqlRequestError("ABORTED", "The call was aborted.", { cause: signal.reason });
}

/** Runs one call, which settles at the deadline or on abort whatever `run` does. `run` gets a signal for both. */
export function withDeadline<T>(
  timeout: number,
  outer: AbortSignal | null | undefined,
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout>;
  let stop: (() => void) | undefined;
  return new Promise<T>((resolve, reject) => {
    const end = (error: GqlRequestError): void => {
      reject(error);
      controller.abort(error);
    };
    timer = setTimeout(
      () => end(new GqlRequestError("TIMEOUT", `The call timed out after ${timeout} ms.`)),
      timeout,
    );
    if (outer) stop = onAbort(outer, () => end(aborted(outer)));
    if (!controller.signal.aborted) run(controller.signal).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    stop?.();
  });
}

/** Runs `run` with a signal that fires once all of `signals` have. */
export async function whileAnyWaits<T>(
  signals: readonly AbortSignal[],
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (signals.length === 1) return run(signals[0]);
  const controller = new AbortController();
  let left = signals.length;
  const stops = signals.map((signal) =>
    onAbort(signal, () => {
      left--;
      if (!left) controller.abort();
    }),
  );
  try {
    return await run(controller.signal);
  } finally {
    for (const stop of stops) stop();
  }
}
