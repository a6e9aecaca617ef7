// The "Did you mean" error for a name that the schema lacks.
import type { GqlBuildErrorCode } from "../errors/error.js";
import { fail, type Place, quote } from "../errors/place.js";

/** Levenshtein distance, with a swap of neighbours as one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/**
 * Refuses `name`, and suggests the nearest of `known` if one is near. With the `opening` "Book has no field", the message is
 * `Book has no field "titel". Did you mean "title"?`.
 */
export function refuseUnknownName(
  place: Place,
  code: GqlBuildErrorCode,
  opening: string,
  name: string,
  known: Iterable<string>,
): never {
  const wanted = name.slice(0, 80).toLowerCase();
  let nearest = "";
  // A name is near if at most two in five letters differ, and one more.
  let least = Math.floor(wanted.length * 0.4) + 2;
  let remedy = "Remove it.";
  for (const candidate of known) {
    remedy = "Look up the name in the schema.";
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  fail(place, code, `${opening} ${quote(name)}. ${nearest ? `Did you mean ${quote(nearest)}?` : remedy}`);
}
