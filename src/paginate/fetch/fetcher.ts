// Fetches what the walk of one list needs. Where the starts of pages are known ahead, many share a request.

import { abortedBy } from "../../bulk/backlog.js";
import type { Outcome } from "../../bulk/outcome.js";
import { hasPath } from "../../failures/answer.js";
import { amend, type GqlRequestError } from "../../failures/error.js";
import type { Field } from "../../language/nodes.js";
import { isInItem, tolerated } from "../field-errors.js";
import { withArgument } from "../plan/arguments.js";
import { sizeAskedBy, sizePathOf } from "../styles/choose.js";
import type { KeptPage } from "../walk/list.js";
import type { Read, Reading, Steps } from "../walk/reads.js";
import type { Walk } from "../walk/walk.js";
import type { PageRequest } from "./asker.js";
import { Continuation } from "./continuation.js";
import type { Refetch } from "./owners.js";
import { grow } from "./sizes.js";

/** Each round asks for this many times as many pages as the round before. */
const GROWTH = 3;
/** Pages past the end cost quota too. With no total, a round is at most 4 pages, or 60% of the pages read so far. */
const MOST_BLIND_PAGES = 4;
const MOST_BLIND_SHARE = 0.6;
/** The most items of one list that are asked for ahead. This bounds the memory of `pages`. */
const MOST_AHEAD = 20_000;
/** How many pages pass before a halved size is doubled again. This number doubles each time that is refused. */
const FIRST_PATIENCE = 2;

/** Yields each later page that the walk keeps, with the field that asked for it. */
export async function* laterPagesOf(walk: Walk): AsyncGenerator<KeptPage & { field: Field }> {
  const second = walk.next();
  if (!second && !walk.endsAtAddedSize()) return;
  let refetch: Refetch | undefined;
  try {
    refetch = walk.list.crawl.owners.refetchFor(walk.list.found);
  } catch (error) {
    if (second && !second.isOptional) throw error;
    return walk.endOutOfReach();
  }
  const fetcher = new Fetcher(walk, refetch);
  const turn = second && refetch?.state.takeTurn(second, () => fetcher.tryRefetch(refetch));
  if (turn && !(await turn)) return walk.endOutOfReach();
  fetcher.askAhead();
  await fetcher.serve(walk.begin());
  do {
    const pages = walk.next() ? await fetcher.takeNext() : [];
    await fetcher.serve(walk.checkEnd());
    for (const page of pages) yield { ...page, field: fetcher.field };
  } while (walk.next());
}

/** Whether the server refused the query without running its root field. */
function isRefetchRefused({ status, data, error }: Outcome, { steps: [root] }: Refetch): boolean {
  if (status !== "failed" || data || error.reason === "unauthorized" || error.reason === "throttled")
    return false;
  return !error.errors.some((each) => hasPath(each) && each.path?.[0] === root.field.key);
}

class Fetcher {
  /** The list's field as it is now sent. Its pages may have been made smaller. */
  field: Field;
  private readonly continuation: Continuation;
  /** The pages that have been asked for at the current size, by their start. */
  private readonly asked = new Map<unknown, Promise<Outcome>>();
  /** The page that `tryRefetch` fetched. */
  private tried: { at: unknown; outcome: Outcome } | undefined;
  private roundSize = 1;
  private pagesRead = 1;
  /** How many pages have passed at this size, how many must before it grows, and whether it just has. */
  private growth = { passes: 0, patience: FIRST_PATIENCE, isOnTrial: false };

  constructor(
    private readonly walk: Walk,
    private readonly refetch: Refetch | undefined,
    private readonly asker = walk.list.crawl.asker,
  ) {
    this.continuation = new Continuation(walk.list, refetch);
    this.field = this.continuation.field;
  }

  /** Runs steps of the walk to their result, and reads the pages that they ask for. */
  async serve<Result>(steps: Steps<Result>): Promise<Result> {
    let step = steps.next();
    while (!step.done) step = steps.next(await Promise.all(step.value.map((read) => this.read(read))));
    return step.value;
  }

  private async read({ at, size }: Read): Promise<Reading | undefined> {
    const { list } = this.walk;
    const field = at === undefined ? { ...this.field, args: list.found.fields[0].args } : this.field;
    const path = sizePathOf(list.settings, list.style, field);
    const resized = path && size !== sizeAskedBy(list.found, field) ? withArgument(field, path, size) : field;
    const request = { ...this.requestFor(at, resized), isAnswer: () => true, mayBeMissing: true };
    const { status, data, error } = await this.asker.ask(request);
    if (status === "unsent") throw error;
    const value = this.continuation.pageIn(data);
    return list.isNull(value) ? undefined : { value, items: list.itemsIn(value), hasErrors: !!error };
  }

  private requestFor(at: unknown, field = this.field): PageRequest {
    return {
      fields: [field],
      depth: this.continuation.depth,
      write: ([each]) => this.continuation.write(each as Field, at),
      isAnswer: (failure) => this.walk.ending.endsAtFailure(failure),
      mayBeMissing: this.walk.next()?.reason === "look",
    };
  }

