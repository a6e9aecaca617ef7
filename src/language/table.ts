/** Things that share a payload's namespace: equal ones share a name, and different ones get their own. */
export interface Table<T> {
  /** By the name that the caller wrote. */
  readonly slots: Map<string, Slot<T>>;
  /** Names that the caller wrote further on, which no renamed item may take. */
  readonly reserved: Taken | undefined;
  /** The names made up so far. */
  readonly invented: string[];
}

export interface Slot<T> {
  readonly first: T;
  /** The different items under this name, by identity. Made when the name first repeats. */
  variants?: Map<string, T>;
  suffix: number;
}

interface Taken {
  has(name: string): boolean;
}

export function createTable<T>(reserved?: Taken): Table<T> {
  return { slots: new Map(), reserved, invented: [] };
}

/** The next free one of `name_2`, `name_3`, …. Two never collide, as the last `_` gives back name and suffix. */
export function nextName(name: string, slot: { suffix: number }, taken: Taken, reserved?: Taken): string {
  let next: string;
  do next = `${name}_${++slot.suffix}`;
  while (taken.has(next) || reserved?.has(next));
  return next;
}

/**
 * Returns the item that stands for `item`: an earlier equal one, or else itself, renamed if need be.
 * `identify` gives equal text for equal items, and is called only when a name repeats.
 */
export function enter<T extends { name: string }>(
  table: Table<T>,
  item: T,
  identify: (item: T) => string,
): T {
  const slot = table.slots.get(item.name);
  if (!slot) {
    table.slots.set(item.name, { first: item, suffix: 1 });
    return item;
  }
  slot.variants ??= new Map([[identify(slot.first), slot.first]]);
  const identity = identify(item);
  const equal = slot.variants.get(identity);
  if (equal) return equal;
  item.name = nextName(item.name, slot, table.slots, table.reserved);
  table.invented.push(item.name);
  slot.variants.set(identity, item);
  return item;
}

/** The different items written under one name. */
export function variantsOf<T>(table: Table<T> | undefined, name: string): T[] {
  const slot = table?.slots.get(name);
  return slot ? [...(slot.variants?.values() ?? [slot.first])] : [];
}
