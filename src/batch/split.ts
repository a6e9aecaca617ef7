// Splits the response to a merged request into one result for each payload, under the payload's own keys.
import { append } from "../language/collect.js";
import type { GqlError, GqlResult } from "../types/response.js";
import { copyData, type Dictionary, isObject, setOwn } from "../values/objects.js";
import type { Keys } from "./merge.js";
import { type Member, Owners } from "./owners.js";
import { checkResponse, withoutCase } from "./response.js";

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

const MOST_COPIED_VALUES = 100_000;

/**
 * Returns a function that copies what several payloads get, so that a change to one result shows in no other. Copies
 * of large `extensions` for hundreds of payloads would use up the heap, so once `MOST_COPIED_VALUES` values have been
 * copied, the function returns its argument.
 */
export function createCopier(): <T>(value: T) => T {
  let valueCount = 0;
  return (value) => {
    if (valueCount > MOST_COPIED_VALUES) return value;
    const copies = new Map<object, unknown>();
    const copy = copyData(value, copies);
    for (const original of copies.keys()) valueCount += 1 + Object.keys(original).length;
    return copy;
  };
}

/** The errors of each member, in order. Members that have only the errors that everyone got share one list. */
class ErrorLists {
  private readonly common: GqlError[] = [];
  private readonly byMember = new Map<number, GqlError[]>();

  of(member: number): GqlError[] {
    return this.byMember.get(member) ?? this.common;
  }

  add(member: number, error: GqlError): void {
    if (!this.byMember.has(member)) this.byMember.set(member, [...this.common]);
    this.of(member).push(error);
  }

  /** `except` is a member that already has an error of its own. */
  addToAll(error: GqlError, except?: number): void {
    this.common.push(error);
    for (const [member, errors] of this.byMember) if (member !== except) errors.push(error);
  }
}

/**
 * Gives each member its own part of a merged response.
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
  const lists = new ErrorLists();
  const hasEveryKey = data && members.every(({ keys }) => [...keys.values()].every((key) => key in data));
  if (errors.length || !hasEveryKey) {
    const isMutation = members[0].part.operation.kind === "mutation";
    const restored = data && !hasEveryKey ? pickChangedKeys(data, members, shares) : data;
    const owners = new Owners(members, restored ?? {}, errors, canAskAgain);
    for (const error of errors) assignError(shares, lists, owners, error, !!data);
    if (data) discardMixedUpData(shares, lists, owners, isMutation);
    else if (data === null || errors.some((error) => showsDiscardedData(error, owners, isMutation)))
      reportLostData(lists, owners, errors, isMutation);
  }
  const copy = createCopier();
  for (const [member, { result }] of shares.entries())
    if (lists.of(member).length) result.errors = copy(lists.of(member));
  if (extensions !== undefined) for (const { result } of shares) result.extensions = copy(extensions);
  return shares;
}

function pick(data: Dictionary, keys: Keys): Dictionary {
  const own: Dictionary = {};
  for (const [key, merged] of keys) if (Object.hasOwn(data, merged)) setOwn(own, key, data[merged]);
  return own;
}

/**
 * Hands out the values whose keys an HTTP library changed, under the key that each payload would have got alone: the
 * `allBooks2` that answers `all_books_2` becomes `allBooks`. A key that could answer two roots goes to neither.
 * Returns `data` with those values under the keys that were asked for.
 */
function pickChangedKeys(data: Dictionary, members: readonly Member[], shares: readonly Share[]): Dictionary {
  const restored = { ...data };
  const asked = new Map<string, { member: number; key: string; merged: string }[]>();
  for (const [member, { keys }] of members.entries())
    for (const [key, merged] of keys) append(asked, withoutCase(merged), { member, key, merged });
  for (const [changed, value] of Object.entries(data)) {
    const [root, rival] = asked.get(withoutCase(changed)) ?? [];
    if (!root || rival || Object.hasOwn(data, root.merged)) continue;
    const suffix = new RegExp(`[_-]?${root.merged.slice(root.key.length + 1)}$`);
    const key = root.key === root.merged ? changed : changed.replace(suffix, "");
    setOwn(shares[root.member].result.data as Dictionary, key, value);
    setOwn(restored, root.merged, value);
  }
  return restored;
}

/**
 * Gives an error to the member that its path names, and to any other that it may concern. With no known root, all
 * get it.
 */
function assignError(
  shares: readonly Share[],
  lists: ErrorLists,
  owners: Owners,
  error: GqlError,
  hasData: boolean,
): void {
  const root = owners.rootOf(error);
  if (!root || !error.path) return void lists.addToAll(error);
  const own = { ...error, path: [root.key, ...error.path.slice(1)] };
  const others = owners.otherPossibleMembers(root, error.path);
  lists.add(root.member, own);
  for (const member of others) lists.add(member, error);
  if (hasData ? !others.length : !owners.isPathAmbiguous(root)) shares[root.member].inside.push(own);
}

function aborted(cause: string, isMutation: boolean): GqlError {
  const outcome = isMutation ? "This write may or may not have run." : "Send this query again alone.";
  return { message: `${cause} ${outcome}`, extensions: { code: "BATCH_ABORTED" } };
}

/** Discards the data of members that an ignored alias affects, since their values may be another member's. */
function discardMixedUpData(
  shares: readonly Share[],
  lists: ErrorLists,
  owners: Owners,
  isMutation: boolean,
): void {
  for (const member of owners.membersWithIgnoredAliases()) {
    shares[member].result.data = null;
    shares[member].inside.length = 0;
    if (!lists.of(member).length)
      lists.add(member, aborted("The server ignored an alias in a shared request.", isMutation));
  }
}

/**
 * Whether an error in a response with no `data` key shows that there was data, and the server discarded it. By the
 * spec, such a response means that nothing ran. But Hasura leaves `data` out after a rollback, and then gives a path
 * such as `$.selectionSet` in `extensions`.
 */
function showsDiscardedData(error: GqlError, owners: Owners, isMutation: boolean): boolean {
  const path = error?.extensions?.path;
  return !!owners.rootOf(error) || (isMutation && typeof path === "string" && path.startsWith("$"));
}

/**
 * For a response that lost all its data: adds a `BATCH_ABORTED` error for every member, except a member that
 * clearly caused the loss.
 */
function reportLostData(
  lists: ErrorLists,
  owners: Owners,
  errors: readonly GqlError[],
  isMutation: boolean,
): void {
  const roots = errors.map((error) => owners.rootOf(error));
  const failed = [...new Set(roots.map((root) => root?.member ?? -1))].sort((a, b) => a - b);
  const areOwnersCertain = roots.every((root) => root && !owners.isPathAmbiguous(root));
  // Mutations run in order, so the last member that failed stopped the request. Among several failed queries, any
  // may have.
  const cause = areOwnersCertain && (isMutation || failed.length === 1) ? failed.at(-1) : undefined;
  lists.addToAll(aborted("A failure in a shared request discarded all its data.", isMutation), cause);
}
