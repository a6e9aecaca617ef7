// Reads the strings of options: entries, keys and `operation`.
import { at, fail, type Place, type Step, start } from "../../errors/place.js";
import { parseText } from "../../language/lexer.js";
import { NAME, readName } from "../../language/names.js";
import { type Field, field, type Selection } from "../../language/nodes.js";
import { parseHead, parseSelections } from "../../language/parser.js";
import { noteNames } from "./fragments.js";
import type { Reader } from "./reader.js";

/** Nodes for `name` and `alias: name`, which mean the same in every payload. Emptied when full. */
const leaves = new Map<unknown, Field>();
const MOST_LEAVES = 4096;
const LEAF = /^(?!.{64})([_A-Za-z]\w*)(?:: ?([_A-Za-z]\w*))?$/;
const NOWHERE: Place = /* @__PURE__ */ start("");

function leafFor(text: unknown): Field | undefined {
  const known = leaves.get(text);
  if (known || typeof text !== "string") return known;
  const [, key, name = key] = LEAF.exec(text) ?? [];
  if (!key) return undefined;
  const leaf = field(NOWHERE, key, name);
  if (leaves.size >= MOST_LEAVES) leaves.clear();
  leaves.set(text, leaf);
  return leaf;
}

/** The node for text that is no more than a name with or without an alias. */
export function readLeaf(
  { config, dialect }: Reader,
  owner: Place,
  step: Step,
  text: unknown,
): Field | undefined {
  if (config.strict && typeof text === "string" && !NAME.test(text))
    fail(at(owner, step), "INVALID_NAME", "expected a name, as config.strict is on.");
  const leaf = leafFor(text);
  return leaf && dialect.locatesLeaves ? field(at(owner, step), leaf.key, leaf.name) : leaf;
}

/** The leaf for what must be a name. It is quicker than `readName` for one that has been seen before. */
export function leafNamed(owner: Place, name: unknown, step: string): Field {
  const leaf = leafFor(name);
  if (leaf && leaf.key === name) return leaf;
  const checked = readName(owner, name, step);
  return field(NOWHERE, checked, checked);
}

export function readText(reader: Reader, place: Place, text: string): readonly Selection[] {
  return noteNames(reader, place, parseText(place, text, parseSelections));
}

/** The one field or fragment that text in `operation`, or a key, stands for. */
export function readHead(reader: Reader, owner: Place, step: Step, text: unknown): Selection {
  const leaf = readLeaf(reader, owner, step, text);
  if (leaf) return leaf;
  const place = at(owner, step);
  return noteNames(reader, place, [parseText(place, text, parseHead)])[0];
}
