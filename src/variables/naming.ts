// The one rule for variables, fragments and response keys: the first keeps its name, and others count up.
import type { Named } from "../language/nodes.js";

/** Makes `name_2`, `name_3` and so on. Two never collide, as the last `_` gives back the name and its number. */
export function createRenamer(isTaken: (name: string) => boolean): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    let count = (counts.get(name) ?? 1) + 1;
    while (isTaken(`${name}_${count}`)) count++;
    counts.set(name, count);
    return `${name}_${count}`;
  };
}

/** A few names are compared sooner than a Set is made. */
export function hasRepeats(names: readonly (string | undefined)[]): boolean {
  if (names.length > 16) return new Set(names).size < names.length;
  for (let index = 1; index < names.length; index++)
    for (let other = 0; other < index; other++) if (names[other] === names[index]) return true;
  return false;
}

/**
 * Lets equal items share a name, and gives different ones their own, which is never one that the caller wrote.
 * `createIdentify` is called only if a name repeats. What it returns gives equal items the same text.
 * Returns whether a name repeats.
 */
export function giveNames<T extends Named<Base>, Base>(
  items: readonly (T & Base)[],
  reserved: Iterable<string>,
  createIdentify: () => (item: T) => string,
): boolean {
  for (const item of items) {
    item.name = item.written;
    item.sameAs = undefined;
  }
  if (items.length < 2 || !hasRepeats(items.map((item) => item.written))) return false;
  const firsts = new Map<string, T & Base>();
  const repeats: (T & Base)[] = [];
  for (const item of items) {
    if (firsts.has(item.written)) repeats.push(item);
    else firsts.set(item.written, item);
  }

  const identify = createIdentify();
  const taken = new Set(reserved);
  const rename = createRenamer((name) => firsts.has(name) || taken.has(name));
  const variantsByName = new Map<string, Map<string, T & Base>>();
  for (const item of repeats) {
    const first = firsts.get(item.written) as T & Base;
    const variants = variantsByName.get(item.written) ?? new Map([[identify(first), first]]);
    variantsByName.set(item.written, variants);
    const identity = identify(item);
    const equal = variants.get(identity);
    item.sameAs = equal;
    item.name = equal ? equal.name : rename(item.written);
    if (!equal) variants.set(identity, item);
  }
  return true;
}
