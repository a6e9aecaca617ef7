// Asks for pages through a job's runner, and for smaller ones when they are refused.

import type { BulkSettings } from "../../bulk/options.js";
import type { Outcome } from "../../bulk/outcome.js";
import { Runner } from "../../bulk/runner.js";
import type { Waiter } from "../../bulk/task.js";
import type { GqlRequestError } from "../../failures/error.js";
import type { Endpoint } from "../../http/endpoint.js";
import type { Selection } from "../../language/nodes.js";
import type { GqlError } from "../../types/response.js";
import { isInItem } from "../field-errors.js";
import type { PagedQuery } from "../plan/query.js";
import { type Failure, shrink } from "./sizes.js";

type Selections = readonly Selection[];

export interface PageRequest {
  /** The fields whose pages may be made smaller, and how many fields `write` puts above them. */
  readonly fields: Selections;
  readonly depth: number;
  /** Gives the roots of the query for these fields. */
  write(fields: Selections): Selections;
  /** Whether a failure is an answer in itself, so that no smaller page is tried. */
  isAnswer?(failure: GqlRequestError): boolean;
  /** Whether the caller has another query to try after a failure, so that the runner need not prove whose fault it was. */
  readonly hasFallback?: boolean;
  /** Whether the page may lie past the end of its list, so that a 404 is about the page and not about the URL. */
  readonly mayBeMissing?: boolean;
}

/** The key of the field at which an error inside an item points, as `parts` for the path `rows.7.parts`. */
function fieldInItem(error: GqlError): unknown {
  return isInItem(error) ? error.path?.at(-1) : undefined;
}

export class Asker {
  private readonly runner: Runner;
  /** Inner lists that failed for some item at every size, as a forbidden one does. They are not halved again. */
  private readonly failingAtAnySize = new Set<unknown>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    endpoint: Endpoint,
    private readonly query: PagedQuery,
    settings: BulkSettings,
  ) {
    // While a request is in flight, its answer may call for more pages, so a request that is not full waits.
    const hasMore = (inFlight: number): boolean => inFlight > 0;
    this.runner = new Runner(endpoint, settings, { hasMore, total: () => undefined, naming: query.naming });
  }

  private smaller({ fields, depth }: PageRequest, failure: Failure): Selections | undefined {
    const result = shrink(fields, failure, depth, (error) => this.failingAtAnySize.has(fieldInItem(error)));
    return result === fields ? undefined : result;
  }

  ask(request: PageRequest): Promise<Outcome> {
    const { mayBeMissing } = request;
    const payload = this.query.payloadFor(request.write(request.fields));
    const canShrink = (error: GqlRequestError): boolean =>
      request.hasFallback || (!request.isAnswer?.(error) && !!this.smaller(request, error));
    // An error inside an item shows that the server is up, so a smaller page can be asked for with no check of that.
    const accepts: Waiter["accepts"] = ({ errors }) =>
      errors.every(isInItem) && !!this.smaller(request, { reason: "rejected", errors });
    // The timer gives all other pages that the same answer calls for the chance to share one HTTP request with this page.
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.runner.pump();
    });
    return new Promise((settle) =>
      this.runner.add(payload, { index: 0, canShrink, accepts, mayBeMissing, settle }),
    );
  }

  /** Asks for smaller pages until that helps. If it never does, the first outcome stands. */
  async retrySmaller(
    request: PageRequest,
    first: Outcome,
  ): Promise<{ outcome: Outcome; fields: Selections }> {
    let [outcome, { fields }] = [first, request];
    while (outcome.status === "failed" && !request.isAnswer?.(outcome.error)) {
      const halved = this.smaller({ ...request, fields }, outcome.error);
      if (!halved) break;
      fields = halved;
      outcome = await this.ask({ ...request, fields });
    }
    if (outcome === first || outcome.status !== "failed" || !first.data) return { outcome, fields };
    for (const key of outcome.error.errors.map(fieldInItem))
      if (key !== undefined) this.failingAtAnySize.add(key);
    const isInVain = outcome.error.message === first.error?.message;
    return isInVain ? { outcome: first, fields: request.fields } : { outcome, fields };
  }

  close(): void {
    this.runner.close();
    clearTimeout(this.timer);
  }
}
