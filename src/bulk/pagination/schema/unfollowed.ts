// For a field that no rule of `describe.ts` fits: whether its arguments look like paging all the same. Nothing is sent
// on this evidence, so its words can be broad.
import type { Field } from "../../../language/nodes.js";
import { type FieldInfo, itemType, type Lookup, namedType } from "../../../schema/lookup.js";
import { argumentAt } from "../arguments.js";
import { fieldsInside } from "../fields.js";
import type { Path } from "../paths.js";
import type { Entry } from "../warnings.js";
import { COUNT_WORD, hasWord, MOVER_WORDS, SIZE_WORD, TIME_WORD } from "../words.js";
import { holdersOf } from "./describe.js";
import { isNumber } from "./results.js";

/** A field that takes a size, and that the crawl does not follow. */
export interface Unfollowed {
  /** The size that the query or the schema gives. */
  readonly size?: unknown;
  /** How it may be paged. Absent if no argument can move, as in a top ten. */
  readonly entry?: Entry;
  /** Whether it gives a page, of which the query selects neither the items nor only counts. */
  readonly lacksItems?: boolean;
}

function lacksItems(lookup: Lookup, { type }: FieldInfo, fields: readonly Field[]): boolean {
  const page = itemType(type) ? undefined : lookup.type(namedType(type))?.fields;
  const lists = [...(page ?? [])].filter(([, each]) => itemType(each.type)).map(([name]) => name);
  const others = (inner: readonly Field[]): Field[] =>
    [...fieldsInside(inner).values()]
      .flat()
      .filter(({ name }) => name !== "__typename" && !hasWord(name, COUNT_WORD));
  const selected = others(fields).filter((each) => !each.selections.length || others([each]).length);
  return lists.length > 0 && selected.length > 0 && !selected.some(({ name }) => lists.includes(name));
}

/** `undefined` if the field takes no size, or if that leaves open whether it is paged. */
export function describeUnfollowed(
  lookup: Lookup,
  info: FieldInfo,
  fields: readonly Field[],
): Unfollowed | undefined {
  const given = (path: Path): unknown => argumentAt(fields[0], path) ?? undefined;
  const isSize = ([name, type]: [string, string]): boolean => isNumber(type) && hasWord(name, SIZE_WORD);
  /** Whether an argument could hold a place in the list: a time, a flag or a choice cannot. */
  const mayMove = (holder: Path, [name, type]: [string, string]): boolean =>
    !itemType(type) &&
    namedType(type) !== "Boolean" &&
    lookup.type(namedType(type))?.kind !== "enum" &&
    !hasWord(`${name}_${namedType(type)}`, TIME_WORD) &&
    !/^\d{4}-\d\d/.test(`${given([...holder, name])}`);

  for (const { path, types } of holdersOf(lookup, info.args, 2)) {
    const sizes = [...types].filter(isSize).map(([name]) => [...path, name]);
    const size = sizes.find(given) ?? sizes[0];
    const movers = size ? [...types].filter((each) => each[0] !== size.at(-1) && mayMove(path, each)) : [];
    for (const [key, word] of Object.entries(MOVER_WORDS)) {
      const [name] = movers.find((each) => hasWord(each[0], word)) ?? [];
      if (!name) continue;
      const next = key === "cursor" ? ["path", "to", "next"] : undefined;
      const entry = { [key]: [...path, name], next, size: given(size) ? size : undefined };
      const asked = given(size) ?? Number(info.defaults?.get(size.join(".")));
      return { size: asked, entry, lacksItems: lacksItems(lookup, info, fields) };
    }
  }
  const isSettled = (each: [string, string]): boolean => given([each[0]]) !== undefined || !mayMove([], each);
  return [...info.args].some(isSize) && [...info.args].every(isSettled) ? {} : undefined;
}
