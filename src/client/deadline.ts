import { GqlRequestError } from "./error.js";

/** How long someone still wants an answer. */
export interface Interest {
  readonly signal: AbortSignal;
  /** The time, as `Date.now()` gives it, after which an answer is of no use. */
  readonly deadline: number;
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

/** Runs one call, which settles at the deadline or on abort whatever `run` does. */
export function withDeadline<T>(
  timeout: number,
  outer: AbortSignal | null | undefined,
  run: (interest: Interest) => Promise<T>,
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
    if (outer)
      stop = onAbort(outer, () =>
        end(new GqlRequestError("ABORTED", "The call was aborted.", { cause: outer.reason })),
      );
    if (!controller.signal.aborted)
      run({ signal: controller.signal, deadline: Date.now() + timeout }).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    stop?.();
  });
}
