import { GqlBuildError, type GqlBuildErrorCode } from "./error.js";

/** One pass over a caller's input. */
export interface Walk {
  /** Opens every message: the function and its argument, such as `gqlQuery options`. */
  readonly label: string;
  /** How many selections and values have been read. */
  spent: number;
}

/** A key or an index. `null` leaves the main argument for the config. */
type Step = string | number | null;

/** A spot in the input. It links to its parent, and becomes a path only when an error needs one. */
export interface Place<W extends Walk = Walk> {
  readonly walk: W;
  readonly parent: Place<W> | undefined;
  readonly step: Step | undefined;
  readonly level: number;
}

export function start<W extends Walk>(walk: W): Place<W> {
  return { walk, parent: undefined, step: undefined, level: 0 };
}

export function at<W extends Walk>(parent: Place<W>, step?: Step, level: number = parent.level): Place<W> {
  return { walk: parent.walk, parent, step, level };
}

/** The config, as reached from `place`: the path starts afresh, and the depth carries on. */
export function inConfig<W extends Walk>(place: Place<W>): Place<W> {
  return at(place, null);
}

/** One level of nesting further down. */
export function below<W extends Walk>(parent: Place<W>, step?: Step): Place<W> {
  if (parent.level > 255)
    fail(parent, "LIMIT_EXCEEDED", "more than 256 levels deep. Does it contain itself?");
  return at(parent, step, parent.level + 1);
}

/** Counts selections and values. Callers add one for every 64 characters of a string, which bounds the output. */
export function spend(place: Place, items: number): void {
  place.walk.spent += items;
  if (place.walk.spent > 1e6)
    fail(place, "LIMIT_EXCEEDED", "more than a million selections or values. Split the request.");
}

/** Quotes a name for a message, cut short so that hostile input cannot flood a log. */
export function quote(text: string): string {
  return JSON.stringify(text.slice(0, 80));
}

export function fail(
  place: Place,
  code: GqlBuildErrorCode,
  sentence: string,
  position?: { line: number; column: number },
): never {
  let { label } = place.walk;
  let path = "";
  for (let next: Place | undefined = place; next; next = next.parent) {
    const { step } = next;
    if (step === null) {
      label = label.replace(/\w+$/, "");
      path = `config${path}`;
      break;
    }
    if (typeof step === "number") path = `[${step}]${path}`;
    if (typeof step === "string") path = (/^\w{1,80}$/.test(step) ? `.${step}` : `[${quote(step)}]`) + path;
  }
  throw new GqlBuildError(`${label}${path}: ${sentence}`, {
    code,
    path: path.replace(/^\./, ""),
    ...position,
  });
}

/** Refuses input of the wrong shape. */
export function expected(place: Place, what: string): never {
  fail(place, "INVALID_INPUT", `expected ${what}.`);
}
