// Sorts failures into kinds, and keeps what the job learns about each kind. Two failures are of one "kind" if their
// codes and messages are equal apart from ids, numbers and the values sent: "No book 7" and "No book 12".

import type { PartAnswer } from "../../failures/answer.js";
import { withoutParticulars } from "../../failures/blame.js";
import { valuesIn } from "../../failures/control.js";
import { codeOf } from "../../failures/signs.js";
import type { Task } from "../task.js";
import type { Attempt, Findings, State, TaskAnswer } from "./state.js";

const NOTHING_KNOWN: Findings = { badPayloadCount: 0, spreadsInRequest: false, isTemporary: false };
/**
 * Once trials have found this many bad payloads with one kind of error, the job may trust that kind without a
 * trial.
 */
export const ENOUGH_TRIALS = 3;
/** A word of a message, which may be a name such as `ann@example.com` or `acme/shop`. */
const WORD = /[\p{L}\w@-]+(?:[./:]+[\p{L}\w@-]+)*/gu;

/** The values that a request's payloads give, as variables or as strings in their text. */
function valuesSent(tasks: readonly Task[]): Set<unknown> {
  return new Set(
    tasks.flatMap(({ body: { payload } }) => [
      ...valuesIn(payload.variables),
      ...(`${payload.query}`.match(/"[^"]*"/g) ?? []).map((text) => text.slice(1, -1)),
    ]),
  );
}

/** "No user ann" and "No user bo" are one kind, where `ann` and `bo` are among the values `sent`. */
function kindOf({ status, failure, result, inside }: PartAnswer, sent: ReadonlySet<unknown>): string {
  if (!result) return `${status} ${failure?.code}`;
  // `BATCH_ABORTED` is the library's own note, which the same failure lacks when its payload goes alone.
  const errors = (inside.length ? inside : (result.errors ?? [])).filter(
    (error) => codeOf(error) !== "BATCH_ABORTED",
  );
  const words = errors.map((error) => {
    const message = `${error?.message ?? error}`.replace(WORD, (word) => (sent.has(word) ? "" : word));
    return `${codeOf(error)} ${withoutParticulars(message)}`;
  });
  return [...new Set(words)].sort().join("\n");
}

/** Adds the kind of its failure to each task's answer. */
export function withKinds(tasks: readonly Task[], answers: readonly PartAnswer[]): TaskAnswer[] {
  const sent = valuesSent(answers.some(({ reason }) => reason) ? tasks : []);
  return answers.map((answer) => ({ ...answer, kind: answer.reason ? kindOf(answer, sent) : "" }));
}

export function findingsOn({ kinds }: State, kind: string): Findings {
  return kinds.get(kind) ?? NOTHING_KNOWN;
}

export function withFinding(state: State, kind: string, finding: Partial<Findings>): State {
  return { ...state, kinds: new Map(state.kinds).set(kind, { ...findingsOn(state, kind), ...finding }) };
}

/**
 * Whether a good query has ever got this kind of error. If so, the error alone does not show that a payload
 * is bad.
 */
export function hitsGoodQueries({ spreadsInRequest, isTemporary }: Findings): boolean {
  return spreadsInRequest || isTemporary;
}

/**
 * A task that succeeds after a failure shows that the error was not its own. If the task had failed alone,
 * the error is temporary. Otherwise the error is taken to have spread from the rest of the request.
 */
export function learnFromSuccesses(given: State, { tasks, answers }: Attempt): State {
  let state = given;
  for (const [index, { lastFailure }] of tasks.entries()) {
    if (!lastFailure || answers[index].reason) continue;
    const { kind, wasAlone } = lastFailure;
    const { isTemporary, spreadsInRequest } = findingsOn(state, kind);
    // A temporary error also explains a failure in a shared request, so there is nothing more to learn.
    if (isTemporary) continue;
    if (wasAlone) state = withFinding(state, kind, { isTemporary: true });
    else if (!spreadsInRequest) state = withFinding(state, kind, { spreadsInRequest: true });
  }
  return state;
}
