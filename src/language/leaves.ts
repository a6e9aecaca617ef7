// The one cache: nodes for `name` and `alias: name`, which mean the same in every payload.
import { type Place, start } from "../errors/place.js";
import { type Field, field } from "./nodes.js";

/** Emptied when full. */
const leaves = new Map<unknown, Field>();
const MOST_LEAVES = 4096;
const LEAF = /^(?!.{64})([_A-Za-z]\w*)(?:: ?([_A-Za-z]\w*))?$/;
const NOWHERE: Place = /* @__PURE__ */ start("");

/** The node for short text that is no more than a name, with or without an alias. It has no place of its own. */
export function leafFor(text: unknown): Field | undefined {
  return leaves.get(text) ?? addLeaf(text);
}

function addLeaf(text: unknown): Field | undefined {
  const [, key, name = key] = (typeof text === "string" && LEAF.exec(text)) || [];
  if (!key) return undefined;
  const leaf = field(NOWHERE, key, name);
  if (leaves.size >= MOST_LEAVES) leaves.clear();
  leaves.set(text, leaf);
  return leaf;
}
