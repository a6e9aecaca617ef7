import { at, expected, start } from "../errors/place.js";
import { type Dictionary, isArray, isObject, setOwn } from "../language/objects.js";
import type { OperationKind } from "../types/options.js";
import type { GqlError, GqlResult } from "../types/response.js";
import type { Keys } from "./merge.js";

export function checkResponse(response: unknown): GqlResult<Dictionary> {
  const place = start({ label: "split response", spent: 0 });
  if (!isObject(response) || (response.data === undefined && !response.errors)) {
    expected(place, "a GraphQL response, with data or errors");
  }
  if (!isObject(response.data ?? {})) expected(at(place, "data"), "an object or null");
  if (!isArray(response.errors ?? [])) expected(at(place, "errors"), "a list");
  return response;
}

/** A copy without `locations`, which point into text that the caller never saw. */
function withoutLocations(error: unknown): GqlError {
  if (!isObject(error)) return error as GqlError;
  const { locations: _, ...rest } = typeof error.toJSON === "function" ? error.toJSON() : error;
  return error instanceof Error ? { message: error.message, ...rest } : rest;
}

function aborted(kind: OperationKind): GqlError {
  const outcome =
    kind === "mutation" ? "This write may or may not have run." : "Send this query again alone.";
  return {
    message: `A failure in a shared request discarded all its data. ${outcome}`,
    extensions: { code: "BATCH_ABORTED" },
  };
}

/** Hands each payload its own part of a merged response. */
export function splitResponse(response: unknown, kind: OperationKind, keys: readonly Keys[]): GqlResult[] {
  const { data, errors, extensions } = checkResponse(response);
  const owners = new Map<unknown, { index: number; key: string }>();
  keys.forEach((own, index) => {
    for (const [key, merged] of own) owners.set(merged, { index, key });
  });

  const lists: GqlError[][] = keys.map(() => []);
  const failed = new Set<number>();
  let last = -1;
  for (const original of errors ?? []) {
    const error = withoutLocations(original);
    const path = error?.path;
    const owner = isArray(path) ? owners.get(path[0]) : undefined;
    if (path && owner) {
      lists[owner.index].push({ ...error, path: [owner.key, ...path.slice(1)] });
      failed.add(owner.index);
      last = Math.max(last, owner.index);
    } else for (const list of lists) list.push(error);
  }

  if (!data && (failed.size || !errors?.length)) {
    // Mutations run in order, so the last to fail stopped them. Among several failed queries, any may have.
    const culprit = kind === "mutation" || failed.size === 1 ? last : -1;
    for (const [index, list] of lists.entries()) if (index !== culprit) list.push(aborted(kind));
  }

  return keys.map((own, index) => {
    const result: GqlResult = {};
    if (data !== undefined) result.data = data && pick(data, own);
    if (lists[index].length) result.errors = lists[index];
    if (extensions !== undefined) result.extensions = extensions;
    return result;
  });
}

function pick(data: Dictionary, keys: Keys): Dictionary {
  const own: Dictionary = {};
  for (const [key, merged] of keys) if (Object.hasOwn(data, merged)) setOwn(own, key, data[merged]);
  return own;
}
