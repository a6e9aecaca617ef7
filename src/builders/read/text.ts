// Reads the strings in options as GraphQL: entries, the keys of `{ name: fields }`, and `operation`.
import { at, fail, type Place, type Step } from "../../errors/place.js";
import { leafFor } from "../../language/leaves.js";
import { parseText } from "../../language/lexer.js";
import { NAME } from "../../language/names.js";
import { type Field, field, type Selection } from "../../language/nodes.js";
import { parseHead, parseSelections } from "../../language/parser.js";
import { noteNames } from "./fragments.js";
import type { Reader } from "./reader.js";

/**
 * The field for `"name"` or `"alias: name"`, without the parser. `undefined` for other text, which `config.strict`
 * refuses.
 */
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

export function readText(reader: Reader, place: Place, text: string): readonly Selection[] {
  return noteNames(reader, place, parseText(place, text, parseSelections));
}

/**
 * Reads a head: the one field or fragment that `operation` or a key names, such as `"book(id: 1)"` or
 * `"... on Book"`.
 */
export function readHead(reader: Reader, owner: Place, step: Step, text: unknown): Selection {
  const leaf = readLeaf(reader, owner, step, text);
  if (leaf) return leaf;
  const place = at(owner, step);
  return noteNames(reader, place, [parseText(place, text, parseHead)])[0];
}
