// Reads the numbers, durations and dates in a response's headers.

const UNIT_MS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION = /^(\d+(?:\.\d+)?) ?(ms|s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?)?$/;

/** In milliseconds. A bare number is seconds. @envelop/rate-limiter writes its window with a unit: `1m`. */
export function readDuration(text: string | null | undefined): number | undefined {
  const [, count, unit = "s"] = DURATION.exec(text?.toLowerCase() ?? "") ?? [];
  return count ? Number(count) * (UNIT_MS[unit] ?? UNIT_MS[unit[0]]) : undefined;
}

/** HTTP dates are in GMT, though the asctime form does not say so. */
export function dateIn(headers: Headers, name: string): number | undefined {
  const text = headers.get(name) ?? "";
  if (!/\d:\d\d/.test(text)) return undefined;
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text) || undefined;
}

/** The time until a moment on the server's clock. `Date` has whole seconds, so it counts only when ours is well off. */
export function timeUntil(moment: number | undefined, headers: Headers): number | undefined {
  const ours = Date.now();
  const theirs = dateIn(headers, "date") ?? ours;
  return moment && Math.max(0, moment - (Math.abs(theirs - ours) > 5000 ? theirs : ours));
}

export function longest(waits: readonly (number | undefined)[]): number | undefined {
  const given = waits.filter((wait) => wait !== undefined);
  return given.length ? given.reduce((a, b) => Math.max(a, b)) : undefined;
}
