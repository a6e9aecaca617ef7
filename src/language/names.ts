import { at, expected, fail, type Place, quote, spend } from "../errors/place.js";
import type { OperationKind } from "../types/options.js";

/** The spec's "Names". */
export const NAME: RegExp = /^[_A-Za-z]\w*$/;

export function readName(place: Place, name: unknown, step?: string, forbidden?: readonly string[]): string {
  if (typeof name !== "string" || !NAME.test(name) || forbidden?.includes(name)) {
    fail(
      at(place, step),
      "INVALID_NAME",
      `expected a name, found ${typeof name === "string" ? quote(name) : typeof name}.`,
    );
  }
  spend(place, name.length >> 6);
  return name;
}

/** Returns the name as it is spread. */
export function readFragmentName(place: Place, name: unknown, step?: string): string {
  return `...${readName(place, name, step, ["on"])}`;
}

export function readKind(place: Place, kind: unknown): OperationKind {
  if (kind === "query" || kind === "mutation" || kind === "subscription") return kind;
  expected(place, '"query", "mutation" or "subscription"');
}
