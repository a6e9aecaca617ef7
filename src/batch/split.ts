// Splits the response to a merged request into one result for each payload, under the payload's own keys.
import type { GqlError, GqlResult } from "../types/response.js";
import { copyData, type Dictionary, isObject, setOwn } from "../values/objects.js";
import type { Keys } from "./merge.js";
import { findOwners, type Member, type Owners } from "./owners.js";
import { checkResponse } from "./response.js";

/** One member's part of a shared response. */
export interface Share {
  readonly result: GqlResult;
  /**
   * The errors that are certainly this member's: their path starts at one of its roots, and could not mean another
   * member.
   */
  readonly inside: GqlError[];
}

/** A copy without `locations`, which point into text that the caller never saw. */
export function withoutLocations(error: unknown): GqlError {
  if (!isObject(error)) return error as GqlError;
  const { locations: _, ...rest } = typeof error.toJSON === "function" ? error.toJSON() : error;
  return error instanceof Error ? { message: error.message, ...rest } : rest;
}

/**
 * Gives each member its own part of a merged response. No two members get the same object.
 *
 * A caller that can send a payload again alone passes `canAskAgain`. An error may then also go to other members whose
 * root of the same name has an unexplained null along its path, in case a gateway named the wrong root.
 */
export function splitResponse(response: unknown, members: readonly Member[], canAskAgain = false): Share[] {
  const { data, errors: given, extensions } = checkResponse(response);
  const errors = (given ?? []).map(withoutLocations);
  const shares = members.map(({ keys }): Share => {
    const result: GqlResult = {};
    if (data !== undefined) result.data = data && pick(data, keys);
    return { result, inside: [] };
  });
  const hasEveryKey = data && members.every(({ keys }) => [...keys.values()].every((key) => key in data));
  if (errors.length || !hasEveryKey) {
    const isMutation = members[0].part.operation.kind === "mutation";
    const owners = findOwners(members, data ?? {}, errors, canAskAgain);
    for (const error of errors) assignError(shares, owners, error, !!data);
    if (data) discardMixedUpData(shares, owners, isMutation);
    else if (data === null || errors.some((error) => hasRun(error, owners, isMutation)))
      reportLostData(shares, owners, errors, isMutation);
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

/**
 * Gives an error to the member that its path names, and to any other that it may concern. With no known root, all
 * get it.
 */
function assignError(shares: readonly Share[], owners: Owners, error: GqlError, hasData: boolean): void {
  const root = owners.rootOf(error);
  if (!root || !error.path) {
    for (const share of shares) addError(share, error);
    return;
  }
  const own = { ...error, path: [root.key, ...error.path.slice(1)] };
  const others = owners.otherPossibleMembers(root, error.path);
  addError(shares[root.member], own);
  for (const member of others) addError(shares[member], error);
  if (hasData ? !others.length : !owners.isPathAmbiguous(root)) shares[root.member].inside.push(own);
}

function aborted(cause: string, isMutation: boolean): GqlError {
  const outcome = isMutation ? "This write may or may not have run." : "Send this query again alone.";
  return { message: `${cause} ${outcome}`, extensions: { code: "BATCH_ABORTED" } };
}

/** Discards the data of members that an ignored alias affects, since their values may be another member's. */
function discardMixedUpData(shares: readonly Share[], owners: Owners, isMutation: boolean): void {
  for (const member of owners.membersWithIgnoredAliases()) {
    const share = shares[member];
    share.result.data = null;
    share.inside.length = 0;
    share.result.errors ??= [aborted("The server ignored an alias in a shared request.", isMutation)];
  }
}

/**
 * Whether an error shows that execution began. By the spec, a response with no `data` key means that nothing ran.
 * But Hasura leaves `data` out after a rollback, and then gives a path such as `$.selectionSet` in `extensions`.
 */
function hasRun(error: GqlError, owners: Owners, isMutation: boolean): boolean {
  const path = error?.extensions?.path;
  return !!owners.rootOf(error) || (isMutation && typeof path === "string" && path.startsWith("$"));
}

/**
 * For a response that lost all its data: adds a `BATCH_ABORTED` error for every member, except a member that
 * clearly caused the loss.
 */
function reportLostData(
  shares: readonly Share[],
  owners: Owners,
  errors: readonly GqlError[],
  isMutation: boolean,
): void {
  const roots = errors.map(owners.rootOf);
  const failed = [...new Set(roots.map((root) => root?.member ?? -1))].sort((a, b) => a - b);
  const areOwnersCertain = roots.every((root) => root && !owners.isPathAmbiguous(root));
  // Mutations run in order, so the last member that failed stopped the request. Among several failed queries, any
  // may have.
  const cause = areOwnersCertain && (isMutation || failed.length === 1) ? failed.at(-1) : undefined;
  const error = aborted("A failure in a shared request discarded all its data.", isMutation);
  for (const [member, share] of shares.entries()) if (member !== cause) addError(share, error);
}
