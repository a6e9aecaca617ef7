import { GqlBuildError, type GqlBuildErrorCode } from "./error.js";

/** What one call was given. */
interface Input {
  /** Opens every message: the function and its argument, such as `gqlQuery options`. */
  readonly label: string;
  /** How many selections and values have been read. */
  spent: number;
}

/** A key or an index. `null` leaves the main argument for the config, and `undefined` stays where it is. */
export type Step = string | number | null | undefined;

/** A spot in the input. It links to its parent, and becomes a path only when an error needs one. */
export interface Place {
  readonly input: Input;
  readonly parent: Place | undefined;
  readonly step: Step;
  readonly level: number;
}

export function start(label: string): Place {
  return { input: { label, spent: 0 }, parent: undefined, step: undefined, level: 0 };
}

export function at(parent: Place, step: Step): Place {
  return { input: parent.input, parent, step, level: parent.level };
}

/** A key of the config, as reached from `place`: the path starts afresh, and the depth carries on. */
export function inConfig(place: Place, key?: string): Place {
  return at(at(place, null), key);
}

/** The level below `level`, unless that is too deep. */
export function deeper(place: Place, level: number): number {
  if (level > 255) fail(place, "LIMIT_EXCEEDED", "more than 256 levels deep. Does it contain itself?");
  return level + 1;
}

/** One level of nesting further down. */
export function below(parent: Place, step?: Step): Place {
  return { input: parent.input, parent, step, level: deeper(parent, parent.level) };
}

/** Counts selections and values. Callers add one for every 64 characters of a string, which bounds the output. */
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

function spellStep(step: string | number): string {
  if (typeof step === "number") return `[${step}]`;
  return /^\w{1,80}$/.test(step) ? `.${step}` : `[${quote(step)}]`;
}

export function fail(
  place: Place,
  code: GqlBuildErrorCode,
  sentence: string,
  position?: { line: number; column: number },
): never {
  const { isInConfig, steps } = pathTo(place);
  const { label } = place.input;
  const path = (isInConfig ? "config" : "") + steps.map(spellStep).join("");
  throw new GqlBuildError(`${isInConfig ? label.replace(/\w+$/, "") : label}${path}: ${sentence}`, {
    code,
    path: path.replace(/^\./, ""),
    ...position,
  });
}

/** Refuses input of the wrong shape. */
export function expected(place: Place, what: string): never {
  fail(place, "INVALID_INPUT", `expected ${what}.`);
}
