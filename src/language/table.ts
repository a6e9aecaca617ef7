/**
 * The names of one payload: equal things share a name, and different ones get their own.
 * Variables go by their bare names, and fragments by `...F`.
 */
export interface Table {
  /** By the name that the caller wrote. */
  readonly slots: Map<string, Slot>;
  /** Whether the caller wrote a name, beyond those met so far. */
  isReserved(name: string): unknown;
  /** The names made up so far. */
  readonly invented: string[];
}

export interface Slot {
  readonly first: unknown;
  /** The different items under this name, by identity. Made when the name first repeats. */
  variants: Map<string, unknown> | undefined;
  suffix: number;
}

/** The next free one of `name_2`, `name_3`, …. Two never collide, as the last `_` gives back name and suffix. */
export function nextName(name: string, slot: { suffix: number }, isTaken: (name: string) => unknown): string {
  let next: string;
  do next = `${name}_${++slot.suffix}`;
  while (isTaken(next));
  return next;
}

/**
 * Returns the item that stands for `item`: an earlier equal one, or else itself, renamed if need be.
 * `identify` gives equal text for equal items, and is called only when a name repeats.
 */
export function enter<T extends { name: string }>(table: Table, item: T, identify: (item: T) => string): T {
  const slot = table.slots.get(item.name);
  if (!slot) {
    table.slots.set(item.name, { first: item, variants: undefined, suffix: 1 });
    return item;
  }
  slot.variants ??= new Map().set(identify(slot.first as T), slot.first);
  const identity = identify(item);
  if (!slot.variants.has(identity)) {
    item.name = nextName(item.name, slot, (name) => table.slots.has(name) || table.isReserved(name));
    table.invented.push(item.name);
    slot.variants.set(identity, item);
  }
  return slot.variants.get(identity) as T;
}

/** The different items written under one name. */
export function variantsOf<T>(table: Table | undefined, name: string): T[] {
  const slot = table?.slots.get(name);
  return (slot ? [...(slot.variants?.values() ?? [slot.first])] : []) as T[];
}
