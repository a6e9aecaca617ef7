// Works out which pages to ask for, to read two places of a list again.
import type { Style } from "./styles/style.js";

/** A page to ask for, and the index of the wanted item in it. */
export interface Window {
  readonly at: number;
  readonly size: number | undefined;
  readonly index: number;
}

/** How a list is being paged. */
export interface Layout {
  readonly kind: Style["kind"];
  /** The offset or number of its first page, and whether the query gave that. */
  readonly origin: number;
  readonly isOriginGiven: boolean;
  /** The length of its first page. */
  readonly length: number;
  /** The size that is asked for, or `undefined` if the query has no argument for that. */
  readonly size: number | undefined;
}

function byOffset([from, to]: readonly number[], { origin, length, size }: Layout): Window[] {
  const sized = (wanted: number): number | undefined => size && wanted;
  const span = to - from + 1;
  if (span <= Math.min(length, size ?? length))
    return [0, span - 1].map((index) => ({ at: origin + from, size: sized(span), index }));
  return [from, to].map((place) => ({ at: origin + place, size: sized(1), index: 0 }));
}

/** `base` is the number that the server gives to its very first page. */
function byNumber(places: readonly number[], { origin, length, size }: Layout, base: number): Window[] {
  const [from, to] = places.map((place) => (origin - base) * length + place);
  let width = length;
  while (size && width > 1 && Math.floor(from / width) !== Math.floor(to / width)) width--;
  return [from, to].map((place) => ({
    at: base + Math.floor(place / width),
    size: size && width,
    index: place % width,
  }));
}

/**
 * A window for each of two places, which count from the first item read. Both get the same page if they fit in one,
 * and else a page of one item each. The original pages would not do: a database repeats its order of ties for the
 * same query. There is more than one answer where the query gives `page: 3`, as pages may count from 1 or from 0.
 */
export function windowsOver(places: readonly number[], layout: Layout): Window[][] {
  if (layout.kind === "offset") return [byOffset(places, layout)];
  const bases = layout.isOriginGiven && layout.origin > 0 ? [1, 0] : [layout.origin];
  return bases.map((base) => byNumber(places, layout, base));
}
