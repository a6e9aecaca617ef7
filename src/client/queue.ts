import { gqlBatch } from "../batch/batch.js";
import { GqlBuildError } from "../errors/error.js";
import type { RequestBody } from "../types/response.js";
import type { Body } from "./body.js";
import { type Interest, onAbort } from "./deadline.js";
import type { Settings } from "./options.js";
import { isPassing, type Outcome, type Send } from "./transport.js";

export interface Query {
  readonly body: Body;
  readonly headers: Headers;
  readonly interest: Interest;
}

interface Waiting extends Query {
  readonly payload: RequestBody;
  readonly settle: (outcome: Promise<Outcome> | Outcome) => void;
}

interface Group {
  readonly queries: Set<Waiting>;
  readonly timer: ReturnType<typeof setTimeout>;
}

/** Whether a shared request may have failed through one of its queries, or through its size. */
function isWorthSplitting(outcome: Outcome): boolean {
  if (outcome.status === 401 || outcome.status === 403 || isPassing(outcome)) return false;
  return outcome.result ? !outcome.result.data : [400, 413, 422, 500].includes(outcome.status ?? 0);
}

/** Returns a function that holds a query back for a moment, so that it can share a request. */
export function createQueue(
  { maxSize, waitMs }: NonNullable<Settings["batch"]>,
  send: Send,
): (query: Query, directives: string) => Promise<Outcome> {
  const groups = new Map<string, Group>();

  function sendAlone({ body, headers, interest, settle }: Waiting): void {
    settle(send(body, headers, interest, true));
  }

  function dispatch(queries: Waiting[]): void {
    while (queries.length > 1) {
      try {
        const sent = sendShared(queries, gqlBatch(queries.map(({ payload }) => payload)));
        // Only an abort of every caller rejects, and that is passed on to be dropped with each call.
        sent.catch(() => queries.forEach(({ settle }) => void settle(sent as Promise<never>)));
        return;
      } catch (error) {
        // The path starts with the index of the payload that cannot join.
        const index = error instanceof GqlBuildError ? Number.parseInt(error.path.slice(1), 10) : 0;
        queries.splice(index || 0, 1).forEach(sendAlone);
      }
    }
    queries.forEach(sendAlone);
  }

  async function sendShared(
    queries: readonly Waiting[],
    { payload, split }: ReturnType<typeof gqlBatch>,
  ): Promise<void> {
    const controller = new AbortController();
    let left = queries.length;
    const stops = queries.map(({ interest }) => onAbort(interest.signal, () => --left || controller.abort()));
    const deadline = queries.reduce((latest, { interest }) => Math.max(latest, interest.deadline), 0);
    const body = { json: JSON.stringify(payload), files: new Map() };
    const outcome = await send(
      body,
      queries[0].headers,
      { signal: controller.signal, deadline },
      true,
    ).finally(() => {
      for (const stop of stops) stop();
    });
    if (isWorthSplitting(outcome)) return queries.forEach(sendAlone);
    const results = outcome.result && split(outcome.result);
    for (const [index, { settle }] of queries.entries()) settle({ ...outcome, result: results?.[index] });
  }

  function close(key: string, group: Group): void {
    clearTimeout(group.timer);
    if (groups.get(key) === group) groups.delete(key);
    const queries = [...group.queries];
    group.queries.clear();
    dispatch(queries);
  }

  return (query, directives) =>
    new Promise((settle) => {
      const key = JSON.stringify([directives, ...query.headers]);
      const group: Group = groups.get(key) ?? {
        queries: new Set(),
        timer: setTimeout(() => close(key, group), waitMs),
      };
      const waiting: Waiting = { ...query, payload: JSON.parse(query.body.json), settle };
      groups.set(key, group);
      group.queries.add(waiting);
      // This signal is the call's own, and goes with it.
      onAbort(
        query.interest.signal,
        () => group.queries.delete(waiting) && !group.queries.size && close(key, group),
      );
      if (group.queries.size >= maxSize) close(key, group);
    });
}
