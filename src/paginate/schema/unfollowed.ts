// For a field that no rule of `describe.ts` fits: whether its arguments look like paging all the same. Nothing is sent
// on this evidence, so its words can be broad.
import type { Field } from "../../language/nodes.js";
import { itemType, namedType } from "../../schema/lookup.js";
import type { Path } from "../paths.js";
import { includedFields } from "../plan/fields.js";
import type { Entry } from "../warnings.js";
import { COUNT_WORD, hasWord, MOVER_WORDS, SIZE_WORD, TIME_WORD } from "../words.js";
import type { Subject } from "./subject.js";
import { isBoolean, isNumber } from "./types.js";

/** A field that takes a size, and that the crawl does not follow. */
export interface Unfollowed {
  /** The size that the query or the schema gives, or else `Infinity`. */
  readonly size: number;
  /** How it may be paged. Absent if no argument can move, as in a top ten. */
  readonly entry?: Entry;
  /** Whether it gives a page, of which the query selects neither the items nor only counts. */
  readonly lacksItems?: boolean;
}

function isCount({ name, selections }: Field): boolean {
  const hasOnlyCounts =
    selections.length > 0 && [...includedFields(selections).values()].flat().every(isCount);
  return name === "__typename" || hasWord(name, COUNT_WORD) || hasOnlyCounts;
}

function lacksItems({ lookup, info, selected }: Subject): boolean {
  const page = itemType(info.type) ? undefined : lookup.type(namedType(info.type))?.fields;
  const lists = [...(page ?? [])].filter(([, { type }]) => itemType(type)).map(([name]) => name);
  const fields = [...selected.values()].flat();
  return lists.length > 0 && !fields.every(isCount) && !fields.some(({ name }) => lists.includes(name));
}

/** `undefined` if the field takes no size, or if that leaves open whether it is paged. */
export function describeUnfollowed(subject: Subject): Unfollowed | undefined {
  const { lookup, info, given } = subject;
  // `skipRows` has a word for a size, but is none.
  const isSize = ([name, type]: [string, string]): boolean =>
    isNumber(type) && hasWord(name, SIZE_WORD) && !hasWord(name, MOVER_WORDS.offset);
  /** Whether an argument could hold a place in the list: a time, a flag or a choice cannot. */
  const mayMove = (holder: Path, [name, type]: [string, string]): boolean =>
    !itemType(type) &&
    !isBoolean(type) &&
    lookup.type(namedType(type))?.kind !== "enum" &&
    !hasWord(`${name}_${namedType(type)}`, TIME_WORD) &&
    !/^\d{4}-\d\d/.test(`${given([...holder, name])}`);

  for (const { path, types } of subject.holders(2)) {
    const sizes = [...types].filter(isSize).map(([name]) => [...path, name]);
    const size = sizes.find(given) ?? sizes[0];
    if (!size) continue;
    const movers = [...types].filter((each) => each[0] !== size.at(-1) && mayMove(path, each));
    for (const [key, word] of Object.entries(MOVER_WORDS)) {
      const [name] = movers.find((each) => hasWord(each[0], word)) ?? [];
      if (!name) continue;
      const next = key === "cursor" ? ["path", "to", "next"] : undefined;
      const entry = { [key]: [...path, name], next, size: given(size) ? size : undefined };
      const asked = Number(given(size) ?? info.defaults?.get(size.join(".")));
      return { size: asked > 0 ? asked : Infinity, entry, lacksItems: lacksItems(subject) };
    }
  }
  const isSettled = (each: [string, string]): boolean => given([each[0]]) !== undefined || !mayMove([], each);
  return [...info.args].some(isSize) && [...info.args].every(isSettled) ? { size: Infinity } : undefined;
}
