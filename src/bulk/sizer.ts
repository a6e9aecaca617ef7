// Finds the largest request that a server takes, counted in payloads. Sizes triple until a size is refused, and then
// close in on the limit by halves. Under a limit of 40, the new sizes tried are
// 4, 12, 36, 100, 68, 52, 44, 40, 42 and 41.

export interface Sizer {
  /** The size for the next request, or 0 if that should wait for the request that is trying a new size. */
  next(): number;
  /** Call when a request starts. Returns what to call when it ends. */
  start(size: number): () => void;
  passed(size: number, milliseconds: number): void;
  /**
   * Notes a refusal. Returns whether that size had passed before, in which case the server may just be
   * overloaded.
   */
  refused(size: number): boolean;
  /** Sets a size that no later request exceeds. */
  limit(size: number): void;
}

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

export function createSizer(maxSize: number, concurrency: number): Sizer {
  let ceiling = maxSize;
  /** The largest size that is believed to pass. */
  let safeSize = 0;
  /** The smallest size that is believed to be refused. */
  let refusedSize = Infinity;
  /** The largest size that should be answered within `LONGEST_MS`, at the speed last measured. */
  let largestInTime = Infinity;
  let passesBeforeRetry = FIRST_PASSES_BEFORE_RETRY;
  let passesInARow = 0;
  /**
   * The request in flight that tries a new size, and how many requests have started since. A refused request
   * costs quota too, so there is one probe at a time.
   */
  let probe: { readonly size: number; startedSince: number } | undefined;

  function sizeToTry(): number {
    if (refusedSize === Infinity) return Math.max(FIRST_SIZE, safeSize * GROWTH);
    if (refusedSize - safeSize > 1) return (safeSize + refusedSize) >> 1;
    return passesInARow >= passesBeforeRetry ? refusedSize : safeSize;
  }

  return {
    next() {
      if (!probe) return Math.min(ceiling, sizeToTry(), Math.max(safeSize, largestInTime, 1));
      // If a much larger probe passes, requests of the old size will have been a waste, so few go beside a slow probe.
      const isFarAhead = probe.size > safeSize * 1.25;
      const mostOthers = safeSize < SMALL_SIZE ? 0 : concurrency - 1;
      return isFarAhead && probe.startedSince >= mostOthers ? 0 : Math.min(ceiling, safeSize);
    },
    start(size) {
      const isProbe = size > safeSize;
      if (isProbe) probe = { size, startedSince: 0 };
      else if (probe) probe.startedSince++;
      return () => {
        if (isProbe) probe = undefined;
      };
    },
    passed(size, milliseconds) {
      passesInARow++;
      if (size >= safeSize) largestInTime = Math.floor((size * LONGEST_MS) / milliseconds);
      safeSize = Math.max(safeSize, size);
      if (size < refusedSize) return;
      refusedSize = Infinity;
      passesBeforeRetry = FIRST_PASSES_BEFORE_RETRY;
    },
    refused(size) {
      const hadPassed = size <= safeSize;
      if (size === 1) return hadPassed;
      passesInARow = 0;
      if (size === refusedSize) passesBeforeRetry = Math.min(passesBeforeRetry * 2, MOST_PASSES_BEFORE_RETRY);
      if (hadPassed) safeSize = size >> 1;
      refusedSize = Math.min(refusedSize, size);
      return hadPassed;
    },
    limit(size) {
      ceiling = Math.min(ceiling, size);
    },
  };
}
