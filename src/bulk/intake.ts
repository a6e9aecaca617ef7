// Takes payloads from an iterable or an async iterable, only as they are wanted.
import { expected, type Place } from "../errors/place.js";

/** How long a request that is not full waits for more payloads from an async input. */
const STALL_MS = 20;
/** How long an async input gets to hand over the payload that it is working on when the job ends. */
const LAST_PAYLOAD_MS = 1000;

export function checkIterable(place: Place, input: unknown): void {
  const isIterable =
    typeof input === "object" && !!input && (Symbol.iterator in input || Symbol.asyncIterator in input);
  if (!isIterable) expected(place, "a list, an iterable or an async iterable of payloads");
}

export class Intake {
  /** How many payloads have been taken. */
  count = 0;
  /** Whether no more payloads will come: the input has ended or thrown, or the intake was closed. */
  isDone = false;
  /** Whether the intake was closed before the input had ended. */
  isCutShort = false;
  /** Whether the input has been asked for a payload, and is slow to give it. */
  isStalled = false;
  /** What the input threw, if it did. */
  fault: { readonly error: unknown } | undefined;
  private readonly isAsync: boolean;
  private readonly source: Iterator<unknown> | AsyncIterator<unknown>;
  private wanted = 0;
  private isReading = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `take` gets each payload. `onChange` is called when the intake changes outside of `fill`, as an async input makes it do. */
  constructor(
    input: Iterable<unknown> | AsyncIterable<unknown>,
    private readonly take: (payload: unknown, index: number) => void,
    private readonly onChange: () => void,
  ) {
    this.isAsync = Symbol.asyncIterator in input;
    this.source = Symbol.asyncIterator in input ? input[Symbol.asyncIterator]() : input[Symbol.iterator]();
  }

  /** Takes payloads until `count` reaches `limit`. An async input gives them later. */
  fill(limit: number): void {
    if (this.isDone || this.count >= limit) return;
    this.wanted = limit;
    try {
      if (!this.isAsync) while (this.wantsMore()) this.receive(this.source.next() as IteratorResult<unknown>);
      else if (!this.isReading) void this.readAsync();
    } catch (error) {
      this.failWith(error);
    }
  }

  /** Takes no more payloads, except a payload that has been asked for and comes within a second. */
  end(): void {
    this.wanted = 0;
    if (this.isReading) this.schedule(LAST_PAYLOAD_MS, () => this.close());
    else this.close();
  }

  /** Takes no more payloads, and tells the input so, which runs a generator's `finally`. */
  close(): void {
    clearTimeout(this.timer);
    if (this.isDone) return;
    this.isDone = true;
    this.isCutShort = true;
    // An async generator handles `return` only after a pending `next`, which may never end, so nothing waits here.
    Promise.resolve()
      .then(() => this.source.return?.())
      .catch((error) => this.failWith(error));
  }

  private wantsMore(): boolean {
    return !this.isDone && this.count < this.wanted;
  }

  private receive({ done, value }: IteratorResult<unknown>): void {
    if (done) this.isDone = true;
    else if (!this.isDone) this.take(value, this.count++);
  }

  private failWith(error: unknown): void {
    this.isDone = true;
    this.fault = { error };
  }

  private schedule(milliseconds: number, change: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      change();
      this.onChange();
    }, milliseconds);
  }

  private async readAsync(): Promise<void> {
    this.isReading = true;
    try {
      while (this.wantsMore()) {
        if (!this.timer) this.schedule(STALL_MS, () => this.stall());
        this.receive(await this.source.next());
        if (this.isStalled) this.onChange();
        this.isStalled = false;
      }
    } catch (error) {
      this.failWith(error);
    }
    this.isReading = false;
    clearTimeout(this.timer);
    this.timer = undefined;
    // `end` was called while the input was working on a payload.
    if (!this.wanted) this.close();
    this.onChange();
  }

  private stall(): void {
    this.isStalled = true;
    this.timer = undefined;
  }
}
