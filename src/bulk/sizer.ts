// Finds the largest request that a server takes: it grows until one is refused, then closes in on the limit.

export interface Sizer {
  /** The size for the next request, or 0 if that should wait for the request that is trying a new size. */
  next(): number;
  /** Call when a request starts. Returns what to call when it ends. */
  start(size: number): () => void;
  passed(size: number, milliseconds: number): void;
  /** Returns whether that size had passed before, so that something else may be at fault. */
  refused(size: number): boolean;
  limit(size: number): void;
}

const FIRST_SIZE = 4;
const GROWTH = 3;
/** A request below this size is not worth sending while a larger one is being tried. */
const SMALL_SIZE = 20;
/** How many requests pass before a refused size is tried again, as its refusal may have been a passing fault. */
const FIRST_PATIENCE = 4;
const MOST_PATIENCE = 256;
/** Requests grow no further than would take this long. GitHub ends one after ten seconds, and charges extra for it. */
const LONGEST_MS = 4000;

export function createSizer(maxSize: number, concurrency: number): Sizer {
  let most = maxSize;
  /** The size that is taken to pass, the smallest that is taken not to, and the largest that would be in time. */
  let safe = 0;
  let refused = Infinity;
  let timely = Infinity;
  let patience = FIRST_PATIENCE;
  let passesInARow = 0;
  /** A refused request costs quota too, so one request at a time tries a new size. */
  let probe: { readonly size: number; others: number } | undefined;

  function sizeToTry(): number {
    if (refused === Infinity) return Math.max(FIRST_SIZE, safe * GROWTH);
    if (refused - safe > 1) return (safe + refused) >> 1;
    return passesInARow >= patience ? refused : safe;
  }

  return {
    next() {
      if (!probe) return Math.min(most, sizeToTry(), Math.max(safe, timely, 1));
      // Many small requests would be wasted if the probe is much larger, and slow.
      const isFarAhead = probe.size > safe * 1.25;
      const mostOthers = safe < SMALL_SIZE ? 0 : concurrency - 1;
      return isFarAhead && probe.others >= mostOthers ? 0 : Math.min(most, safe);
    },
    start(size) {
      const isProbe = size > safe;
      if (isProbe) probe = { size, others: 0 };
      else if (probe) probe.others++;
      return () => {
        if (isProbe) probe = undefined;
      };
    },
    passed(size, milliseconds) {
      passesInARow++;
      if (size >= safe) timely = Math.floor((size * LONGEST_MS) / milliseconds);
      safe = Math.max(safe, size);
      if (size < refused) return;
      refused = Infinity;
      patience = FIRST_PATIENCE;
    },
    refused(size) {
      const hadPassed = size <= safe;
      if (size === 1) return hadPassed;
      passesInARow = 0;
      if (size === refused) patience = Math.min(patience * 2, MOST_PATIENCE);
      if (hadPassed) safe = size >> 1;
      refused = Math.min(refused, size);
      return hadPassed;
    },
    limit(size) {
      most = Math.min(most, size);
    },
  };
}
