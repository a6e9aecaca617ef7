// Fetches the later pages of one list, in order. Where their places are known ahead, many share a request.
import type { Field } from "../../language/nodes.js";
import type { Outcome } from "../outcome.js";
import type { Asker, Question } from "./ask.js";
import type { Continuation } from "./continuation.js";
import { grow } from "./sizes.js";
import type { Walk } from "./walk.js";

export interface Fetched {
  readonly outcome: Outcome;
  readonly at: unknown;
  readonly fields: readonly Field[];
}

/** Pages past the end cost quota too, so the number asked for at once grows only as guesses prove right. */
const GROWTH = 3;
/** How many pages pass before a larger size is tried again. It doubles each time that is refused. */
const FIRST_PATIENCE = 2;

/** The consumer gives each page to `walk` before it asks for the next. `mostAhead` gives a number of pages. */
export async function* fetchLaterPages(
  walk: Walk,
  { field, depth, write }: Continuation,
  asker: Asker,
  mostAhead: () => number,
): AsyncGenerator<Fetched> {
  let fields: readonly Field[] = [field];
  let [ahead, passes, patience] = [1, 0, FIRST_PATIENCE];
  const questionFor = (at: unknown): Question => ({
    fields,
    depth,
    write: (each) => write(each as Field[], at),
  });

  while (walk.next(1).length) {
    const larger = passes >= patience ? grow(fields) : fields;
    const isGrowing = larger !== fields;
    if (isGrowing) [fields, ahead, passes] = [larger, 1, 0];
    const asked = walk
      .next(Math.min(ahead, mostAhead()))
      .map((at) => ({ at, answer: asker.ask(questionFor(at)) }));
    ahead *= GROWTH;

    const askedWith = fields;
    for (const { at, answer } of asked) {
      // A page of another length than was guessed moves all that follow it.
      if (fields !== askedWith || at !== walk.next(1)[0]) {
        ahead = 1;
        break;
      }
      const mended = await asker.mend(questionFor(at), await answer);
      const hasShrunk = mended.fields !== fields;
      fields = mended.fields as Field[];
      passes = hasShrunk ? 0 : passes + 1;
      if (isGrowing) patience = hasShrunk ? patience * 2 : FIRST_PATIENCE;
      yield { outcome: mended.outcome, at, fields };
    }
  }
}