  private ask(at: unknown): Promise<Outcome> {
    const answer = this.asked.get(at) ?? this.asker.ask(this.requestFor(at));
    this.asked.set(at, answer);
    return answer;
  }

  /** Starts the request for the walk's next page, and for some pages after it. */
  askAhead(): void {
    const { walk, asked, growth } = this;
    const { maxSize, concurrency, maxItems } = walk.list.crawl.settings;
    const next = walk.next();
    if (!next || asked.has(next.at) || this.tried?.at === next.at) return;
    // Pages that are left over were guessed wrongly: a page of another length moves all that follow it.
    if (asked.size) this.roundSize = 1;
    asked.clear();
    const larger = next.reason === "more" && growth.passes >= growth.patience ? grow(this.field) : this.field;
    growth.isOnTrial = larger !== this.field;
    if (growth.isOnTrial) [this.field, this.roundSize, growth.passes] = [larger, 1, 0];
    const { total, page } = walk.ending;
    const mostBlind = Math.max(MOST_BLIND_PAGES, this.pagesRead * MOST_BLIND_SHARE);
    const mostHeld = Math.min(Math.min(maxItems, MOST_AHEAD) / page.items.length, maxSize * concurrency);
    const most = Math.min(this.roundSize, mostHeld, total.expected === undefined ? mostBlind : Infinity);
    for (const at of walk.starts(next, most)) void this.ask(at);
    this.roundSize *= GROWTH;
  }

  /** Waits for a page, and asks for smaller ones if it is refused. */
  private async fetch(at: unknown): Promise<Outcome> {
    const { asked, growth } = this;
    const { outcome, fields } = await this.asker.retrySmaller(this.requestFor(at), await this.ask(at));
    const hasShrunk = fields[0] !== this.field;
    asked.delete(at);
    if (hasShrunk) {
      asked.clear();
      [this.field, this.roundSize] = [fields[0] as Field, 1];
    }
    this.pagesRead++;
    growth.passes = hasShrunk ? 0 : growth.passes + 1;
    if (growth.isOnTrial) growth.patience = hasShrunk ? growth.patience * 2 : FIRST_PATIENCE;
    growth.isOnTrial = false;
    return outcome;
  }

  /** Fetches the walk's next page by itself, and keeps it. Resolves to whether its owner could be asked for. */
  async tryRefetch(refetch: Refetch): Promise<boolean> {
    const { state } = refetch;
    const at = this.walk.next()?.at;
    const hadCondition = state.needsCondition;
    if (!hadCondition) {
      const plain = this.asker.ask({ ...this.requestFor(at), hasFallback: true });
      state.needsCondition = isRefetchRefused(await plain, refetch);
      if ((await plain).status === "done") this.asked.set(at, plain);
    }
    this.tried = { at, outcome: await this.fetch(at) };
    const isRefused = isRefetchRefused(this.tried.outcome, refetch);
    if (isRefused) state.needsCondition = hadCondition;
    return !isRefused;
  }

  /** Fetches the walk's next page, and hands it to the walk. Resolves to the pages that the walk keeps. */
  async takeNext(): Promise<KeptPage[]> {
    const { walk, continuation, tried } = this;
    const { settings, fieldErrors } = walk.list.crawl;
    const next = walk.next();
    this.askAhead();
    this.tried = undefined;
    const outcome = tried && tried.at === next?.at ? tried.outcome : await this.fetch(next?.at);
    // Pages that were read ahead have their answers already, so the runner's own check of the signal does not stop them.
    if (settings.signal?.aborted) throw abortedBy("The job was aborted.", settings.signal.reason)();
    if (outcome.status === "failed" && (await this.isEnd(outcome, outcome.error))) return walk.endAtRefusal();
    const errors = tolerated(outcome, settings, isInItem);
    const changed = continuation.changedOwnerIn(outcome.data);
    const isOwnerNull = walk.ending.pageCount === 1 && continuation.lacksOwner(outcome.data);
    if ((isOwnerNull && next?.isOptional) || (changed && next?.reason === "look"))
      return walk.endOutOfReach();
    if (changed) walk.list.refuse(`now belongs to another "${changed}" than its first page did`);
    const value = continuation.pageIn(outcome.data);
    if (outcome.error && walk.list.isNull(value)) throw outcome.error;
    for (const each of errors)
      fieldErrors.add(value as object, each.path?.slice(continuation.depth + 1) ?? [], each);
    return this.serve(walk.take(value, sizeAskedBy(walk.list.found, this.field)));
  }

  /** Whether a failed page shows the end of the list. Throws with advice if it was the owner that was refused. */
  private async isEnd(outcome: Outcome, error: GqlRequestError): Promise<boolean> {
    const { walk, refetch } = this;
    if (!refetch || !isRefetchRefused(outcome, refetch))
      return this.serve(walk.ending.endsAtLastingFailure(error));
    if (walk.ending.endsAtFailure(error)) return true;
    throw refetch.advice ? amend(error, { message: `${error.message} ${refetch.advice}` }) : error;
  }
}
