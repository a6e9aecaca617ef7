// The rule for names that collide, shared by variables, fragments and response keys: the first keeps its name, and
// later ones get `_2`, `_3` and so on.

interface Named {
  readonly name: string;
}

export const EMPTY_SET: ReadonlySet<never> = /* @__PURE__ */ new Set();

/**
 * Returns a function that makes a new name from a name that is in use: `id` gives `id_2`, then `id_3`, skipping
 * each name for which `isTaken` holds. New names cannot collide with each other, because the text before the last
 * `_` is the original name and the number after it is never used twice for that name.
 */
export function createRenamer(isTaken: (name: string) => boolean): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    let count = counts.get(name) ?? 1;
    let renamed: string;
    do renamed = `${name}_${++count}`;
    while (isTaken(renamed));
    counts.set(name, count);
    return renamed;
  };
}

/** Whether a name comes twice, from the index `first` up to `end`. */
export function hasRepeats(
  names: readonly (string | undefined)[],
  first = 0,
  end: number = names.length,
): boolean {
  if (end - first > 16) return new Set(names.slice(first, end)).size < end - first;
  // The direct path asks this of every list of fields. Making a Set for each would slow small calls by a fifth.
  for (let index = first + 1; index < end; index++) {
    const name = names[index];
    for (let other = first; other < index; other++) if (names[other] === name) return true;
  }
  return false;
}

/** The names that more than one item has: items called `id`, `lang` and `id` give `id`. */
export function repeatedNames(items: readonly Named[]): ReadonlySet<string> {
  if (items.length < 2 || !hasRepeats(items.map(({ name }) => name))) return EMPTY_SET;
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const { name } of items) (seen.has(name) ? repeated : seen).add(name);
  return repeated;
}

interface CollisionRules<T> {
  /** The result of `repeatedNames` for the items. Items with any other name are left alone. */
  readonly repeated: ReadonlySet<string>;
  /** Returns the same key for two items exactly when they have the same name and may be merged. */
  readonly mergeKey: (item: T) => unknown;
  /** Names that a renamed item must not get, besides the names of the items themselves. */
  readonly reserved?: Iterable<string> | undefined;
  /** Returns the item that must keep a name. By default, or on `undefined`, the first item with that name does. */
  readonly ownerOfName?: ((first: T) => T | undefined) | undefined;
}

/**
 * Resolves the collisions among variables, or among fragments. Of the items that share a name:
 * - the first keeps the name;
 * - an item with the same `mergeKey` as an earlier item is merged into that item;
 * - any other item gets a new name, which is never a name that the caller wrote.
 *
 * So `id = 1`, `id = 2`, `id = 1` become `$id`, `$id_2`, `$id`. The items are not changed: the node to print for
 * each is added to `replacements`. Returns the items that were merged into an earlier item.
 */
export function mergeOrRename<T extends Named>(
  items: readonly T[],
  replacements: Map<object, object>,
  { repeated, mergeKey, reserved, ownerOfName }: CollisionRules<T>,
): Set<T> {
  const taken = new Set(reserved);
  for (const { name } of items) taken.add(name);
  const rename = createRenamer((name) => taken.has(name));
  const duplicates = new Set<T>();
  const ownerKeyByName = new Map<string, unknown>();
  const resultByKey = new Map<unknown, T>();
  for (const item of items) {
    const { name } = item;
    if (!repeated.has(name)) continue;
    if (!ownerKeyByName.has(name)) ownerKeyByName.set(name, mergeKey(ownerOfName?.(item) ?? item));
    const key = mergeKey(item);
    if (resultByKey.has(key)) duplicates.add(item);
    else if (key === ownerKeyByName.get(name)) resultByKey.set(key, item);
    else resultByKey.set(key, { ...item, name: rename(name) });
    replacements.set(item, resultByKey.get(key) as T);
  }
  return duplicates;
}
