// Takes payloads from an iterable or an async iterable, only as they are wanted.
import { expected, type Place } from "../errors/place.js";

export interface Intake {
  /** How many payloads have been taken. */
  readonly count: number;
  /** Whether no more payloads will come: the input has ended or thrown, or the intake was closed. */
  readonly isDone: boolean;
  /** Whether the intake was closed before the input had ended. */
  readonly isCutShort: boolean;
  /** Whether the input has been asked for a payload, and is slow to give it. */
  readonly isStalled: boolean;
  /** What the input threw, if it did. */
  readonly fault: { readonly error: unknown } | undefined;
  /** Takes payloads until `count` reaches `limit`. An async input gives them later. */
  fill(limit: number): void;
  /** Takes no more payloads, except a payload that has been asked for and comes within a second. */
  end(): void;
  /** Takes no more payloads, and tells the input so, which runs a generator's `finally`. */
  close(): void;
}

/** How long a request that is not full waits for more payloads from an async input. */
const STALL_MS = 20;
/** How long an async input gets to hand over the payload that it is working on when the job ends. */
const LAST_PAYLOAD_MS = 1000;

type Source = Iterator<unknown> | AsyncIterator<unknown>;

export function checkIterable(place: Place, input: unknown): void {
  const isIterable =
    typeof input === "object" && !!input && (Symbol.iterator in input || Symbol.asyncIterator in input);
  if (!isIterable) expected(place, "a list, an iterable or an async iterable of payloads");
}

/**
 * `take` gets each payload. `onChange` is called when the intake changes outside of `fill`, as an async input
 * makes it do.
 */
export function createIntake(
  input: Iterable<unknown> | AsyncIterable<unknown>,
  take: (payload: unknown, index: number) => void,
  onChange: () => void,
): Intake {
  const isAsync = Symbol.asyncIterator in input;
  const source: Source = isAsync ? input[Symbol.asyncIterator]() : input[Symbol.iterator]();
  let wanted = 0;
  let isReading = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function receive({ done, value }: IteratorResult<unknown>): void {
    if (done) intake.isDone = true;
    else if (!intake.isDone) take(value, intake.count++);
  }

  function failWith(error: unknown): void {
    intake.isDone = true;
    intake.fault = { error };
  }

  function schedule(milliseconds: number, change: () => void): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      change();
      onChange();
    }, milliseconds);
  }

  async function readAsync(): Promise<void> {
    isReading = true;
    try {
      while (!intake.isDone && intake.count < wanted) {
        if (!timer) schedule(STALL_MS, stall);
        receive(await source.next());
        if (intake.isStalled) onChange();
        intake.isStalled = false;
      }
    } catch (error) {
      failWith(error);
    }
    isReading = false;
    clearTimeout(timer);
    timer = undefined;
    // `end` was called while the input was working on a payload.
    if (!wanted) intake.close();
    onChange();
  }

  function stall(): void {
    intake.isStalled = true;
    timer = undefined;
  }

  const intake = {
    count: 0,
    isDone: false,
    isCutShort: false,
    isStalled: false,
    fault: undefined as Intake["fault"],
    fill(limit: number): void {
      if (intake.isDone || intake.count >= limit) return;
      wanted = limit;
      try {
        if (!isAsync)
          while (!intake.isDone && intake.count < wanted) receive(source.next() as IteratorResult<unknown>);
        else if (!isReading) void readAsync();
      } catch (error) {
        failWith(error);
      }
    },
    end(): void {
      wanted = 0;
      if (isReading) schedule(LAST_PAYLOAD_MS, intake.close);
      else intake.close();
    },
    close(): void {
      clearTimeout(timer);
      if (intake.isDone) return;
      intake.isDone = true;
      intake.isCutShort = true;
      // An async generator handles `return` only after a pending `next`, which may never end, so nothing waits here.
      Promise.resolve()
        .then(() => source.return?.())
        .catch((error) => failWith(error));
    },
  };
  return intake;
}
