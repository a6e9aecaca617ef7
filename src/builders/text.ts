import { fail } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { parseText } from "../language/lexer.js";
import { NAME } from "../language/names.js";
import type { Selection } from "../language/nodes.js";
import { parseSelection, parseUntil } from "../language/parser.js";
import type { BuildPlace } from "./build.js";

/** Nodes for `name` and `alias: name`, which mean the same in every payload. Emptied when full. */
const leaves = new Map<unknown, Selection>();

/** The node for text that has been seen before. `config.strict` always takes the long way. */
export function knownLeaf(place: BuildPlace, text: unknown): Selection | undefined {
  return place.walk.config.strict ? undefined : leaves.get(text);
}

/** Parses an entry, or with `isHead` the one field or fragment that an `operation` or a key stands for. */
export function readText(place: BuildPlace, text: unknown, binder: Binder, isHead?: boolean): Selection[] {
  if (place.walk.config.strict && typeof text === "string" && !NAME.test(text))
    fail(place, "INVALID_NAME", "expected a name, as config.strict is on.");
  const selections = parseText(
    place,
    text,
    (lexer) => (isHead ? [parseSelection(lexer, true)] : parseUntil(lexer, "", parseSelection)),
    binder,
  );
  if (selections.length === 1 && /^[\w: ]{1,63}$/.test(text as string)) {
    if (leaves.size > 4095) leaves.clear();
    leaves.set(text, selections[0]);
  }
  return selections;
}
