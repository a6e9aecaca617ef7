// `requestEach` and `requestAll`. One call of either is a "job": intake.ts reads the payloads, runner.ts sends them,
// and this file yields their outcomes in the order of the input.
import type { Client } from "../client/client.js";
import { start } from "../errors/place.js";
import { GqlRequestError } from "../failures/error.js";
import { type Endpoint, endpointOf } from "../http/endpoint.js";
import type { DocumentBody, WithRightVariables } from "../types/document.js";
import type { ResultOf } from "../types/payload.js";
import type { RequestBody } from "../types/response.js";
import { isArray } from "../values/objects.js";
import type { MakeError } from "./backlog.js";
import { checkIterable, Intake } from "./intake.js";
import { type BulkOptions, type BulkSettings, readBulkSettings } from "./options.js";
import type { ItemOf, Outcome, Outcomes } from "./outcome.js";
import { Runner } from "./runner.js";

type Payloads<Body = DocumentBody> = Iterable<Body> | AsyncIterable<Body>;

/**
 * A job reads at most this many times `maxSize * concurrency` payloads ahead of its consumer, which bounds
 * its memory.
 */
const ROUNDS_AHEAD = 4;

async function* runJob(
  endpoint: Endpoint,
  payloads: Payloads,
  settings: BulkSettings,
): AsyncGenerator<Outcome, void, undefined> {
  const mostAhead = Math.min(settings.maxSize * settings.concurrency * ROUNDS_AHEAD, 20_000);
  const outcomes = new Map<number, Outcome>();
  let nextIndex = 0;
  let stopped: MakeError | undefined;
  let hasUnsent = false;
  let wake: (() => void) | undefined;

  function settle(outcome: Outcome): void {
    outcomes.set(outcome.index, outcome);
    hasUnsent ||= outcome.status === "unsent";
    if (outcome.index === nextIndex) wake?.();
  }
  const intake: Intake = new Intake(
    payloads,
    (payload, index) => runner.add(payload as DocumentBody, { index, settle }),
    () => {
      runner.pump();
      wake?.();
    },
  );
  const runner: Runner = new Runner(endpoint, settings, {
    hasMore(inFlight) {
      // The job may read no further ahead until the consumer gets its next outcome, which is still in the queue.
      const isBlocked = intake.count >= nextIndex + mostAhead && !inFlight && !outcomes.has(nextIndex);
      return !intake.isDone && !intake.isStalled && !isBlocked;
    },
    total: () => (isArray(payloads) ? payloads.length : intake.isDone ? intake.count : undefined),
    onStop(failure) {
      // An array is read to its end, so that each payload is reported as `unsent`. Any other input may have no end.
      if (!isArray(payloads)) {
        stopped = failure;
        intake.end();
      }
      wake?.();
    },
  });

  try {
    for (;;) {
      if (!stopped) intake.fill(nextIndex + mostAhead);
      runner.pump();
      const outcome = outcomes.get(nextIndex);
      if (outcome) {
        outcomes.delete(nextIndex++);
        yield outcome;
      } else if (intake.isDone && nextIndex === intake.count) break;
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
    if (intake.fault) throw intake.fault.error;
    // The job ended early, but no outcome is `unsent`. Without an error, the caller would take the job for complete.
    if (stopped && intake.isCutShort && !hasUnsent) throw stopped();
  } finally {
    runner.close();
    intake.close();
  }
}

function startJob(
  caller: string,
  client: Client,
  payloads: Payloads,
  options: BulkOptions | null | undefined,
): AsyncGenerator<Outcome, void, undefined> {
  checkIterable(start(`${caller} payloads`), payloads);
  return runJob(endpointOf(caller, client), payloads, readBulkSettings(start(`${caller} options`), options));
}

/**
 * Sends any number of payloads within a server's limits, and yields their outcomes in order.
 * It reads ahead only a little. Leaving the loop stops the job.
 *
 * @example
 * for await (const { status, data } of requestEach(client, payloads())) if (status === "done") save(data);
 */
export function requestEach<P extends Payloads>(
  client: Client,
  payloads: P & WithRightVariables<ItemOf<P>>,
  options?: BulkOptions | null,
): AsyncGenerator<Outcome<ResultOf<ItemOf<P>>>, void, undefined>;
export function requestEach<P extends Payloads<RequestBody>>(
  client: Client,
  payloads: P,
  options?: BulkOptions | null,
): AsyncGenerator<Outcome<ResultOf<ItemOf<P>>>, void, undefined>;
export function requestEach(client: Client, payloads: Payloads, options?: BulkOptions | null): unknown {
  return startJob("requestEach", client, payloads, options);
}

/**
 * Sends any number of payloads within a server's limits, and resolves to their outcomes in order.
 *
 * @example
 * const outcomes = await requestAll(client, ids.map((id) => gqlQuery({ operation: "book", variables: { id }, fields })));
 */
export function requestAll<const P extends Payloads>(
  client: Client,
  payloads: P & WithRightVariables<ItemOf<P>>,
  options?: BulkOptions | null,
): Promise<Outcomes<P>>;
export function requestAll<const P extends Payloads<RequestBody>>(
  client: Client,
  payloads: P,
  options?: BulkOptions | null,
): Promise<Outcomes<P>>;
export async function requestAll(
  client: Client,
  payloads: Payloads,
  options?: BulkOptions | null,
): Promise<unknown> {
  const job = startJob("requestAll", client, payloads, options);
  const outcomes: Outcome[] = [];
  try {
    for await (const outcome of job) outcomes.push(outcome);
  } catch (cause) {
    const message = `The job ended before its payloads did, and data holds the outcomes so far: ${(cause as Error)?.message}`;
    throw new GqlRequestError("ABORTED", message, { cause, data: outcomes });
  }
  return outcomes;
}
