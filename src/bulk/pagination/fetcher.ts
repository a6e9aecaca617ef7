// Fetches the later pages of one list. Where their starts are known ahead, many pages share a request.
import { hasPath } from "../../client/answer.js";
import type { Field } from "../../language/nodes.js";
import type { Outcome } from "../outcome.js";
import { withArgument } from "./arguments.js";
import type { Asker, PageRequest } from "./ask.js";
import type { Continuation } from "./continuation.js";
import { isNull, itemsIn } from "./items.js";
import type { Reread } from "./moves.js";
import type { Refetch } from "./owners.js";
import { grow, sizeAskedBy } from "./sizes.js";
import { sizePathOf } from "./styles/choose.js";
import type { Walk } from "./walk.js";

export interface Fetched {
  readonly outcome: Outcome;
  /** The list's field as it was sent in the end. Its pages may have been made smaller. */
  readonly field: Field;
}

export interface Fetcher {
  /** Starts the request for the walk's next page, and for some pages after it. */
  askAhead(): void;
  /** The walk's next page. */
  next(): Promise<Fetched>;
  /** Fetches the walk's next page by itself, and keeps it for `next`. Resolves to whether its owner could be asked for. */
  tryRefetch(refetch: Refetch): Promise<boolean>;
  reread: Reread;
}

/** Each round asks for this many times as many pages as the round before. */
const GROWTH = 3;
/** Pages past the end cost quota too. With no total, a round is at most 4 pages, or 60% of the pages read so far. */
const MOST_BLIND_PAGES = 4;
const MOST_BLIND_SHARE = 0.6;
/** How many pages pass before a halved size is doubled again. This number doubles each time that is refused. */
const FIRST_PATIENCE = 2;

/** Whether the server refused the query without running its root field. */
export function isRefetchRefused({ status, data, error }: Outcome, { root }: Refetch): boolean {
  if (status !== "failed" || data || error.reason === "unauthorized" || error.reason === "throttled")
    return false;
  return !error.errors.some((each) => hasPath(each) && each.path?.[0] === root.field.key);
}

/** `mostAhead` gives the greatest number of pages that may be held. */
export function createFetcher(
  walk: Walk,
  continuation: Continuation,
  asker: Asker,
  mostAhead: () => number,
): Fetcher {
  const { list } = walk;
  /** The pages that have been asked for at the current size, by their start. */
  const asked = new Map<unknown, Promise<Outcome>>();
  let { field } = continuation;
  let tried: { at: unknown; fetched: Fetched } | undefined;
  let [roundSize, pagesRead, passes, patience] = [1, 1, 0, FIRST_PATIENCE];
  let isGrowing = false;

  function requestFor(at: unknown, pageField = field): PageRequest {
    const write: PageRequest["write"] = ([each]) => continuation.write(each as Field, at);
    const mayBeMissing = walk.next()?.reason === "look";
    return {
      fields: [pageField],
      depth: continuation.depth,
      write,
      isFinal: walk.endsAtFailure,
      mayBeMissing,
    };
  }

  function ask(at: unknown): Promise<Outcome> {
    const answer = asked.get(at) ?? asker.ask(requestFor(at));
    asked.set(at, answer);
    return answer;
  }

  function askAhead(): void {
    const next = walk.next();
    if (!next || asked.has(next.at) || tried?.at === next.at) return;
    // Pages that are left over were guessed wrongly: a page of another length moves all that follow it.
    if (asked.size) roundSize = 1;
    asked.clear();
    const larger = next.reason === "more" && passes >= patience ? grow(field) : field;
    isGrowing = larger !== field;
    if (isGrowing) [field, roundSize, passes] = [larger, 1, 0];
    const mostBlind = walk.hasTotal ? Infinity : Math.max(MOST_BLIND_PAGES, pagesRead * MOST_BLIND_SHARE);
    for (const at of walk.starts(Math.min(roundSize, mostBlind, mostAhead()))) void ask(at);
    roundSize *= GROWTH;
  }

  /** Waits for a page, and asks for smaller ones if it is refused. */
  async function fetch(at: unknown): Promise<Fetched> {
    const answer = ask(at);
    const { outcome, fields } = await asker.retrySmaller(requestFor(at), await answer);
    const hasShrunk = fields[0] !== field;
    asked.delete(at);
    if (hasShrunk) {
      asked.clear();
      [field, roundSize] = [fields[0] as Field, 1];
    }
    pagesRead++;
    passes = hasShrunk ? 0 : passes + 1;
    if (isGrowing) patience = hasShrunk ? patience * 2 : FIRST_PATIENCE;
    isGrowing = false;
    return { outcome, field };
  }

  return {
    askAhead,
    async next() {
      const at = walk.next()?.at;
      askAhead();
      if (!tried || tried.at !== at) return fetch(at);
      const { fetched } = tried;
      tried = undefined;
      return fetched;
    },
    async tryRefetch(refetch) {
      const { state } = refetch;
      const at = walk.next()?.at;
      const hadCondition = state.needsCondition;
      if (!hadCondition) {
        const plain = asker.ask({ ...requestFor(at), hasFallback: true });
        state.needsCondition = isRefetchRefused(await plain, refetch);
        if ((await plain).status === "done") asked.set(at, plain);
      }
      tried = { at, fetched: await fetch(at) };
      const isRefused = isRefetchRefused(tried.fetched.outcome, refetch);
      if (isRefused) state.needsCondition = hadCondition;
      return !isRefused;
    },
    async reread(at, size) {
      const path = sizePathOf(list.settings, list.style, field);
      const resized = path && size !== sizeAskedBy(list, field) ? withArgument(field, path, size) : field;
      const { status, data, error } = await asker.ask({ ...requestFor(at, resized), isFinal: () => true });
      if (status === "unsent") throw error;
      const value = continuation.pageIn(data);
      return isNull(value, list, walk.paths)
        ? undefined
        : { value, items: itemsIn(value, walk.paths), hasErrors: !!error };
    },
  };
}
