// Finds the largest request that a server takes: it grows until one is refused, then closes in on the limit.

export interface Sizer {
  /** The size for the next request, or 0 if that should wait for the one that is trying a new size. */
  next(): number;
  /** Call when a request starts. Returns what to call when it ends: `undefined` if that says nothing about its size. */
  start(size: number): (hasPassed: boolean | undefined) => void;
}

const FIRST_SIZE = 4;
const GROWTH = 3;
/** How many requests pass before a refused size is tried again, as its refusal may have been a passing fault. */
const FIRST_PATIENCE = 4;
const MOST_PATIENCE = 256;

export function createSizer(maxSize: number, concurrency: number): Sizer {
  /** The size that is taken to pass, and the smallest that is taken not to. */
  let safe = 0;
  let refused = Infinity;
  let patience = FIRST_PATIENCE;
  let passesInARow = 0;
  /** A refused request costs quota too, so one at a time tries a new size. */
  let trial: { readonly size: number; others: number } | undefined;

  function sizeToTry(): number {
    if (refused === Infinity) return safe ? safe * GROWTH : FIRST_SIZE;
    if (refused - safe > 1) return (safe + refused) >> 1;
    return passesInARow >= patience ? refused : safe;
  }

  function passed(size: number): void {
    passesInARow++;
    safe = Math.max(safe, size);
    if (size < refused) return;
    refused = Infinity;
    patience = FIRST_PATIENCE;
  }

  function failed(size: number, wasTrial: boolean): void {
    passesInARow = 0;
    if (wasTrial && size === refused) patience = Math.min(patience * 2, MOST_PATIENCE);
    if (size <= safe) safe = size >> 1;
    refused = Math.min(refused, size);
  }

  return {
    next() {
      if (!trial) return Math.min(maxSize, sizeToTry());
      // Many small requests would be wasted if the trial is much larger, and slow.
      const isFarAhead = trial.size > safe * 1.25;
      return isFarAhead && trial.others >= concurrency - 1 ? 0 : safe;
    },
    start(size) {
      const isTrial = size > safe;
      if (isTrial) trial = { size, others: 0 };
      else if (trial) trial.others++;
      return (hasPassed) => {
        if (isTrial) trial = undefined;
        if (hasPassed) passed(size);
        else if (hasPassed === false && size > 1) failed(size, isTrial);
      };
    },
  };
}
