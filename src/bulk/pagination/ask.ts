// Asks for pages through a job's runner, and for smaller ones when they are refused.
import type { Endpoint } from "../../client/endpoint.js";
import type { GqlRequestError } from "../../client/error.js";
import type { Selection } from "../../language/nodes.js";
import type { BulkSettings } from "../options.js";
import type { Outcome } from "../outcome.js";
import { createRunner } from "../runner.js";
import type { PagedQuery } from "./query.js";
import { shrink } from "./sizes.js";

type Selections = readonly Selection[];

export interface Question {
  /** The fields whose pages may be made smaller, and how many fields `write` puts above them. */
  readonly fields: Selections;
  readonly depth: number;
  write(fields: Selections): Selections;
}

export interface Asker {
  ask(question: Question): Promise<Outcome>;
  /** Asks for less until that helps. If it never does, the first outcome stands. */
  mend(question: Question, first: Outcome): Promise<{ outcome: Outcome; fields: Selections }>;
  close(): void;
}

export function createAsker(endpoint: Endpoint, query: PagedQuery, settings: BulkSettings): Asker {
  // An answer that is still to come may bring more to ask for.
  const runner = createRunner(endpoint, settings, {
    hasMore: (inFlight) => inFlight > 0,
    total: () => undefined,
  });
  let pump: ReturnType<typeof setTimeout> | undefined;

  function ask({ fields, depth, write }: Question): Promise<Outcome> {
    const payload = query.payloadFor(write(fields));
    const canShrink = (error: GqlRequestError): boolean => shrink(fields, error, depth) !== fields;
    // Whatever else one answer calls for is asked before this runs.
    pump ??= setTimeout(() => {
      pump = undefined;
      runner.pump();
    });
    return new Promise((settle) => runner.add(payload, { index: 0, canShrink, settle }));
  }

  return {
    ask,
    async mend(question, first) {
      let [outcome, { fields }] = [first, question];
      while (outcome.status === "failed") {
        const smaller = shrink(fields, outcome.error, question.depth);
        if (smaller === fields) break;
        fields = smaller;
        outcome = await ask({ ...question, fields });
      }
      const isInVain =
        outcome.status === "failed" && first.data && outcome.error.message === first.error?.message;
      return isInVain ? { outcome: first, fields: question.fields } : { outcome, fields };
    },
    close() {
      runner.close();
      clearTimeout(pump);
    },
  };
}
