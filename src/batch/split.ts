import type { GqlError, GqlResult } from "../types/response.js";
import { copyData, type Dictionary, isObject, setOwn } from "../values/objects.js";
import type { Keys } from "./merge.js";
import { findOwners, type Member, type Owners } from "./owners.js";
import { checkResponse } from "./response.js";

/** One member's part of a shared response. */
export interface Share {
  readonly result: GqlResult;
  /** Its errors whose path lies inside it, and could not mean another member. */
  readonly inside: GqlError[];
}

/** A copy without `locations`, which point into text that the caller never saw. */
export function withoutLocations(error: unknown): GqlError {
  if (!isObject(error)) return error as GqlError;
  const { locations: _, ...rest } = typeof error.toJSON === "function" ? error.toJSON() : error;
  return error instanceof Error ? { message: error.message, ...rest } : rest;
}

/**
 * Hands each member its own part of a merged response. No two get the same object.
 * A caller that can ask again passes `isWary`, to hear also of doubts that a server which keeps to the spec never raises.
 */
export function splitResponse(response: unknown, members: readonly Member[], isWary = false): Share[] {
  const { data, errors: given, extensions } = checkResponse(response);
  const errors = (given ?? []).map(withoutLocations);
  const shares = members.map(({ keys }): Share => {
    const result: GqlResult = {};
    if (data !== undefined) result.data = data && pick(data, keys);
    return { result, inside: [] };
  });
  const isWhole = data && members.every(({ keys }) => [...keys.values()].every((key) => key in data));
  if (errors.length || !isWhole) {
    const isMutation = members[0].part.operation.kind === "mutation";
    const owners = findOwners(members, data ?? {}, errors, isWary);
    for (const error of errors) handOut(shares, owners, error, !!data);
    if (data) withholdMixedUp(shares, owners, isMutation);
    else if (data === null || errors.some((error) => hasRun(error, owners, isMutation)))
      tellBystanders(shares, owners, errors, isMutation);
  }
  if (extensions !== undefined) for (const { result } of shares) result.extensions = copyData(extensions);
  return shares;
}

function pick(data: Dictionary, keys: Keys): Dictionary {
  const own: Dictionary = {};
  for (const [key, merged] of keys) if (Object.hasOwn(data, merged)) setOwn(own, key, data[merged]);
  return own;
}

function addError(share: Share, error: GqlError): void {
  share.result.errors ??= [];
  share.result.errors.push(copyData(error));
}

function handOut(shares: readonly Share[], owners: Owners, error: GqlError, hasData: boolean): void {
  const root = owners.rootOf(error);
  if (!root || !error.path) {
    for (const share of shares) addError(share, error);
    return;
  }
  const own = { ...error, path: [root.key, ...error.path.slice(1)] };
  const suspects = owners.suspects(root, error.path);
  addError(shares[root.member], own);
  for (const member of suspects) addError(shares[member], error);
  if (hasData ? !suspects.length : !owners.hasNamesake(root)) shares[root.member].inside.push(own);
}

function aborted(cause: string, isMutation: boolean): GqlError {
  const outcome = isMutation ? "This write may or may not have run." : "Send this query again alone.";
  return { message: `${cause} ${outcome}`, extensions: { code: "BATCH_ABORTED" } };
}

function withholdMixedUp(shares: readonly Share[], owners: Owners, isMutation: boolean): void {
  for (const member of owners.mixedUp()) {
    const share = shares[member];
    share.result.data = null;
    share.inside.length = 0;
    share.result.errors ??= [aborted("The server ignored an alias in a shared request.", isMutation)];
  }
}

/** With no `data` key nothing should have run, but Hasura leaves it out after a rollback, and has a path of its own. */
function hasRun(error: GqlError, owners: Owners, isMutation: boolean): boolean {
  const path = error?.extensions?.path;
  return !!owners.rootOf(error) || (isMutation && typeof path === "string" && path.startsWith("$"));
}

/** All the data is gone. Each is told so, but for a member that the response shows to be the cause. */
function tellBystanders(
  shares: readonly Share[],
  owners: Owners,
  errors: readonly GqlError[],
  isMutation: boolean,
): void {
  const roots = errors.map(owners.rootOf);
  const failed = [...new Set(roots.map((root) => root?.member ?? -1))].sort((a, b) => a - b);
  const isClear = roots.every((root) => root && !owners.hasNamesake(root));
  // Mutations run in order, so the last to fail stopped them. Among several failed queries, any may have.
  const culprit = isClear && (isMutation || failed.length === 1) ? failed.at(-1) : undefined;
  const error = aborted("A failure in a shared request discarded all its data.", isMutation);
  for (const [member, share] of shares.entries()) if (member !== culprit) addError(share, error);
}
