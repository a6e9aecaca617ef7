// Follows one list from its second page to its end.
import { amend } from "../../client/error.js";
import type { Field } from "../../language/nodes.js";
import { abortedBy } from "../backlog.js";
import type { Asker } from "./ask.js";
import { continuationOf } from "./continuation.js";
import { createFetcher, isRefetchRefused } from "./fetcher.js";
import { type FieldErrors, isInItem, tolerated } from "./field-errors.js";
import { isNull, type PageTools } from "./items.js";
import type { CrawlSettings } from "./options.js";
import { type FindRefetch, type Refetch, takeTurn } from "./owners.js";
import type { Plan } from "./plan.js";
import { sizeAskedBy } from "./sizes.js";
import type { KeptPage, Walk } from "./walk.js";

/** What all lists of a crawl share. */
export interface CrawlContext {
  readonly settings: CrawlSettings;
  readonly plan: Plan;
  readonly asker: Asker;
  readonly findRefetch: FindRefetch;
  readonly fieldErrors: FieldErrors;
  readonly tools: PageTools;
}

/** The most items of one list that are asked for ahead. This bounds the memory of `pages`. */
const MOST_AHEAD = 20_000;

/** Yields each page that the walk keeps, with the field that asked for it. */
export async function* laterPagesOf(
  walk: Walk,
  { settings, plan, asker, findRefetch, fieldErrors, tools }: CrawlContext,
): AsyncGenerator<KeptPage & { field: Field }> {
  const second = walk.next();
  if (!second) return;
  let refetch: Refetch | undefined;
  try {
    refetch = findRefetch(walk.list);
  } catch (error) {
    if (second.isOptional) return walk.end();
    throw error;
  }
  const continuation = continuationOf(walk, plan, refetch, tools);
  const fetcher = createFetcher(walk, continuation, asker, () =>
    Math.min(settings.maxSize * settings.concurrency, Math.min(settings.maxItems, MOST_AHEAD) / walk.length),
  );
  if (
    refetch &&
    !(await takeTurn(refetch.state, second.reason === "look", () => fetcher.tryRefetch(refetch)))
  )
    return walk.end();
  fetcher.askAhead();
  await walk.prepare(fetcher.reread);

  while (walk.next()) {
    const { outcome, field } = await fetcher.next();
    // Pages that were read ahead have their answers already, so the runner's own check of the signal does not stop them.
    if (settings.signal?.aborted) throw abortedBy("The job was aborted.", settings.signal.reason)();
    const { error } = outcome;
    if (outcome.status === "failed") {
      const isUnreachable = refetch && isRefetchRefused(outcome, refetch);
      const hasEnded = isUnreachable
        ? walk.endsAtFailure(outcome.error)
        : await walk.endsAtLastingFailure(outcome.error, fetcher.reread);
      if (hasEnded) return walk.end();
      if (isUnreachable && refetch?.advice)
        throw amend(outcome.error, { message: `${outcome.error.message} ${refetch.advice}` });
    }
    const errors = tolerated(outcome, settings, isInItem);
    const changed = continuation.changedOwnerIn(outcome.data);
    if (changed && walk.next()?.reason === "look") return walk.end();
    if (changed) walk.refuse(`now belongs to another "${changed}" than its first page did`);
    const value = continuation.pageIn(outcome.data);
    if (error && isNull(value, walk.list, walk.paths)) throw error;
    for (const each of errors)
      fieldErrors.add(value as object, each.path?.slice(continuation.depth + 1) ?? [], each);
    for (const page of await walk.take(value, sizeAskedBy(walk.list, field), fetcher.reread))
      yield { ...page, field };
  }
}
