import { fail } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { type Lexer, parseText } from "../language/lexer.js";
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
  const rule = (lexer: Lexer): Selection[] => {
    // A leaf is read as a head is, so that it counts once against the limits whether or not it is known.
    const isLeaf = /^(?!.{64})\w+(: ?\w+)?$/.test(text as string);
    if (!isHead && !isLeaf) return parseUntil(lexer, "", parseSelection);
    const node = parseSelection(lexer, true);
    if (leaves.size > 4095) leaves.clear();
    if (isLeaf) leaves.set(text, node);
    return [node];
  };
  return parseText(place, text, rule, binder);
}
