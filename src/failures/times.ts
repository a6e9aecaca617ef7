// Reads the numbers, durations and dates in a response's headers.

const UNIT_MS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION = /^(\d+(?:\.\d+)?) ?(ms|s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?)?$/;

/** Reads a duration into milliseconds: `"2"` is 2000, and `"1m"`, as @envelop/rate-limiter writes it, is 60000. */
export function readDuration(text: string | null | undefined): number | undefined {
  const [, count, unit = "s"] = DURATION.exec(text?.toLowerCase() ?? "") ?? [];
  return count ? Number(count) * (UNIT_MS[unit] ?? UNIT_MS[unit[0]]) : undefined;
}

/**
 * The date in a header, in epoch milliseconds. HTTP dates are in GMT, though the form `Sun Nov 6 08:49:37 1994` does
 * not say so.
 */
export function dateIn(headers: Headers, name: string): number | undefined {
  const text = headers.get(name) ?? "";
  if (!/\d:\d\d/.test(text)) return undefined;
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text) || undefined;
}

/**
 * Milliseconds until `moment`, which is a time on the server's clock. The `Date` header gives that clock only to the
 * second, so the local clock is used unless the two differ by more than five seconds.
 */
export function timeUntil(moment: number | undefined, headers: Headers): number | undefined {
  const ours = Date.now();
  const theirs = dateIn(headers, "date") ?? ours;
  return moment && Math.max(0, moment - (Math.abs(theirs - ours) > 5000 ? theirs : ours));
}

export function longest(waits: readonly (number | undefined)[]): number | undefined {
  const given = waits.filter((wait) => wait !== undefined);
  return given.length ? given.reduce((a, b) => Math.max(a, b)) : undefined;
}
