// Finds the largest request that a server takes, counted in payloads. Sizes triple until a size is refused, and then
// close in on the limit by halves. Under a limit of 40, the new sizes tried are
// 4, 12, 36, 100, 68, 52, 44, 40, 42 and 41.

const FIRST_SIZE = 4;
const GROWTH = 3;
/** Requests below this size are not worth sending while a much larger size is being tried. */
const SMALL_SIZE = 20;
/**
 * How many requests must pass before a refused size is tried again, in case the refusal was a passing fault.
 * The number doubles each time that size is refused.
 */
const FIRST_PASSES_BEFORE_RETRY = 4;
const MOST_PASSES_BEFORE_RETRY = 256;
/**
 * Requests grow no further than would take this long. GitHub ends a request after ten seconds, and charges
 * extra for it.
 */
const LONGEST_MS = 4000;

export class Sizer {
  /** The largest size that is believed to pass. */
  private safeSize = 0;
  /** The smallest size that is believed to be refused. */
  private refusedSize = Infinity;
  /** The largest size that should be answered within `LONGEST_MS`, at the speed last measured. */
  private largestInTime = Infinity;
  private passesBeforeRetry = FIRST_PASSES_BEFORE_RETRY;
  private passesInARow = 0;
  /**
   * The request in flight that tries a new size, and how many requests have started since. A refused request
   * costs quota too, so there is one probe at a time.
   */
  private probe: { readonly size: number; startedSince: number } | undefined;

  constructor(
    private ceiling: number,
    private readonly concurrency: number,
  ) {}

  /** The size for the next request, or 0 if that should wait for the request that is trying a new size. */
  next(): number {
    const { probe, ceiling, safeSize } = this;
    if (!probe) return Math.min(ceiling, this.sizeToTry(), Math.max(safeSize, this.largestInTime, 1));
    // If a much larger probe passes, requests of the old size will have been a waste, so few go beside a slow probe.
    const isFarAhead = probe.size > safeSize * 1.25;
    const mostOthers = safeSize < SMALL_SIZE ? 0 : this.concurrency - 1;
    return isFarAhead && probe.startedSince >= mostOthers ? 0 : Math.min(ceiling, safeSize);
  }

  /** Call when a request starts. Returns what to call when it ends. */
  start(size: number): () => void {
    const isProbe = size > this.safeSize;
    if (isProbe) this.probe = { size, startedSince: 0 };
    else if (this.probe) this.probe.startedSince++;
    return () => {
      if (isProbe) this.probe = undefined;
    };
  }

  passed(size: number, milliseconds: number): void {
    this.passesInARow++;
    if (size >= this.safeSize) this.largestInTime = Math.floor((size * LONGEST_MS) / milliseconds);
    this.safeSize = Math.max(this.safeSize, size);
    if (size < this.refusedSize) return;
    this.refusedSize = Infinity;
    this.passesBeforeRetry = FIRST_PASSES_BEFORE_RETRY;
  }

  /** Notes a refusal. Returns whether that size had passed before, in which case the server may just be overloaded. */
  refused(size: number): boolean {
    const hadPassed = size <= this.safeSize;
    if (size === 1) return hadPassed;
    this.passesInARow = 0;
    if (size === this.refusedSize)
      this.passesBeforeRetry = Math.min(this.passesBeforeRetry * 2, MOST_PASSES_BEFORE_RETRY);
    if (hadPassed) this.safeSize = size >> 1;
    this.refusedSize = Math.min(this.refusedSize, size);
    return hadPassed;
  }

  /** Sets a size that no later request exceeds. */
  limit(size: number): void {
    this.ceiling = Math.min(this.ceiling, size);
  }

  private sizeToTry(): number {
    const { safeSize, refusedSize } = this;
    if (refusedSize === Infinity) return Math.max(FIRST_SIZE, safeSize * GROWTH);
    if (refusedSize - safeSize > 1) return (safeSize + refusedSize) >> 1;
    return this.passesInARow >= this.passesBeforeRetry ? refusedSize : safeSize;
  }
}
