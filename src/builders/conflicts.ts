// Fields with one response key must agree on name and arguments: the spec's "Field Selection Merging".
// With no schema there is no telling whether two type conditions overlap, so each use errs on its safe side.
import { below, fail, type Place, quote, spend } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { parseText } from "../language/lexer.js";
import type { Selection } from "../language/nodes.js";
import { parsePairs } from "../language/parser.js";

/** Who holds each response key. A level is filled in only once a second field asks for its key. */
export type Claims = Map<string, Claim>;

interface Claim {
  readonly field: Selection;
  /** Empty once fields under different type conditions disagree: then nothing more can join. */
  signature?: string;
  inner?: Claims;
  /** The last number given to a root that could not join. */
  suffix: number;
}

/**
 * - `try`: changes nothing, and takes all type conditions to overlap, so that no conflict is missed.
 * - `add`: records the fields, on the same terms.
 * - `check`: records them and throws, taking different conditions never to overlap, so that no valid input is refused.
 */
type Mode = "try" | "add" | "check";

export const SORTED: Binder = { variable: (_, name) => `$${name}`, isSorted: true };

/** Spells arguments alike whatever their order, and refuses one that is given twice. */
export function sortArguments(place: Place, args: string): string {
  return args && parseText(place, args, parsePairs, SORTED);
}

/** Whether `selections` can merge with the fields that hold their keys. */
export function claim(
  place: Place,
  claims: Claims,
  selections: readonly Selection[],
  mode: Mode,
  on = "",
): boolean {
  spend(place, selections.length);
  return selections.every((node) => {
    if (!node.key)
      return claim(
        below(place),
        claims,
        (node.fragment ?? node).selections,
        mode,
        on + (node.fragment?.on ?? node.name),
      );
    const key = mode === "check" ? `${node.key} ${on}` : node.key;
    const held = claims.get(key);
    if (!held) return mode === "try" || !!claims.set(key, { field: node, suffix: 1 });
    held.signature ??= `${held.field.name} ${sortArguments(place, held.field.args)}`;
    if (held.signature !== `${node.name} ${sortArguments(place, node.args)}`) {
      if (mode === "check")
        fail(place, "FIELD_CONFLICT", `different fields are named ${quote(node.key)}. Give one an alias.`);
      if (mode === "try") return false;
      held.signature = "";
    }
    if (held.field === node || !node.selections.length) return true;
    if (!held.inner) {
      held.inner = new Map();
      claim(below(place), held.inner, held.field.selections, mode === "try" ? "add" : mode);
    }
    return claim(below(place), held.inner, node.selections, mode);
  });
}

/** Below the root, siblings with one key and different arguments are an error. */
export function checkSiblings(place: Place, selections: readonly Selection[]): void {
  // Bare names never conflict with each other, and a few siblings are compared sooner than a Map is made.
  for (const node of selections) {
    if (!node.args && node.key === node.name && !node.selections.length) continue;
    for (const other of selections) {
      if (other !== node && (!node.key || selections.length > 32 || other.key === node.key)) {
        claim(place, new Map(), selections, "check");
        return;
      }
    }
  }
}
