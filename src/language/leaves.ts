// A cache of the nodes for `name` and `alias: name`. Such text means the same in every payload, so calls share the
// nodes.
import { type Place, start } from "../errors/place.js";
import { type Field, field } from "./nodes.js";

/** Emptied when it reaches `MOST_LEAVES`, which bounds its memory. */
const leaves = new Map<unknown, Field>();
const MOST_LEAVES = 4096;
/** `name` or `alias: name`, in at most 63 characters. */
const LEAF = /^(?!.{64})([_A-Za-z]\w*)(?:: ?([_A-Za-z]\w*))?$/;
const NOWHERE: Place = /* @__PURE__ */ start("");

/**
 * The field for `"name"` or `"alias: name"`, or `undefined` for other or longer text. The node is shared, so its
 * `place` points nowhere.
 */
export function leafFor(text: unknown): Field | undefined {
  return leaves.get(text) ?? addLeaf(text);
}

function addLeaf(text: unknown): Field | undefined {
  if (typeof text !== "string" || !LEAF.test(text)) return undefined;
  // A string that was cut from a large text keeps that whole text in memory. A property's name is a copy, and does not.
  const [copy] = Object.keys({ [text]: true });
  const [, key, name = key] = LEAF.exec(copy) as string[];
  const leaf = field(NOWHERE, key, name);
  if (leaves.size >= MOST_LEAVES) leaves.clear();
  leaves.set(copy, leaf);
  return leaf;
}
