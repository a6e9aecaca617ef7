import { do_not_optimize, measure } from "mitata";

const ROUNDS = 15;

/** Reading a character makes the engine pay for any lazily joined string. */
export const consume = (text: string): void => do_not_optimize(text.charCodeAt(text.length >> 1));

/** Nanoseconds a call for each named function. They take turns, and each keeps the median of its rounds' means. */
export async function compare(contenders: Record<string, () => unknown>): Promise<Record<string, number>> {
  const rounds = new Map<string, number[]>(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const { avg } = await measure(run, { min_cpu_time: 6e7, min_samples: 5, gc: false });
      rounds.get(name)?.push(avg);
    }
  }
  return Object.fromEntries(
    [...rounds].map(([name, means]) => [name, means.sort((a, b) => a - b)[ROUNDS >> 1]]),
  );
}

export function duration(nanoseconds: number): string {
  if (nanoseconds >= 1e9) return `${(nanoseconds / 1e9).toPrecision(3)} s`;
  const [size, unit] = nanoseconds < 1e3 ? [1, "ns"] : nanoseconds < 1e6 ? [1e3, "µs"] : [1e6, "ms"];
  return `${(nanoseconds / size).toPrecision(3)} ${unit}`;
}

export const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

export function header(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}
