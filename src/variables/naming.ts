// The one rule for variables, fragments and response keys: the first keeps its name, and others count up.
import { NONE } from "../language/nodes.js";

interface Named {
  readonly name: string;
}

export const NOTHING: ReadonlySet<never> = /* @__PURE__ */ new Set();

/** Makes `name_2`, `name_3` and so on. Two never collide, as the last `_` gives back the name and its number. */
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

/** A few names are compared sooner than a Set is made. */
export function hasRepeats(names: readonly (string | undefined)[]): boolean {
  if (names.length > 16) return new Set(names).size < names.length;
  for (let index = 1; index < names.length; index++) {
    const name = names[index];
    for (let other = 0; other < index; other++) if (names[other] === name) return true;
  }
  return false;
}

/** The names that several items have. */
export function repeatsAmong(items: readonly Named[]): ReadonlySet<string> {
  if (items.length < 2 || !hasRepeats(items.map(({ name }) => name))) return NOTHING;
  const [seen, repeats] = [new Set<string>(), new Set<string>()];
  for (const { name } of items) (seen.has(name) ? repeats : seen).add(name);
  return repeats;
}

/**
 * Lets equal items be one, and gives different ones names of their own, never one that the caller wrote. Adds to
 * `standIns` what is printed for each item that shares a name, and returns those that an earlier one stands in for.
 * `identify` is equal for items that have one name and can be one. The first of a name keeps it, unless `keeperOf` gives another.
 */
export function giveNames<T extends Named>(
  items: readonly T[],
  repeated: ReadonlySet<string>,
  standIns: Map<object, object>,
  identify: (item: T) => unknown,
  reserved: Iterable<string> = NONE,
  keeperOf: (first: T) => T = (first) => first,
): Set<T> {
  const taken = new Set(reserved);
  for (const { name } of items) taken.add(name);
  const rename = createRenamer((name) => taken.has(name));
  const shared = new Set<T>();
  const owners = new Map<string, unknown>();
  const variants = new Map<unknown, T>();
  for (const item of items) {
    const { name } = item;
    if (!repeated.has(name)) continue;
    if (!owners.has(name)) owners.set(name, identify(keeperOf(item)));
    const identity = identify(item);
    if (variants.has(identity)) shared.add(item);
    else variants.set(identity, identity === owners.get(name) ? item : { ...item, name: rename(name) });
    standIns.set(item, variants.get(identity) as T);
  }
  return shared;
}
