/**
 * The names of one payload: equal things share a name, and different ones get their own.
 * Variables go by their bare names, and fragments by `...F`.
 */
export interface Table {
  /** Every name that the caller wrote. */
  readonly slots: Map<string, Slot>;
  /** An earlier table for the same input, which knows the names that are still to come. */
  readonly first?: Table | undefined;
  invented?: Set<string>;
  /** Set when something was settled too early, such as a made-up name that is written further on. */
  isStale?: boolean;
}

interface Slot {
  /** The first item under this name, unless the name is only reserved. */
  item: unknown;
  /** The different items under this name, by identity. Made when the name first repeats. */
  variants: Map<string, unknown> | undefined;
  suffix: number;
}

/** Keeps renamed items off a name. */
export function reserve(table: Table, name: string): Slot {
  let slot = table.slots.get(name);
  if (!slot) {
    slot = { item: undefined, variants: undefined, suffix: 1 };
    table.slots.set(name, slot);
    if (table.invented?.has(name)) table.isStale = true;
  }
  return slot;
}

/** The next free one of `name_2`, `name_3`, …. Two never collide, as the last `_` gives back name and suffix. */
export function nextName(
  name: string,
  slot: { suffix: number },
  taken: { has(name: string): boolean },
): string {
  let next: string;
  do next = `${name}_${++slot.suffix}`;
  while (taken.has(next));
  return next;
}

/**
 * Returns the item that stands for `item`: an earlier equal one, or else itself, renamed if need be.
 * `identify` gives equal text for equal items, and is called only when a name repeats.
 */
export function enter<T extends { name: string }>(table: Table, item: T, identify: (item: T) => string): T {
  const slot = reserve(table, item.name);
  slot.item ??= item;
  if (slot.item === item) return item;
  slot.variants ??= new Map().set(identify(slot.item as T), slot.item);
  const identity = identify(item);
  const equal = slot.variants.get(identity);
  if (equal) return equal as T;
  item.name = nextName(item.name, slot, (table.first ?? table).slots);
  table.invented = (table.invented ?? new Set()).add(item.name);
  slot.variants.set(identity, item);
  return item;
}

/** The different items written under one name. */
export function variantsOf<T>(table: Table | undefined, name: string): T[] {
  const slot = table?.slots.get(name);
  return (slot?.item ? [...(slot.variants?.values() ?? [slot.item])] : []) as T[];
}
