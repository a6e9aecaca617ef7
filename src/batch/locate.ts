// Traces the line and column of an error in a merged query back to the payloads that wrote the text there.
import { append } from "../language/collect.js";
import { finalNode, type Selection } from "../language/nodes.js";
import { printFragment, printSelections, printTypeAndDefault } from "../language/printer.js";
import type { GqlError } from "../types/response.js";
import { isArray } from "../values/objects.js";
import type { Joined } from "./batch.js";

/** A stretch of the merged text, and the indexes of the payloads that it came from. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly members: readonly number[];
}

/** Returns the indexes of the payloads whose text holds all of an error's locations. Empty if that cannot be told. */
export type Locate = (error: GqlError) => readonly number[];

/**
 * Finds each declaration, each payload's roots and each fragment in the merged text, by printing them again in
 * order.
 */
function spansIn({ payload: { query }, parts, replacements }: Joined): Span[] {
  const declarations = new Map<string, number[]>();
  const definitions = new Map<string, number[]>();
  for (const [member, { variables, fragments }] of parts.entries()) {
    for (const each of variables)
      append(declarations, `$${finalNode(replacements, each).name}: ${printTypeAndDefault(each)}`, member);
    for (const each of fragments)
      append(definitions, printFragment(finalNode(replacements, each), { replacements }), member);
  }
  const spans: Span[] = [];
  function add(text: string, members: readonly number[], from: number): number {
    const start = query.indexOf(text, from);
    if (start < 0) return from;
    spans.push({ start, end: start + text.length, members });
    return start + text.length;
  }
  const printRoots = (selections: readonly Selection[]): string =>
    printSelections(selections, { replacements });
  let end = 0;
  for (const [text, members] of declarations) end = add(text, members, end);
  for (const [member, { selections }] of parts.entries()) end = add(printRoots(selections), [member], end);
  for (const [text, members] of definitions) add(text, members, end);
  return spans;
}

export function createLocate(joined: Joined): Locate {
  const spans = spansIn(joined);
  // Servers count a column in bytes, code points or UTF-16 units, which agree only while the text is one line of ASCII.
  const endOfAscii = joined.payload.query.search(/[^ -~]|$/);
  function membersAt(location: { line: number; column: number }): readonly number[] {
    const offset = location?.column - 1;
    if (location?.line !== 1 || offset > endOfAscii) return [];
    return spans.find(({ start, end }) => start <= offset && offset < end)?.members ?? [];
  }
  return (error) => {
    const [first = [], ...others] = isArray(error?.locations) ? error.locations.map(membersAt) : [];
    return first.filter((member) => others.every((members) => members.includes(member)));
  };
}
