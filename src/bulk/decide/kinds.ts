// Sorts failures into kinds by their words, and keeps what the job learns about each kind.
import { withoutParticulars } from "../../client/blame.js";
import { valuesIn } from "../../client/control.js";
import type { PartAnswer } from "../../client/share.js";
import { codeOf } from "../../client/signs.js";
import type { Task } from "../task.js";
import type { Attempt, Findings, State, TaskAnswer } from "./state.js";

const NOTHING_KNOWN: Findings = { ownCount: 0, comesWithCompany: false, comesWithTime: false };
/** After this many payloads have drawn a kind of error themselves, the kind needs no more trials. */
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

/** Whether a good query has met a kind of error, so that the words alone say nothing against a payload. */
export function hitsGoodQueries({ comesWithCompany, comesWithTime }: Findings): boolean {
  return comesWithCompany || comesWithTime;
}

/** A task that succeeds after a failure shows that the error was not its own. */
export function learnFromSuccesses(given: State, { tasks, answers }: Attempt): State {
  let state = given;
  for (const [index, { lastFailure }] of tasks.entries()) {
    if (!lastFailure || answers[index].reason) continue;
    const { kind, wasAlone } = lastFailure;
    const { comesWithTime, comesWithCompany } = findingsOn(state, kind);
    // Time explains a failure in company as well.
    if (comesWithTime) continue;
    if (wasAlone) state = withFinding(state, kind, { comesWithTime: true });
    else if (!comesWithCompany) state = withFinding(state, kind, { comesWithCompany: true });
  }
  return state;
}
