// Tracks where in the caller's input each thing was read, so that an error can give a path such as
// `gqlQuery options[1].fields[2]`. The limits on depth and size ride on the same places: every function that reads
// input already has a place, and needs that place for the error when a limit is passed.
import { GqlBuildError, type GqlBuildErrorCode } from "./error.js";

/** The whole input of one call, which all its places share. This is where the call's size is counted. */
interface Input {
  /** Opens every message: the function and its argument, such as `gqlQuery options`. */
  readonly label: string;
  /** How many selections and values have been read so far. `spend` adds to this count. */
  spent: number;
}

/**
 * The way from a place to its child: an object's key or a list's index. `null` restarts the path at `config`,
 * and `undefined` adds nothing to the path.
 */
export type Step = string | number | null | undefined;

/**
 * A position in the input, which never changes. `parent` and `step` give its path, which is put together only for an
 * error. `level` and `input` serve the limits.
 */
export interface Place {
  readonly input: Input;
  readonly parent: Place | undefined;
  readonly step: Step;
  /** The depth of nesting, which `below` raises and `at` does not. */
  readonly level: number;
}

/** The place of a call's main argument, with a new count of size: `start("gqlQuery options")`. */
export function start(label: string): Place {
  return { input: { label, spent: 0 }, parent: undefined, step: undefined, level: 0 };
}

/** The place of a key or an index of `parent`, at the same depth. */
export function at(parent: Place, step: Step): Place {
  return { input: parent.input, parent, step, level: parent.level };
}

/**
 * The place of `config[key]`, or of the config itself. The depth of `place` is kept, so that a fragment from
 * the config counts as nested where it is spread.
 */
export function inConfig(place: Place, key?: string): Place {
  return at(at(place, null), key);
}

/** Returns `level + 1`, or throws at `place` if that would pass the limit on depth. */
export function deeper(place: Place, level: number): number {
  if (level > 255) fail(place, "LIMIT_EXCEEDED", "more than 256 levels deep. Does it contain itself?");
  return level + 1;
}

/** The place of a key or an index of `parent`, one level deeper. Throws past the limit on depth. */
export function below(parent: Place, step?: Step): Place {
  return { input: parent.input, parent, step, level: deeper(parent, parent.level) };
}

/**
 * Adds `items` selections or values to the call's count, and throws past a million. Callers count every 64
 * characters of a string as one more item, so that the limit also bounds the length of the output.
 */
export function spend(place: Place, items: number): void {
  place.input.spent += items;
  if (place.input.spent > 1e6)
    fail(place, "LIMIT_EXCEEDED", "more than a million selections or values. Split the request.");
}

/** Quotes a name for a message, cut short so that hostile input cannot flood a log. */
export function quote(text: string): string {
  return JSON.stringify(text.slice(0, 80));
}

/** The keys and indexes that lead to a place, from the main argument or from the config. */
export function pathTo(place: Place): { isInConfig: boolean; steps: (string | number)[] } {
  const steps: (string | number)[] = [];
  let next: Place | undefined = place;
  for (; next && next.step !== null; next = next.parent) if (next.step !== undefined) steps.push(next.step);
  return { isInConfig: !!next, steps: steps.reverse() };
}

/** `0` gives `[0]`, `"id"` gives `.id`, and `"a b"` gives `["a b"]`. */
function printStep(step: string | number): string {
  if (typeof step === "number") return `[${step}]`;
  return /^\w{1,80}$/.test(step) ? `.${step}` : `[${quote(step)}]`;
}

/**
 * A place as messages give it: `gqlQuery options[1].fields[2]`. For a place in the config, the last word of the label
 * is replaced: `gqlQuery options` becomes `gqlQuery config.fragments[0]`.
 */
export function describePlace(place: Place): { text: string; path: string } {
  const { isInConfig, steps } = pathTo(place);
  const { label } = place.input;
  const path = (isInConfig ? "config" : "") + steps.map(printStep).join("");
  return { text: (isInConfig ? label.replace(/\w+$/, "") : label) + path, path: path.replace(/^\./, "") };
}

/** Throws a `GqlBuildError` whose message is the place and then `sentence`. */
export function fail(
  place: Place,
  code: GqlBuildErrorCode,
  sentence: string,
  details?: { line?: number; column?: number; cause?: unknown },
): never {
  const { text, path } = describePlace(place);
  throw new GqlBuildError(`${text}: ${sentence}`, { code, path, ...details });
}

/** Refuses input of the wrong shape. */
export function expected(place: Place, what: string): never {
  fail(place, "INVALID_INPUT", `expected ${what}.`);
}
