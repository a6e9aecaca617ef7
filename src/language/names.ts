// Checks that input is a GraphQL name or a kind of operation, so that no other text reaches a query in such a
// position.
import { at, expected, fail, type Place, quote, spend } from "../errors/place.js";
import type { OperationKind } from "../types/options.js";
import { leafFor } from "./leaves.js";

/** The spec's "Names". */
export const NAME: RegExp = /^[_A-Za-z]\w*$/;

/**
 * Returns `name` if it is a GraphQL name, and else throws. `step` is the key below `place` that the error points
 * at.
 */
export function readName(place: Place, name: unknown, step?: string): string {
  const leaf = leafFor(name);
  return leaf && leaf.key === name ? leaf.key : checkName(place, name, step);
}

function checkName(place: Place, name: unknown, step?: string, forbidden?: readonly string[]): string {
  if (typeof name !== "string" || !NAME.test(name) || forbidden?.includes(name)) {
    const found = typeof name === "string" ? quote(name) : typeof name;
    fail(at(place, step), "INVALID_NAME", `expected a name, found ${found}.`);
  }
  spend(place, name.length >> 6);
  return name;
}

export function readFragmentName(place: Place, name: unknown, step?: string): string {
  return checkName(place, name, step, ["on"]);
}

export function readEnumName(place: Place, name: unknown, step?: string): string {
  return checkName(place, name, step, ["true", "false", "null"]);
}

export function isKind(word: unknown): word is OperationKind {
  return word === "query" || word === "mutation" || word === "subscription";
}

export function readKind(place: Place, kind: unknown): OperationKind {
  return isKind(kind) ? kind : expected(place, '"query", "mutation" or "subscription"');
}
